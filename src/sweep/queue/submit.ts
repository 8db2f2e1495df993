import { setTimeout as sleep } from "node:timers/promises";
import type { Job, Queue } from "bullmq";
import { ComputationError, InputError } from "../../errors.js";
import { isMapping } from "../../problem/schema.js";
import { fingerprint } from "../fingerprint.js";
import type { Outcome, Runner, Task } from "../task.js";
import { decode, isOutcome } from "../wire.js";
import { addressOf } from "./address.js";
import { connect, QUEUE } from "./connection.js";
import { type Mismatch, packed } from "./job.js";

/** Milliseconds between looks at the jobs, and at the workers. */
const POLL = 100;
const ROLL_CALL = 1500;
/** Each job holds the files, so only so many wait in Redis at a time. */
const WAITING = { least: 8, most: 500, bytes: 64e6 };
/** Answers that nobody collects are dropped after a week. */
const KEPT = { age: 7 * 86_400 };
const JOB_OPTIONS = { attempts: 3, removeOnComplete: KEPT, removeOnFail: KEPT };

function answerOf({ returnvalue, failedReason }: Job, completed: boolean): Outcome | Mismatch {
  if (!completed) {
    const stalled = /stalled/.test(failedReason);
    return { kind: "lost", reason: stalled ? "every worker that took this case was lost" : failedReason };
  }
  const answer = decode(String(returnvalue));
  if (isOutcome(answer)) return answer;
  if (isMapping(answer) && answer.kind === "mismatch")
    return { kind: "mismatch", version: String(answer.version) };
  return { kind: "lost", reason: "the worker's answer cannot be read" };
}

/**
 * Keeps the open tasks in a queue until each has an answer. Only this side knows what is open: a job that Redis
 * has forgotten is added again, and as its id is the hash of its task, never twice.
 */
class Submission {
  /** The indices of the tasks, by the ids of their jobs. */
  readonly open = new Map<string, number[]>();
  private readonly added = new Set<string>();
  private readonly room: number;

  constructor(
    private readonly queue: Queue,
    private readonly tasks: readonly Task[],
    private readonly version: string,
  ) {
    for (const [index, task] of tasks.entries()) {
      const id = fingerprint(task, version);
      this.open.set(id, [...(this.open.get(id) ?? []), index]);
    }
    const bytes = JSON.stringify(this.dataOf(0)).length;
    this.room = Math.max(WAITING.least, Math.min(WAITING.most, Math.floor(WAITING.bytes / bytes)));
  }

  /** Tells of the jobs that have ended. One leaves Redis only after that, so an interruption cannot lose it. */
  async collect(tell: Parameters<Runner>[1]): Promise<void> {
    for (const state of ["completed", "failed"] as const) {
      const ids = (await this.queue.getRanges([state])).filter((id) => this.open.has(id));
      for (const job of await Promise.all(ids.map((id) => this.queue.getJob(id)))) {
        if (!job?.id || !job.finishedOn) continue;
        const answer = answerOf(job, state === "completed");
        if (answer.kind !== "mismatch") {
          for (const index of this.open.get(job.id) ?? []) tell(index, answer);
          this.open.delete(job.id);
        } else if (this.added.has(job.id)) await this.refuse(answer);
        await this.queue.remove(job.id);
      }
    }
  }

  async fill(): Promise<void> {
    const known = new Set(
      await this.queue.getRanges(["waiting", "active", "delayed", "completed", "failed"]),
    );
    const limit = this.room + (await this.queue.getActiveCount());
    const absent: [string, number][] = [];
    let count = 0;
    for (const [id, [index]] of this.open) {
      if (count++ >= limit) break;
      if (!known.has(id)) absent.push([id, index]);
    }
    if (absent.length === 0) return;
    await this.queue.addBulk(
      absent.map(([jobId, index]) => ({
        name: "task",
        data: this.dataOf(index),
        opts: { ...JOB_OPTIONS, jobId },
      })),
    );
    for (const [id] of absent) this.added.add(id);
  }

  private dataOf(index: number): object {
    const { problem, files, study } = this.tasks[index];
    return { version: this.version, problem, files: packed(files), study };
  }

  private async refuse({ version }: Mismatch): Promise<never> {
    await Promise.all([...this.added].map((id) => this.queue.remove(id)));
    throw new InputError(`a worker runs Caloric ${version}, but this is ${this.version}`, {
      position: {},
      hint: "Install the same version on every machine, or give each version its own database: redis://HOST/1.",
    });
  }
}

/** Runs tasks on the workers of a queue. */
export function queueRunner(url: string, version: string, say: (line: string) => void): Runner {
  const address = addressOf(url);
  return async (tasks, tell) => {
    if (tasks.length === 0) return;
    const { bullmq, redis, explain } = await connect(address, say);
    // A fault that matters also fails a command below.
    const queue: Queue = new bullmq.Queue(QUEUE, { connection: redis }).on("error", () => {});
    try {
      const submission = new Submission(queue, tasks, version);
      let [due, deserted] = [performance.now() + ROLL_CALL, false];
      while (submission.open.size > 0) {
        await submission.fill();
        await sleep(POLL);
        await submission.collect(tell);
        if (performance.now() < due) continue;
        // Some servers do not list their clients.
        const workers = await queue.getWorkersCount().catch(() => 1);
        if (workers === 0 && !deserted)
          say(`Waiting: there is no worker. Start one with caloric worker --queue ${address.shown}`);
        [due, deserted] = [performance.now() + ROLL_CALL, workers === 0];
      }
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new ComputationError(`the queue at ${address.shown} failed: ${explain(error)}`);
    } finally {
      await queue.close();
      redis.disconnect();
    }
  };
}
