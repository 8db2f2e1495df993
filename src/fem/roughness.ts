import { jumps } from "./jumps.js";
import { perElement, rowTimes } from "./lattice.js";
import { standardRule } from "./quadrature.js";
import type { LagrangeSpace } from "./space.js";

/** By dimension, the largest error over the root mean square of the first term that is missing. */
const PEAK = [0, 2.4, 6];

/**
 * Estimates the largest error |u - u_h| in each cell from u_h alone.
 *
 * From order p = 3 on, it continues the decay of the cell's expansion in orthogonal polynomials to degree
 * p + 1 (Mavriplis 1994). Lower orders have too few terms for that and use the jumps between cells. Order 3
 * uses both, because its terms cannot tell a smooth extremum from a kink in the middle of the cell.
 */
export function roughness(space: LagrangeSpace): (u: Float64Array, out?: Float64Array) => Float64Array {
  const { order, width, dofs, element } = space;
  const { cellCount } = space.geometry;
  const modes = topModes(element);
  const between = order <= 3 ? jumps(space) : undefined;
  const local = new Float64Array(width);
  const sizes = new Float64Array(4);
  return (u, out = new Float64Array(cellCount)) => {
    for (let cell = 0; cell < cellCount; cell++) {
      const alone = between?.covered[cell] === 0;
      out[cell] = 0;
      if (order < 3 && !alone) continue;
      const offset = u[dofs[cell * width]];
      for (let i = 1; i < width; i++) local[i] = u[dofs[cell * width + i]] - offset;
      for (let k = 0; k < modes.length; k++) {
        let sum = 0;
        for (let row = 0; row * width < modes[k].length; row++) sum += rowTimes(modes[k], row, local) ** 2;
        sizes[k] = Math.sqrt(sum);
      }
      // With nothing to compare it to, a cell counts as unresolved; once it is divided it has neighbours.
      if (alone) out[cell] = Math.max(sizes[0], order === 3 ? sizes[1] : 0);
      else out[cell] = PEAK[element.dimension] * nextTerm(sizes, order);
    }
    between?.raise(u, out);
    return out;
  };
}

/** The size of the term of degree p + 1, from those of degrees p, p - 1, p - 2 and p - 3. */
function nextTerm(sizes: Float64Array, order: number): number {
  const top = decay(sizes[0], sizes[1], sizes[2]);
  if (order === 3) return sizes[0] * top;
  // Symmetry can make every other term vanish, so the two highest are both continued.
  const ratio = Math.max(top, decay(sizes[1], sizes[2], sizes[3]));
  return ratio * Math.max(sizes[0], ratio * sizes[1]);
}

/** The ratio per degree by which a term has fallen from the two before it, of which one may vanish. */
function decay(term: number, previous: number, earlier: number): number {
  return term === 0 ? 0 : Math.min(1, term / previous, Math.sqrt(term / earlier));
}

/**
 * For the four highest degrees above 0, from the top down: the matrix from nodal values to the coefficients
 * of the orthogonal polynomials of that degree, scaled to a mean square of 1.
 */
const topModes = perElement((element) => {
  const { dimension, order, width } = element;
  const rule = standardRule(dimension, 2 * order);
  const [shapes] = element.tabulate(rule);
  const { points, weights } = rule;
  return Array.from({ length: Math.min(4, order) }, (_, k) => {
    const degree = order - k;
    const matrix = new Float64Array((dimension === 1 ? 1 : degree + 1) * width);
    for (let row = 0; row * width < matrix.length; row++) {
      const values = weights.map((_, q) => dubiner(degree - row, row, points[2 * q], points[2 * q + 1]));
      const norm = Math.sqrt(values.reduce((sum, value, q) => sum + weights[q] * value ** 2, 0) / dimension);
      values.forEach((value, q) => {
        for (let i = 0; i < width; i++)
          matrix[row * width + i] += (weights[q] * value * shapes[q * width + i]) / norm;
      });
    }
    return matrix;
  });
});

/** The orthogonal polynomials of the triangle (Dubiner 1991); for j = η = 0, those of Legendre. */
function dubiner(i: number, j: number, xi: number, eta: number): number {
  return jacobi(i, 0, (2 * xi) / (1 - eta) - 1) * (1 - eta) ** i * jacobi(j, 2 * i + 1, 2 * eta - 1);
}

/** The Jacobi polynomial with the weight (1 - x)^α. */
function jacobi(degree: number, alpha: number, x: number): number {
  let [previous, p] = [1, ((alpha + 2) * x + alpha) / 2];
  for (let n = 2; n <= degree; n++) {
    const c = 2 * n + alpha;
    const next = (c - 1) * (c * (c - 2) * x + alpha ** 2) * p - 2 * (n + alpha - 1) * (n - 1) * c * previous;
    [previous, p] = [p, next / (2 * n * (n + alpha) * (c - 2))];
  }
  return degree === 0 ? 1 : p;
}
