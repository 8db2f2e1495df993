import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from "ml-matrix";
import { Coefficient } from "../../fem/coefficient.js";
import { Points } from "../../fem/geometry.js";
import { standardRule } from "../../fem/quadrature.js";
import type { Space } from "../../fem/space.js";
import { dependsOn } from "../../formula/expression.js";
import type { Facet } from "../../mesh/mesh.js";
import { conductivityOf, type Equation } from "../../problem/equation.js";
import { facetKey } from "../balance.js";

/** The largest ratio of <(n·K∇v)², 1/n·Kn> on a side to (K∇v, ∇v) in its cell, over the polynomials v. */
function traceConstant(
  space: Space,
  tensor: Coefficient[][],
  inside: Points,
  side: Points,
  t: number,
): number {
  const { width } = space;
  const read = (points: Points): { k: Float64Array[][]; slopes: Float64Array[] } => ({
    k: tensor.map((row) => row.map((entry) => entry.values(points, { t }))),
    slopes: tensor.map((_, a) => space.shapes(points, a === 0 ? "dx" : "dy")),
  });
  const energy = new Float64Array(width * width);
  const { k, slopes } = read(inside);
  for (let q = 0; q < inside.count; q++) {
    for (let a = 0; a < k.length; a++) {
      for (let b = 0; b < k.length; b++) {
        const weight = inside.weight[q] * k[a][b][q];
        for (let i = 0; weight !== 0 && i < width; i++) {
          const factor = weight * slopes[a][q * width + i];
          for (let j = 0; j < width; j++) energy[i * width + j] += factor * slopes[b][q * width + j];
        }
      }
    }
  }
  // Constants have no energy, and no flux either.
  const volume = Matrix.from1DArray(width, width, energy);
  const cholesky = new CholeskyDecomposition(
    volume
      .add(volume.transpose())
      .div(2)
      .add(Matrix.eye(width, width, 1e-13 * volume.trace())),
  );
  if (!cholesky.isPositiveDefinite()) return 0;

  const flows = new Matrix(width, side.count);
  const on = read(side);
  for (let q = 0; q < side.count; q++) {
    const along = (v: number[]): number => v[0] * side.nx[q] + (v[1] ?? 0) * side.ny[q];
    const conormal = on.k.map((row) => along(row.map((entry) => entry[q])));
    const scale = along(conormal) > 0 ? Math.sqrt(side.weight[q] / along(conormal)) : 0;
    for (let i = 0; i < width; i++)
      flows.set(i, q, scale * conormal.reduce((sum, c, a) => sum + c * on.slopes[a][q * width + i], 0));
  }
  const gram = flows.transpose().mmul(cholesky.solve(flows));
  return Math.max(...new EigenvalueDecomposition(gram, { assumeSymmetric: true }).realEigenvalues);
}

/**
 * For each side, by its key, twice the penalty that is sure to keep Nitsche's form semidefinite: 2mC, for a cell
 * with m such sides and the trace constant C. On a straight cell with constant conductivity C is at most
 * p(p + d - 1)/d · |side|/|cell| (Warburton and Hesthaven 2003); elsewhere it is also computed, at the given times.
 */
export function safePenalties(
  space: Space,
  equation: Equation,
  sides: readonly Facet[],
  times: readonly number[],
): Map<number, number> {
  const { geometry, order } = space;
  const { dimension } = geometry.mesh;
  const tensor = conductivityOf(equation).map((row) =>
    row.map((entry) => new Coefficient(entry, geometry, equation.place)),
  );
  const varies = geometry.symmetry > 0 || tensor.flat().some(({ formula }) => dependsOn(formula, "x", "y"));
  const counts = new Uint8Array(geometry.cellCount);
  for (const { cell } of sides) counts[cell]++;
  const [inside, on] = [new Points(geometry), new Points(geometry)];
  const measure = ({ weight, count }: Points): number => weight.subarray(0, count).reduce((a, b) => a + b);
  return new Map(
    sides.map((facet) => {
      const { cell, side } = facet;
      inside.move(cell, standardRule(dimension, 2 * order + 4));
      on.move(cell, standardRule(dimension, 2 * order + 4, side));
      const bound = (((order * (order + dimension - 1)) / dimension) * measure(on)) / measure(inside);
      const computed =
        varies || geometry.curved[cell] ? times.map((t) => traceConstant(space, tensor, inside, on, t)) : [];
      return [facetKey(facet), 2 * counts[cell] * Math.max(bound, ...computed)];
    }),
  );
}
