/** y += a x; returns y. */
export function addScaled(y: Float64Array, a: number, x: Float64Array): Float64Array {
  if (a !== 0) for (let i = 0; i < y.length; i++) y[i] += a * x[i];
  return y;
}

/** x *= a; returns x. */
export function scale(x: Float64Array, a: number): Float64Array {
  if (a !== 1) for (let i = 0; i < x.length; i++) x[i] *= a;
  return x;
}

/** Σ weights[j] vectors[j], as a new vector or in `sum`, which must not be one of them. */
export function combine(
  weights: ArrayLike<number>,
  vectors: readonly Float64Array[],
  sum?: Float64Array,
): Float64Array {
  const used: number[] = [];
  for (let j = 0; j < Math.min(weights.length, vectors.length); j++) if (weights[j] !== 0) used.push(j);
  const out = sum ?? new Float64Array(vectors[0].length);
  if (used.length === 0) return out.fill(0);
  // Several terms at a time save passes over the sum.
  const [a, b, c, d] = used;
  if (used.length === 1 && weights[a] === 1) out.set(vectors[a]);
  else if (used.length === 1) setScaled(out, weights[a], vectors[a]);
  else if (used.length === 2) setTwo(out, weights[a], vectors[a], weights[b], vectors[b]);
  else if (used.length === 3)
    setThree(out, weights[a], vectors[a], weights[b], vectors[b], weights[c], vectors[c]);
  else
    setFour(
      out,
      [weights[a], weights[b], weights[c], weights[d]],
      [vectors[a], vectors[b], vectors[c], vectors[d]],
    );
  for (let k = 4; k < used.length; k += 2) {
    const [i, j] = [used[k], used[k + 1]];
    if (k + 1 === used.length) addScaled(out, weights[i], vectors[i]);
    else setThree(out, 1, out, weights[i], vectors[i], weights[j], vectors[j]);
  }
  return out;
}

function setScaled(out: Float64Array, a: number, x: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = a * x[i];
}

function setTwo(out: Float64Array, a: number, x: Float64Array, b: number, y: Float64Array): void {
  for (let i = 0; i < out.length; i++) out[i] = a * x[i] + b * y[i];
}

function setThree(
  out: Float64Array,
  a: number,
  x: Float64Array,
  b: number,
  y: Float64Array,
  c: number,
  z: Float64Array,
): void {
  for (let i = 0; i < out.length; i++) out[i] = a * x[i] + b * y[i] + c * z[i];
}

function setFour(
  out: Float64Array,
  [a, b, c, d]: readonly number[],
  [w, x, y, z]: readonly Float64Array[],
): void {
  for (let i = 0; i < out.length; i++) out[i] = a * w[i] + b * x[i] + c * y[i] + d * z[i];
}

export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

/** The maximum norm; NaN if any entry is. */
export function maxNorm(x: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) {
    const size = Math.abs(x[i]);
    // This branch is seldom taken, and so costs less than Math.max.
    if (!(size <= largest)) largest = Math.max(largest, size);
  }
  return largest;
}
