import source from "built:worker";
import type { Fault } from "./editor.js";
import type { Jobs, News, Reply } from "./worker/protocol.js";

export type Outcome<Output> =
  | { readonly kind: "done"; readonly output: Output }
  | { readonly kind: "fault"; readonly fault: Fault }
  | { readonly kind: "cancelled" | "late" };

let address: string | undefined;

/** Runs jobs in a worker of its own, one at a time. The library never yields, so to cancel is to end the worker. */
export class Runner {
  private worker?: Worker;
  private settle?: (outcome: Outcome<never>) => void;

  get busy(): boolean {
    return this.settle !== undefined;
  }

  /** Cancels any job before it. After `seconds` it is ended as late. */
  run<Job extends keyof Jobs>(
    job: Job,
    input: Parameters<Jobs[Job]>[0],
    { onNews, seconds }: { onNews?(news: News): void; seconds?: number } = {},
  ): Promise<Outcome<ReturnType<Jobs[Job]>>> {
    this.cancel();
    address ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    this.worker ??= new Worker(address, { name: job });
    const { worker } = this;
    return new Promise((resolve) => {
      const timer = seconds && setTimeout(() => this.end({ kind: "late" }), 1000 * seconds);
      const settle = (outcome: Outcome<ReturnType<Jobs[Job]>>): void => {
        clearTimeout(timer);
        [this.settle, worker.onmessage] = [undefined, null];
        resolve(outcome);
      };
      this.settle = settle;
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (data.kind === "done") settle({ kind: "done", output: data.output as ReturnType<Jobs[Job]> });
        else if (data.kind === "fault") settle(data);
        else onNews?.(data);
      };
      worker.onerror = ({ message = "the solver could not start" }) =>
        this.end({ kind: "fault", fault: { message } });
      worker.postMessage({ job, input });
    });
  }

  cancel(): void {
    if (this.busy) this.close();
  }

  /** Also gives back the worker's memory. */
  close(): void {
    this.end({ kind: "cancelled" });
  }

  private end(outcome: Outcome<never>): void {
    this.worker?.terminate();
    this.worker = undefined;
    this.settle?.(outcome);
  }
}

/** One job, in a worker that ends with it. */
export function runOnce<Job extends keyof Jobs>(
  job: Job,
  input: Parameters<Jobs[Job]>[0],
): Promise<Outcome<ReturnType<Jobs[Job]>>> {
  const runner = new Runner();
  return runner.run(job, input).finally(() => runner.close());
}
