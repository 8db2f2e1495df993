/** Krylov iteration, preconditioned by a V-cycle, to the accuracy of the direct solver. */
import { ComputationError } from "../errors.js";
import { bicgstab } from "./bicgstab.js";
import { conjugateGradients } from "./conjugate-gradients.js";
import { Level, type Structure } from "./hierarchy.js";
import { product, residual, rowMagnitudes } from "./relaxation.js";
import type { LinearSolver, Solver } from "./solver.js";
import { isSymmetric } from "./sparse.js";
import { VCycle } from "./v-cycle.js";
import { addScaled, maxNorm, scale } from "./vector.js";

/** Of the preconditioned residual, which is close to the error. */
const REDUCTION = 1e-13;
/** The true residual of each row may be this share of Σ_j |A_ij| · max |x|. */
const BACKWARD_ERROR = 1e-12;
const MAX_CYCLES = 400;
/** How often the iteration may start, the later times on its own residual. */
const ROUNDS = 3;

/** Every solution is checked by its residual. A matrix on which the iteration fails is factorised instead. */
export class MultigridSolver implements LinearSolver {
  /** The number of iterative solves and of their V-cycles, and the number of matrices that defeated it. */
  readonly work = { solves: 0, cycles: 0, factorised: 0 };
  private built?: { readonly top: Level; readonly fixed: Int32Array };

  /** `structure` is called when the first matrix arrives. */
  constructor(private readonly structure: () => Structure) {}

  factor(real: Float64Array, imag?: Float64Array): Solver & { readonly cycle?: VCycle } {
    if (!this.built) {
      const structure = this.structure();
      this.built = { top: Level.of(structure), fixed: structure.fixed };
    }
    return new Iteration(this.built.top, this.built.fixed, real, imag, this.work);
  }

  free(): void {
    this.built?.top.free();
  }
}

class Iteration implements Solver {
  /** Absent once the direct solver has taken over. */
  cycle?: VCycle;
  private direct?: Solver;
  private symmetric: boolean;
  private readonly magnitudes: Float64Array;

  constructor(
    private readonly top: Level,
    private readonly fixed: Int32Array,
    private readonly real: Float64Array,
    private readonly imag: Float64Array | undefined,
    private readonly work: MultigridSolver["work"],
  ) {
    const matrix = top.matrix(real, imag);
    this.symmetric = !imag && isSymmetric(matrix);
    this.magnitudes = rowMagnitudes(matrix);
    this.cycle = unlessFailing(() => new VCycle(top, real, imag));
    if (this.cycle?.exact && top.down) work.factorised++;
  }

  get bytes(): number {
    return (this.cycle ?? this.direct)?.bytes ?? 0;
  }

  solve(re: Float64Array, im?: Float64Array): void {
    if (this.imag && !im) throw new TypeError("a complex factor needs both parts of the right side");
    if (im && !this.imag) {
      this.solve(re);
      this.solve(im);
      return;
    }
    const { cycle } = this;
    const parts = im ? [re, im] : [re];
    if (cycle && unlessFailing(() => this.iterate(cycle, parts))) return;
    if (!this.direct) {
      cycle?.free();
      this.cycle = undefined;
      this.work.factorised++;
      this.direct = this.top.direct().factor(this.real, this.imag);
    }
    this.direct.solve(re, im);
  }

  free(): void {
    this.cycle?.free();
    this.direct?.free();
  }

  /** Overwrites the parts of the right side with the solution, or leaves them and returns false. */
  private iterate(cycle: VCycle, parts: readonly Float64Array[]): boolean {
    const { fixed, magnitudes } = this;
    const size = magnitudes.length;
    // The fixed rows are in other units than the rest, and must not enter the norms.
    const b = new Float64Array(parts.length * size);
    parts.forEach((part, p) => {
      b.set(part, p * size);
      for (const i of fixed) b[p * size + i] = 0;
    });
    const x = new Float64Array(b.length);
    const rest = b.slice();
    this.work.solves++;
    for (
      let round = 0, allowed = 0;
      !rest.every((r, i) => Math.abs(r) <= allowed * magnitudes[i % size]);
      round++
    ) {
      // Scaling keeps the inner products clear of underflow.
      const unit = maxNorm(rest);
      const change = round < ROUNDS && this.krylov(cycle, scale(rest, 1 / unit));
      if (!change) return false;
      residual(cycle.matrix, b, addScaled(x, unit, change), rest);
      allowed = BACKWARD_ERROR * maxNorm(x);
      if (!Number.isFinite(allowed)) return false;
    }
    parts.forEach((part, p) => {
      for (const i of fixed) x[p * size + i] = part[i];
      part.set(x.subarray(p * size, (p + 1) * size));
    });
    return true;
  }

  private krylov(cycle: VCycle, b: Float64Array): Float64Array | undefined {
    const image = new Float64Array(b.length);
    const apply = (v: Float64Array) => product(cycle.matrix, v, image);
    const precondition = (r: Float64Array, out: Float64Array = new Float64Array(b.length)) => {
      this.work.cycles++;
      return cycle.improve(r, out.fill(0));
    };
    if (cycle.exact) return precondition(b);
    if (this.symmetric) {
      const x = conjugateGradients(apply, precondition, b, REDUCTION, MAX_CYCLES);
      if (x) return x;
      this.symmetric = false;
    }
    const start = precondition(b);
    const unit = maxNorm(start);
    const x = bicgstab(
      (v, out) => precondition(apply(v), out),
      scale(start, 1 / unit),
      REDUCTION,
      MAX_CYCLES / 2,
    );
    return x && scale(x, unit);
  }
}

/** A failure on a coarse level says nothing about the matrix itself; the direct solver is to judge that. */
function unlessFailing<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof ComputationError) return undefined;
    throw error;
  }
}
