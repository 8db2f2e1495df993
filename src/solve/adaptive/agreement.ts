// How far two runs of the same problem agree.

import { fieldOf } from "../../fem/field.js";
import { Points } from "../../fem/geometry.js";
import { standardRule } from "../../fem/quadrature.js";
import { evaluate, LagrangeSpace } from "../../fem/space.js";
import { transfer } from "../../fem/transfer.js";
import { dependsOn, namesIn } from "../../formula/expression.js";
import { inflowName } from "../../formula/symbols.js";
import { addScaled, maxNorm } from "../../linalg/vector.js";
import { measuresOf } from "../../mesh/measures.js";
import { stateNames } from "../../problem/calculus.js";
import { unknownNames, writtenEquations } from "../../problem/model.js";
import { Extent } from "../../time/run.js";
import { blockOf } from "../discretisation.js";
import { type Log, reporterOf } from "../log.js";
import { extentOf } from "../meshing.js";
import type { Snapshot } from "../prepare.js";
import { wantsField } from "./influence.js";

const NEARBY = 0.3;

/** One number of a result, or one field, as two runs give it. */
export interface Difference {
  readonly of: "report" | "field" | "event" | "outcome";
  readonly name: string;
  /** At the end, and the largest at any saved time. */
  readonly final: number;
  readonly largest: number;
  /** What the tolerance allows. */
  readonly allowed: number;
  /** Of a report: its last values in the two runs. */
  readonly values?: readonly [number, number];
}

/** Of each unknown over the run. */
const extentsOf = ({ model, landmarks }: Log, last: Snapshot): Extent[] =>
  writtenEquations(model).map((_, block) =>
    [...landmarks, last].reduce(
      (extent, { u, on }) => extent.include(blockOf(on.discretisation.space, u, block)),
      new Extent(),
    ),
  );

/** A state with a long wave on it, far below the tolerance. A slope or a flow that vanishes is judged by that wave's. */
function withRipple({ u, on }: Snapshot, extents: readonly Extent[], tolerance: number): Float64Array {
  const { space } = on.discretisation;
  const rippled = u.slice();
  if (!(space instanceof LagrangeSpace)) return rippled;
  const { mesh } = space.geometry;
  const [{ nodes }, { dimension }, length] = [space, mesh, extentOf(mesh)];
  for (const [block, { size, magnitude }] of extents.entries()) {
    const height = Math.max(0.01 * tolerance * size, Math.min(1e-10, tolerance) * magnitude);
    const values = blockOf(space, rippled, block);
    for (let i = 0; i < values.length; i++)
      values[i] +=
        height * Math.cos(1 + (1.7 * nodes[dimension * i] + nodes[dimension * (i + 1) - 1]) / length);
  }
  return rippled;
}

/** The error that the tolerance allows in each report, given the size of each quantity over the domain and the run. `gaps` are their last differences. */
function allowedIn(log: Log, last: Snapshot, tolerance: number, gaps: readonly number[]): number[] {
  const { model, landmarks, rows, vanishing } = log;
  const moves = new Map<string, number>();
  for (const snapshot of [...landmarks, last]) {
    for (const [name, size] of reporterOf(snapshot.on).sizes(snapshot))
      moves.set(name, Math.max(moves.get(name) ?? 0, tolerance * size));
  }
  for (const [name, { of }] of model.quantities) {
    const held = unknownNames(model).filter((unknown) => dependsOn(of, ...stateNames(unknown)));
    if (held.length > 0 && held.every((unknown) => vanishing.includes(unknown)))
      moves.set(name, (100 * (moves.get(name) ?? 0)) / tolerance);
  }
  const leeway = reporterOf(last.on).leeway(last, [...model.reports.values()], moves);
  const final = rows[rows.length - 1].slice(1);
  const vanishes = final.map((value, i) => Math.abs(value) <= 10 * gaps[i]);
  const rippled = vanishes.includes(true)
    ? reporterOf(last.on).readIfPossible({ t: last.t, u: withRipple(last, extentsOf(log, last), tolerance) })
    : [];
  for (const { on } of [...landmarks, last]) on.discretisation.system.free();
  const largest = (i: number): number =>
    rows.reduce((most, row) => Math.max(most, row[0] > 0 ? Math.abs(row[i + 1]) : 0), Math.abs(final[i]));
  const exact = [...model.reports.values()].map(({ formula }) => namesIn(formula).length === 0);
  return leeway.map((own, i) =>
    exact[i]
      ? 0
      : Math.max(own, tolerance * largest(i), vanishes[i] ? Math.abs(rippled[i] - final[i]) || 0 : 0),
  );
}

/** The difference of two fields, at equally many points in each cell of the finer one. */
function gapOf(coarse: Snapshot, fine: Snapshot, block: number): Float64Array {
  const [from, to] = [coarse, fine].map(({ on }) => on.discretisation.space);
  const [before, after] = [blockOf(from, coarse.u, block), blockOf(to, fine.u, block)];
  if (from instanceof LagrangeSpace && to instanceof LagrangeSpace) {
    const gap = addScaled(transfer(from, to)(before), -1, after);
    return Float64Array.from(to.dofs, (dof) => gap[dof]);
  }
  const field = fieldOf(from, before);
  const points = new Points(to.geometry);
  const rule = standardRule(to.geometry.mesh.dimension, 2 * to.order + 2);
  const gaps = Array.from(to.geometry.mesh.zones, (_, cell) => {
    const values = evaluate(to, after, points.move(cell, rule), "value", undefined, fine.t);
    return Array.from(
      values.subarray(0, points.count),
      (value, q) => value - field.at(points.x[q], points.y[q]),
    );
  });
  return Float64Array.from(gaps.flat());
}

function fieldDifferences(
  coarse: Snapshot,
  last: Snapshot,
  log: Log,
  tolerance: number,
  pointwise: boolean,
): Difference[] {
  const { model, vanishing } = log;
  const extents = extentsOf(log, last);
  const measures = measuresOf(last.on.setup.geometry.mesh);
  const whole = measures.reduce((a, b) => a + b);
  return writtenEquations(model).map(({ unknown }, block) => {
    const gap = gapOf(coarse, last, block);
    const width = gap.length / measures.length;
    const final = pointwise
      ? maxNorm(gap)
      : Math.sqrt(
          gap.reduce(
            (sum, value, i) => sum + (value ** 2 * measures[Math.floor(i / width)]) / (width * whole),
            0,
          ),
        );
    const allowed = vanishing.includes(unknown)
      ? Number.POSITIVE_INFINITY
      : extents[block].allowed(tolerance);
    return { of: "field", name: unknown, final, largest: final, allowed };
  });
}

/** Two runs cross at some points. So each report also gets a part of the difference that is typical of the cells that it reads. */
function differencesNearby(coarse: Snapshot, fine: Snapshot): number[] {
  const { model, geometry } = fine.on.setup;
  const inflows = unknownNames(model).map(inflowName);
  const moves = new Map<string, number>();
  for (const [name, quantity] of model.quantities) {
    const cell = dependsOn(quantity.of, ...inflows) ? undefined : reporterOf(fine.on).cellOf(fine, quantity);
    if (cell === undefined) continue;
    const { x, y, count } = new Points(geometry).move(cell, standardRule(geometry.mesh.dimension, 6));
    const places = Array.from({ length: count }, (_, q) => [x[q], y[q]]);
    const [before, after] = [coarse, fine].map((snapshot) =>
      reporterOf(snapshot.on).valuesAt(snapshot, quantity.of, places),
    );
    moves.set(
      name,
      (NEARBY * Math.hypot(...after.map((value, q) => value - before[q] || 0))) / Math.sqrt(count),
    );
  }
  return moves.size > 0 ? reporterOf(fine.on).leeway(fine, [...model.reports.values()], moves) : [];
}

function reportDifferences(coarse: Log, fine: Log, last: Snapshot, tolerance: number): Difference[] {
  const { event, model, rows } = fine;
  const [before, after] = [coarse.rows[coarse.rows.length - 1], rows[rows.length - 1]];
  const earlier = new Map(coarse.rows.map((row) => [row[0], row]));
  const pairs = rows
    .slice(0, -1)
    .flatMap((row) => (row[0] > 0 && earlier.has(row[0]) ? [[earlier.get(row[0]) ?? row, row]] : []));
  if (!event || event.exponent === 1) pairs.push([before, after]);
  const nearby = coarse.last && !event ? differencesNearby(coarse.last, last) : [];
  const gaps = after.slice(1).map((value, i) => Math.max(Math.abs(value - before[i + 1]), nearby[i] ?? 0));
  const allowed = pairs.length > 0 && model.reports.size > 0 ? allowedIn(fine, last, tolerance, gaps) : [];
  return [...model.reports.keys()].map((name, i) => ({
    of: "report",
    name,
    final: gaps[i],
    largest: pairs.reduce((most, [a, b]) => Math.max(most, Math.abs(a[i + 1] - b[i + 1])), nearby[i] ?? 0),
    allowed: allowed[i] ?? 0,
    values: [before[i + 1], after[i + 1]],
  }));
}

/**
 * Of a finer run from the one before it. At a singularity, only its time and what came before it count. Fields
 * differ by their largest gap if `pointwise`, and else by its root mean square.
 */
export function differencesOf(coarse: Log, fine: Log, tolerance: number, pointwise: boolean): Difference[] {
  const { last, event, model } = fine;
  const isOpen = model.time?.end === Number.POSITIVE_INFINITY;
  const ends = [coarse, fine].map(({ status }) => (status === "steady" && !isOpen ? "finished" : status));
  if (!last || !coarse.last || ends[0] !== ends[1])
    return [{ of: "outcome", name: "the outcome", final: 1, largest: 1, allowed: 0 }];
  const reports = reportDifferences(coarse, fine, last, tolerance);
  if (event && coarse.event) {
    const final = Math.abs(event.time - coarse.event.time);
    return [
      ...reports,
      { of: "event", name: "the time of the event", final, largest: final, allowed: tolerance * event.time },
    ];
  }
  const fields = wantsField(model) || model.reports.size === 0;
  return [...reports, ...(fields ? fieldDifferences(coarse.last, last, fine, tolerance, pointwise) : [])];
}
