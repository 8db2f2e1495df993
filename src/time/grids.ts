// Where steps end, if no estimate of the error steers them.
import { endOf, type Guide, piecesOf, type Run } from "./run.js";
import type { State } from "./system.js";

/** The part of the guide's pace to which steps are cut near a singularity. */
export const CUT = 0.05;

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

/**
 * For a scheme with no error estimate: steps that are short at the start, and shrink towards a singularity just so
 * fast that its time keeps the order of the scheme. That error goes as `tolerance`^0.6.
 */
export function pacedGrid(run: Run, guide: Guide, order: number, tolerance: number): Grid {
  const horizon = run.horizon ?? endOf(run);
  const share = tolerance ** (0.6 / order) / 4;
  const power = order / (order + 1);
  return steeredGrid(endOf(run), ({ t }) => {
    const pace = guide.pace();
    const near = Math.min(1, Math.max(share ** (order + 1), t / horizon), pace / horizon);
    const next = run.timeline.breaks.find(({ before }) => before > t * (1 + 1e-9))?.before ?? Infinity;
    return Math.min(share * Math.max(horizon, t) * near ** power, CUT * pace, next - t);
  });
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
