import { lagrangeValues } from "../../linalg/lagrange.js";
import { addScaled, combine } from "../../linalg/vector.js";
import { implicitSolver } from "../implicit.js";
import type { Scheme } from "../stepper.js";
import type { System } from "../system.js";
import { convolution } from "./convolution.js";
import { type Change, type Course, type Formula, l1, l2OneSigma, productTrapezoid } from "./graded.js";

/** A scheme for the Caputo derivative. Its orders are for a solution that starts like t^α. */
export interface FractionalScheme {
  /** The default r in t = T (n/N)^r; absent if the steps must be equal. */
  grading?(alpha: number): number;
  /** The orders at the end, and of the largest error over time, under a grading. */
  orders(alpha: number, r: number): { readonly end: number; readonly max: number };
  /** The part of the source that holds u is taken from the last step. */
  readonly lagged?: boolean;
  formula(course: Course, system: System): Formula;
}

const L1: FractionalScheme = {
  grading: (alpha) => (2 - alpha) / alpha,
  orders: (alpha, r) => ({ end: Math.min(2 - alpha, r), max: Math.min(2 - alpha, r * alpha) }),
  formula: l1,
};

export const cq = (order: number): FractionalScheme => ({
  orders: (alpha) => ({ end: order, max: alpha }),
  formula: (course, system) => convolution(order, course, system),
});

export const FRACTIONAL = {
  l1: L1,
  l2OneSigma: {
    grading: (alpha) => (alpha < 1 ? 2 / alpha : 1),
    orders: (alpha, r) =>
      alpha < 1 ? { end: Math.min(2, r), max: Math.min(2, r * alpha) } : { end: 2, max: 2 },
    formula: l2OneSigma,
  },
  productTrapezoid: {
    grading: (alpha) => (alpha < 1 ? 1.25 / alpha : 1),
    orders: (alpha, r) => ({ end: Math.min(2, r * (1 + alpha)), max: Math.min(2, 2 * r * alpha) }),
    formula: productTrapezoid,
  },
  imexL1: {
    ...L1,
    grading: () => 1,
    orders: (alpha, r) => ({ end: Math.min(1, r), max: Math.min(1, r * alpha) }),
    lagged: true,
  },
  imexCq: { ...cq(1), lagged: true },
} satisfies Record<string, FractionalScheme>;

/** The scheme for one run. Its stepper remembers, so no step may be tried and thrown away. */
export function schemeFor(
  { formula, lagged, orders }: FractionalScheme,
  course: Course,
  grading: number,
): Scheme {
  const order = orders(course.alpha, grading).end;
  const points = Math.max(2, Math.ceil(order));
  return {
    order,
    memory: points,
    remembers: true,
    stepper(system) {
      const stageOf = formula(course, system);
      const solve = implicitSolver(system, { lagged, reuse: true });
      let before: Change[] = [];
      // Between steps u is interpolated in t^α, in which it is smooth from the start.
      let clock = [0];
      return (span, { past, count }) => {
        const { u } = past[0];
        const { k } = span;
        // The slopes of the last steps, extrapolated.
        const middles = before.map(
          (_, j) => -before.slice(0, j).reduce((sum, old) => sum + old.k, before[j].k / 2),
        );
        const weights = lagrangeValues(middles, k / 2).map((weight, j) => (weight * k) / before[j].k);
        const smooth = count > 8 && k < 1.5 * before[0].k;
        const guess = smooth
          ? combine(
              weights,
              before.map(({ delta }) => delta),
            )
          : undefined;
        const delta = solve({ ...stageOf(span, u, before), guess });
        before = [{ delta, k }, ...before.slice(0, 2)];
        const next = addScaled(u.slice(), 1, delta);
        clock = [span.to ** course.alpha, ...clock.slice(0, points)];
        const nodes = clock;
        const at = (fraction: number): Float64Array =>
          combine(lagrangeValues(nodes, (span.from + fraction * k) ** course.alpha), [
            next,
            ...past.map((state) => state.u),
          ]);
        return { u: next, at };
      };
    },
  };
}
