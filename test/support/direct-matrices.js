/** Matrices for trying the direct solver, and a check against known solutions. */
import { DirectSolver } from "../../src/linalg/direct.js";
import { entryIndex, multiply, patternOf } from "../../src/linalg/sparse.js";
import { addScaled, maxNorm } from "../../src/linalg/vector.js";
import { randomSequence } from "./direct-meshes.js";

export const patternFor = (mesh) => patternOf(mesh.size, mesh.groups, mesh.width);

/** The values entry(row, column, index) on a pattern. */
export function valuesOn({ size, rowStart, columns }, entry) {
  const values = new Float64Array(columns.length);
  for (let i = 0; i < size; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) values[k] = entry(i, columns[k], k);
  }
  return values;
}

/** Random values in (−1, 1), with `dominance` times the length of the row added to the diagonal. */
export function randomValues(pattern, { symmetric = true, dominance = 1, seed = 1 } = {}) {
  const random = randomSequence(seed);
  const raw = valuesOn(pattern, () => 2 * random() - 1);
  return valuesOn(pattern, (i, j, k) => {
    if (i === j) return raw[k] + dominance * (pattern.rowStart[i + 1] - pattern.rowStart[i]);
    return symmetric && i < j ? raw[entryIndex(pattern, j, i)] : raw[k];
  });
}

/** The P1 stiffness matrix, with the conductivity taken at each triangle's first corner. */
export function stiffness({ points, groups }, pattern, conductivity = () => 1) {
  const values = new Float64Array(pattern.columns.length);
  for (let t = 0; t < groups.length; t += 3) {
    const at = (corner, axis) => points[2 * groups[t + (corner % 3)] + axis];
    const edges = [0, 1, 2].map((c) => [at(c + 2, 0) - at(c + 1, 0), at(c + 2, 1) - at(c + 1, 1)]);
    const weight =
      conductivity(at(0, 0), at(0, 1)) / 2 / Math.abs(edges[0][0] * edges[1][1] - edges[0][1] * edges[1][0]);
    for (const [a, p] of edges.entries()) {
      for (const [b, q] of edges.entries()) {
        values[entryIndex(pattern, groups[t + a], groups[t + b])] +=
          weight * p[0] * q[0] + weight * p[1] * q[1];
      }
    }
  }
  return values;
}

/** Replaces the rows and columns of fixed unknowns by those of the identity. */
export function withFixed(pattern, values, fixed) {
  return valuesOn(pattern, (i, j, k) => (fixed(i) || fixed(j) ? Number(i === j) : values[k]));
}

/** A full pattern, and the values of a matrix given by its rows. */
export function dense(rows) {
  const size = rows.length;
  return {
    pattern: patternOf(size, Int32Array.from(rows.keys()), size),
    real: Float64Array.from(rows.flat()),
  };
}

/** Factorises, solves for a known solution of size unit(i), and gives the largest error in those units. */
export function trial({ pattern, coordinates, real, imag, unit = () => 1 }) {
  const random = randomSequence(7);
  const known = () => Float64Array.from({ length: pattern.size }, (_, i) => (2 * random() - 1) * unit(i));
  const times = (values, x) => (values ? multiply({ pattern, values }, x) : new Float64Array(x.length));
  const [x, y] = [known(), known()];
  const re = addScaled(times(real, x), -1, times(imag, y));
  const im = addScaled(times(real, y), 1, times(imag, x));
  const solver = new DirectSolver(pattern, coordinates);
  try {
    const factor = solver.factor(real, imag);
    factor.solve(re, im);
    const error = maxNorm(re.map((_, i) => Math.hypot(re[i] - x[i], im[i] - y[i]) / unit(i)));
    return { error, method: factor.method, definite: factor.definite };
  } finally {
    solver.free();
  }
}
