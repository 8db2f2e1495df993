/** The sparse direct solver: one analysis of a pattern, then any number of real or complex factorisations. */
import { ComputationError } from "../errors.js";
import { eliminationTree } from "./elimination.js";
import { frontsOf } from "./fronts.js";
import { type Address, type Kernel, kernel, memoryLimitError } from "./kernel.js";
import { fillReducingOrder } from "./ordering.js";
import type { Pattern } from "./sparse.js";
import type { Coordinates } from "./sweeps.js";

export type { Coordinates };

export interface Factor {
  /**
   * Overwrites a right side with the solution. A complex factor requires `im`; a real one solves for both
   * parts if it is given. Throws a ComputationError rather than return a value that is not finite.
   */
  solve(re: Float64Array, im?: Float64Array): void;
  /** The kernel memory that the factor holds. */
  readonly bytes: number;
  /** Whether the matrix is real and symmetric, with all pivots positive. */
  readonly definite: boolean;
  readonly method: "ldlt" | "lu" | "pivoted-lu";
  /** Returns the memory. Further calls do nothing. */
  free(): void;
}

/** The matrix is singular, or so close to it that rounding its entries would decide the solution. */
export class SingularMatrixError extends ComputationError {
  override readonly name: string = "SingularMatrixError";

  constructor(message = "the matrix is singular to working precision, so there is no unique solution") {
    super(message);
  }
}

/** `Status` and `Method` of kernel/factor.h. */
const Status = { ok: 0, notFinite: 1, singular: 2, inaccurate: 3 } as const;
const METHODS = ["ldlt", "ldlt", "lu", "pivoted-lu"] as const;
const DEFINITE = 0;
const WIDEST_BAND = 5;
/** From so many unknowns on, threads repay their start. */
const THREADED = 15_000;

/** Needs `await loadKernel()` first. Holds kernel memory, which no garbage collector sees, until `free`. */
export class DirectSolver {
  private readonly core = kernel();
  private readonly size: number;
  private readonly entries: number;
  private readonly factors = new Set<Factor>();
  private structure: Address | undefined;

  /** With coordinates the unknowns are ordered by nested dissection, and without them by minimum degree. */
  constructor(pattern: Pattern, coordinates?: Coordinates) {
    const { size, rowStart, columns } = pattern;
    this.size = size;
    this.entries = columns.length;
    if (!isValid(pattern)) throw new RangeError("a pattern must be symmetric and sorted, with its diagonal");
    if (coordinates) requireLength("coordinates", coordinates.points, size * coordinates.dimension);
    // The threads start while the unknowns are ordered.
    if (size >= THREADED && coordinates?.dimension !== 1) this.core.crew?.start();
    const tree = eliminationTree(pattern, fillReducingOrder(pattern, coordinates));
    let leastBytes = 0;
    for (let j = 0; j < size; j++) leastBytes += 8 * tree.counts[j];
    if (leastBytes >= 2 ** 32) throw memoryLimitError(leastBytes);
    const { order, position, pivotStart, childCount, frontStart, frontRows, ...rest } = frontsOf(
      pattern,
      tree,
    );
    const { levelStart, pieceStart, joins, slotStart, slotTargets } = rest;
    // The layout that kernel/structure.h reads.
    const counts = [size, childCount.length, joins.length, levelStart.length - 1];
    const matrix = [[...counts, bandwidthOf(pattern, position)], rowStart, columns];
    const pieces = [levelStart, pieceStart, joins, slotStart, slotTargets];
    const fronts = [order, position, pivotStart, childCount, frontStart, frontRows];
    this.structure = this.core.transaction(() => this.core.storeIntegers([...matrix, ...fronts, ...pieces]));
  }

  /** Factorises real + i·imag, given by their values on the pattern. The arrays are not kept. */
  factor(real: Float64Array, imag?: Float64Array): Factor {
    const { core, structure, size, entries, factors } = this;
    if (structure === undefined) throw new Error("the solver has been freed");
    requireLength("values", real, entries);
    if (imag) requireLength("imaginary values", imag, entries);
    const parts = imag ? 2 : 1;
    const factor: Factor = core.transaction(({ allocate, createFactor, factorise, release }) => {
      const before = core.bytesInUse;
      const handle = createFactor(imag !== undefined);
      const vector = allocate(8 * parts * size);
      const values = allocate(8 * parts * entries);
      write(core.doubles(values, parts * entries), real, imag);
      const status = factorise(handle, structure, values);
      if (status !== Status.ok) throw failure(status, "the matrix has an entry that is not finite");
      release(values);
      const stored = { handle, vector, size, complex: imag !== undefined, bytes: core.bytesInUse - before };
      return new KernelFactor(core, stored, factors);
    });
    factors.add(factor);
    return factor;
  }

  /** Returns the memory of the analysis and of all its live factors. Further calls do nothing. */
  free(): void {
    for (const factor of this.factors) factor.free();
    if (this.structure !== undefined) this.core.exports.release(this.structure);
    this.structure = undefined;
  }
}

interface StoredFactor {
  readonly handle: Address;
  /** Room for one right side. */
  readonly vector: Address;
  readonly size: number;
  readonly complex: boolean;
  readonly bytes: number;
}

class KernelFactor implements Factor {
  readonly bytes: number;
  readonly definite: boolean;
  readonly method: Factor["method"];
  private view: Float64Array = new Float64Array(0);
  private readonly substitute = (): number => this.core.exports.solve(this.stored.handle, this.stored.vector);

  /** The factor is usable as long as it is in `live`. */
  constructor(
    private readonly core: Kernel,
    private readonly stored: StoredFactor,
    private readonly live: Set<Factor>,
  ) {
    const method = core.exports.methodOf(stored.handle);
    this.bytes = stored.bytes;
    this.definite = method === DEFINITE;
    this.method = METHODS[method];
  }

  solve(re: Float64Array, im?: Float64Array): void {
    if (!this.live.has(this)) throw new Error("the factor has been freed");
    requireLength("right side values", re, this.stored.size);
    if (im) requireLength("imaginary right side values", im, this.stored.size);
    if (this.stored.complex) {
      if (!im) throw new TypeError("a complex factor needs both parts of the right side");
      this.solveOnce(re, im);
    } else {
      this.solveOnce(re);
      if (im) this.solveOnce(im);
    }
  }

  free(): void {
    if (!this.live.delete(this)) return;
    this.core.exports.destroyFactor(this.stored.handle);
    this.core.exports.release(this.stored.vector);
  }

  private solveOnce(re: Float64Array, im?: Float64Array): void {
    write(this.vector(), re, im);
    const status = this.core.transaction(this.substitute);
    if (status !== Status.ok) throw failure(status, "the solution of a linear system is not finite");
    read(this.vector(), re, im);
  }

  private vector(): Float64Array {
    const { vector, size, complex } = this.stored;
    if (this.view.length === 0) this.view = this.core.doubles(vector, complex ? 2 * size : size);
    return this.view;
  }
}

/** The greatest distance of an entry from the diagonal, with the unknowns at these positions, as far as a band could serve. */
function bandwidthOf({ size, rowStart, columns }: Pattern, position: Int32Array): number {
  let width = 0;
  for (let i = 0, k = 0; i < size && width <= WIDEST_BAND; i++)
    for (const end = rowStart[i + 1]; k < end; k++)
      width = Math.max(width, position[i] - position[columns[k]]);
  return width;
}

function failure(status: number, notFinite: string): ComputationError {
  if (status === Status.singular) return new SingularMatrixError();
  if (status === Status.notFinite) return new ComputationError(notFinite);
  return new ComputationError("a linear system is too ill-conditioned to solve accurately");
}

function requireLength(name: string, array: Float64Array, length: number): void {
  if (array.length !== length) throw new RangeError(`expected ${length} ${name}, but got ${array.length}`);
}

/** Copies into the kernel's layout, which interleaves real and imaginary parts. */
function write(target: Float64Array, re: Float64Array, im?: Float64Array): void {
  if (!im) {
    target.set(re);
    return;
  }
  for (let i = 0; i < re.length; i++) {
    target[2 * i] = re[i];
    target[2 * i + 1] = im[i];
  }
}

function read(source: Float64Array, re: Float64Array, im?: Float64Array): void {
  if (!im) {
    re.set(source);
    return;
  }
  for (let i = 0; i < re.length; i++) {
    re[i] = source[2 * i];
    im[i] = source[2 * i + 1];
  }
}

/** The kernel trusts the pattern, so a faulty one would corrupt its memory. */
function isValid({ size, rowStart, columns }: Pattern): boolean {
  if (rowStart.length !== size + 1 || rowStart[0] !== 0 || rowStart[size] !== columns.length) return false;
  // For each row, the first entry after the diagonal whose transpose has not been met.
  const unmatched = new Int32Array(size);
  for (let i = 0; i < size; i++) {
    let k = rowStart[i];
    for (let previous = -1; columns[k] < i; previous = columns[k++]) {
      if (columns[k] <= previous || columns[unmatched[columns[k]]++] !== i) return false;
    }
    if (columns[k] !== i) return false;
    unmatched[i] = k + 1;
  }
  for (let i = 0; i < size; i++) if (unmatched[i] !== rowStart[i + 1]) return false;
  return true;
}
