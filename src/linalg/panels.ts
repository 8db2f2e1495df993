import { type Address, kernel } from "./kernel.js";
import type { SparseMatrix } from "./sparse.js";

/**
 * A copy of a sparse matrix in the kernel, for fast products. It holds kernel memory, which no
 * garbage collector sees, until `free`.
 */
export class Panels {
  private readonly core = kernel();
  private readonly size: number;
  private handle: Address | undefined;

  /** The pattern has `blocks` × `blocks` blocks. With `sums`, the product is that of `multiplyDifferences`. */
  constructor({ pattern, values }: SparseMatrix, blocks = 1, sums?: Float64Array) {
    const { core } = this;
    this.size = pattern.size;
    this.handle = core.transaction(({ allocate, createPanels, release }) => {
      const store = (array: Float64Array): Address => {
        const address = allocate(array.byteLength);
        core.doubles(address, array.length).set(array);
        return address;
      };
      const given = [
        core.storeIntegers([pattern.rowStart, pattern.columns]),
        store(values),
        sums ? store(sums) : 0,
      ];
      const handle = createPanels(pattern.size, blocks, given[0], given[1], given[2]);
      for (const address of given) release(address);
      return handle;
    });
  }

  /** out = factor · A x */
  multiply(x: Float64Array, out?: Float64Array, factor = 1): Float64Array {
    const { core, size, handle } = this;
    if (handle === undefined) throw new Error("the panels have been freed");
    const room = core.scratch(2 * size);
    room.set(x);
    core.exports.multiplyPanels(handle, factor, room.byteOffset, room.byteOffset + 8 * size);
    if (!out) return room.slice(size, 2 * size);
    out.set(room.subarray(size, 2 * size));
    return out;
  }

  /** Further calls do nothing. */
  free(): void {
    if (this.handle !== undefined) this.core.exports.destroyPanels(this.handle);
    this.handle = undefined;
  }
}
