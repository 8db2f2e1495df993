import { createHash } from "node:crypto";
import type { Task } from "./task.js";

const digest = (data: string | Uint8Array): string =>
  createHash("sha256").update(data).digest("hex").slice(0, 32);

const digests = new WeakMap<Uint8Array, string>();

/** A hash of all that a result depends on. */
export function fingerprint({ problem, files, study }: Task, version: string): string {
  const contents = [...files].map(([name, bytes]) => {
    if (!digests.has(bytes)) digests.set(bytes, digest(bytes));
    return [name, digests.get(bytes)];
  });
  return digest(JSON.stringify([version, problem, contents, study]));
}
