import { shown } from "../errors.js";
import { highest, summits } from "../fem/peaks.js";
import type { LagrangeSpace } from "../fem/space.js";
import type { Summit } from "../fem/summits.js";
import { measuresOf } from "../mesh/measures.js";
import { facetVertices } from "../mesh/select.js";
import { unknownNames } from "../problem/model.js";
import type { Arrival } from "../time/events/watch.js";
import { blockOf } from "./discretisation.js";
import { lagrangeSpaceOf } from "./lookout.js";
import { extentOf } from "./meshing.js";
import type { Prepared } from "./prepare.js";
import type { Event } from "./result.js";

type Point = readonly number[];

const distance = (a: Point, b: Point): number => Math.hypot(...a.map((x, i) => x - b[i]));

export const placeOf = (point: Point): string =>
  point.length === 1 ? `x = ${shown(point[0])}` : `(${point.map(shown).join(", ")})`;

/** A spike that the mesh does not resolve has ripples, one in each cell. Each has higher ground close by. */
function withoutRipples(
  { geometry, nodes }: LagrangeSpace,
  heights: Float64Array,
  all: readonly Summit[],
): Summit[] {
  const measures = measuresOf(geometry.mesh);
  const { dimension } = geometry.mesh;
  return all.filter(({ point, value }) => {
    const cell = geometry.locate(point[0], point[1])?.cell ?? 0;
    const reach = dimension === 1 ? 1.5 * measures[cell] : 2.5 * Math.sqrt(measures[cell]);
    const margin = 1e-12 * Math.abs(value);
    return heights.every(
      (height, i) =>
        height <= value + margin ||
        distance(point, [...nodes.subarray(dimension * i, dimension * (i + 1))]) > reach,
    );
  });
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
  const points: Point[] = [];
  for (const { target, floor } of reached) {
    const { part, side } = target;
    const values = blockOf(space, u, part);
    const earlier = [...points];
    for (const summit of withoutRipples(
      space,
      values.map((value) => side * value),
      summits(space, values, side, floor),
    )) {
      const point = tidied(space, summit, (vertex) => side * values[vertex] >= floor);
      if (earlier.some((other) => distance(other, point) <= Math.max(summit.spread, 1e-6 * extent))) continue;
      points.push(point);
      if (summit.spread < 0.25 * extent) continue;
      warn(
        `Within the tolerance, ${names[part]} reaches the level on a whole set, about ${+summit.spread.toPrecision(2)} across. The point ${placeOf(point)} stands for it.`,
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
