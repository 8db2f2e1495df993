// What the watch over a run needs to know of the mesh and of the formulas.
import { Coefficient } from "../fem/coefficient.js";
import { highest } from "../fem/peaks.js";
import { LagrangeSpace } from "../fem/space.js";
import { add, divide } from "../formula/algebra.js";
import { compileUnchecked } from "../formula/compile.js";
import { type Expression, isZero, namesIn, ZERO } from "../formula/expression.js";
import { unknownNames } from "../problem/model.js";
import type { Target } from "../time/events/approach.js";
import type { Lookout } from "../time/events/watch.js";
import type { State } from "../time/system.js";
import { orderOf } from "./caputo.js";
import { blockOf, contextOf } from "./discretisation.js";
import { type Prepared, systemOf } from "./prepare.js";

export function lagrangeSpaceOf({ discretisation: { space } }: Prepared): LagrangeSpace {
  if (space instanceof LagrangeSpace) return space;
  throw new Error("the method has no Lagrange elements");
}

/** A formula of the state at a point, as a function of one unknown while all else stays. */
function frozenAt(
  { setup, discretisation }: Prepared,
  state: State,
  point: readonly number[],
  part: number,
  formula: Expression,
): (value: number) => number {
  const names = unknownNames(setup.model);
  const points = discretisation.space.geometry.locate(point[0], point[1]);
  if (!points) return () => Number.NaN;
  const local = new Coefficient(formula, setup.geometry).in(points.zone).formula;
  const slots = [...new Set([names[part], ...namesIn(local)])];
  const context = contextOf(discretisation.space, names, state, () => 1);
  const values = Float64Array.from(slots, (name) => {
    const value = { x: point[0], y: point[1], t: state.t }[name] ?? context.lookup?.(name, points) ?? 0;
    return typeof value === "number" ? value : value[0];
  });
  const evaluate = compileUnchecked(local, slots);
  return (value) => {
    values[0] = value;
    return evaluate(values);
  };
}

/** Whether a source or a flux has a root at a level, or is infinite there though finite on the way from `start`. */
export function isSingularAt(
  prepared: Prepared,
  u: Float64Array,
  { part, value }: Pick<Target, "part" | "value">,
  start: number,
): boolean {
  const { model, conditions, geometry } = prepared.setup;
  const { dimension, points, cells } = geometry.mesh;
  const formulas = [...model.equations, ...conditions].flatMap(({ reaction }) => reaction ?? []);
  return geometry.mesh.zoneNames.some((_, zone) => {
    const cell = geometry.mesh.zones.indexOf(zone);
    const corners = [...cells.subarray(cell * (dimension + 1), (cell + 1) * (dimension + 1))];
    const middle = [0, 1]
      .slice(0, dimension)
      .map((axis) => corners.reduce((sum, v) => sum + points[dimension * v + axis], 0) / corners.length);
    const at = (formula: Expression): ((value: number) => number) =>
      frozenAt(prepared, { t: 1e-3, u }, middle, part, formula);
    if (model.radicands.some((formula) => at(formula)(value) === 0 && at(formula)(start) > 0)) return true;
    return formulas.some((formula) => {
      const f = at(formula);
      return (
        !(Math.abs(f(value)) <= 1e8 * Math.abs(f((value + start) / 2)) + 1e-300) &&
        Number.isFinite(f((value + start) / 2))
      );
    });
  });
}

export function lookoutOf(prepared: Prepared): Lookout {
  const peakOf = ({ part, side }: Target, u: Float64Array) => {
    const space = lagrangeSpaceOf(prepared);
    return highest(space, blockOf(space, u, part), side);
  };
  return {
    system: systemOf(prepared),
    top: (target, u) => peakOf(target, u).value,
    // If the source drives the peak as the law needs, it must go on doing so far beyond what is computed.
    blocks(target, state, { time, exponent }) {
      const { part, side, value } = target;
      const equation = prepared.setup.model.equations[part];
      const { source, reaction = ZERO, capacity } = equation;
      if (isZero(capacity) || orderOf(equation) < 1) return false;
      const { value: top, point } = peakOf(target, state.u);
      const drive = frozenAt(prepared, state, point, part, divide(add(source, reaction), capacity));
      const finite = Number.isFinite(value);
      const gap = finite ? side * value - top : 1 / top;
      /** The source over the speed of the law, when this share of the time is left. */
      const supply = (share: number): number => {
        const distance = finite ? gap * share ** exponent : top * share ** -exponent;
        const speed = (exponent * distance) / (share * (time - state.t));
        return (side * drive(finite ? value - side * distance : side * distance)) / speed;
      };
      if (!(supply(1) > 0.3 && Math.abs(Math.log(supply(0.9) / supply(1))) < 0.03)) return false;
      const visible = (share: number): boolean =>
        !finite || gap * share ** exponent > 1e-13 * Math.abs(value);
      return [1e-1, 1e-2, 1e-3, 1e-5, 1e-7, 1e-10, 1e-14, 1e-20]
        .filter(visible)
        .some((share) => supply(share) < 0.1 * share ** 0.3);
    },
  };
}
