/** Solving in other processes, so that a crash costs one case. Node's modules load on demand. */
import type { ChildProcess } from "node:child_process";
import type { Outcome, Task } from "./task.js";

/** The same file from `src`, from `dist` and from the command's bundle. Names in variables are hidden from bundlers. */
const PROGRAM = "../../dist/cli/solver.js";
const builtin = <Module>(name: string): Promise<Module> =>
  import(/* @vite-ignore */ /* webpackIgnore: true */ `node:${name}`);

function lastWords(code: number | null, signal: string | null, said: string): string {
  if (/out of memory|allocation failed/i.test(said)) return "the solver ran out of memory";
  if (signal === "SIGKILL") return "the solver was killed, perhaps for want of memory";
  return `the solver ended with ${signal ?? `exit status ${code}`}`;
}

/** Does one task at a time, in a process that is started when needed. */
class Solver {
  private child?: ChildProcess;
  private settle?: (outcome: Outcome) => void;

  constructor(private readonly launch: () => ChildProcess) {}

  perform(task: Task): Promise<Outcome> {
    return new Promise((resolve) => {
      this.settle = resolve;
      this.child ??= this.start();
      // If the process is gone, its end tells why.
      this.child.send?.(task, () => {});
    });
  }

  close(): void {
    this.lose(this.child, "the solver was stopped");
  }

  private start(): ChildProcess {
    const child = this.launch();
    let said = "";
    child.stderr?.on("data", (chunk) => {
      said = (said + chunk).slice(-10_000);
    });
    return child
      .on("message", (outcome: Outcome) => {
        // After an accident, its memory is not to be trusted.
        if (outcome.kind === "lost") this.lose(child, outcome.reason);
        else if (child === this.child) this.settle?.(outcome);
      })
      .on("error", ({ message }) => this.lose(child, `the solver did not start: ${message}`))
      .on("close", (code, signal) => this.lose(child, lastWords(code, signal, said)));
  }

  private lose(child: ChildProcess | undefined, reason: string): void {
    if (child !== this.child) return;
    this.child = undefined;
    child?.kill("SIGKILL");
    this.settle?.({ kind: "lost", reason });
  }
}

export interface Machine {
  readonly cores: number;
  /** A solver whose kernel may use so many threads. */
  solver(threads: number): Solver;
}

/** Undefined in a browser, and where a bundler has left the solver's program behind. */
export async function localMachine(): Promise<Machine | undefined> {
  const here = import.meta.url;
  if (typeof process !== "object" || !process.versions?.node || !here?.startsWith("file:")) return undefined;
  const [{ fork }, { existsSync }, { availableParallelism }] = await Promise.all([
    builtin<typeof import("node:child_process")>("child_process"),
    builtin<typeof import("node:fs")>("fs"),
    builtin<typeof import("node:os")>("os"),
  ]);
  const program = new URL(PROGRAM, here);
  if (!existsSync(program)) return undefined;
  const launch = (threads: number): ChildProcess =>
    fork(program, [String(process.pid)], {
      env: {
        ...process.env,
        CALORIC_THREADS: String(Math.min(threads, Number(process.env.CALORIC_THREADS) || threads)),
      },
      execArgv: process.execArgv.filter((flag) => /^--max.old.space.size=/.test(flag)),
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
  return { cores: availableParallelism(), solver: (threads) => new Solver(() => launch(threads)) };
}
