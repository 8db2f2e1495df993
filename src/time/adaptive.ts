import { ComputationError, shown } from "../errors.js";
import { excessOf } from "../linalg/anderson.js";
import { SingularMatrixError } from "../linalg/direct.js";
import { Control } from "./control.js";
import { attempt } from "./newton.js";
import { checkFinite, endOf, Output, piecesOf, type Run } from "./run.js";
import { type History, type Scheme, StepFailure } from "./stepper.js";
import { noiseOf, type State, settle } from "./system.js";

const MAX_TRIALS = 2e6;
/** The most steps that may be refused because rounding makes their matrix singular. */
const MAX_SINGULAR = 100;
/** The most marks that one step may cover. */
const MAX_MARKS = 3;
/** A state from another mesh sheds fast modes. A trusted step damps them, though it counts them as errors. */
const SHED = 300;

/**
 * Controls the steps of a scheme with an error estimate. Steps are the stretch between two breaks over a power
 * of two, so that few lengths occur and their factors are reused.
 */
export function marchAdaptively(
  run: Run,
  scheme: Scheme,
  tolerance: number,
  control = new Control(run.system),
): void {
  const { system, guide, taken = { steps: 0 } } = run;
  const { marks } = run.timeline;
  const advance = scheme.stepper(system);
  const output = new Output(run);
  const order = scheme.estimateOrder ?? scheme.order;
  let u = run.initial;
  control.reach(system, u);
  let failure: string | undefined;
  let [trials, singular, firstMark] = [0, 0, 0];

  for (const piece of piecesOf(run)) {
    if (piece.from > 0) u = settle(system, piece.from, u);
    const endless = piece.to === Number.POSITIVE_INFINITY;
    const length = endless ? piece.from || 1 : piece.to - piece.from;
    const goal = endless ? piece.to : 1;
    const timeAt = (s: number): number => (s === goal ? piece.to : piece.from + s * length);
    const longest = Math.min(goal, 2 ** Math.floor(Math.log2(endOf(run) / length / 3.9)));
    let trusted = piece.from > 0 && piece.from === control.trusted?.t ? control.trusted.k : 0;
    let part = Math.min(longest, trusted ? 2 ** Math.floor(Math.log2(trusted / length)) : 1);
    let history: History = { count: 0, past: [{ u, k: 0 }] };
    for (let done = 0, refused = 0; done < goal; ) {
      const [from, to, k] = [timeAt(done), timeAt(done + part), part * length];
      if (k <= 1e-15 * from || part < 1e-100 || ++trials > MAX_TRIALS) {
        const cause = trials > MAX_TRIALS ? `${MAX_TRIALS} steps do not meet` : "no step is short enough for";
        throw new ComputationError(
          `${cause} the tolerance at t = ${shown(from)}${failure ? `: ${failure}` : ""}`,
        );
      }
      while (marks[firstMark] <= from) firstMark++;
      if (marks[firstMark + MAX_MARKS] < to && k > 1e-9 * to) {
        part /= 2;
        continue;
      }
      if (system.parts && failure && ++refused % 3 === 0) {
        const noise = attempt(() => noiseOf(system, { t: from, u }, 1 / k));
        if (!(noise instanceof StepFailure)) control.noise = noise;
      }
      const shares = guide?.shares();
      const faded = Math.max(1, (output.upcoming - piece.from) / (to - piece.from)) ** (run.fading ?? 0);
      let excess = 4 ** order;
      try {
        const slack = control.allowed(tolerance, shares).map((error) => (Math.min(faded, 100) * error) / 300);
        const step = advance({ from, to, k, slack }, history);
        const { dense } = step;
        if (!dense) throw new Error("the scheme has no error estimate");
        checkFinite(step.u, to);
        const probes = marks.slice(firstMark, firstMark + MAX_MARKS).filter((t) => t < to);
        const errors = dense.error(probes.map((t) => (t - from) / k));
        control.try(system, step.u, errors);
        if (system.parts && (history.count % 8 === 0 || history.count < 3)) control.noise = dense.noise();
        excess = excessOf(errors, control.allowed(tolerance, shares)) / faded;
        if (trusted && excess <= SHED) excess = Math.min(excess, 0.5);
        const at = (fraction: number): State => ({ t: from + fraction * k, u: dense.at(fraction) });
        const stride = { before: { t: from, u }, after: { t: to, u: step.u }, k, at, controlled: true };
        const verdict = excess <= 1 ? (guide?.judge(stride) ?? "accept") : "shorten";
        if (typeof verdict === "number") {
          if (verdict > 0) taken.steps++;
          output.upTo(verdict === 1 ? to : from + verdict * k, dense.at(verdict), (t) =>
            dense.at((t - from) / k),
          );
          control.trusted = done + verdict > 0 ? { t: verdict === 1 ? to : from, k } : undefined;
          return;
        }
        if (verdict === "accept") {
          output.upTo(to, step.u, (t) => dense.at((t - from) / k));
          u = step.u;
          // The polynomial of a step that shed fast modes is not worth continuing.
          history = { count: history.count + 1, past: [{ u, k }], last: trusted ? undefined : step };
          [failure, trusted, refused] = [undefined, 0, 0];
          control.reach(system, u);
          done += part;
          taken.steps++;
          run.progress?.(to / endOf(run));
        } else excess = Math.max(excess, 1.1);
      } catch (error) {
        const tooLong = error instanceof SingularMatrixError && ++singular <= MAX_SINGULAR;
        if (!(tooLong || error instanceof StepFailure)) throw error;
        failure = error.message;
      }
      const halvings = Math.ceil(Math.log2(1.5 * excess) / order);
      if (!(excess <= 1)) part /= 2 ** Math.min(6, halvings || 1);
      // A step grows only where the longer one starts at a multiple of its length, so the last ends on the break.
      for (let i = 0; i < Math.min(2, -halvings) && part < longest && done % (2 * part) === 0; i++) part *= 2;
      // On the way to a singularity, a step that was just short enough is too long the next time.
      while (
        excess <= 1 &&
        excess *
          (1 + (part * length) / (guide?.pace() ?? Infinity)) ** (2 * order) *
          ((part * length) / k) ** order >
          1
      )
        part /= 2;
    }
  }
}
