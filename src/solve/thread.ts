// Work in a thread of its own. The solver is synchronous, and this leaves the caller's event loop free for timers
// and signals. To end the thread stops the work wherever it is, and returns all its memory.
import { ComputationError, InputError, type InputErrorDetails } from "../errors.js";
import { startThread } from "../platform.js";
import type { Problem } from "../problem/problem.js";
import { checkShape } from "../problem/schema.js";

/** The same file from `src`, from `dist` and from the command's bundle. */
const PROGRAM = "../../dist/cli/thread.js";

export interface Abortable {
  /** Stops the work, which then rejects with the signal's reason. In a browser, only a callback can abort it. */
  readonly signal?: AbortSignal;
}

/** What a thread is to do. */
export interface Order {
  readonly job: "solve" | "study" | "critical" | "out";
  readonly problem: Problem;
  readonly options: object;
  /** The options that are functions, and stay with the caller. */
  readonly callbacks: readonly string[];
  /** The thread waits after each call until this is 1, so that it never runs ahead of the caller. */
  readonly heard: Int32Array;
}

export type Message =
  | { readonly kind: "call"; readonly name: string; readonly argument: unknown }
  | { readonly kind: "done"; readonly value: unknown }
  | ({ readonly kind: "refused" | "failed" | "crashed"; readonly reason: string } & InputErrorDetails);

const callbacksOf = (options: object): Map<string, (argument: unknown) => void> =>
  new Map(Object.entries(options).filter(([, value]) => typeof value === "function"));

/** The value of a job of `cli/thread.ts`. Undefined in a browser, and where a bundler has left that program behind. */
export async function inThread<Value>(
  job: Order["job"],
  problem: unknown,
  { signal, ...options }: Abortable,
): Promise<Value | undefined> {
  signal?.throwIfAborted();
  // What passes this check can be copied.
  checkShape(problem);
  const callbacks = callbacksOf(options);
  const data = Object.fromEntries(Object.entries(options).filter(([name]) => !callbacks.has(name)));
  const heard = typeof SharedArrayBuffer === "function" && new Int32Array(new SharedArrayBuffer(4));
  if (!heard) return undefined;
  const order: Order = {
    job,
    problem: problem as Problem,
    options: data,
    callbacks: [...callbacks.keys()],
    heard,
  };
  const thread = await startThread(PROGRAM, import.meta.url, order);
  if (!thread) return undefined;
  let abort = (): void => {};
  try {
    return await new Promise<Value>((resolve, reject) => {
      const hear = (message: Message): void => {
        signal?.throwIfAborted();
        if (message.kind === "refused") throw new InputError(message.reason, message);
        if (message.kind === "done") resolve(message.value as Value);
        else if (message.kind === "call") {
          callbacks.get(message.name)?.(message.argument);
          signal?.throwIfAborted();
          Atomics.store(heard, 0, 1);
          Atomics.notify(heard, 0);
        } else throw new (message.kind === "failed" ? ComputationError : Error)(message.reason);
      };
      thread.on("message", (message: Message) => {
        try {
          hear(message);
        } catch (error) {
          reject(error);
        }
      });
      thread.on("error", (error: Error & { code?: string }) =>
        reject(
          error.code === "ERR_WORKER_OUT_OF_MEMORY"
            ? new ComputationError("there is not enough memory")
            : error,
        ),
      );
      abort = () => reject(signal?.reason);
      signal?.addEventListener("abort", abort);
      signal?.throwIfAborted();
    });
  } finally {
    signal?.removeEventListener("abort", abort);
    await thread.terminate();
  }
}

/** For work without a thread: the same options, with a look at the signal after each callback and at all progress. */
export function heeding<Options extends Abortable>(options: Options): Options {
  const { signal } = options;
  if (!signal) return options;
  signal.throwIfAborted();
  const callbacks = [...callbacksOf(options)].map(([name, callback]) => [
    name,
    (argument: unknown): void => {
      callback(argument);
      signal.throwIfAborted();
    },
  ]);
  return { ...options, onProgress: () => signal.throwIfAborted(), ...Object.fromEntries(callbacks) };
}
