import { mlf } from "../../formula/mittag-leffler.js";
import type { Run } from "../../time/run.js";
import { solveSmall } from "../../time/small.js";
import type { System } from "../../time/system.js";

// The solutions of the scalar equations D^order y + rate · y = signal(t): for each time, one value per rate.

/** With y(0) = 1 and no signal. */
export const relaxation = (rates: Float64Array, order: number, times: readonly number[]): Float64Array[] =>
  times.map((t) => rates.map((rate) => mlf(order, 1, -rate * t ** order)));

/** With y(0) = 0 and the signal 1. */
export const stepResponse = (rates: Float64Array, order: number, times: readonly number[]): Float64Array[] =>
  times.map((t) => rates.map((rate) => t ** order * mlf(order, order + 1, -rate * t ** order)));

function diagonalSystem(rates: Float64Array, signal: (t: number) => number): System {
  return {
    size: rates.length,
    observed: rates.length,
    constant: true,
    autonomous: false,
    mass: (_, v) => v.slice(),
    stiffness: (_, v) => v.map((value, i) => rates[i] * value),
    force(t, y) {
      const load = signal(t);
      return y.map((value, i) => load - rates[i] * value);
    },
    constrain() {},
    solveMass() {},
    solve(shift, _, re, im) {
      for (let i = 0; i < rates.length; i++) {
        const length = Math.hypot(shift.re + rates[i], shift.im);
        const [a, b] = [(shift.re + rates[i]) / length, shift.im / length];
        const [x, y] = [re[i], im ? im[i] : 0];
        re[i] = (a * x + b * y) / length;
        if (im) im[i] = (a * y - b * x) / length;
      }
    },
  };
}

/** With y(0) = 0, to a tolerance that is relative to the largest y. */
export function response(
  rates: Float64Array,
  order: number,
  { times, timeline }: Pick<Run, "times" | "timeline">,
  signal: (t: number) => number,
  tolerance: number,
): Float64Array[] {
  const values: Float64Array[] = [];
  const run: Run = {
    system: diagonalSystem(rates, signal),
    initial: new Float64Array(rates.length),
    timeline,
    times,
    emit: ({ u }) => values.push(u),
  };
  solveSmall(
    run,
    order,
    tolerance,
    rates.every((rate) => rate >= 0),
  );
  return values;
}
