// How far two runs of the same problem agree.

import { dependsOn } from "../../formula/expression.js";
import { excessOf } from "../../linalg/anderson.js";
import { addScaled } from "../../linalg/vector.js";
import { measuresOf } from "../../mesh/measures.js";
import { stateNames } from "../../problem/calculus.js";
import { hasExact, unknownNames } from "../../problem/model.js";
import { Extent } from "../../time/run.js";
import { splitByPart } from "../../time/system.js";
import { type Log, reporterOf } from "../log.js";
import { lagrangeSpaceOf } from "../lookout.js";
import { type Snapshot, systemOf } from "../prepare.js";
import { carried } from "./follower.js";

export interface Agreement {
  /** The largest difference over the one that the tolerance allows, and what it is in. */
  readonly excess: number;
  readonly worst: string;
  /** The differences of the reports at the end, and of the time of an event. */
  readonly reports?: Record<string, number>;
  readonly time?: number;
}

/** The error that the tolerance allows in each report, given the size of each quantity over the domain and the run. */
function allowedIn({ model, landmarks, rows, vanishing }: Log, last: Snapshot, tolerance: number): number[] {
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
  for (const { on } of [...landmarks, last]) on.discretisation.system.free();
  return leeway.map((own, i) => Math.max(own, tolerance * Math.abs(rows[rows.length - 1][i + 1])));
}

/** The root mean square of the difference of two fields, over that which is allowed. */
function fieldExcess(
  before: Snapshot,
  last: Snapshot,
  { model, landmarks, vanishing }: Log,
  tolerance: number,
): number {
  const { dofs, width, geometry } = lagrangeSpaceOf(last.on);
  const measures = measuresOf(geometry.mesh);
  const whole = measures.reduce((a, b) => a + b);
  const differences = splitByPart(systemOf(last.on), addScaled(carried(before, last.on), -1, last.u));
  const sizes = differences.map((difference) =>
    Math.sqrt(
      dofs.reduce(
        (sum, dof, i) => sum + (difference[dof] ** 2 * measures[Math.floor(i / width)]) / (width * whole),
        0,
      ),
    ),
  );
  const allowed = differences.map((_, part) =>
    [...landmarks, last]
      .reduce((extent, { u, on }) => extent.include(splitByPart(systemOf(on), u)[part]), new Extent())
      .allowed(tolerance),
  );
  return excessOf(
    sizes.map((size, part) => (vanishing.includes(model.equations[part].unknown) ? 0 : size)),
    allowed,
  );
}

/** Of a finer run with the one before it. At a singularity, only its time and what came before it count. */
export function agreementOf(coarse: Log, fine: Log, tolerance: number): Agreement {
  const { last, event, model, rows } = fine;
  const isOpen = model.time?.end === Number.POSITIVE_INFINITY;
  const ends = [coarse, fine].map(({ status }) => (status === "steady" && !isOpen ? "finished" : status));
  if (!last || !coarse.last || ends[0] !== ends[1])
    return { excess: Number.POSITIVE_INFINITY, worst: "the outcome" };
  const names = [...model.reports.keys()];
  const between = (a: readonly number[], b: readonly number[]): number[] =>
    names.map((_, i) => Math.abs(a[i + 1] - b[i + 1]));
  const final = between(rows[rows.length - 1], coarse.rows[coarse.rows.length - 1]);
  const time = event && coarse.event && Math.abs(event.time - coarse.event.time);
  const singular = event !== undefined && event.exponent !== 1;
  const earlier = new Map(coarse.rows.map((row) => [row[0], row]));
  const differences = [
    ...rows
      .slice(0, -1)
      .flatMap((row) =>
        row[0] > 0 && earlier.has(row[0]) ? [between(row, earlier.get(row[0]) ?? row)] : [],
      ),
    ...(singular ? [] : [final]),
  ];
  const allowed = differences.length > 0 && names.length > 0 ? allowedIn(fine, last, tolerance) : [];
  const all = [
    ...allowed.map((own, i) => ({
      worst: names[i],
      excess: excessOf([differences.reduce((most, row) => Math.max(most, row[i]), 0)], [own]),
    })),
    event && time !== undefined
      ? { worst: "the time of the event", excess: time / (tolerance * event.time) }
      : {
          worst: "the field",
          excess: names.length === 0 || hasExact(model) ? fieldExcess(coarse.last, last, fine, tolerance) : 0,
        },
  ];
  return {
    ...all.reduce((a, b) => (b.excess > a.excess ? b : a)),
    reports: Object.fromEntries(names.map((name, i) => [name, final[i]])),
    time,
  };
}

export const scaledAgreement = (
  { excess, worst, reports = {}, time }: Agreement,
  factor: number,
): Agreement => ({
  excess: factor * excess,
  worst,
  reports: Object.fromEntries(
    Object.entries(reports).map(([name, difference]) => [name, factor * difference]),
  ),
  time: time && factor * time,
});
