import type { Context } from "../fem/coefficient.js";
import type { Geometry, Points } from "../fem/geometry.js";
import { evaluate, type Operator, type Space } from "../fem/space.js";
import { derivativeName } from "../formula/symbols.js";
import type { Model } from "../problem/model.js";
import type { State } from "../time/system.js";
import type { LinearSystem } from "./linear-system.js";
import type { Applied } from "./meshing.js";
import type { Remainder } from "./remainder.js";

/** A problem laid on a mesh. */
export interface Setup {
  readonly model: Model;
  readonly geometry: Geometry;
  readonly conditions: readonly Applied[];
}

/** The heat flowing into a cell at points of one of its sides. */
export type Inflow = (points: Points) => Float64Array;

/** A problem made discrete in space. */
export interface Discretisation {
  /** The space of each unknown. Its geometry may follow curves more closely than that of the setup. */
  readonly space: Space;
  readonly system: LinearSystem;
  /** What the matrices of `system` leave out, if anything. */
  readonly remainder?: Remainder;
  initial(): Float64Array;
  /** The derivative in time that the equation has, at a state. */
  rate(state: State): Float64Array;
  /** The heat that enters the domain, or a region, through its facets, by the equation of that block. */
  inflow(state: State, region?: string, block?: number): Inflow;
}

/** The unknown and its derivatives in space, by name. */
export function operatorsOf(unknown: string): Map<string, Operator> {
  return new Map([
    [unknown, "value"],
    [derivativeName(unknown, "x"), "dx"],
    [derivativeName(unknown, "y"), "dy"],
  ]);
}

const NOTHING: Float64Array = new Float64Array(0);

/** The values of one unknown in a state. */
export const blockOf = ({ size }: Space, u: Float64Array, block: number): Float64Array =>
  u.length === size ? u : u.subarray(block * size, (block + 1) * size);

/** Lets formulas read a state, which has a block for each unknown. `other` gives the names that are none of theirs. */
export function contextOf(
  space: Space,
  unknowns: string | readonly string[],
  { t, u }: State,
  other?: Context["lookup"],
): Context {
  const fields = new Map(
    [unknowns]
      .flat()
      .flatMap((unknown, block) =>
        [...operatorsOf(unknown)].map(([name, operator]) => [
          name,
          { operator, values: blockOf(space, u, block), buffer: NOTHING },
        ]),
      ),
  );
  return {
    t,
    lookup(name, points) {
      const field = fields.get(name);
      if (!field) return other?.(name, points) ?? Number.NaN;
      if (field.buffer.length < points.count) field.buffer = new Float64Array(points.count);
      return evaluate(space, field.values, points, field.operator, field.buffer, t);
    },
  };
}
