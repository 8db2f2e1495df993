/** Modules that scripts/viewer.js supplies. */

declare module "*.wasm" {
  const bytes: Uint8Array;
  export default bytes;
}

declare module "built:worker" {
  const source: string;
  export default source;
}

declare module "built:gallery" {
  interface Example {
    /** The path under examples/. */
    readonly path: string;
    readonly text: string;
    readonly files: readonly { readonly name: string; readonly base64: string }[];
  }
  const shelves: readonly { readonly title: string; readonly about: string; readonly examples: Example[] }[];
  export default shelves;
}
