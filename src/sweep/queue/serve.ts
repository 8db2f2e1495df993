import { setTimeout as sleep } from "node:timers/promises";
import type { Job } from "bullmq";
import { ComputationError } from "../../errors.js";
import { isMapping } from "../../problem/schema.js";
import { checkCores } from "../local.js";
import { localMachine } from "../solver.js";
import type { Outcome } from "../task.js";
import { encode } from "../wire.js";
import { addressOf } from "./address.js";
import { connect, QUEUE } from "./connection.js";
import { type Mismatch, taskOf } from "./job.js";

/** Solves run in other processes, so this one is always free to renew its locks, and they can be short. */
const TIMING = { lockDuration: 10_000, stalledInterval: 2000, maxStalledCount: 2, runRetryDelay: 1000 };
/** Milliseconds that stopping waits for Redis. */
const FAREWELL = 2000;

export interface Service {
  /** The address, without the password. */
  readonly queue: string;
  readonly cores: number;
  /** Hands the jobs in progress back to the queue. */
  stop(): Promise<void>;
}

/** Takes jobs from a queue, one for each core. */
export async function serveQueue(
  url: string,
  version: string,
  say: (line: string) => void,
  wanted?: number,
): Promise<Service> {
  checkCores(wanted);
  const address = addressOf(url);
  const machine = await localMachine();
  if (!machine) throw new ComputationError("the solver's program is missing from this installation");
  const { bullmq, redis, explain } = await connect(address, say);
  const cores = wanted ?? machine.cores;
  const solvers = Array.from({ length: cores }, () => machine.solver(1));
  const idle = [...solvers];
  let stopping = false;

  async function answerTo(data: unknown): Promise<Outcome | Mismatch> {
    if (isMapping(data) && data.version !== version) return { kind: "mismatch", version };
    const task = taskOf(data);
    if (!task) return { kind: "refused", reason: "the job is not one of Caloric's" };
    const solver = idle.pop();
    if (!solver || stopping) return { kind: "lost", reason: "the worker was stopped" };
    return solver.perform(task).finally(() => idle.push(solver));
  }

  async function work(job: Job, token?: string): Promise<string> {
    const label = `Job ${String(job.id).replace(/\W/g, "").slice(0, 8)}`;
    say(`${label} started`);
    const answer = await answerTo(job.data);
    if (stopping && answer.kind === "lost") {
      await job.moveToWait(token);
      throw new bullmq.WaitingError();
    }
    say(
      `${label} ${answer.kind === "mismatch" ? "refused: it is for another version of Caloric" : answer.kind}`,
    );
    // An error has the job tried again.
    if (answer.kind === "lost") throw new Error(answer.reason);
    return encode(answer);
  }

  const worker = new bullmq.Worker(QUEUE, work, { connection: redis, concurrency: cores, ...TIMING });
  worker.on("error", (error) => {
    if (redis.status === "ready" && !("syscall" in error)) say(`Warning: ${explain(error)}`);
  });
  return {
    queue: address.shown,
    cores,
    async stop() {
      stopping = true;
      const closed = worker.close();
      for (const solver of solvers) solver.close();
      await Promise.race([closed, sleep(FAREWELL, undefined, { ref: false })]);
      redis.disconnect();
    },
  };
}
