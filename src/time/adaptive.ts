import { ComputationError, shown } from "../errors.js";
import { SingularMatrixError } from "../linalg/direct.js";
import { checkFinite, Extent, endOf, Output, piecesOf, type Run } from "./run.js";
import { type Scheme, StepFailure } from "./stepper.js";
import { settle } from "./system.js";

const MAX_TRIALS = 2e6;
/** The most steps that may be refused because rounding makes their matrix singular. */
const MAX_SINGULAR = 100;
/** The most marks that one step may cover. */
const MAX_MARKS = 3;

/**
 * Controls the steps of a scheme with an error estimate, and returns their number. Steps are the stretch
 * between two breaks over a power of two, so that few lengths occur and their factors are reused.
 */
export function marchAdaptively(run: Run, scheme: Scheme, tolerance: number): number {
  const { system } = run;
  const { marks } = run.timeline;
  const advance = scheme.stepper(system);
  const output = new Output(run);
  const order = scheme.estimateOrder ?? scheme.order;
  const reached = new Extent(system.observed).include(run.initial);
  // A solution that starts from nothing has no size yet. Rejected steps give a first idea of it.
  const tried = new Extent(system.observed);
  let largestError = 0;
  let u = run.initial;
  let failure: string | undefined;
  let [steps, trials, singular, firstMark] = [0, 0, 0, 0];

  for (const piece of piecesOf(run)) {
    if (piece.from > 0) u = settle(system, piece.from, u);
    const length = piece.to - piece.from;
    const timeAt = (s: number): number => (s === 1 ? piece.to : piece.from + s * length);
    const longest = Math.min(1, 2 ** Math.floor(Math.log2(endOf(run) / length / 3.9)));
    for (let done = 0, part = longest; done < 1; ) {
      const [from, to, k] = [timeAt(done), timeAt(done + part), part * length];
      if (k <= 1e-15 * from || part < 1e-100 || ++trials > MAX_TRIALS) {
        const cause = trials > MAX_TRIALS ? `${MAX_TRIALS} steps do not meet` : "no step is short enough for";
        const detail = failure ?? (system.linearise && "the solution may blow up there");
        throw new ComputationError(
          `${cause} the tolerance at t = ${shown(from)}${detail ? `: ${detail}` : ""}`,
        );
      }
      while (marks[firstMark] <= from) firstMark++;
      if (marks[firstMark + MAX_MARKS] < to && k > 1e-9 * to) {
        part /= 2;
        continue;
      }
      const allowed = (): number =>
        Math.max(
          reached.allowed(tolerance),
          tried.allowed(tolerance) / 100,
          1e-9 * tolerance * largestError,
          1e-300,
        );
      const faded = Math.max(1, (output.upcoming - piece.from) / (to - piece.from)) ** (run.fading ?? 0);
      let excess = 4 ** order;
      try {
        const step = advance(
          { from, to, k, slack: (Math.min(faded, 100) * allowed()) / 300 },
          { count: steps, past: [{ u, k }] },
        );
        const { dense } = step;
        if (!dense) throw new Error("the scheme has no error estimate");
        checkFinite(step.u, to);
        const probes = marks.slice(firstMark, firstMark + MAX_MARKS).filter((t) => t < to);
        const error = dense.error(probes.map((t) => (t - from) / k));
        tried.include(step.u);
        largestError = Math.max(largestError, error);
        excess = error / allowed() / faded;
        if (excess <= 1) {
          output.upTo(to, step.u, (t) => dense.at((t - from) / k));
          u = step.u;
          failure = undefined;
          reached.include(u);
          done += part;
          steps++;
          if (run.taken) run.taken.steps = steps;
          run.progress?.(to / endOf(run));
        }
      } catch (error) {
        const tooLong = error instanceof SingularMatrixError && ++singular <= MAX_SINGULAR;
        if (!(tooLong || error instanceof StepFailure)) throw error;
        failure = error.message;
      }
      const halvings = Math.ceil(Math.log2(1.5 * excess) / order);
      if (!(excess <= 1)) part /= 2 ** Math.min(6, halvings || 1);
      // A step grows only where the longer one starts at a multiple of its length, so the last ends on the break.
      for (let i = 0; i < Math.min(2, -halvings) && part < longest && done % (2 * part) === 0; i++) part *= 2;
    }
  }
  return steps;
}
