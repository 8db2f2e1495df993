/** What differs between Node and a browser. Node's modules load on demand, so a browser never asks for them. */

const inNode = typeof process === "object" && process.versions?.node !== undefined;

/** A file's text must fit in a string. */
const MAX_FILE_BYTES = 500e6;

export function checkFileSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES) throw new Error(`it is larger than the limit of ${MAX_FILE_BYTES / 1e6} MB`);
}

/** The contents of a file or address. A string is a path in Node, and an address in a browser. */
export async function readBytes(source: URL | string): Promise<Uint8Array> {
  if (inNode && (typeof source === "string" || source.protocol === "file:")) {
    // A name in a variable keeps bundlers from resolving the module.
    const name = "node:fs/promises";
    const files: typeof import("node:fs/promises") = await import(
      /* @vite-ignore */ /* webpackIgnore: true */ name
    );
    const entry = await files.stat(source);
    if (!entry.isFile())
      throw new Error(entry.isDirectory() ? "it is a folder" : "it is a device or a pipe, not a file");
    checkFileSize(entry.size);
    const { buffer, byteOffset, byteLength } = await files.readFile(source);
    return new Uint8Array(buffer, byteOffset, byteLength);
  }
  const response = await fetch(source);
  if (!response.ok) throw new Error(`Cannot read ${source}: status ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

/** The means to run JavaScript beside the caller, on shared memory. */
export interface Threads {
  /** How many may run at once, the caller included. */
  readonly count: number;
  /** Starts a script with `workerData`, and tells whether that was allowed. */
  spawn(script: string, data: unknown): boolean;
}

/** As many as there are cores, or as `CALORIC_THREADS` says. A browser has none to give. */
export async function threads(): Promise<Threads | undefined> {
  if (!inNode) return undefined;
  const [os, workers] = ["node:os", "node:worker_threads"];
  const { availableParallelism }: typeof import("node:os") = await import(
    /* @vite-ignore */ /* webpackIgnore: true */ os
  );
  const count = Math.floor(Number(process.env.CALORIC_THREADS)) || availableParallelism();
  if (count <= 1) return undefined;
  const { Worker }: typeof import("node:worker_threads") = await import(
    /* @vite-ignore */ /* webpackIgnore: true */ workers
  );
  const spawn = (script: string, workerData: unknown): boolean => {
    try {
      new Worker(script, { eval: true, workerData, execArgv: [], env: {} }).on("error", () => {}).unref();
      return true;
    } catch {
      return false;
    }
  };
  return { count, spawn };
}

/** Starts a module with `workerData`. Undefined in a browser, and if the module is not at that path from `base`. */
export async function startThread(
  path: string,
  base: string | undefined,
  workerData: unknown,
): Promise<import("node:worker_threads").Worker | undefined> {
  if (!inNode || !base?.startsWith("file:")) return undefined;
  const [fs, workers] = ["node:fs", "node:worker_threads"];
  const { existsSync }: typeof import("node:fs") = await import(
    /* @vite-ignore */ /* webpackIgnore: true */ fs
  );
  const { Worker }: typeof import("node:worker_threads") = await import(
    /* @vite-ignore */ /* webpackIgnore: true */ workers
  );
  const program = new URL(path, base);
  return existsSync(program) ? new Worker(program, { workerData, execArgv: [] }) : undefined;
}
