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
    // Three columns at a time, whose sums stay in registers; the last three may repeat one.
    for (let i = 0; i < height; i++) {
      for (let j = 0; j < width; j += 3) {
        const second = j + 1 < width ? 1 : 0;
        const third = j + 2 < width ? 2 : 0;
        let a = 0;
        let b = 0;
        let c = 0;
        for (let q = 0, l = i, r = j; q < count; q++, l += height, r += width) {
          const factor = weight[q] * coefficient[q] * left[l];
          a += factor * right[r];
          b += factor * right[r + second];
          c += factor * right[r + third];
        }
        local[i * width + j] += a;
        if (second) local[i * width + j + 1] += b;
        if (third) local[i * width + j + 2] += c;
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
