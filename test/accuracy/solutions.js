// Solutions that several cases are built from. Unless said otherwise, u = 1 at the start and u = 0 on the boundary.
import { besselJ, invert, ONE, oddSum, root, sum } from "./numerics.js";

const { PI, cos, cosh, exp, sin } = Math;

/** The w with w'' = q² w on (0, 1) and w = 1 at both ends. */
export const fromEnds = (q, x) =>
  q
    .decay(x)
    .plus(q.decay(1 - x))
    .over(q.decay(1).plus(1));

/** Its slope. */
const slopeFromEnds = (q, x) =>
  q
    .decay(1 - x)
    .minus(q.decay(x))
    .times(q)
    .over(q.decay(1).plus(1));

/** Its integral. */
const meanFromEnds = (q) => slopeFromEnds(q, 1).times(2).over(q.times(q));

/** The interval (0, 1), with a derivative in time of order a. */
export const rod = {
  value: (x, t, a = 1) => invert((s) => ONE.minus(fromEnds(s.power(a / 2), x)).over(s), t),
  slope: (x, t, a = 1) => -invert((s) => slopeFromEnds(s.power(a / 2), x).over(s), t),
  integral: (t, a = 1) => invert((s) => ONE.minus(meanFromEnds(s.power(a / 2))).over(s), t),
};

/** The interval (0, 1), from u = 0, with u = 1 at the left end instead. */
export const heatedEnd = (x, t, a = 1) =>
  invert((s) => {
    const q = s.power(a / 2);
    return q
      .decay(x)
      .minus(q.decay(2 - x))
      .over(ONE.minus(q.decay(2)).times(s));
  }, t);

/** The interval (0, 1), from u = 1 on (a, b) only; for t ≥ 1e-4. */
export const patch = (a, b, x, t) =>
  sum(200, (n) => {
    const k = (n + 1) * PI;
    return (2 / k) * (cos(k * a) - cos(k * b)) * sin(k * x) * exp(-k * k * t);
  });

const zeros = Array.from({ length: 40 }, (_, n) => root((x) => besselJ(0, x), (n + 0.5) * PI, (n + 1) * PI));

/** The unit disc, for t ≥ 0.003. With a power s, each mode decays as under fraclap(u, s). */
export const disc = {
  value: (r, t, s = 1) =>
    overZeros((j) => (2 * besselJ(0, j * r) * exp(-(j ** (2 * s)) * t)) / (j * besselJ(1, j))),
  integral: (t, s = 1) => overZeros((j) => (4 * PI * exp(-(j ** (2 * s)) * t)) / j ** 2),
  flow: (t) => overZeros((j) => -4 * PI * exp(-j * j * t)),
};

const overZeros = (f) => sum(zeros.length, (n) => f(zeros[n]));

/** The unit ball, with a derivative in time of order a. */
export const ball = (r, t, a = 1) => 1 - heatedEnd(1 - r, t, a) / r;

/** The steady solution of -lap(u) = 1 on the unit square. */
export const torsion = (x, y) =>
  (x * (1 - x)) / 2 -
  oddSum(60, (n) => (4 * sin(n * PI * x) * cosh(n * PI * (y - 0.5))) / ((n * PI) ** 3 * cosh((n * PI) / 2)));
