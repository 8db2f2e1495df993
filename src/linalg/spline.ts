import { solveTridiagonal } from "./tridiagonal.js";

/** The cubic spline through values at three or more ascending knots, which is a parabola on the two end pieces. */
export function splineThrough(knots: Float64Array, values: Float64Array): (x: number) => number {
  const n = knots.length;
  const [lower, diagonal, upper, bends] = [0, 1, 2, 3].map(() => new Float64Array(n));
  [diagonal[0], upper[0], lower[n - 1], diagonal[n - 1]] = [1, -1, -1, 1];
  for (let i = 1; i < n - 1; i++) {
    [lower[i], upper[i]] = [knots[i] - knots[i - 1], knots[i + 1] - knots[i]];
    diagonal[i] = 2 * (lower[i] + upper[i]);
    bends[i] = 6 * ((values[i + 1] - values[i]) / upper[i] - (values[i] - values[i - 1]) / lower[i]);
  }
  solveTridiagonal(lower, diagonal, upper, bends);
  return (x) => {
    let [i, j] = [0, n - 1];
    while (j - i > 1) {
      const middle = (i + j) >> 1;
      [i, j] = knots[middle] <= x ? [middle, j] : [i, middle];
    }
    const h = knots[j] - knots[i];
    const s = (x - knots[i]) / h;
    const line = (1 - s) * values[i] + s * values[j];
    return line - ((h * h) / 6) * s * (1 - s) * ((2 - s) * bends[i] + (1 + s) * bends[j]);
  };
}
