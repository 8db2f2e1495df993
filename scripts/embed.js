// Puts the kernel's bytes into the library: bundlers move modules, and many leave a file beside them behind.
import { readFileSync, writeFileSync } from "node:fs";

const base64 = readFileSync("src/linalg/kernel/kernel.wasm", "base64");
writeFileSync(
  "dist/linalg/kernel-bytes.js",
  `/*! Holds Eigen (MPL-2.0) and other work of third parties: see NOTICE.md in the package caloric. */
export async function kernelBytes() {
  const text = atob("${base64}");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
`,
);
