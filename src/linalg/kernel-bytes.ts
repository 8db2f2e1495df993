import { readBytes } from "../platform.js";

/**
 * The compiled kernel. The path leads to the same file from src and from the command's bundle.
 * In the library, `scripts/embed.js` replaces this module by one that holds the bytes.
 */
export const kernelBytes = (): Promise<Uint8Array> =>
  readBytes(new URL("../../src/linalg/kernel/kernel.wasm", import.meta.url));
