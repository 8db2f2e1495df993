import { InputError } from "../errors.js";
import { localMachine } from "./solver.js";
import { type Guard, type Outcome, perform, type Runner, type Task } from "./task.js";

const MAX_CORES = 1024;
/** What is not worth starting a process for. */
const SMALL = { cases: 32, cells: 5000, milliseconds: 400 };

export function checkCores(cores?: number): void {
  if (cores !== undefined && !(Number.isInteger(cores) && cores >= 1 && cores <= MAX_CORES))
    throw new InputError(`cores must be a whole number from 1 to ${MAX_CORES}`, { position: {} });
}

/** The outcome, unless the task proves too large or too slow for this process. */
async function attempt(task: Task, deadline: number): Promise<Outcome | undefined> {
  let givenUp = false;
  const guard: Guard = ({ model, mesh }) => {
    const { cells = 1, size, dimension } = model?.domain ?? {};
    // What a size asks for in the plane is not known before the mesh is made.
    const asked = size && dimension === 2 ? Number.POSITIVE_INFINITY : [cells].flat().reduce((a, b) => a * b);
    const count = mesh ? mesh.cells.length / (mesh.dimension + 1) : asked;
    givenUp ||= count > SMALL.cells || performance.now() > deadline;
    if (givenUp) throw new Error("given up");
  };
  const outcome = await perform(task, guard);
  return givenUp || outcome.kind === "lost" ? undefined : outcome;
}

/** Runs tasks on this computer: a few small ones in this process, the rest in one process for each core. */
export function localRunner(cores?: number, signal?: AbortSignal): Runner {
  checkCores(cores);
  return async (tasks, tell) => {
    const machine = await localMachine();
    signal?.throwIfAborted();
    if (!machine) {
      for (const [index, task] of tasks.entries()) {
        tell(index, await perform(task));
        // Lets a page draw.
        await new Promise((resolve) => setTimeout(resolve));
        signal?.throwIfAborted();
      }
      return;
    }
    let next = 0;
    const deadline = performance.now() + SMALL.milliseconds;
    // This process must be free to hear a signal.
    while (!signal && next < tasks.length && tasks.length <= SMALL.cases) {
      const outcome = await attempt(tasks[next], deadline);
      if (!outcome) break;
      tell(next++, outcome);
    }
    const budget = cores ?? machine.cores;
    const length = Math.min(budget, tasks.length - next);
    const solvers = Array.from({ length }, () => machine.solver(Math.floor(budget / length)));
    let over = false;
    const stop = (): void => {
      over = true;
      for (const solver of solvers) solver.close();
    };
    signal?.addEventListener("abort", stop);
    try {
      await Promise.all(
        solvers.map(async (solver) => {
          while (!over && next < tasks.length) {
            const index = next++;
            const outcome = await solver.perform(tasks[index]);
            if (over) return;
            tell(index, outcome);
          }
          solver.close();
        }),
      );
      signal?.throwIfAborted();
    } finally {
      signal?.removeEventListener("abort", stop);
      stop();
    }
  };
}
