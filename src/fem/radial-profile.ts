import { InputError, type Place } from "../errors.js";
import { compile, compileBatch, compileUnchecked } from "../formula/compile.js";
import type { Expression } from "../formula/expression.js";
import { levelsOf } from "../formula/structure.js";
import { DISTANCE } from "../formula/symbols.js";
import { partition } from "../linalg/roots.js";
import { piecewiseGauss } from "./quadrature.js";

const SAMPLES = 4096;
const MAX_RINGS = 60;

/** A kernel J(r), with what quadrature must know of it. */
export interface Profile {
  at(r: number): number;
  /** Puts J(r) in the place of each r. */
  overwrite(distances: Float64Array): void;
  /** Ascending from 0. Between two of them J is close to a polynomial, and beyond the last it is negligible. */
  readonly radii: readonly number[];
  readonly jumps: boolean;
  /** ∫ |J| over the line or the plane. */
  readonly mass: number;
  /** The root mean square of r under |J|. */
  readonly width: number;
}

/** The n-th central difference of f about the middle, over 2ⁿ: the size of what polynomials of lower degree miss. */
export function ripple(f: (r: number) => number, middle: number, spacing: number, n: number): number {
  let sum = 0;
  for (let i = 0, weight = 2 ** -n; i <= n; weight *= (i - n) / (i + 1), i++)
    sum += weight * f(Math.abs(middle + (i - n / 2) * spacing));
  return Math.abs(sum);
}

function ofDistance(evaluate: (slots: Float64Array) => number): (r: number) => number {
  const slots = new Float64Array(1);
  return (r) => {
    slots[0] = r;
    return evaluate(slots);
  };
}

/** The profile of a formula of `dist`, for distances up to `longest`. */
export function profileOf(kernel: Expression, dimension: 1 | 2, longest: number, place?: Place): Profile {
  const at = ofDistance(compile(kernel, [DISTANCE], place));
  const [near, nearer] = [1e-9, 1e-18].map((part) => Math.abs(at(part * longest)));
  const levels = levelsOf(kernel).map((level) => ofDistance(compileUnchecked(level, [DISTANCE])));
  const kinks = [0, ...partition(levels, 0, longest, SAMPLES), longest];
  const highest = (a: number, b: number, count: number): number =>
    Math.max(...Array.from({ length: count }, (_, i) => Math.abs(at(a + ((i + 0.5) / count) * (b - a)))));
  const peak = Math.max(near, ...kinks.slice(1).map((b, i) => highest(kinks[i], b, SAMPLES)));
  if (nearer > 1.001 * peak) {
    throw new InputError(`the kernel of nonlocal is not bounded at ${DISTANCE} = 0`, {
      place,
      hint: `Cut it off, as in 1/max(${DISTANCE}, 0.01), or use fraclap.`,
    });
  }
  const radii = [0];
  const cover = (a: number, b: number, depth: number): void => {
    const [middle, spacing] = [(a + b) / 2, ((b - a) / 8) * (1 - 1e-9)];
    const hidden = highest(a, b, 512) > 4 * highest(a, b, 8) + 1e-7 * peak;
    // Towards a root's singularity the rings shrink, and what they miss counts for less.
    const allowed = 1e-6 * peak * Math.max(1, (1e-2 * a) / (b - a)) ** 2;
    if (depth < 24 && (hidden || ripple(at, middle, spacing, 8) > allowed)) {
      cover(a, middle, depth + 1);
      cover(middle, b, depth + 1);
    } else radii.push(b);
    if (radii.length > MAX_RINGS)
      throw new InputError("the kernel of nonlocal oscillates or jumps too often to be integrated", {
        place,
      });
  };
  for (let i = 1; i < kinks.length; i++) cover(kinks[i - 1], kinks[i], 0);
  while (radii.length > 1 && highest(radii[radii.length - 2], radii[radii.length - 1], 512) <= 1e-13 * peak)
    radii.pop();
  const moment = (power: number): number =>
    piecewiseGauss(radii, 8).reduce(
      (sum, [r, weight]) =>
        sum + weight * Math.abs(at(r)) * r ** power * (dimension === 1 ? 2 : 2 * Math.PI * r),
      0,
    );
  const batch = compileBatch([kernel], [DISTANCE]);
  const overwrite = (distances: Float64Array): void => {
    if (!batch([distances], [distances], 0))
      throw new InputError("the kernel of nonlocal is not finite", { place });
  };
  const jumps = kinks.some((r) => Math.abs(at(r * (1 - 1e-9)) - at(r * (1 + 1e-9))) > 1e-3 * peak);
  return { at, overwrite, jumps, radii, mass: moment(0), width: Math.sqrt(moment(2) / moment(0)) || longest };
}
