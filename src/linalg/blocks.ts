import type { Pattern, SparseMatrix } from "./sparse.js";

/**
 * count × count blocks, each with the given pattern. Entry k of row i of block (r, c) is stored at
 * r · count · entries + count · rowStart[i] + c · (the length of row i) + k - rowStart[i].
 */
export function blockPattern(pattern: Pattern, count: number): Pattern {
  if (count === 1) return pattern;
  const { size } = pattern;
  const rowStart = new Int32Array(count * size + 1);
  const columns = new Int32Array(count * count * pattern.columns.length);
  for (let row = 0, at = 0; row < count * size; row++) {
    const [from, to] = [pattern.rowStart[row % size], pattern.rowStart[(row % size) + 1]];
    for (let block = 0; block < count; block++)
      for (let k = from; k < to; k++) columns[at++] = block * size + pattern.columns[k];
    rowStart[row + 1] = at;
  }
  return { size: count * size, rowStart, columns };
}

/** For each row and block of columns, the sum of its entries, or zero where that is no more than their rounding. */
export function blockSums(
  { pattern: { size, rowStart }, values }: SparseMatrix,
  count: number,
): Float64Array {
  const sums = new Float64Array(size * count);
  for (let at = 0, k = 0; at < sums.length; at++) {
    const row = Math.floor(at / count);
    let [sum, magnitude] = [0, 0];
    for (const end = k + (rowStart[row + 1] - rowStart[row]) / count; k < end; k++) {
      sum += values[k];
      magnitude += Math.abs(values[k]);
    }
    if (Math.abs(sum) > 1e-14 * magnitude) sums[at] = sum;
  }
  return sums;
}

/**
 * A x as Σ A_ij (x_j - x_i) + sums_i x_i in each block. For diffusion this rounds far less, and leaves a
 * constant exact.
 */
export function multiplyDifferences(
  { pattern, values }: SparseMatrix,
  sums: Float64Array,
  x: Float64Array,
  out: Float64Array,
): Float64Array {
  const { size, rowStart, columns } = pattern;
  const count = (sums.length / size) | 0;
  if (count === 1) {
    for (let i = 0, k = 0; i < size; i++) {
      const own = x[i];
      let sum = sums[i] * own;
      for (const end = rowStart[i + 1]; k < end; k++) sum += values[k] * (x[columns[k]] - own);
      out[i] = sum;
    }
    return out;
  }
  const nodes = (size / count) | 0;
  for (let i = 0, k = 0, node = 0, at = 0; i < size; i++) {
    const length = ((rowStart[i + 1] - k) / count) | 0;
    let sum = 0;
    for (let j = node; j < size; j += nodes) {
      const own = x[j];
      sum += sums[at++] * own;
      for (const end = k + length; k < end; k++) sum += values[k] * (x[columns[k]] - own);
    }
    out[i] = sum;
    if (++node === nodes) node = 0;
  }
  return out;
}
