import { Coefficient } from "../../fem/coefficient.js";
import { Points } from "../../fem/geometry.js";
import { forEachRule } from "../../fem/integration.js";
import { standardRule } from "../../fem/quadrature.js";
import { evaluate, type Space } from "../../fem/space.js";
import { partial, subtract, times } from "../../formula/algebra.js";
import { dependsOn, symbol } from "../../formula/expression.js";
import { derivativeName } from "../../formula/symbols.js";
import type { State } from "../../time/system.js";
import { contextOf, type Discretisation, type Setup } from "../discretisation.js";
import { atEnd, type End, pointOf } from "./line.js";

// On a line, the flow W = area · flux changes across each cell by what the cell stores less what it is supplied.
// That leaves one constant on each piece. It comes from an end with a given flux, or else from the weak form with
// a linear test function. The jumps of a discontinuous u count as part of its derivative.

/** The balanced inflow of a method on intervals. */
export function lineBalancer(
  { model, geometry }: Setup,
  space: Space,
  ends: readonly End[],
  rate: Discretisation["rate"],
): Discretisation["inflow"] {
  const { capacity, flux, source, unknown, place } = model.equation;
  const [slope, change] = (["x", "t"] as const).map((variable) => derivativeName(unknown, variable));
  const [absorbed, conducted, drift, conductivity] = [
    subtract(times(capacity, symbol(change)), source),
    flux[0],
    partial(source, slope),
    partial(flux[0], slope),
  ].map((formula) => new Coefficient(formula, geometry, place));
  const { points: vertices, cells } = geometry.mesh;

  /** W at each vertex. */
  const flows = (state: State): Float64Array => {
    const { t, u } = state;
    const speed = rate(state);
    const context = contextOf(space, unknown, state, (_, points) => evaluate(space, speed, points, "value"));
    // For each cell: ∫ absorbed, ∫ absorbed · (x - its left end), ∫ flux.
    const [gain, moment, mean] = [0, 1, 2].map(() => new Float64Array(geometry.cellCount));
    const degree = space.order + 2;
    forEachRule({ coefficient: absorbed, degree, quadrature: "adaptive" }, context, (points, values) => {
      const { cell, count, weight, x } = points;
      for (let q = 0; q < count; q++) {
        gain[cell] += weight[q] * values[q];
        moment[cell] += weight[q] * values[q] * (x[q] - vertices[cells[2 * cell]]);
      }
    });
    forEachRule({ coefficient: conducted, degree }, context, ({ cell, count, weight }, values) => {
      for (let q = 0; q < count; q++) mean[cell] += weight[q] * values[q];
    });
    const valueAt = (cell: number, side: number): number =>
      evaluate(space, u, pointOf(geometry, { cell, side }), "value")[0];
    /** Adds a step of u, from inside the cell to `outside`, to the cell. */
    const addStep = (cell: number, side: number, outside: number): void => {
      const points = pointOf(geometry, { cell, side });
      const step = points.weight[0] * points.nx[0] * (outside - valueAt(cell, side));
      const carried = -drift.values(points, { t })[0] * step;
      gain[cell] += carried;
      moment[cell] += carried * (points.x[0] - vertices[cells[2 * cell]]);
      mean[cell] += conductivity.values(points, { t })[0] * step;
    };

    /**
     * The value at an end that the weak form implies, which is far more accurate than that in the cell. The test
     * function is s(1 - s)², where s runs from the end across the cell.
     */
    const endValue = (cell: number, side: number): number => {
      const points = new Points(geometry).move(cell, standardRule(1, 2 * degree + 4));
      const end = pointOf(geometry, { cell, side });
      const [stored, passed] = [absorbed, conducted].map((one) => one.values(points, context));
      let sum = 0;
      for (let q = 0; q < points.count; q++) {
        const s = Math.abs(points.x[q] - end.x[0]) * end.inverse[0];
        const test = (s * (1 - s)) / end.inverse[0];
        sum += points.weight[q] * (1 - s) * (stored[q] * test - passed[q] * end.nx[0] * (1 - 3 * s));
      }
      const conductance = end.weight[0] * conductivity.values(end, { t })[0];
      return valueAt(cell, side) + (conductance > 0 ? sum / conductance : 0);
    };

    const flow = new Float64Array(vertices.length);
    for (let piece = 0; piece < ends.length; piece += 2) {
      const pair = ends.slice(piece, piece + 2);
      const [first, last] = pair.map(({ facet }) => facet.cell);
      if (!space.continuous) {
        for (const end of pair) {
          const { cell, side } = end.facet;
          addStep(
            cell,
            side,
            end.kind === "value" ? atEnd(geometry, end, end.formula)(t) : endValue(cell, side),
          );
        }
        for (let cell = first; cell < last; cell++) {
          const between = (valueAt(cell, 0) + valueAt(cell + 1, 1)) / 2;
          addStep(cell, 0, between);
          addStep(cell + 1, 1, between);
        }
      }
      const [from, to] = [cells[2 * first], cells[2 * last + 1]];
      let [total, weak] = [0, 0];
      for (let cell = first; cell <= last; cell++) {
        total += gain[cell];
        weak += moment[cell] + gain[cell] * (vertices[cells[2 * cell]] - vertices[from]) + mean[cell];
      }
      const [left, right] = pair.map((end) => {
        if (end.kind === "value" || dependsOn(end.formula, unknown)) return undefined;
        const { weight, nx } = pointOf(geometry, end.facet);
        return weight[0] * nx[0] * atEnd(geometry, end, end.formula)(t);
      });
      flow[from] = left ?? (right ?? weak / (vertices[to] - vertices[from])) - total;
      for (let cell = first; cell <= last; cell++)
        flow[cells[2 * cell + 1]] = flow[cells[2 * cell]] + gain[cell];
      flow[to] = right ?? flow[to];
    }
    return flow;
  };

  return (state) => {
    const flow = flows(state);
    return ({ cell, rule, nx, weight }) =>
      Float64Array.of(weight[0] === 0 ? 0 : (nx[0] * flow[cells[2 * cell + 1 - rule.side]]) / weight[0]);
  };
}
