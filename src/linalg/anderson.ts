import { addScaled, dot, maxNorm, scale } from "./vector.js";

const MEMORY = 30;
const MAX_ITERATIONS = 90;

/** So many iterations without halving the correction mean that rounding has taken over. */
const STALLED = 5;

/**
 * Solves correction(x) = 0 from x = 0, where x + correction(x) is a better x. Past corrections are combined
 * by least squares (Anderson 1965), which on a linear problem is GMRES. Stops when a correction is at most
 * `accuracy(x)`, or stalls within `leeway` times that; returns undefined if it does not get there.
 */
export function anderson(
  size: number,
  correction: (x: Float64Array) => Float64Array,
  accuracy: (x: Float64Array) => number,
  leeway = 1000,
  limit = MAX_ITERATIONS,
): { x: Float64Array; iterations: number } | undefined {
  // Orthonormal changes of the correction, and the matching changes of x + correction.
  let changes: { ofCorrection: Float64Array; ofResult: Float64Array }[] = [];
  let last: { f: Float64Array; g: Float64Array } | undefined;
  let best: { x: Float64Array; iterations: number; norm: number; usable: boolean } | undefined;
  let x: Float64Array = new Float64Array(size);
  for (let iterations = 1; iterations <= limit; iterations++) {
    const f = correction(x);
    const g = addScaled(x, 1, f);
    const norm = maxNorm(f);
    if (!Number.isFinite(norm)) break;
    const wanted = accuracy(g);
    if (norm <= wanted) return { x: g, iterations };
    if (!best || norm < best.norm / 2) best = { x: g, iterations, norm, usable: norm <= leeway * wanted };
    else if (best.usable && iterations - best.iterations >= STALLED) return best;
    if (changes.length === MEMORY) changes = [];
    if (last) {
      const ofCorrection = addScaled(f.slice(), -1, last.f);
      const ofResult = addScaled(g.slice(), -1, last.g);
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
    x = g.slice();
    for (const { ofCorrection, ofResult } of changes) addScaled(x, -dot(ofCorrection, f), ofResult);
  }
  return undefined;
}
