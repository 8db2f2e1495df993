import { InputError, shown } from "../errors.js";
import { partial } from "../formula/algebra.js";
import { functionOfTime } from "../formula/compile.js";
import { gamma } from "../formula/special.js";
import { addScaled } from "../linalg/vector.js";
import type { Equation } from "../problem/equation.js";
import type { Clock } from "../time/fractional/clock.js";

/** The order of the derivative in time. */
export const orderOf = ({ caputo }: Equation): number => caputo?.order ?? 1;

/** The scale and the weight of the Caputo derivative, if it has either, checked over the run. */
export function clockOf({ caputo, place }: Equation, end: number): Clock | undefined {
  const { scale, weight } = caputo ?? {};
  if (!scale && !weight) return undefined;
  const z = scale ? functionOfTime(scale, place) : (t: number): number => t;
  const origin = z(0);
  const slope = scale && origin !== 0 ? functionOfTime(partial(scale, "t"), place) : undefined;
  // Very early, z(t) - z(0) is lost in rounding, and the midpoint rule takes its place.
  const read = (t: number): number =>
    slope && t > 0 && Math.abs(z(t) - origin) < 1e-6 * Math.abs(origin) ? t * slope(t / 2) : z(t) - origin;
  const clock = { read, weight: weight ? functionOfTime(weight, place) : (): number => 1 };
  for (let i = 0; i <= 1000; i++) {
    const t = (end * i) / 1000;
    if (!(clock.weight(t) > 0))
      throw new InputError(
        `the weight of caputo must be positive, but is ${shown(clock.weight(t))} at t = ${shown(t)}`,
        { place },
      );
    if (i > 0 && !(read(t) > read(t - end / 1000)))
      throw new InputError(
        `the scale of caputo must increase by more than rounding, but does not near t = ${shown(t)}`,
        { place },
      );
  }
  return clock;
}

/** The p with which the scale starts as t^p. */
export const powerOf = (clock: Clock | undefined, end: number): number =>
  clock ? +Math.log2(clock.read(2e-9 * end) / clock.read(1e-9 * end)).toPrecision(8) || 1 : 1;

/** The derivative at t of a unit step just after the start. */
export function weightOfStart(equation: Equation, t: number): number {
  const [order, clock] = [orderOf(equation), clockOf(equation, t)];
  return (
    (clock ? (clock.read(t) ** -order * clock.weight(0)) / clock.weight(t) : t ** -order) / gamma(1 - order)
  );
}

const STEPS = 400;

/** The Caputo derivative of given values at t, by L1 on steps that are graded towards both ends. */
export function caputoOf(
  values: (t: number) => Float64Array,
  t: number,
  order: number,
  clock?: Clock,
): Float64Array {
  const { read, weight } = clock ?? { read: (s: number): number => s, weight: (): number => 1 };
  const sum = new Float64Array(values(0).length);
  let from = 0;
  for (let i = 1; i <= STEPS && t > 0; i++) {
    const to = t * Math.sin((Math.PI / 2) * (i / STEPS)) ** 2;
    const [far, near] = [read(t) - read(from), Math.max(0, read(t) - read(to))];
    const share = (far ** (1 - order) - near ** (1 - order)) / ((far - near) * gamma(2 - order) * weight(t));
    if (far > near)
      addScaled(addScaled(sum, share * weight(to), values(to)), -share * weight(from), values(from));
    from = to;
  }
  return sum;
}
