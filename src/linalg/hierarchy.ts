/** The levels of multigrid. They are chosen once, from a model matrix, and serve all matrices of its pattern. */
import { algebraicTransfer } from "./coarsening.js";
import { type Coordinates, DirectSolver, SingularMatrixError } from "./direct.js";
import { imbalance, type Matrix } from "./relaxation.js";
import { entryIndex, type Pattern, type SparseMatrix } from "./sparse.js";
import { decoupled, GalerkinProduct, type Transfer } from "./transfer.js";
import { VCycle } from "./v-cycle.js";

/** What the discretisation knows about its matrices. */
export interface Structure {
  /** A symmetric, usually definite matrix with the couplings of those that are to be solved. */
  readonly model: SparseMatrix;
  readonly coordinates: Coordinates;
  /** The unknowns whose rows and columns are those of the identity. */
  readonly fixed: Int32Array;
  /** From linear elements, if the elements have a higher order. */
  readonly fromLinear?: Transfer;
  /** From ever coarser meshes, as far as the mesh is nested. */
  readonly fromNested: Iterable<Transfer>;
}

/** A level of this size is solved directly. */
const COARSEST = 30;
/** Nested meshes give way to algebraic coarsening if a cycle on them leaves more of the error than this. */
const POOR = 0.5;
/** Gauss-Seidel is trusted on rows whose imbalance is at most this many times that of the model. */
const TRUSTED = 1.5;

export class Level {
  readonly diagonal: Int32Array;
  /** The imbalance beyond which a matrix is not smoothed on this level, but solved. */
  readonly tolerated: number;
  /** The way to the next level, and the order in which this one is swept. */
  down?: { readonly product: GalerkinProduct; readonly order: Int32Array; readonly level: Level };
  private solver?: DirectSolver;

  private constructor(
    readonly pattern: Pattern,
    private readonly coordinates: Coordinates,
    model: Float64Array,
  ) {
    this.diagonal = new Int32Array(pattern.size).map((_, i) => entryIndex(pattern, i, i));
    this.tolerated = TRUSTED * Math.max(1, imbalance(this.matrix(model)));
  }

  /** The finest level, with the others below it. It holds kernel memory until `free`. */
  static of({ model, coordinates, fixed, fromLinear, fromNested }: Structure): Level {
    const top = new Level(model.pattern, coordinates, model.values);
    const flags = new Uint8Array(model.pattern.size);
    for (const i of fixed) flags[i] = 1;
    let at: Stage = { level: top, values: model.values, fixed: flags };
    if (fromLinear) at = Level.descend(at, decoupled(fromLinear, at.fixed));
    const linear = at;
    for (const transfer of fromNested) {
      if (at.level.pattern.size <= COARSEST) break;
      at = Level.descend(at, decoupled(transfer, at.fixed), byPosition(at.level.coordinates));
    }
    Level.descendAlgebraically(at);
    // Stretched cells, anisotropy and jumps that the coarse meshes miss all defeat linear interpolation.
    if (at !== linear && !contracts(linear)) {
      linear.level.free();
      linear.level.down = undefined;
      Level.descendAlgebraically(linear);
    }
    return top;
  }

  private static descend({ level, values, fixed }: Stage, transfer: Transfer, compare?: Comparison): Stage {
    const { kept } = transfer;
    const { dimension, points } = level.coordinates;
    const product = new GalerkinProduct(level.pattern, transfer);
    const places = new Float64Array(dimension * kept.length).map(
      (_, k) => points[dimension * kept[Math.floor(k / dimension)] + (k % dimension)],
    );
    const coarse = product.of(values);
    const order = new Int32Array(level.pattern.size).map((_, i) => i);
    if (compare) order.sort(compare);
    level.down = { product, order, level: new Level(product.pattern, { dimension, points: places }, coarse) };
    return { level: level.down.level, values: coarse, fixed: Uint8Array.from(kept, (i) => fixed[i]) };
  }

  private static descendAlgebraically(from: Stage): void {
    for (let at = from; at.level.pattern.size > COARSEST; ) {
      const { pattern } = at.level;
      const transfer = algebraicTransfer({ pattern, values: at.values });
      if (transfer.kept.length === 0 || transfer.kept.length > 0.8 * pattern.size) return;
      at = Level.descend(at, transfer);
    }
  }

  matrix(values: Float64Array, imag?: Float64Array): Matrix {
    return { pattern: this.pattern, values, imag, diagonal: this.diagonal };
  }

  direct(): DirectSolver {
    this.solver ??= new DirectSolver(this.pattern, this.coordinates);
    return this.solver;
  }

  /** Frees the direct solvers of this level and those below, with their factors. */
  free(): void {
    this.solver?.free();
    this.solver = undefined;
    this.down?.level.free();
  }
}

/** A level with the model matrix on it, and a flag on each fixed unknown. */
interface Stage {
  readonly level: Level;
  readonly values: Float64Array;
  readonly fixed: Uint8Array;
}

type Comparison = (i: number, j: number) => number;

/** Row by row, so that the cycle on nested meshes does not depend on how refinement numbered the vertices. */
function byPosition({ dimension, points }: Coordinates): Comparison {
  if (dimension === 1) return (i, j) => points[i] - points[j];
  return (i, j) => points[2 * i + 1] - points[2 * j + 1] || points[2 * i] - points[2 * j];
}

function contracts({ level, values }: Stage): boolean {
  try {
    const cycle = new VCycle(level, values);
    const factor = cycle.contraction(10);
    cycle.free();
    return factor <= POOR;
  } catch (error) {
    if (error instanceof SingularMatrixError) return false;
    throw error;
  }
}
