import { addScaled, dot, scale } from "./vector.js";

/**
 * Solves A x = b by BiCGSTAB (van der Vorst 1992), until the residual has fallen by `reduction`. `apply` writes
 * A v into `out`. Returns undefined if `limit` iterations, of two products each, do not suffice or break down.
 */
export function bicgstab(
  apply: (v: Float64Array, out: Float64Array) => void,
  b: Float64Array,
  reduction: number,
  limit: number,
): Float64Array | undefined {
  const [x, image, second] = [0, 1, 2].map(() => new Float64Array(b.length));
  const residual = b.slice();
  const direction = b.slice();
  let overlap = dot(b, b);
  const wanted = reduction ** 2 * overlap;
  const done = (): boolean => dot(residual, residual) <= wanted;
  for (let iteration = 0; !done(); iteration++) {
    if (iteration === limit) return undefined;
    apply(direction, image);
    const length = overlap / dot(b, image);
    if (!Number.isFinite(length)) return undefined;
    addScaled(x, length, direction);
    addScaled(residual, -length, image);
    if (done()) break;
    apply(residual, second);
    const damping = dot(second, residual) / dot(second, second);
    addScaled(x, damping, residual);
    addScaled(residual, -damping, second);
    const previous = overlap;
    overlap = dot(b, residual);
    const carried = (overlap / previous) * (length / damping);
    if (!Number.isFinite(carried)) return done() ? x : undefined;
    addScaled(scale(addScaled(direction, -damping, image), carried), 1, residual);
  }
  return x;
}
