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
  const first = new Int32Array(size + 2);
  for (let k = 0; k < groups.length; k++) first[groups[k] + 2]++;
  for (let i = 0; i < size; i++) first[i + 2] += first[i + 1];
  const owners = new Int32Array(groups.length);
  for (let k = 0; k < groups.length; k++) owners[first[groups[k] + 1]++] = k - (k % width);

  // Consecutive indices in the same groups, such as those inside one cell, have the same row.
  const isLikeLast = (i: number): boolean => {
    const count = first[i + 1] - first[i];
    if (count === 0 || count !== first[i] - first[i - 1]) return false;
    for (let k = first[i]; k < first[i + 1]; k++) if (owners[k] !== owners[k - count]) return false;
    return true;
  };
  const seen = new Int32Array(size);
  const row = new Int32Array(size);
  /** Visits each run of like rows, with their columns at the start of `row`. */
  const forEachRun = (visit: (from: number, to: number, length: number) => void): void => {
    seen.fill(-1);
    for (let i = 0, to = 1; i < size; i = to++) {
      while (to < size && isLikeLast(to)) to++;
      let length = 1;
      seen[i] = row[0] = i;
      for (let k = first[i]; k < first[i + 1]; k++) {
        for (let m = owners[k], end = m + width; m < end; m++) {
          const j = groups[m];
          if (seen[j] === i) continue;
          seen[j] = i;
          row[length++] = j;
        }
      }
      visit(i, to, length);
    }
  };
  const next = new Int32Array(size + 2);
  forEachRun((from, to, length) => {
    for (let i = from; i < to; i++) next[i + 2] = length;
  });
  for (let i = 0; i < size; i++) next[i + 2] += next[i + 1];
  const columns = new Int32Array(next[size + 1]);
  // Writing the transpose, which is the same pattern, leaves every row sorted.
  forEachRun((from, to, length) => {
    for (let k = 0; k < length; k++) {
      let at = next[row[k] + 1];
      for (let i = from; i < to; i++) columns[at++] = i;
      next[row[k] + 1] = at;
    }
  });
  return { size, rowStart: next.subarray(0, size + 1), columns };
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
  for (let i = 0; i < size; i++) {
    let [largest, gap] = [0, 0];
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      largest = Math.max(largest, Math.abs(values[k]));
      if (columns[k] < i)
        gap = Math.max(gap, Math.abs(values[k] - values[entryIndex(pattern, columns[k], i)]));
    }
    if (gap > 1e-12 * largest) return false;
  }
  return true;
}
