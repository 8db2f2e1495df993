// The program of a thread that `solve/thread.ts` starts.
import { parentPort, workerData } from "node:worker_threads";
import { ComputationError, InputError, reasonOf } from "../errors.js";
import type { Problem } from "../problem/problem.js";
import type { PortableFrame } from "../solve/portable.js";
import type { Frame, SolveOptions } from "../solve/result.js";
import type { Message, Order } from "../solve/thread.js";

/** The least milliseconds between two reports of progress. */
const INTERVAL = 10;

const { job, problem, options, callbacks, heard }: Order = workerData;
const send = (message: Message): void => parentPort?.postMessage(message);

function callback(name: string): (argument: unknown) => void {
  let due = 0;
  return (argument) => {
    if (name === "onProgress" && argument !== 1 && performance.now() < due) return;
    Atomics.store(heard, 0, 0);
    send({ kind: "call", name, argument });
    Atomics.wait(heard, 0, 0);
    due = performance.now() + INTERVAL;
  };
}

async function solvePacked(
  problem: Problem,
  { onFrame, ...rest }: Omit<SolveOptions, "onFrame"> & { onFrame?(frame?: PortableFrame): void },
): Promise<unknown> {
  const [{ solve }, { framePacker }] = [
    await import("../solve/solve.js"),
    await import("../solve/portable.js"),
  ];
  const pack = framePacker();
  const result = await solve(problem, {
    ...rest,
    onFrame: onFrame && (({ fields }: Frame) => onFrame(pack(fields))),
  });
  return { result, last: pack(result.fields) };
}

/** The caller vouches for the options of its job. */
const JOBS: Record<Order["job"], () => Promise<(problem: Problem, options: never) => Promise<unknown>>> = {
  solve: async () => solvePacked,
  study: async () => (await import("../study/study.js")).study,
  critical: async () => (await import("../critical/critical.js")).critical,
  out: async () => (await import("./render.js")).render,
};

try {
  const all = { ...options, ...Object.fromEntries(callbacks.map((name) => [name, callback(name)])) };
  send({ kind: "done", value: await (await JOBS[job]())(problem, all as never) });
} catch (error) {
  const reason = reasonOf(error).replace(/^internal error: /, "");
  if (error instanceof InputError)
    send({ kind: "refused", reason, hint: error.hint, place: error.place, position: error.position });
  else
    send({
      kind: error instanceof ComputationError || reason === reasonOf(error) ? "failed" : "crashed",
      reason,
    });
}
