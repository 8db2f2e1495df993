/** The matrix of one cell, by whichever way is cheapest for its size. */
import { DenseProduct } from "../linalg/dense-product.js";
import type { Points } from "./geometry.js";

/** From so many entries on, a cell's matrix repays the copy into the kernel. */
const LARGE_CELL = 64;

/** local_ij += Σ weight · coefficient · left_i · right_j over the points. */
export function addProducts(
  local: Float64Array,
  { count, weight }: Pick<Points, "count" | "weight">,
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
