import { entryIndex, type Pattern } from "../linalg/sparse.js";

/** The entries in the columns of fixed unknowns and the rows of free ones. */
export class Coupling {
  /** Those in the column of `fixed[j]` start at `start[j]`. */
  private readonly start: Int32Array;
  private readonly rows: Int32Array;
  private readonly entries: Int32Array;

  constructor(
    private readonly pattern: Pattern,
    private readonly fixed: Int32Array,
  ) {
    const { size, rowStart, columns } = pattern;
    const isFixed = new Uint8Array(size);
    for (const i of fixed) isFixed[i] = 1;
    const rows: number[] = [];
    const entries: number[] = [];
    this.start = new Int32Array(fixed.length + 1);
    for (let j = 0; j < fixed.length; j++) {
      for (let k = rowStart[fixed[j]]; k < rowStart[fixed[j] + 1]; k++) {
        if (isFixed[columns[k]]) continue;
        rows.push(columns[k]);
        entries.push(entryIndex(pattern, columns[k], fixed[j]));
      }
      this.start[j + 1] = rows.length;
    }
    this.rows = new Int32Array(rows);
    this.entries = new Int32Array(entries);
  }

  /** Clears the rows and columns of the fixed unknowns, and returns the coupling entries that it removed. */
  detach(values: Float64Array): Float64Array {
    const { entries } = this;
    const { rowStart } = this.pattern;
    const removed = new Float64Array(entries.length);
    for (let k = 0; k < entries.length; k++) removed[k] = values[entries[k]];
    for (let k = 0; k < entries.length; k++) values[entries[k]] = 0;
    for (const i of this.fixed) values.fill(0, rowStart[i], rowStart[i + 1]);
    return removed;
  }

  /** b += sign · removed · x, which reads only the fixed entries of x and writes only the free ones of b. */
  add(b: Float64Array, sign: number, removed: Float64Array, x: Float64Array): void {
    const { fixed, start, rows } = this;
    for (let j = 0; j < fixed.length; j++) {
      const value = sign * x[fixed[j]];
      if (value !== 0) for (let k = start[j]; k < start[j + 1]; k++) b[rows[k]] += removed[k] * value;
    }
  }
}
