// What the watch over a run needs to know of the mesh and of the formulas.
import { Coefficient } from "../fem/coefficient.js";
import { highest, summits } from "../fem/peaks.js";
import { LagrangeSpace } from "../fem/space.js";
import type { Summit } from "../fem/summits.js";
import { add, divide } from "../formula/algebra.js";
import { compileUnchecked } from "../formula/compile.js";
import { type Expression, isZero, namesIn, ZERO } from "../formula/expression.js";
import { showPoint } from "../geometry/box.js";
import { facetVertices } from "../mesh/select.js";
import { unknownNames } from "../problem/model.js";
import type { Target } from "../time/events/approach.js";
import type { Arrival, Lookout } from "../time/events/watch.js";
import type { State } from "../time/system.js";
import { blockOf, contextOf } from "./discretisation.js";
import { extentOf } from "./meshing.js";
import { type Prepared, systemOf } from "./prepare.js";
import type { Event } from "./result.js";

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

/** Whether a source or a flux is infinite at a level, though finite on the way there from `start`. */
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
    return formulas.some((formula) => {
      const f = frozenAt(prepared, { t: 1e-3, u }, middle, part, formula);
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
      const { source, reaction = ZERO, capacity, caputo } = prepared.setup.model.equations[part];
      if (isZero(capacity) || (caputo?.order ?? 1) < 1) return false;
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

/** A summit that is off an end of an interval, or off an axis, only by the errors is put on it. */
function tidied(
  { geometry: { mesh } }: LagrangeSpace,
  { point, spread }: Summit,
  isHigh: (vertex: number) => boolean,
): number[] {
  const ends =
    mesh.dimension === 1
      ? mesh.facets.filter(({ neighbour }) => neighbour < 0).flatMap((facet) => facetVertices(mesh, facet))
      : [];
  const end = ends.find((vertex) => isHigh(vertex) && Math.abs(mesh.points[vertex] - point[0]) <= spread);
  return end === undefined ? point.map((x) => (Math.abs(x) < 1e-2 * spread ? 0 : x)) : [mesh.points[end]];
}

/** An arrival in the user's terms. */
export function eventOf(
  prepared: Prepared,
  { time, error, exponent, u, reached, near }: Arrival,
  warn: (warning: string) => void,
): Event {
  const { model, geometry } = prepared.setup;
  const space = lagrangeSpaceOf(prepared);
  const extent = extentOf(geometry.mesh);
  const names = unknownNames(model);
  const points: (readonly number[])[] = [];
  for (const { target, floor } of reached) {
    const earlier = [...points];
    const values = blockOf(space, u, target.part);
    for (const summit of summits(space, values, target.side, floor)) {
      const { spread } = summit;
      const point = tidied(space, summit, (vertex) => target.side * values[vertex] >= floor);
      const reach = Math.max(spread, 1e-6 * extent);
      if (earlier.some((other) => Math.hypot(...other.map((x, i) => x - point[i])) <= reach)) continue;
      points.push(point);
      if (spread < 0.25 * extent) continue;
      const where = point.length === 1 ? `x = ${+point[0].toPrecision(6)}` : showPoint([point[0], point[1]]);
      warn(
        `Within the tolerance, ${names[target.part]} reaches the level on a whole set, about ${+spread.toPrecision(2)} across. The point ${where} stands for it.`,
      );
    }
  }
  for (const { part, side } of near) {
    const value = side * highest(space, blockOf(space, u, part), side).value;
    warn(
      `${names[part]} has come as far as ${+value.toPrecision(3)}, but ever more slowly, and is not counted as reaching its level.`,
    );
  }
  return {
    time,
    error: error + 1e-15 * time,
    exponent,
    unknowns: [...new Set(reached.map(({ target }) => names[target.part]))],
    points: points.sort((a, b) =>
      Math.abs(a[0] - b[0]) > 1e-3 * extent ? a[0] - b[0] : (a[1] ?? a[0]) - (b[1] ?? b[0]),
    ),
  };
}
