import type { Factor } from "./direct.js";
import type { Level } from "./hierarchy.js";
import { imbalance, type Matrix, product, relax, residual } from "./relaxation.js";
import { prolong, restrict, type Transfer } from "./transfer.js";
import { dot, scale } from "./vector.js";

/** The coarse correction of a level, with its work space. */
interface Correction {
  readonly transfer: Transfer;
  readonly order: Int32Array;
  readonly cycle: VCycle;
  readonly rest: Float64Array;
  readonly b: Float64Array;
  readonly x: Float64Array;
}

/**
 * The V-cycle for one matrix: a forward Gauss-Seidel sweep, a correction by the cycle for Pᵀ A P, and a backward
 * sweep, so that it is symmetric if A is (Thomée 2006, chapter 11). The last level is solved directly. So is one
 * on which advection or a shift with a negative real part has grown too strong for Gauss-Seidel.
 */
export class VCycle {
  readonly matrix: Matrix;
  /** Of the matrices, factors and work space of this level and those below. */
  readonly bytes: number;
  private readonly method: Correction | Factor;

  constructor(level: Level, real: Float64Array, imag?: Float64Array) {
    this.matrix = level.matrix(real, imag);
    const parts = imag ? 2 : 1;
    this.bytes = parts * (real.byteLength + 24 * level.pattern.size);
    if (level.down && imbalance(this.matrix) <= level.tolerated) {
      const { product: galerkin, order, level: below } = level.down;
      const cycle = new VCycle(below, galerkin.of(real), imag && galerkin.of(imag));
      const [rest, b, x] = [level, below, below].map(({ pattern }) => new Float64Array(parts * pattern.size));
      this.method = { transfer: galerkin.transfer, order, cycle, rest, b, x };
      this.bytes += cycle.bytes;
    } else {
      this.method = level.direct().factor(real, imag);
      this.bytes += this.method.bytes;
    }
  }

  /** Whether there is no level below, so that one cycle solves. */
  get exact(): boolean {
    return "solve" in this.method;
  }

  /** Improves x as a solution of A x = b; returns x. */
  improve(b: Float64Array, x: Float64Array): Float64Array {
    const { matrix, method } = this;
    const n = matrix.pattern.size;
    if ("solve" in method) {
      x.set(b);
      method.solve(x.subarray(0, n), matrix.imag && x.subarray(n));
      return x;
    }
    const { transfer, order, cycle, rest } = method;
    const m = transfer.kept.length;
    relax(matrix, b, x, order, 1);
    residual(matrix, b, x, rest);
    restrict(transfer, rest.subarray(0, n), method.b.subarray(0, m));
    if (matrix.imag) restrict(transfer, rest.subarray(n), method.b.subarray(m));
    cycle.improve(method.b, method.x.fill(0));
    prolong(transfer, method.x.subarray(0, m), x.subarray(0, n));
    if (matrix.imag) prolong(transfer, method.x.subarray(m), x.subarray(n));
    relax(matrix, b, x, order, -1);
    return x;
  }

  /**
   * For a real symmetric A, the factor κ by which a cycle shrinks the worst error in the norm of A. It is
   * approached from below by the power method, which leaves that error in `error`. Infinite if A proves indefinite.
   */
  contraction(cycles: number, error = roughVector(this.matrix.pattern.size)): number {
    const zero = new Float64Array(error.length);
    const image = new Float64Array(error.length);
    const norm = (): number => Math.sqrt(dot(error, product(this.matrix, error, image)));
    let factor = norm();
    for (let i = 0; i < cycles && factor > 0; i++) {
      this.improve(zero, scale(error, 1 / factor));
      factor = norm();
    }
    return Number.isNaN(factor) ? Infinity : factor;
  }

  free(): void {
    ("solve" in this.method ? this.method : this.method.cycle).free();
  }
}

/** A fixed vector with a share of every mode: pseudorandom numbers between 0 and 1 (Lehmer's generator). */
export function roughVector(size: number): Float64Array {
  let state = 1;
  return new Float64Array(size).map(() => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  });
}
