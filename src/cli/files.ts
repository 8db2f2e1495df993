import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../errors.js";
import { decodeText } from "../formats/text.js";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EEXIST: "a file is in the way",
  ENOTDIR: "a file is in the way",
  ENOSPC: "the disk is full",
};

export function attempt<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(`cannot ${verb} ${path}: ${REASONS[code] ?? message}`);
  }
}

export const readText = (path: string): string => decodeText(attempt("read", path, () => readFileSync(path)));

export function makeFolder(path: string): void {
  attempt("make the folder", path, () => mkdirSync(path, { recursive: true }));
}

export function writeFile(path: string, content: string | Uint8Array): void {
  makeFolder(dirname(path));
  attempt("write", path, () => writeFileSync(path, content));
}

/** Replaces a file in one step, so that nobody sees a part of it. Without content, it is removed. */
export function writeWhole(path: string, content?: string): void {
  makeFolder(dirname(path));
  attempt("write", path, () => {
    if (content === undefined) return rmSync(path, { force: true });
    const draft = `${path}.${process.pid}.tmp`;
    try {
      writeFileSync(draft, content, { flush: true });
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}
