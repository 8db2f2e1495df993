/** y += a x; returns y. */
export function addScaled(y: Float64Array, a: number, x: Float64Array): Float64Array {
  if (a !== 0) for (let i = 0; i < y.length; i++) y[i] += a * x[i];
  return y;
}

/** x *= a; returns x. */
export function scale(x: Float64Array, a: number): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] *= a;
  return x;
}

/** Σ weights[j] vectors[j], as a new vector. */
export function combine(weights: ArrayLike<number>, vectors: readonly Float64Array[]): Float64Array {
  const sum = new Float64Array(vectors[0].length);
  const used = vectors.flatMap((_, j) => (j < weights.length && weights[j] !== 0 ? [j] : []));
  // Two at a time halves the passes over the sum.
  for (let k = 0; k + 1 < used.length; k += 2) {
    const [a, x, b, y] = [
      weights[used[k]],
      vectors[used[k]],
      weights[used[k + 1]],
      vectors[used[k + 1]],
    ] as const;
    for (let i = 0; i < sum.length; i++) sum[i] += a * x[i] + b * y[i];
  }
  const last = used[used.length - 1];
  return used.length % 2 ? addScaled(sum, weights[last], vectors[last]) : sum;
}

export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

/** The maximum norm; NaN if any entry is. */
export function maxNorm(x: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(x[i]));
  return largest;
}
