import {
  closeSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { ComputationError, InputError } from "../errors.js";
import { decodeText } from "../formats/text.js";
import { checkFileSize } from "../platform.js";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EEXIST: "a file is in the way",
  ENOTDIR: "a file is in the way",
};
/** These are no fault of the input. */
const NO_ROOM: Record<string, string> = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
};
const MAX_PIPED_BYTES = 10e6;

export function attempt<T>(verb: string, path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    if (NO_ROOM[code]) throw new ComputationError(`cannot ${verb} ${path}: ${NO_ROOM[code]}`);
    throw new InputError(`cannot ${verb} ${path}: ${REASONS[code] ?? message}`);
  }
}

/** A pipe or a device has no size, and may have no end. */
function readBounded(path: string): Uint8Array {
  const entry = statSync(path);
  checkFileSize(entry.size);
  if (entry.isFile()) return readFileSync(path);
  const [file, bytes] = [openSync(path, "r"), Buffer.alloc(MAX_PIPED_BYTES + 1)];
  try {
    for (let length = 0; length < bytes.length; ) {
      const more = readSync(file, bytes, length, bytes.length - length, null);
      if (more === 0) return bytes.subarray(0, length);
      length += more;
    }
    throw new Error(`it gives more than the limit of ${MAX_PIPED_BYTES / 1e6} MB for a pipe or a device`);
  } finally {
    closeSync(file);
  }
}

export const readText = (path: string): string => decodeText(attempt("read", path, () => readBounded(path)));

export function makeFolder(path: string): void {
  attempt("make the folder", path, () => mkdirSync(path, { recursive: true }));
}

/** Replaces a file in one step, so that nobody sees a part of it. Without content, it is removed. */
export function writeWhole(path: string, content?: string | Uint8Array): void {
  makeFolder(dirname(path));
  attempt("write", path, () => {
    if (content === undefined) return rmSync(path, { force: true });
    const old = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe is written to, and a link is followed.
    if (old && !old.isFile()) return writeFileSync(path, content);
    const target = old ? realpathSync(path) : path;
    const draft = `${target}.${process.pid}.tmp`;
    holdingSignals(() => {
      try {
        writeFileSync(draft, content, { flush: true });
        renameSync(draft, target);
      } finally {
        rmSync(draft, { force: true });
      }
    });
  });
}

export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** A signal that comes during the action takes effect after it. */
function holdingSignals(action: () => void): void {
  const release = (): void => {
    for (const name of STOP_SIGNALS) process.off(name, resend);
  };
  const resend = (name: NodeJS.Signals): void => {
    release();
    if (process.listenerCount(name) === 0) process.kill(process.pid, name);
  };
  for (const name of STOP_SIGNALS) process.on(name, resend);
  try {
    action();
  } finally {
    setImmediate(() => setImmediate(release));
  }
}
