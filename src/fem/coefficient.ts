import type { Place } from "../errors.js";
import { compile, compileUnchecked, type Evaluator } from "../formula/compile.js";
import { dependsOn, type Expression, namesIn, symbol } from "../formula/expression.js";
import { levelsOf, signalsOf } from "../formula/structure.js";
import { inZone, NORMAL } from "../formula/symbols.js";
import { type Geometry, Points } from "./geometry.js";
import { shrunk } from "./quadrature.js";

/** What a formula may read besides the point: the time, and numbers or fields by name. */
export interface Context {
  readonly t: number;
  lookup?(name: string, points: Points): number | Float64Array;
}

/** The levels of a formula that quadrature is to follow. */
export type LevelFinder = (formula: Expression) => Expression[];

const BASIC = ["x", "y", "t", ...NORMAL];

/** A formula as it stands in one zone. */
class Piece {
  readonly constant?: number;
  private readonly names: readonly string[];
  private readonly slots: Float64Array;
  private readonly evaluate: Evaluator;
  private readonly signals: readonly Evaluator[];
  private readonly usesNormal: boolean;
  private out = new Float64Array(0);
  private smoothAwayFrom?: Piece[];

  constructor(
    readonly formula: Expression,
    private readonly place?: Place,
    private readonly findLevels: LevelFinder = levelsOf,
  ) {
    if (formula.kind === "number" && Number.isFinite(formula.value)) this.constant = formula.value;
    this.names = [...new Set([...BASIC, ...namesIn(formula)])];
    // What depends on t alone is worked out once per time, into slots after those of the names.
    const signals = [...new Set(signalsOf(formula))].filter((signal) => signal.kind === "call");
    const hoisted = (e: Expression): Expression =>
      e.kind !== "call"
        ? e
        : signals.includes(e)
          ? symbol(`@${signals.indexOf(e)}`)
          : { ...e, args: e.args.map(hoisted) };
    this.signals = signals.map((signal) => compileUnchecked(signal, BASIC));
    this.slots = new Float64Array(this.names.length + signals.length).fill(Number.NaN);
    this.evaluate = compileUnchecked(signals.length > 0 ? hoisted(formula) : formula, [
      ...this.names,
      ...signals.map((_, i) => `@${i}`),
    ]);
    this.usesNormal = dependsOn(formula, ...NORMAL);
  }

  /** Formulas whose zeros are the jumps and kinks in space. */
  get levels(): readonly Piece[] {
    this.smoothAwayFrom ??= this.findLevels(this.formula)
      .filter((level) => namesIn(level).some((name) => name !== "t"))
      .map((level) => new Piece(level));
    return this.smoothAwayFrom;
  }

  /** The values at the points, which may be NaN; valid until the next call. */
  raw(points: Points, context: Context, evaluate = this.evaluate): Float64Array {
    const { slots, names } = this;
    const { count, x, y } = points;
    if (this.out.length < count) this.out = new Float64Array(count).fill(this.constant ?? 0);
    const { out } = this;
    if (this.constant !== undefined) return out;
    const fields =
      names.length > BASIC.length
        ? names.slice(BASIC.length).map((name) => context.lookup?.(name, points) ?? Number.NaN)
        : undefined;
    if (slots[2] !== context.t) {
      slots[2] = context.t;
      for (let i = 0; i < this.signals.length; i++) slots[names.length + i] = this.signals[i](slots);
    }
    for (let q = 0; q < count; q++) {
      slots[0] = x[q];
      slots[1] = y[q];
      if (this.usesNormal) [slots[3], slots[4]] = [points.nx[q], points.ny[q]];
      for (let i = 0; fields && i < fields.length; i++) {
        const field = fields[i];
        slots[BASIC.length + i] = typeof field === "number" ? field : field[q];
      }
      out[q] = evaluate(slots);
    }
    return out;
  }

  /** The values at the points, all finite; valid until the next call. */
  values(points: Points, context: Context): Float64Array {
    const out = this.raw(points, context);
    if (this.constant !== undefined) return out;
    for (let q = 0; q < points.count; q++) if (!Number.isFinite(out[q])) return this.limits(points, context);
    return out;
  }

  /** A gap such as sin(x)/x at x = 0 is filled with the limit from inside the cell. Anything else throws. */
  private limits(points: Points, context: Context): Float64Array {
    const { geometry, cell, rule, count } = points;
    const [exact, near, nearer, middle] = [0, 1e-8, 1e-11, 1].map((fraction) => {
      const moved = new Points(geometry).move(cell, shrunk(rule, geometry.mesh.dimension, fraction));
      return this.raw(moved, context).slice(0, count);
    });
    const filled = exact.map((value, q) => {
      const settles = Math.abs(near[q] - nearer[q]) <= 1e-3 * (Math.abs(near[q]) + Math.abs(middle[q]));
      return Number.isNaN(value) && settles ? nearer[q] : value;
    });
    if (filled.every(Number.isFinite)) return filled;
    return this.raw(points, context, compile(this.formula, this.names, this.place));
  }
}

export type { Piece };

/** A formula on a mesh. Per-region values are chosen once for each zone. */
export class Coefficient {
  private readonly pieces: Piece[] = [];

  constructor(
    readonly formula: Expression,
    readonly geometry: Geometry,
    readonly place?: Place,
    private readonly findLevels?: LevelFinder,
  ) {}

  in(zone: number): Piece {
    this.pieces[zone] ??= new Piece(
      inZone(this.formula, this.geometry.mesh.zoneNames[zone]),
      this.place,
      this.findLevels,
    );
    return this.pieces[zone];
  }

  values(points: Points, context: Context): Float64Array {
    return this.in(points.zone).values(points, context);
  }
}
