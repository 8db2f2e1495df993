import { addScaled, combine, dot, maxNorm, scale } from "./vector.js";

const MEMORY = 30;
const MAX_ITERATIONS = 90;

/** So many iterations without halving the correction mean that rounding has taken over. */
const STALLED = 5;

export interface AndersonOptions {
  /** The views of a vector that are judged, each in its own units. Default: the whole. */
  split?(v: Float64Array): Float64Array[];
  /** The correction, in each view, at which to stop. */
  accuracy(x: Float64Array): readonly number[];
  /** An iteration that stalls within so many times the accuracy has converged. */
  readonly leeway?: number;
  readonly limit?: number;
}

/** The largest ratio, where nothing over nothing is none. */
export const excessOf = (sizes: readonly number[], allowed: readonly number[]): number =>
  Math.max(...sizes.map((size, i) => (size === 0 ? 0 : size / allowed[i])));

/**
 * Solves correction(x) = 0 from x = 0, where x + correction(x) is a better x. Past corrections are combined
 * by least squares (Anderson 1965), which on a linear problem is GMRES. Returns undefined if it does not get there.
 */
export function anderson(
  size: number,
  correction: (x: Float64Array) => Float64Array,
  { split = (v) => [v], accuracy, leeway = 1000, limit = MAX_ITERATIONS }: AndersonOptions,
): { x: Float64Array; iterations: number } | undefined {
  // Orthonormal changes of the weighted correction, and the matching changes of x + correction.
  let changes: { ofCorrection: Float64Array; ofResult: Float64Array }[] = [];
  let last: { f: Float64Array; g: Float64Array } | undefined;
  let best: { x: Float64Array; iterations: number; excess: number } | undefined;
  let units: number[] | undefined;
  /** out = a - b, or a alone, with each view in its units. */
  const weighted = (out: Float64Array, ...terms: Float64Array[]): Float64Array => {
    const views = terms.map((term) => split(term));
    split(out).forEach((view, j) => {
      const weight = 1 / (units?.[j] ?? 1);
      combine(
        Number.isFinite(weight) ? [weight, -weight] : [],
        views.map((own) => own[j]),
        view,
      );
    });
    return out;
  };
  let present: Float64Array | undefined;
  let x: Float64Array = new Float64Array(size);
  for (let iterations = 1; iterations <= limit; iterations++) {
    const f = correction(x);
    const g = addScaled(x, 1, f);
    const sizes = split(f).map(maxNorm);
    if (!sizes.every(Number.isFinite)) break;
    const wanted = accuracy(g);
    const excess = excessOf(sizes, wanted);
    if (excess <= 1) return { x: g, iterations };
    if (!best || excess < best.excess / 2) best = { x: g, iterations, excess };
    else if (best.excess <= leeway && iterations - best.iterations >= STALLED) return best;
    if (changes.length === MEMORY) changes = [];
    if (last) {
      units ??= wanted.map((value, j) => Math.max(value, 1e-16 * sizes[j]));
      const ofCorrection = weighted(new Float64Array(size), f, last.f);
      const ofResult = combine([1, -1], [g, last.g]);
      const before = Math.sqrt(dot(ofCorrection, ofCorrection));
      for (const old of changes) {
        const overlap = dot(old.ofCorrection, ofCorrection);
        addScaled(ofCorrection, -overlap, old.ofCorrection);
        addScaled(ofResult, -overlap, old.ofResult);
      }
      const length = Math.sqrt(dot(ofCorrection, ofCorrection));
      if (length > 1e-10 * before) {
        changes.push({
          ofCorrection: scale(ofCorrection, 1 / length),
          ofResult: scale(ofResult, 1 / length),
        });
      }
    }
    last = { f, g };
    if (changes.length > 0) present = weighted(present ?? new Float64Array(size), f);
    const shares = changes.map(({ ofCorrection }) => -dot(ofCorrection, present ?? f));
    x = combine([1, ...shares], [g, ...changes.map(({ ofResult }) => ofResult)]);
  }
  return undefined;
}
