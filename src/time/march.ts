import { ComputationError, shown } from "../errors.js";
import { checkFinite, Extent, endOf, Output, piecesOf, type Run } from "./run.js";
import { type History, type Scheme, type Span, type Step, StepFailure } from "./stepper.js";
import { type State, settle } from "./system.js";

/** The end and the length of step n, counted from 1, which starts at `state`. */
export type Grid = (n: number, state: State) => { readonly to: number; readonly k: number };

/** Steps that are known beforehand. */
export type FixedGrid = (n: number) => ReturnType<Grid>;

/** t_n = end · (n/N)^grading */
export function gradedGrid(end: number, steps: number, grading = 1): FixedGrid {
  const time = (n: number): number => (n === steps ? end : end * (n / steps) ** grading);
  return (n) => ({ to: time(n), k: grading === 1 ? end / steps : time(n) - time(n - 1) });
}

/** Steps whose length is a function of the state; the last is cut to fit. */
export function steeredGrid(end: number, length: (state: State) => number): Grid {
  // Equal steps are counted, not summed, so that rounding does not build up.
  let run = { from: 0, n: 0, k: 0 };
  return (n, state) => {
    const k = length(state);
    if (k !== run.k) run = { from: state.t, n: n - 1, k };
    const to = run.from + (n - run.n) * k;
    if (to < end - 1e-9 * k) return { to, k };
    return { to: end, k: to > end + 1e-9 * k ? end - state.t : k };
  };
}

/** About `steps` steps that end on the breaks, and are graded afresh after each. */
export function fittedGrid(run: Run, steps: number, grading = 1): { grid: FixedGrid; count: number } {
  const all = piecesOf(run).flatMap(({ from, to }, _, { length }) => {
    const count = Math.ceil(steps * Math.max((to - from) / endOf(run), 1 / (4 * length)) - 1e-6);
    // After a break, the first step must stand out from the rounding of t.
    const r = Math.max(1, Math.min(grading, Math.log((to - from) / (1e-9 * from)) / Math.log(count + 1)));
    const piece = gradedGrid(to - from, count, r);
    return Array.from({ length: count }, (_, i) => {
      const step = piece(i + 1);
      return { to: i + 1 === count ? to : from + step.to, k: step.k };
    });
  });
  return { grid: (n) => all[n - 1], count: all.length };
}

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
 * a break sees the old data only, and the scheme starts afresh after any step that meets one.
 */
export function march(run: Run, scheme: Scheme, grid: Grid, steps?: number): number {
  const { system, timeline } = run;
  const end = endOf(run);
  const advance = scheme.stepper(system);
  const output = new Output(run);
  const breaks = [...timeline.breaks].reverse();
  let state: State = { t: 0, u: run.initial };
  let history: History = { count: 0, past: [{ u: state.u, k: 0 }] };
  const take = (span: Span): Step => {
    try {
      return advance(span, history);
    } catch (error) {
      if (!(error instanceof StepFailure)) throw error;
      throw new ComputationError(
        `in the step from t = ${shown(span.from)}, ${error.message}; try more steps`,
      );
    }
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
    const step = take({ from, to, k });
    if (n % 64 === 0) checkFinite(step.u, to);
    const inside = (t: number): Float64Array =>
      t >= to ? step.u.slice() : (step.at?.((t - from) / k) ?? take({ from, to: t, k: t - from }).u);
    output.upTo(planned, step.u, inside);
    state = { t: planned, u: step.u };
    const past = [{ u: step.u, k }, ...history.past];
    for (const { u } of past.splice(Math.max(scheme.memory ?? 1, scheme.damps === false ? 4 : 1)))
      if (u !== run.initial) system.recycle?.(u);
    history = { count: history.count + 1, past };
    if (run.taken) run.taken.steps = n;
    run.progress?.(steps ? n / steps : planned / end);
    if (planned * (1 + 1e-11) < end) continue;
    if (scheme.damps === false && rings(run, past)) {
      run.warn?.(
        "The solution oscillates from step to step, because this method does not damp rough data. " +
          "Use rannacher, radau(3) or a damped start.",
      );
    }
    return n;
  }
}
