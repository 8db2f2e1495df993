import { type Coordinates, DirectSolver } from "./direct.js";
import type { LinearSolver, Solver } from "./solver.js";
import type { Pattern } from "./sparse.js";

/**
 * Factorises only the diagonal blocks of a matrix on a `blockPattern`. For m blocks that takes 1/m² of the work
 * and 1/m of the memory, and makes a good preconditioner if the other blocks are small.
 */
export class BlockDiagonalSolver implements LinearSolver {
  private readonly block: Pattern;
  private direct?: DirectSolver;

  constructor(
    private readonly pattern: Pattern,
    private readonly count: number,
    private readonly coordinates: Coordinates,
  ) {
    const size = pattern.size / count;
    const rowStart = pattern.rowStart.slice(0, size + 1).map((start) => start / count);
    this.block = { size, rowStart, columns: new Int32Array(rowStart[size]) };
    this.copyBlock(pattern.columns, 0, this.block.columns);
  }

  /**
   * The largest ratio, in any row, of the blocks that are left out to the diagonal block of `mass`. The unknowns
   * of each block count with their size, so that the ratio has no units.
   */
  coupling(values: Float64Array, mass: Float64Array, sizes: readonly number[]): number {
    const { count, block } = this;
    const { size, rowStart } = this.pattern;
    let largest = 0;
    for (let i = 0, k = 0; i < size; i++) {
      const length = (rowStart[i + 1] - k) / count;
      const own = Math.floor(i / block.size);
      let inside = 0;
      let outside = 0;
      for (let b = 0; b < count; b++) {
        const entries = b === own ? mass : values;
        let sum = 0;
        for (const end = k + length; k < end; k++) sum += Math.abs(entries[k]);
        if (b === own) inside = sum * sizes[b];
        else outside += sum * sizes[b];
      }
      if (outside > 0) largest = Math.max(largest, outside / inside);
    }
    return largest;
  }

  factor(real: Float64Array, imag?: Float64Array): Solver {
    const { block, coordinates } = this;
    const { dimension, points } = coordinates;
    this.direct ??= new DirectSolver(block, {
      dimension,
      points: points.subarray(0, dimension * block.size),
    });
    const [re, im] = [real, imag].map((part) => part && new Float64Array(block.columns.length));
    const factors: Solver[] = [];
    const free = (): void => {
      for (const factor of factors) factor.free();
    };
    try {
      for (let b = 0; re && b < this.count; b++) {
        this.copyBlock(real, b, re);
        if (imag && im) this.copyBlock(imag, b, im);
        factors.push(this.direct.factor(re, im));
      }
    } catch (error) {
      free();
      throw error;
    }
    return {
      bytes: factors.reduce((sum, { bytes }) => sum + bytes, 0),
      free,
      solve(re, im) {
        factors.forEach((factor, b) => {
          const [from, to] = [b * block.size, (b + 1) * block.size];
          factor.solve(re.subarray(from, to), im?.subarray(from, to));
        });
      },
    };
  }

  free(): void {
    this.direct?.free();
    this.direct = undefined;
  }

  private copyBlock(values: ArrayLike<number>, b: number, out: Float64Array | Int32Array): void {
    const { size, rowStart } = this.block;
    for (let i = 0, k = 0; i < size; i++) {
      const end = rowStart[i + 1];
      for (let at = this.pattern.rowStart[b * size + i] + b * (end - k); k < end; ) out[k++] = values[at++];
    }
  }
}
