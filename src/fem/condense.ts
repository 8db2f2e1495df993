import { type Coordinates, DirectSolver } from "../linalg/direct.js";
import type { LinearSolver, Solver } from "../linalg/solver.js";
import { entryIndex, type Pattern, patternOf } from "../linalg/sparse.js";
import type { Assembler } from "./assemble.js";

/** A pivot that is less than this part of the terms it was summed from is lost in their rounding. */
const CANCELLATION = 1e-8;

/** Real and imaginary parts; a real array has only the first. */
type Parts = readonly [Float64Array, Float64Array?];

/** y[to…] -= (p + iq) x[from…], over `count` entries. */
function subtractMultiple(
  y: Parts,
  to: number,
  p: number,
  q: number,
  x: Parts,
  from: number,
  count: number,
): void {
  const yRe = y[0];
  const yIm = y[1];
  const xRe = x[0];
  const xIm = x[1];
  const end = to + count;
  if (!yIm || !xIm) {
    for (let i = to, j = from; i < end; i++, j++) yRe[i] -= p * xRe[j];
    return;
  }
  for (let i = to, j = from; i < end; i++, j++) {
    yRe[i] -= p * xRe[j] - q * xIm[j];
    yIm[i] -= p * xIm[j] + q * xRe[j];
  }
}

/** y[i] *= x[j] */
function multiplyBy(y: Parts, i: number, x: Parts, j: number): void {
  const p = y[0][i];
  const q = y[1]?.[i] ?? 0;
  const s = x[1]?.[j] ?? 0;
  y[0][i] = p * x[0][j] - q * s;
  if (y[1]) y[1][i] = p * s + q * x[0][j];
}

/**
 * Gaussian elimination of the first `inner` unknowns of a dense matrix, stored by columns from `first`. It leaves
 * L, U with its pivots inverted, and the Schur complement. Returns false if a pivot is lost.
 */
function eliminate(a: Parts, first: number, width: number, inner: number): boolean {
  const [re, im] = a;
  const size = (k: number): number => Math.abs(re[k]) + (im ? Math.abs(im[k]) : 0);
  for (let j = 0; j < inner; j++) {
    const pivot = first + j * width + j;
    let terms = 0;
    for (let k = 0; k < j; k++) terms += size(first + k * width + j) * size(first + j * width + k);
    const magnitude = size(pivot);
    if (!(magnitude > CANCELLATION * terms)) return false;
    const [p, q] = [re[pivot] / magnitude, im ? im[pivot] / magnitude : 0];
    const divisor = (p * p + q * q) * magnitude;
    re[pivot] = p / divisor;
    if (im) im[pivot] = -q / divisor;
    for (let i = 1; i < width - j; i++) multiplyBy(a, pivot + i, a, pivot);
    for (let k = pivot + width; k < first + width * width; k += width)
      if (size(k) !== 0) subtractMultiple(a, k + 1, re[k], im ? im[k] : 0, a, pivot + 1, width - j - 1);
  }
  return true;
}

/**
 * Static condensation: eliminates the unknowns that belong to one cell, in the cell's order and without pivoting,
 * and gives the rest to the direct solver. The shared unknowns must come last, in each cell and in the space.
 */
export class CondensingSolver implements LinearSolver {
  /** The first shared unknown. */
  private readonly first: number;
  private readonly shared: Int32Array;
  private readonly pattern: Pattern;
  private readonly condensed: DirectSolver;
  private whole?: DirectSolver;

  /** @param inner How many unknowns of each cell are its own. */
  constructor(
    private readonly assembler: Assembler,
    private readonly inner: number,
  ) {
    const { geometry, dofs, width, size } = assembler.trial;
    this.first = geometry.cellCount * inner;
    this.shared = dofs.filter((_, i) => i % width >= inner).map((dof) => dof - this.first);
    this.pattern = patternOf(size - this.first, this.shared, width - inner);
    this.condensed = new DirectSolver(this.pattern, this.coordinates(this.first));
  }

  factor(real: Float64Array, imag?: Float64Array): Solver {
    const { inner, pattern, shared, assembler } = this;
    const { width, geometry } = assembler.trial;
    const outer = width - inner;
    const cells: Parts = [this.gather(real), imag && this.gather(imag)];
    const schur: Parts = [this.sharedBlock(real), imag && this.sharedBlock(imag)];
    for (let cell = 0; cell < geometry.cellCount; cell++) {
      const start = cell * width * width;
      if (!eliminate(cells, start, width, inner)) {
        this.whole ??= new DirectSolver(assembler.pattern, this.coordinates(0));
        return this.whole.factor(real, imag);
      }
      for (let i = 0; i < outer; i++) {
        for (let j = 0; j < outer; j++) {
          const to = entryIndex(pattern, shared[cell * outer + i], shared[cell * outer + j]);
          const from = start + (inner + j) * width + inner + i;
          schur[0][to] += cells[0][from];
          if (schur[1] && cells[1]) schur[1][to] += cells[1][from];
        }
      }
    }
    const factor = this.condensed.factor(schur[0], schur[1]);
    return {
      bytes: factor.bytes + cells[0].byteLength * (imag ? 2 : 1),
      free: () => factor.free(),
      solve: (re, im) => {
        if (imag) this.solve(cells, factor, [re, im]);
        else for (const part of im ? [re, im] : [re]) this.solve(cells, factor, [part]);
      },
    };
  }

  free(): void {
    this.condensed.free();
    this.whole?.free();
  }

  private coordinates(from: number): Coordinates {
    const { geometry, nodes } = this.assembler.trial;
    const { dimension } = geometry.mesh;
    return { dimension, points: nodes.subarray(dimension * from) };
  }

  /** The matrix of each cell by columns, without the block of the shared unknowns. */
  private gather(values: Float64Array): Float64Array {
    const { offsets, trial, pattern } = this.assembler;
    const { width, dofs } = trial;
    const out = new Float64Array(offsets.length);
    for (let start = 0, slot = 0; start < offsets.length; start += width * width) {
      for (let i = 0; i < width; i++) {
        const first = pattern.rowStart[dofs[slot++]];
        for (let j = 0, end = i < this.inner ? width : this.inner; j < end; j++)
          out[start + j * width + i] = values[first + offsets[start + i * width + j]];
      }
    }
    return out;
  }

  /** The shared columns end each row. */
  private sharedBlock(values: Float64Array): Float64Array {
    const { size, rowStart, columns } = this.pattern;
    const out = new Float64Array(columns.length);
    for (let i = 0; i < size; i++) {
      const shift = this.assembler.pattern.rowStart[this.first + i + 1] - rowStart[i + 1];
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) out[k] = values[k + shift];
    }
    return out;
  }

  private solve(cells: Parts, condensed: Solver, [re, im]: Parts): void {
    const { inner, first } = this;
    const { dofs, width, geometry } = this.assembler.trial;
    const x: Parts = [new Float64Array(width), im && new Float64Array(width)];
    const [xRe, xIm] = x;
    const visit = (work: (start: number) => void): void => {
      for (let cell = 0; cell < geometry.cellCount; cell++) {
        const at = cell * width;
        for (let i = 0; i < width; i++) xRe[i] = re[dofs[at + i]];
        if (im && xIm) for (let i = 0; i < width; i++) xIm[i] = im[dofs[at + i]];
        work(at * width);
        for (let i = 0; i < width; i++) re[dofs[at + i]] = xRe[i];
        if (im && xIm) for (let i = 0; i < width; i++) im[dofs[at + i]] = xIm[i];
      }
    };
    visit((start) => {
      for (let j = 0; j < inner; j++)
        subtractMultiple(x, j + 1, xRe[j], xIm ? xIm[j] : 0, cells, start + j * width + j + 1, width - j - 1);
    });
    condensed.solve(re.subarray(first), im?.subarray(first));
    visit((start) => {
      for (let j = width - 1; j >= 0; j--) {
        if (j < inner) multiplyBy(x, j, cells, start + j * width + j);
        subtractMultiple(x, 0, xRe[j], xIm ? xIm[j] : 0, cells, start + j * width, Math.min(j, inner));
      }
    });
  }
}
