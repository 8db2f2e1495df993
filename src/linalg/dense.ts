/**
 * Factorises a small complex matrix, given by rows, with partial pivoting. The arrays are overwritten.
 * Returns a function that solves in place; without `im` it keeps only the real part.
 */
export function denseSolver(
  n: number,
  a: Float64Array,
  b: Float64Array,
): (re: Float64Array, im?: Float64Array) => void {
  const rows = Int32Array.from({ length: n }, (_, i) => i);
  const size = (at: number): number => Math.abs(a[at]) + Math.abs(b[at]);
  for (let j = 0; j < n; j++) {
    let best = j;
    for (let i = j + 1; i < n; i++) if (size(rows[i] * n + j) > size(rows[best] * n + j)) best = i;
    [rows[j], rows[best]] = [rows[best], rows[j]];
    const top = rows[j] * n;
    // The diagonal holds the reciprocal of the pivot.
    const length = Math.hypot(a[top + j], b[top + j]);
    a[top + j] = a[top + j] / length / length;
    b[top + j] = -b[top + j] / length / length;
    for (let i = j + 1; i < n; i++) {
      const row = rows[i] * n;
      const re = a[row + j] * a[top + j] - b[row + j] * b[top + j];
      const im = a[row + j] * b[top + j] + b[row + j] * a[top + j];
      a[row + j] = re;
      b[row + j] = im;
      for (let k = j + 1; k < n; k++) {
        a[row + k] -= re * a[top + k] - im * b[top + k];
        b[row + k] -= re * b[top + k] + im * a[top + k];
      }
    }
  }
  const [x, y] = [new Float64Array(n), new Float64Array(n)];
  const reduce = (i: number, from: number, to: number): void => {
    for (let k = from, row = rows[i] * n; k < to; k++) {
      x[i] -= a[row + k] * x[k] - b[row + k] * y[k];
      y[i] -= a[row + k] * y[k] + b[row + k] * x[k];
    }
  };
  return (re, im) => {
    for (let i = 0; i < n; i++) {
      x[i] = re[rows[i]];
      y[i] = im ? im[rows[i]] : 0;
      reduce(i, 0, i);
    }
    for (let i = n - 1; i >= 0; i--) {
      reduce(i, i + 1, n);
      const at = rows[i] * n + i;
      const real = x[i] * a[at] - y[i] * b[at];
      y[i] = x[i] * b[at] + y[i] * a[at];
      x[i] = real;
    }
    re.set(x);
    im?.set(y);
  };
}
