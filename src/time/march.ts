import { ComputationError, shown } from "../errors.js";
import { CUT, type Grid } from "./grids.js";
import { checkFinite, Extent, endOf, type Guide, Output, type Run } from "./run.js";
import { type History, type Scheme, type Span, StepFailure } from "./stepper.js";
import { type State, settle } from "./system.js";

/** Whether the last three changes alternate in sign somewhere, by a visible part of the solution's size. */
function rings({ system, initial }: Run, past: History["past"]): boolean {
  if (past.length < 4) return false;
  const [a, b, c, d] = past.map(({ u }) => u.subarray(0, system.observed));
  const visible = new Extent(system.observed).include(initial).include(a).allowed(1e-2);
  return a.some(
    (_, i) =>
      Math.abs(a[i] - b[i]) > visible &&
      (a[i] - b[i]) * (b[i] - c[i]) < 0 &&
      (b[i] - c[i]) * (c[i] - d[i]) < 0,
  );
}

/**
 * Takes the steps of a grid and returns their number. Wanted times never move the steps. A step that ends on
 * a break sees the old data only, and the scheme starts afresh after any step that meets one. Only where a
 * step would pass a singularity that the guide looks for is it taken in pieces.
 */
export function march(run: Run, scheme: Scheme, grid: Grid, steps?: number): number {
  const { system, timeline, guide } = run;
  const end = endOf(run);
  const advance = scheme.stepper(system);
  const output = new Output(run);
  const breaks = [...timeline.breaks].reverse();
  let state: State = { t: run.start ?? 0, u: run.initial };
  let history: History = { count: 0, past: [{ u: state.u, k: 0 }] };
  let count = 0;
  const earlier = run.start ? (run.taken?.steps ?? 0) : 0;

  /** Takes a step and emits what is wanted up to `planned`, unless the verdict is to shorten it. */
  const take = (span: Span, planned: number): ReturnType<Guide["judge"]> => {
    const { from, to, k } = span;
    const step = advance(span, history);
    if (guide || count % 64 === 63) checkFinite(step.u, to);
    const inside = (t: number): Float64Array =>
      t >= to
        ? step.u.slice()
        : (step.at?.((t - from) / k) ??
          (t > from ? advance({ from, to: t, k: t - from }, history) : history.past[0]).u);
    const at = (fraction: number): State => ({ t: from + fraction * k, u: inside(from + fraction * k) });
    const after = { t: planned, u: step.u };
    const verdict =
      guide?.judge({ before: { t: from, u: history.past[0].u }, after, k, at, controlled: false }) ??
      "accept";
    if (verdict === "shorten") return verdict;
    state = typeof verdict === "number" && verdict < 1 ? at(verdict) : after;
    output.upTo(state.t, state.u, inside);
    const past = [{ u: step.u, k }, ...history.past];
    for (const { u } of past.splice(Math.max(scheme.memory ?? 1, scheme.damps === false ? 4 : 1)))
      if (u !== run.initial && !guide) system.recycle?.(u);
    history = { count: history.count + 1, past, last: step };
    count++;
    if (run.taken) run.taken.steps = earlier + count;
    return verdict;
  };

  /** Whether the run goes on. */
  const cover = ({ from: first, to, k: whole }: Span, planned: number): boolean => {
    const canCut = (k: number): boolean =>
      !scheme.remembers && k > Math.max(1e-15 * first, 1e-30 * whole) && guide?.seeks === true;
    for (let from = first, k = whole; from < to || k === whole; ) {
      const reaches = k === whole || from + k >= to;
      const span = reaches ? { from, to, k: k === whole ? k : to - from } : { from, to: from + k, k };
      let verdict: ReturnType<Guide["judge"]> = "shorten";
      try {
        verdict = take(span, reaches ? planned : span.to);
      } catch (error) {
        if (!(error instanceof StepFailure)) throw error;
        if (!canCut(k))
          throw new ComputationError(
            `in the step from t = ${shown(from)}, ${error.message}; the step is too long, or the solution blows up or quenches there`,
          );
      }
      if (typeof verdict === "number") return false;
      if (verdict === "accept" && reaches) break;
      if (verdict === "accept") from = span.to;
      else if (scheme.remembers || k <= 1e-15 * from || k < 1e-100 * whole)
        throw new ComputationError(`the step from t = ${shown(from)} passes a singularity; use method auto`);
      k = Math.min(
        verdict === "accept" ? Math.min(2 * k, whole / 2) : k / 2,
        CUT * (guide?.pace() ?? Infinity),
      );
      if (scheme.needs === "equal steps") history = { count: 0, past: history.past.slice(0, 1) };
    }
    return true;
  };

  let skipped = false;
  for (let n = 1; ; n++) {
    let from = state.t;
    for (let met = breaks.at(-1); met && met.before <= from; met = breaks.at(-1)) {
      from = Math.max(from, met.after);
      if (!scheme.remembers)
        history = { count: 0, past: [{ u: settle(system, from, history.past[0].u), k: 0 }] };
      breaks.pop();
    }
    const { to: planned, k } = grid(n, state);
    if (!(planned > state.t))
      throw new ComputationError(`the time step is lost in rounding at t = ${shown(from)}`);
    const onBreak = breaks.findLast(({ after }) => after >= planned);
    const to = Math.max(from, Math.min(planned, onBreak?.before ?? planned));
    if (!skipped && (breaks.at(-2)?.after ?? to) < to) {
      skipped = true;
      run.warn?.(
        `The data switch more than once in the step from t = ${shown(from)} to ${shown(to)}, which can miss a pulse. Take shorter steps, or leave them to method auto.`,
      );
    }
    if (!cover({ from, to, k }, planned)) return count;
    run.progress?.(steps ? n / steps : planned / end);
    if (planned * (1 + 1e-11) < end) continue;
    if (scheme.damps === false && rings(run, history.past)) {
      run.warn?.(
        "The solution oscillates from step to step, because this method does not damp rough data. " +
          "Use rannacher, radau(3) or a damped start.",
      );
    }
    return count;
  }
}
