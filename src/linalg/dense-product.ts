import { kernel } from "./kernel.js";

/**
 * A product of dense matrices, stored by rows. The caller writes the factors straight into the kernel's scratch
 * memory, so all three arrays last only until something else uses the kernel.
 */
export class DenseProduct {
  readonly left: Float64Array;
  /** inner × columns */
  readonly right: Float64Array;
  /** rows × columns */
  readonly result: Float64Array;
  private readonly exports = kernel().exports;

  constructor(
    private readonly rows: number,
    private readonly inner: number,
    private readonly columns: number,
  ) {
    const second = rows * inner;
    const third = second + inner * columns;
    const room = kernel().scratch(third + rows * columns);
    this.left = room.subarray(0, second);
    this.right = room.subarray(second, third);
    this.result = room.subarray(third, third + rows * columns);
  }

  /** result = left · right, in so many of the first rows. `left` is rows × inner. */
  multiply(rows = this.rows): void {
    const { inner, columns, left, right, result } = this;
    this.exports.multiplyDense(rows, inner, columns, left.byteOffset, right.byteOffset, result.byteOffset);
  }

  /** result = leftᵀ · right, where `left` is inner × rows. A result known to be symmetric takes half the work. */
  multiplyTransposed(symmetric = false): void {
    const { rows, inner, columns, left, right, result } = this;
    this.exports.multiplyTransposed(
      rows,
      inner,
      columns,
      left.byteOffset,
      right.byteOffset,
      result.byteOffset,
      symmetric,
    );
  }
}
