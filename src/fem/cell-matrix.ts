/** The matrix of one cell, by whichever way is cheapest for its size. */
import { DenseProduct } from "../linalg/dense-product.js";
import { addScaled } from "../linalg/vector.js";
import type { Element } from "./element.js";
import type { Points } from "./geometry.js";
import type { Rule } from "./quadrature.js";
import type { Operator } from "./space.js";

/** From so many entries on, a cell's matrix repays the copy into the kernel. */
export const LARGE_CELL = 64;

/** local_ij += Σ weight · coefficient · left_i · right_j over the points. */
export function addProducts(
  local: Float64Array,
  { count, weight }: Points,
  coefficient: Float64Array,
  left: Float64Array,
  right: Float64Array,
  width: number,
): void {
  const height = (local.length / width) | 0;
  if (local.length < LARGE_CELL) {
    for (let q = 0; q < count; q++) {
      const scale = weight[q] * coefficient[q];
      for (let i = 0; i < height; i++) {
        const factor = scale * left[q * height + i];
        if (factor !== 0)
          for (let j = 0; j < width; j++) local[i * width + j] += factor * right[q * width + j];
      }
    }
    return;
  }
  const product = new DenseProduct(height, count, width);
  const { right: scaled, result } = product;
  product.left.set(left.subarray(0, count * height));
  for (let q = 0, k = 0; q < count; q++) {
    const scale = weight[q] * coefficient[q];
    for (const end = k + width; k < end; k++) scaled[k] = scale * right[k];
  }
  product.multiplyTransposed(left === right);
  for (let k = 0; k < local.length; k++) local[k] += result[k];
}

const references = new WeakMap<readonly Float64Array[], Float64Array[]>();

/** ∫ T_a T_b over the reference cell, where T is (φ, ∂φ/∂ξ, ∂φ/∂η) and `pair` is 3a + b. */
function referenceMatrix(element: Element, rule: Rule, pair: number): Float64Array {
  const tables = element.tabulate(rule);
  const known = references.get(tables) ?? [];
  if (known[pair]) return known[pair];
  const [left, right] = [tables[Math.floor(pair / 3)], tables[pair % 3]];
  const product = new DenseProduct(element.width, rule.count, element.width);
  product.left.set(left);
  product.right.set(right.map((value, k) => value * rule.weights[Math.floor(k / element.width)]));
  product.multiplyTransposed(left === right);
  known[pair] = product.result.slice();
  references.set(tables, known);
  return known[pair];
}

/** An operator as a combination of (φ, ∂φ/∂ξ, ∂φ/∂η). */
function pulledBack({ inverse }: Points, operator: Operator): readonly number[] {
  if (operator === "value") return [1, 0, 0];
  return operator === "dx" ? [0, inverse[0], inverse[2]] : [0, inverse[1], inverse[3]];
}

/** Where the map is affine and the coefficient constant, the matrix combines those of the reference cell. */
export function addAffine(
  local: Float64Array,
  points: Points,
  coefficient: number,
  element: Element,
  pairs: readonly (readonly [Operator, Operator])[],
): void {
  const scale = (coefficient * points.weight[0]) / points.rule.weights[0];
  const shares = [0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (const [test, trial] of pairs) {
    const [a, b] = [pulledBack(points, test), pulledBack(points, trial)];
    for (let pair = 0; pair < 9; pair++) shares[pair] += a[(pair / 3) | 0] * b[pair % 3];
  }
  for (let pair = 0; pair < 9; pair++) {
    if (shares[pair] !== 0)
      addScaled(local, scale * shares[pair], referenceMatrix(element, points.rule, pair));
  }
}
