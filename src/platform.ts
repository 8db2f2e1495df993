/** What differs between Node and a browser. Node's modules load on demand, so a browser never asks for them. */

const inNode = typeof process === "object" && process.versions?.node !== undefined;

/** The contents of a file or address. A string is a path in Node, and an address in a browser. */
export async function readBytes(source: URL | string): Promise<Uint8Array> {
  if (inNode && (typeof source === "string" || source.protocol === "file:")) {
    // A name in a variable keeps bundlers from resolving the module.
    const name = "node:fs/promises";
    const files: typeof import("node:fs/promises") = await import(/* @vite-ignore */ name);
    const { buffer, byteOffset, byteLength } = await files.readFile(source);
    return new Uint8Array(buffer, byteOffset, byteLength);
  }
  const response = await fetch(source);
  if (!response.ok) throw new Error(`Cannot read ${source}: status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}
