import { addScaled, dot } from "./vector.js";

type Apply = (x: Float64Array) => Float64Array;

/**
 * Solves A x = b for a symmetric positive definite A, until the preconditioned residual has fallen by
 * `reduction`. Returns undefined if `limit` iterations do not suffice, or A proves not to be definite.
 */
export function conjugateGradients(
  apply: Apply,
  precondition: Apply,
  b: Float64Array,
  reduction: number,
  limit: number,
): Float64Array | undefined {
  const x = new Float64Array(b.length);
  const residual = b.slice();
  let direction = precondition(residual);
  let energy = dot(residual, direction);
  const wanted = reduction ** 2 * energy;
  for (let iteration = 0; !(energy >= 0 && energy <= wanted); iteration++) {
    const image = apply(direction);
    const length = energy / dot(direction, image);
    if (iteration === limit || !(length > 0 && energy > 0)) return undefined;
    addScaled(x, length, direction);
    const z = precondition(addScaled(residual, -length, image));
    const previous = energy;
    energy = dot(residual, z);
    direction = addScaled(z, energy / previous, direction);
  }
  return x;
}
