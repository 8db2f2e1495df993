import type { Context } from "../fem/coefficient.js";
import type { Geometry, Points } from "../fem/geometry.js";
import { evaluate, type Operator, type Space } from "../fem/space.js";
import { derivativeName } from "../formula/symbols.js";
import type { Model } from "../problem/model.js";
import type { State } from "../time/system.js";
import type { LinearSystem } from "./linear-system.js";
import type { Applied } from "./meshing.js";
import type { Reaction } from "./reaction.js";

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
  /** The space of the solution. Its geometry may follow curves more closely than that of the setup. */
  readonly space: Space;
  readonly system: LinearSystem;
  /** Present if the equation has one. */
  readonly reaction?: Reaction;
  initial(): Float64Array;
  /** The derivative in time that the equation has, at a state. */
  rate(state: State): Float64Array;
  /** The heat that enters the domain, or a region, through its facets. */
  inflow(state: State, region?: string): Inflow;
}

/** The unknown and its derivatives in space, by name. */
export function operatorsOf(unknown: string): Map<string, Operator> {
  return new Map([
    [unknown, "value"],
    [derivativeName(unknown, "x"), "dx"],
    [derivativeName(unknown, "y"), "dy"],
  ]);
}

/** Lets formulas read a state. `other` gives the names that are not the unknown's. */
export function contextOf(
  space: Space,
  unknown: string,
  { t, u }: State,
  other?: Context["lookup"],
): Context {
  const operators = operatorsOf(unknown);
  const buffers = new Map<string, Float64Array>();
  return {
    t,
    lookup(name, points) {
      const operator = operators.get(name);
      if (!operator) return other?.(name, points) ?? Number.NaN;
      let buffer = buffers.get(name);
      if (!buffer || buffer.length < points.count) {
        buffer = new Float64Array(points.count);
        buffers.set(name, buffer);
      }
      return evaluate(space, u, points, operator, buffer, t);
    },
  };
}
