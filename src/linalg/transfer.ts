/** Prolongation between two levels of multigrid, and the Galerkin product Pᵀ A P. */
import type { Pattern } from "./sparse.js";

/** Compressed rows of a rectangular matrix. */
export interface Rows {
  readonly rowStart: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
}

/** P, with a row for each fine unknown. */
export interface Transfer extends Rows {
  /** For each coarse unknown, the fine one at the same place. */
  readonly kept: Int32Array;
}

/** Collects the rows of P in order. */
export function transferOf(
  size: number,
  kept: Int32Array,
  row: (i: number, add: (column: number, weight: number) => void) => void,
): Transfer {
  const rowStart = new Int32Array(size + 1);
  const columns: number[] = [];
  const weights: number[] = [];
  const add = (column: number, weight: number): void => {
    columns.push(column);
    weights.push(weight);
  };
  for (let i = 0; i < size; i++) {
    row(i, add);
    rowStart[i + 1] = columns.length;
  }
  return { rowStart, columns: Int32Array.from(columns), weights: Float64Array.from(weights), kept };
}

/** Cuts the ties of the fixed unknowns to all others, so that their identity rows stay so on the coarse level. */
export function decoupled({ rowStart, columns, weights, kept }: Transfer, fixed: Uint8Array): Transfer {
  return transferOf(fixed.length, kept, (i, add) => {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const j = kept[columns[k]];
      if (j === i || !(fixed[i] || fixed[j])) add(columns[k], weights[k]);
    }
  });
}

/** fine += P coarse */
export function prolong(
  { rowStart, columns, weights }: Rows,
  coarse: Float64Array,
  fine: Float64Array,
): void {
  for (let i = 0, k = 0; i < fine.length; i++) {
    let sum = fine[i];
    for (const end = rowStart[i + 1]; k < end; k++) sum += weights[k] * coarse[columns[k]];
    fine[i] = sum;
  }
}

/** coarse = Pᵀ fine */
export function restrict(
  { rowStart, columns, weights }: Rows,
  fine: Float64Array,
  coarse: Float64Array,
): void {
  coarse.fill(0);
  for (let i = 0, k = 0; i < fine.length; i++) {
    for (const end = rowStart[i + 1]; k < end; k++) coarse[columns[k]] += weights[k] * fine[i];
  }
}

/** The transpose of a matrix with `width` columns. */
export function transposed({ rowStart, columns, weights }: Rows, width: number): Rows {
  const next = new Int32Array(width + 2);
  for (let k = 0; k < columns.length; k++) next[columns[k] + 2]++;
  for (let j = 0; j < width; j++) next[j + 2] += next[j + 1];
  const rows = new Int32Array(columns.length);
  const values = new Float64Array(columns.length);
  for (let i = 0, k = 0; k < columns.length; i++) {
    for (const end = rowStart[i + 1]; k < end; k++) {
      const at = next[columns[k] + 1]++;
      rows[at] = i;
      values[at] = weights[k];
    }
  }
  return { rowStart: next.subarray(0, width + 1), columns: rows, weights: values };
}

/** Forms Pᵀ A P for any values on one fine pattern. */
export class GalerkinProduct {
  /** That of the coarse matrices. */
  readonly pattern: Pattern;
  private readonly back: Rows;

  constructor(
    private readonly fine: Pattern,
    readonly transfer: Transfer,
  ) {
    const size = transfer.kept.length;
    const back = transposed(transfer, size);
    const rowStart = new Int32Array(size + 1);
    const seen = new Int32Array(size).fill(-1);
    const found: number[] = [];
    for (let row = 0; row < size; row++) {
      for (let b = back.rowStart[row]; b < back.rowStart[row + 1]; b++) {
        const i = back.columns[b];
        for (let k = fine.rowStart[i]; k < fine.rowStart[i + 1]; k++) {
          const j = fine.columns[k];
          for (let p = transfer.rowStart[j]; p < transfer.rowStart[j + 1]; p++) {
            const column = transfer.columns[p];
            if (seen[column] !== row) found.push(column);
            seen[column] = row;
          }
        }
      }
      rowStart[row + 1] = found.length;
    }
    const columns = Int32Array.from(found);
    for (let row = 0; row < size; row++) columns.subarray(rowStart[row], rowStart[row + 1]).sort();
    this.back = back;
    this.pattern = { size, rowStart, columns };
  }

  of(values: Float64Array): Float64Array {
    const { fine, back } = this;
    const { rowStart, columns, weights } = this.transfer;
    const coarse = this.pattern;
    const out = new Float64Array(coarse.columns.length);
    const sums = new Float64Array(coarse.size);
    for (let row = 0; row < coarse.size; row++) {
      for (let b = back.rowStart[row]; b < back.rowStart[row + 1]; b++) {
        const i = back.columns[b];
        for (let k = fine.rowStart[i]; k < fine.rowStart[i + 1]; k++) {
          const j = fine.columns[k];
          const entry = back.weights[b] * values[k];
          for (let p = rowStart[j]; p < rowStart[j + 1]; p++) sums[columns[p]] += entry * weights[p];
        }
      }
      for (let k = coarse.rowStart[row]; k < coarse.rowStart[row + 1]; k++) {
        out[k] = sums[coarse.columns[k]];
        sums[coarse.columns[k]] = 0;
      }
    }
    return out;
  }
}
