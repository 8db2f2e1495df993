/** Products and Gauss-Seidel sweeps with real or complex sparse matrices. */
import { multiply, type SparseMatrix } from "./sparse.js";

/** values + i·imag. The vectors of a complex matrix hold all real parts, and then all imaginary parts. */
export interface Matrix extends SparseMatrix {
  readonly imag?: Float64Array;
  /** Where each diagonal entry is stored. */
  readonly diagonal: Int32Array;
}

/** out = A x */
export function product(matrix: Matrix, x: Float64Array, out: Float64Array): Float64Array {
  const { pattern, values, imag } = matrix;
  if (!imag) return multiply(matrix, x, out);
  const { size, rowStart, columns } = pattern;
  for (let i = 0, k = 0; i < size; i++) {
    let re = 0;
    let im = 0;
    for (const end = rowStart[i + 1]; k < end; k++) {
      const j = columns[k];
      re += values[k] * x[j] - imag[k] * x[size + j];
      im += values[k] * x[size + j] + imag[k] * x[j];
    }
    out[i] = re;
    out[size + i] = im;
  }
  return out;
}

/** out = b - A x */
export function residual(matrix: Matrix, b: Float64Array, x: Float64Array, out: Float64Array): Float64Array {
  product(matrix, x, out);
  for (let i = 0; i < out.length; i++) out[i] = b[i] - out[i];
  return out;
}

/** One Gauss-Seidel sweep on A x = b, through the rows in `order` (1) or in reverse (-1). */
export function relax(
  matrix: Matrix,
  b: Float64Array,
  x: Float64Array,
  order: Int32Array,
  direction: 1 | -1,
): void {
  const { pattern, values, imag, diagonal } = matrix;
  const { size, rowStart, columns } = pattern;
  const first = direction > 0 ? 0 : size - 1;
  if (!imag) {
    for (let at = first; at >= 0 && at < size; at += direction) {
      const i = order[at];
      let rest = b[i];
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) rest -= values[k] * x[columns[k]];
      x[i] += rest / values[diagonal[i]];
    }
    return;
  }
  for (let at = first; at >= 0 && at < size; at += direction) {
    const i = order[at];
    let re = b[i];
    let im = b[size + i];
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
      const j = columns[k];
      re -= values[k] * x[j] - imag[k] * x[size + j];
      im -= values[k] * x[size + j] + imag[k] * x[j];
    }
    const p = values[diagonal[i]];
    const q = imag[diagonal[i]];
    x[i] += (re * p + im * q) / (p * p + q * q);
    x[size + i] += (im * p - re * q) / (p * p + q * q);
  }
}

/** Σ_j |A_ij| for each row i. */
export function rowMagnitudes({ pattern: { size, rowStart }, values, imag }: Matrix): Float64Array {
  const sums = new Float64Array(size);
  for (let i = 0, k = 0; i < size; i++) {
    for (const end = rowStart[i + 1]; k < end; k++)
      sums[i] += imag ? Math.sqrt(values[k] ** 2 + imag[k] ** 2) : Math.abs(values[k]);
  }
  return sums;
}

/** The largest ratio of the rest of a row to its diagonal entry, in magnitudes. Diffusion has about 1. */
export function imbalance(matrix: Matrix): number {
  const { values, imag, diagonal } = matrix;
  return rowMagnitudes(matrix).reduce(
    (most, sum, i) => Math.max(most, sum / Math.hypot(values[diagonal[i]], imag?.[diagonal[i]] ?? 0) - 1),
    0,
  );
}
