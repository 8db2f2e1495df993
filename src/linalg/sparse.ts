import { layoutOf } from "./layout.js";

/** Compressed rows of a square matrix: structurally symmetric, with the diagonal, columns ascending. */
export interface Pattern {
  readonly size: number;
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
}

export interface SparseMatrix {
  readonly pattern: Pattern;
  readonly values: Float64Array;
}

/** The pattern that couples the indices within each group of `width` consecutive entries of `groups`. */
export function patternOf(size: number, groups: Int32Array, width: number): Pattern {
  return layoutOf(size, groups, width).pattern;
}

/** Where entry (row, column), which must be in the pattern, is stored. */
export function entryIndex({ rowStart, columns }: Pattern, row: number, column: number): number {
  let low = rowStart[row];
  let high = rowStart[row + 1] - 1;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** out = A x */
export function multiply(
  { pattern, values }: SparseMatrix,
  x: Float64Array,
  out: Float64Array = new Float64Array(pattern.size),
): Float64Array {
  const { size, rowStart, columns } = pattern;
  for (let i = 0, k = 0; i < size; i++) {
    let sum = 0;
    for (const end = rowStart[i + 1]; k < end; k++) sum += values[k] * x[columns[k]];
    out[i] = sum;
  }
  return out;
}

/** The largest Σ_j |A_ij| / |B_ii|, for values of B on the same pattern. */
export function largestRowRatio({ pattern, values }: SparseMatrix, other: Float64Array): number {
  const { size, rowStart } = pattern;
  let largest = 0;
  for (let i = 0, k = 0; i < size; i++) {
    let sum = 0;
    for (const end = rowStart[i + 1]; k < end; k++) sum += Math.abs(values[k]);
    largest = Math.max(largest, sum / Math.abs(other[entryIndex(pattern, i, i)]));
  }
  return largest;
}

/** Whether A equals its transpose, up to the rounding of assembly. */
export function isSymmetric({ pattern, values }: SparseMatrix): boolean {
  const { size, rowStart, columns } = pattern;
  // The rows meet the entries of each column in the order in which its own row stores their transposes.
  const transposed = new Int32Array(size);
  for (let i = 0, k = 0; i < size; i++) {
    let largest = 0;
    let gap = 0;
    for (; columns[k] < i; k++) {
      largest = Math.max(largest, Math.abs(values[k]));
      gap = Math.max(gap, Math.abs(values[k] - values[transposed[columns[k]]++]));
    }
    transposed[i] = k + 1;
    for (const end = rowStart[i + 1]; k < end; k++) largest = Math.max(largest, Math.abs(values[k]));
    if (gap > 1e-12 * largest) return false;
  }
  return true;
}
