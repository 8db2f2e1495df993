import { gamma } from "../../formula/special.js";
import { addScaled, combine, scale } from "../../linalg/vector.js";
import type { Stage } from "../implicit.js";
import { type Span, timeAt } from "../stepper.js";
import type { System } from "../system.js";
import { kernelOf } from "./kernel.js";
import { Memory } from "./memory.js";

/** The order of the derivative, and the range of times that a run spans. */
export interface Course {
  readonly alpha: number;
  readonly shortest: number;
  readonly end: number;
}

/** The change of u in one step, and the step's length. */
export interface Change {
  readonly delta: Float64Array;
  readonly k: number;
}

/** Turns each step in turn into a stage, given the changes in the last two steps, the latest first. */
export type Formula = (span: Span, u: Float64Array, before: readonly Change[]) => Stage;

/** The Caputo kernel. At order 1 there is no memory. */
const caputoMemory = ({ alpha, shortest, end }: Course, size: number): Memory =>
  new Memory(alpha < 1 ? kernelOf(alpha, shortest / 2, end) : { rates: [], weights: [], tail: 0 }, size);

/** L1: the derivative of the piecewise linear interpolant (Stynes, O'Riordan and Gracia 2017). */
export function l1(course: Course, system: System): Formula {
  const memory = caputoMemory(course, system.size);
  return ({ to, k }, u, [last]) => ({
    shift: k ** -course.alpha / gamma(2 - course.alpha),
    t: to,
    u,
    lag: last && memory.advance({ length: last.k, total: last.delta }, k),
  });
}

/** L2-1σ: a quadratic on each past step, with the equation at σ = 1 - α/2 of the new one (Alikhanov 2015). */
export function l2OneSigma(course: Course, system: System): Formula {
  const { alpha } = course;
  const theta = 1 - alpha / 2;
  const memory = caputoMemory(course, system.size);
  /** The slope of the density on a step is these multiples of its change and of the next. */
  const bend = (k: number, next: number): [number, number] =>
    // A much shorter next step, as after a jump in the data, says nothing about the curvature of this one.
    next < k / 4 ? [0, 0] : [(-2 * k) / (k + next), ((2 * k) / (k + next)) * (k / next)];
  return (span, u, [last, older]) => {
    const { k } = span;
    const stage = { t: timeAt(span, theta), u, inside: { theta, end: span.to } };
    const shift = (theta * k) ** (1 - alpha) / (gamma(2 - alpha) * k);
    if (!last) return { ...stage, shift };
    const [total, slope] = memory.weightsOf(last.k, theta * k);
    const [own, next] = bend(last.k, k);
    const lag = older
      ? memory.advance(
          {
            length: older.k,
            total: older.delta,
            slope: combine(bend(older.k, last.k), [older.delta, last.delta]),
          },
          last.k + theta * k,
        )
      : new Float64Array(u.length);
    return { ...stage, shift: shift + slope * next, lag: addScaled(lag, total + slope * own, last.delta) };
  };
}

/**
 * The product trapezoid rule for u = u₀ + I^α G with M G = f, solved implicitly. Summing from u₀ keeps order 2
 * on nonlinear problems, which the increment form of Afolabi et al. (2023) loses.
 */
export function productTrapezoid({ alpha, shortest, end }: Course, system: System): Formula {
  const memory = new Memory(kernelOf(1 - alpha, shortest / 2, end), system.size);
  let previous: { stage: Stage; g: Float64Array; gained: Float64Array } | undefined;
  return ({ from, to, k }, u, [last]) => {
    let [g, gained, past]: Float64Array[] = [];
    if (previous?.stage.lag && last) {
      g = addScaled(previous.stage.lag.slice(), previous.stage.shift, last.delta);
      gained = addScaled(previous.gained, 1, last.delta);
      const [total, slope] = [
        combine([last.k / 2, last.k / 2], [previous.g, g]),
        combine([-last.k, last.k], [previous.g, g]),
      ];
      past = memory.advance({ length: last.k, total, slope }, k);
    } else {
      g = system.force(from, u);
      system.constrain(g, from, u, 0);
      system.solveMass(from, g);
      [gained, past] = [new Float64Array(u.length), new Float64Array(u.length)];
    }
    // The new G has the weight 1/shift, and the last one α times that.
    const shift = gamma(alpha + 2) * k ** -alpha;
    const stage = { shift, t: to, u, lag: addScaled(scale(addScaled(past, -1, gained), -shift), -alpha, g) };
    previous = { stage, g, gained };
    return stage;
  };
}
