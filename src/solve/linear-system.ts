import { BlockDiagonalSolver } from "../linalg/block-diagonal.js";
import type { Complex } from "../linalg/complex.js";
import { conjugateGradients } from "../linalg/conjugate-gradients.js";
import { type Coordinates, DirectSolver, type Factor, SingularMatrixError } from "../linalg/direct.js";
import { corrected, errorInConstant, type Product, refined } from "../linalg/refinement.js";
import type { LinearSolver, Solver } from "../linalg/solver.js";
import { entryIndex, isSymmetric, largestRowRatio, multiply } from "../linalg/sparse.js";
import { addScaled, combine, scale } from "../linalg/vector.js";
import type { System } from "../time/system.js";
import { Coupling } from "./coupling.js";
import { FactorCache } from "./factor-cache.js";
import { withNonlocal } from "./nonlocal/solver.js";
import { Products } from "./products.js";
import { TimeSum } from "./time-sum.js";
import { applyStiffness, type Operators } from "./weak-form.js";

/** Unknowns whose values are given. */
export interface Fixed {
  readonly dofs: Int32Array;
  /** One value for each of `dofs`. */
  readonly values: TimeSum;
}

export const NOTHING_FIXED: Fixed = { dofs: new Int32Array(0), values: new TimeSum(0, []) };

/** How the system of a method differs from that of the standard Galerkin method. */
export interface Structure {
  /** The number of leading unknowns that are values of u. The rows of the others have no mass. */
  readonly observed?: number;
  readonly parts?: System["parts"];
  /** Forms K v, if the usual way would round badly. */
  readonly product?: typeof applyStiffness;
  /** How often each solution is corrected by its residual, which rounds far less than an ill-conditioned factor. */
  readonly refinements?: number;
  /** Makes the direct solver. */
  direct?(): LinearSolver;
  /** A Galerkin system of the same problem, whose row and column sums show whether its solution is unique. */
  standard?(): LinearSystem;
}

/** What a nonlinear problem adds to K and to M at some state. */
export interface Slopes {
  readonly stiffness?: Float64Array;
  readonly mass?: Float64Array;
  /** They serve an iteration, so the solves of a step need not be exact. */
  readonly iterated?: boolean;
  /** The size of each unknown function, if the solves may leave out weak couplings between them. */
  readonly sizes?: readonly number[];
}

/** What takes over from the direct solver when its memory runs out. */
export interface Reserve {
  /** Whether the size of the system alone rules out a real or complex factor. */
  isNeeded(complex: boolean): boolean;
  solver(): LinearSolver;
}

/** Relative increases of the diagonal, tried in turn until there is a factor. */
const BOOSTS = [0, 1e-14, 1e-12];
/** Up to this ratio of K to σM, a factor needs no trial on a constant. */
const MILD = 1e3;
/** Above this size a few mass solves are cheaper by iteration than by a factorisation. */
const ITERATE_ABOVE = 20_000;
/** Couplings up to this share of σM are left to the iteration, in plane systems of at least this size. */
const WEAK = { share: 0.1, size: 1000 };

/** M u' + K u = F with some unknowns fixed. It holds factors until `free` is called. */
export class LinearSystem implements System {
  readonly size: number;
  readonly observed: number;
  readonly parts: System["parts"];
  readonly constant: boolean;
  readonly autonomous: boolean;
  /** How many right sides were solved for, and how many real symmetric matrices were not positive definite. */
  readonly work = { solves: 0, indefinite: 0 };
  /** Takes the place of the direct solver for σM + K, if set before the first solve. */
  iterative?: LinearSolver;
  reserve?: Reserve;
  /** Whether the reserve has taken over. */
  outgrown = false;
  private blockwise?: BlockDiagonalSolver;
  private direct?: LinearSolver;
  /** It comes and goes with the direct solver, so a system that never solves needs no `free`. */
  private products?: Products;
  /** Whether there are constraints besides the fixed values. */
  private readonly algebraic: boolean;
  private readonly cache = new FactorCache(() => this.callReserve());
  private readonly coupling: Coupling;
  /** Room for the two parts of σM + K, which the plain direct solver does not keep. */
  private room: Float64Array[] = [];
  private stiffest?: number;
  private readonly spare: Float64Array[] = [];
  private massSolves = 0;
  private slopes: Slopes = {};

  constructor(
    readonly operators: Operators,
    readonly fixed: Fixed,
    private readonly coordinates: Coordinates,
    readonly structure: Structure = {},
  ) {
    const { pattern, mass, stiffness, load } = operators;
    this.size = pattern.size;
    this.observed = structure.observed ?? pattern.size;
    this.parts = structure.parts;
    this.algebraic = this.observed + fixed.dofs.filter((i) => i >= this.observed).length < this.size;
    this.constant = mass.constant && stiffness.constant && operators.nonlocal?.constant !== false;
    this.autonomous = this.constant && load.constant && fixed.values.constant;
    this.coupling = new Coupling(pattern, fixed.dofs);
  }

  mass(t: number, v: Float64Array): Float64Array {
    const out = this.products?.of("mass")?.multiply(v);
    if (!out) return this.inFreeRows(this.operators.mass.at(t), v);
    for (const i of this.fixed.dofs) out[i] = 0;
    return out;
  }

  /** M v with its slopes. */
  linearMass(t: number, v: Float64Array): Float64Array {
    const { mass } = this.slopes;
    return mass ? addScaled(this.inFreeRows(mass, v), 1, this.mass(t, v)) : this.mass(t, v);
  }

  /** K v with its slopes. */
  linearised(t: number, v: Float64Array): Float64Array {
    const { stiffness } = this.slopes;
    return stiffness
      ? addScaled(this.inFreeRows(stiffness, v), 1, this.stiffness(t, v))
      : this.stiffness(t, v);
  }

  private inFreeRows(values: Float64Array, v: Float64Array): Float64Array {
    const out = multiply({ pattern: this.operators.pattern, values }, v);
    for (const i of this.fixed.dofs) out[i] = 0;
    return out;
  }

  /** The entries of M or K with their slopes, in a new array. */
  private entries(which: "mass" | "stiffness", t: number): Float64Array {
    const [values, slope] = [this.operators[which].at(t).slice(), this.slopes[which]];
    return slope ? addScaled(values, 1, slope) : values;
  }

  stiffness(t: number, v: Float64Array, factor = 1): Float64Array {
    const { product } = this.structure;
    const panels = product || this.operators.nonlocal ? undefined : this.products?.of("stiffness");
    const room = this.spare.pop();
    const out =
      panels?.multiply(v, room, factor) ??
      scale((product ?? applyStiffness)(this.operators, t, v, room), factor);
    for (const i of this.fixed.dofs) out[i] = factor * v[i];
    return out;
  }

  force(t: number, u: Float64Array): Float64Array {
    const { load } = this.operators;
    const out = this.stiffness(t, u, -1);
    if (!load.isZero) addScaled(out, 1, load.at(t));
    this.hold(out, t, u, 1);
    return out;
  }

  constrain(b: Float64Array, t: number, u: Float64Array, weight: number): void {
    if (this.algebraic) b.set(scale(this.force(t, u).subarray(this.observed), weight), this.observed);
    this.hold(b, t, u, weight);
  }

  private hold(b: Float64Array, t: number, u: Float64Array, weight: number): void {
    const { dofs } = this.fixed;
    const values = this.fixed.values.at(t);
    for (let j = 0; j < dofs.length; j++) b[dofs[j]] = weight * (values[j] - u[dofs[j]]);
  }

  solve(shift: Complex, t: number, re: Float64Array, im?: Float64Array): void {
    // Shifts that agree to rounding share a factor.
    const key = `${shift.re.toPrecision(14)} ${shift.im.toPrecision(14)} ${this.constant ? "" : t}`;
    this.work.solves++;
    if (this.reserve?.isNeeded(shift.im !== 0)) this.callReserve();
    this.cache.get(key, () => this.shifted(shift, t)).solve(re, im);
  }

  /**
   * With a high contrast, a tiny Biot number or a very long step, what sets the level of u is lost in the
   * rounding of σM + K. The factor then only preconditions an iteration with the accurate product.
   */
  private shifted(shift: Complex, t: number): Solver {
    const { pattern, drain } = this.operators;
    const factor = (boost: number): Solver => {
      const [real, imag] = this.shiftedEntries(shift, t);
      for (let i = 0; boost > 0 && i < this.size; i++) real[entryIndex(pattern, i, i)] *= 1 + boost;
      const rough = this.slopes.iterated && shift.re > 0;
      const solver =
        this.iterative ??
        this.widened(t, 0, rough) ??
        this.uncoupled(real, t, this.slopes.sizes, WEAK.share * shift.re);
      return this.factor(real, imag, solver);
    };
    const product: Product = (x) => {
      const stored = x.map((part) => this.mass(t, part));
      return x.map((part, i) => {
        const image = addScaled(this.stiffness(t, part), shift.re, stored[i]);
        return x.length > 1 ? addScaled(image, i === 0 ? -shift.im : shift.im, stored[1 - i]) : image;
      });
    };
    if (this.structure.refinements) return corrected(factor(0), product, this.structure.refinements);
    if (this.iterative || !drain || this.operators.nonlocal || this.slopes.stiffness || this.slopes.mass)
      return factor(0);
    for (const boost of BOOSTS) {
      try {
        const solver = factor(boost);
        const sound =
          boost === 0 &&
          (this.isMild(shift) || errorInConstant(solver, product, this.size, shift.im !== 0) < 1e-9);
        return sound ? solver : refined(solver, product);
      } catch (error) {
        if (!(error instanceof SingularMatrixError)) throw error;
      }
    }
    throw new SingularMatrixError();
  }

  /** The real part of σM + K with the slopes, and the imaginary part if there is one. */
  private shiftedEntries(shift: Complex, t: number): Float64Array[] {
    const { operators, slopes } = this;
    const mass = [operators.mass.at(t), ...(slopes.mass ? [slopes.mass] : [])];
    const stiffness = [operators.stiffness.at(t), ...(slopes.stiffness ? [slopes.stiffness] : [])];
    const room = this.iterative || this.structure.direct || operators.nonlocal ? [] : this.room;
    room[0] = combine([...stiffness.map(() => 1), shift.re, shift.re], [...stiffness, ...mass], room[0]);
    if (shift.im === 0) return [room[0]];
    room[1] = combine([shift.im, shift.im], mass, room[1]);
    return room;
  }

  /** The solver that takes each unknown function alone, if their couplings are at most this share of the mass. */
  private uncoupled(
    values: Float64Array,
    t: number,
    sizes: readonly number[] | undefined,
    share: number,
  ): LinearSolver | undefined {
    const { pattern, mass, blocks = 1 } = this.operators;
    if (sizes?.length !== blocks || blocks === 1 || this.algebraic) return undefined;
    if (this.size < WEAK.size || this.coordinates.dimension === 1) return undefined;
    this.blockwise ??= new BlockDiagonalSolver(pattern, blocks, this.coordinates);
    this.products ??= new Products(this.operators);
    const stored = this.slopes.mass ? this.entries("mass", t) : mass.at(t);
    return this.blockwise.coupling(values, stored, sizes) <= share ? this.blockwise : undefined;
  }

  /** Hands over to the reserve, if there is one and that has not been done. */
  private callReserve(): boolean {
    if (!this.reserve || this.iterative) return false;
    this.free();
    this.iterative = this.reserve.solver();
    this.outgrown = true;
    return true;
  }

  /** Whether σM is so large beside K, in every row, that no rounding of K can hide it. */
  private isMild({ re }: Complex): boolean {
    if (!this.constant) return false;
    const { pattern, mass, stiffness } = this.operators;
    this.stiffest ??= largestRowRatio({ pattern, values: stiffness.at(0) }, mass.at(0));
    return this.stiffest < MILD * re;
  }

  solveMass(t: number, b: Float64Array): void {
    const { pattern, mass } = this.operators;
    const { algebraic } = this;
    this.work.solves++;
    const large = this.size > ITERATE_ABOVE && !this.parts && this.coordinates.dimension === 2;
    if (large && !algebraic && !this.slopes.mass && this.massSolves++ < 4 && this.iterateOnMass(t, b)) return;
    if (this.reserve?.isNeeded(false)) this.callReserve();
    this.cache
      .get(`mass ${(algebraic ? this.constant : mass.constant) ? "" : t}`, () => {
        const values = this.entries("mass", t);
        const first = pattern.rowStart[this.observed];
        if (algebraic) values.set(this.entries("stiffness", t).subarray(first), first);
        if (this.outgrown) return this.factor(values, undefined, this.iterative);
        const solver = algebraic
          ? this.widened(t, this.observed)
          : this.uncoupled(
              values,
              t,
              this.parts?.map(() => 1),
              0,
            );
        return this.factor(values, undefined, solver);
      })
      .solve(b);
  }

  /** From now on the solves add these matrices. */
  setSlopes(slopes: Slopes): void {
    if (![slopes, this.slopes].some(({ stiffness, mass }) => stiffness ?? mass)) return;
    this.slopes = slopes;
    this.cache.drop((key) => !key.startsWith("mass") || slopes.mass !== undefined || this.algebraic);
  }

  recycle(v: Float64Array): void {
    if (this.spare.length < 2) this.spare.push(v);
  }

  /** Whether M and K are symmetric at time t, in the rows and columns of the free unknowns. */
  isSymmetric(t: number): boolean {
    const { pattern, mass, stiffness } = this.operators;
    return [mass, stiffness].every((sum) => {
      const values = sum.at(t).slice();
      this.coupling.detach(values);
      return isSymmetric({ pattern, values });
    });
  }

  free(): void {
    this.cache.drop();
    this.iterative?.free();
    this.blockwise?.free();
    this.direct?.free();
    this.products?.free();
    this.operators.nonlocal?.free();
    this.direct = this.products = undefined;
    this.room = [];
  }

  private directSolver(): LinearSolver {
    this.direct ??= this.structure.direct?.() ?? new DirectSolver(this.operators.pattern, this.coordinates);
    this.products ??= new Products(this.operators);
    return this.direct;
  }

  /** The solver that adds the nonlocal part of K, if there is one, to the rows from `first` on. */
  private widened(t: number, first: number, rough = false): Pick<LinearSolver, "factor"> | undefined {
    const { nonlocal } = this.operators;
    return nonlocal && withNonlocal(this.directSolver(), nonlocal, t, this.fixed.dofs, first, rough);
  }

  private iterateOnMass(t: number, b: Float64Array): boolean {
    const { pattern, mass } = this.operators;
    const values = mass.at(t);
    const diagonal = b.map((_, i) => values[entryIndex(pattern, i, i)]);
    const given = new Float64Array(this.size);
    for (const i of this.fixed.dofs) given[i] = b[i];
    const right = addScaled(addScaled(b.slice(), -1, given), -1, this.mass(t, given));
    const precondition = (r: Float64Array): Float64Array => r.map((value, i) => value / diagonal[i]);
    const x = conjugateGradients((v) => this.mass(t, v), precondition, right, 1e-15, 120);
    if (x) b.set(addScaled(x, 1, given));
    return x !== undefined;
  }

  /** Turns the rows and columns of fixed unknowns into those of the identity, which keeps symmetry. */
  private factor(real: Float64Array, imag?: Float64Array, solver?: Pick<LinearSolver, "factor">): Solver {
    const { pattern } = this.operators;
    const { coupling } = this;
    const moved = coupling.detach(real);
    const movedImag = imag && coupling.detach(imag);
    for (const i of this.fixed.dofs) real[entryIndex(pattern, i, i)] = 1;
    const factor: Solver & Partial<Factor> = (solver ?? this.directSolver()).factor(real, imag);
    if (factor.method === "ldlt" && !factor.definite && !imag && !this.algebraic) this.work.indefinite++;
    return {
      bytes: factor.bytes,
      free: () => factor.free(),
      solve(re, im) {
        coupling.add(re, -1, moved, re);
        if (im) coupling.add(im, -1, moved, im);
        if (im && movedImag) {
          coupling.add(re, 1, movedImag, im);
          coupling.add(im, -1, movedImag, re);
        }
        factor.solve(re, im);
      },
    };
  }
}
