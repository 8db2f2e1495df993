/**
 * Solves lower_i x_(i-1) + diagonal_i x_i + upper_i x_(i+1) = b_i in place, without pivoting (Thomas 1949).
 * `diagonal` is overwritten.
 */
export function solveTridiagonal(
  lower: Float64Array,
  diagonal: Float64Array,
  upper: Float64Array,
  b: Float64Array,
): void {
  const n = b.length;
  for (let i = 1; i < n; i++) {
    const factor = lower[i] / diagonal[i - 1];
    diagonal[i] -= factor * upper[i - 1];
    b[i] -= factor * b[i - 1];
  }
  b[n - 1] /= diagonal[n - 1];
  for (let i = n - 2; i >= 0; i--) b[i] = (b[i] - upper[i] * b[i + 1]) / diagonal[i];
}
