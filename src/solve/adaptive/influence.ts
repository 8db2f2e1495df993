// How much an error in a cell matters to the result. By Galerkin orthogonality, it shows at a distance only in
// proportion to the error with which that cell would approximate the result's own Green's function.
import { cornersOf } from "../../mesh/corners.js";
import { measuresOf } from "../../mesh/measures.js";
import type { Facet, Mesh } from "../../mesh/mesh.js";
import { facetVertices } from "../../mesh/select.js";
import { hasExact, type Model } from "../../problem/model.js";
import { applyConditions } from "../meshing.js";

type Point = readonly number[];

/** The error that is allowed where only its square counts. */
export const rootOf = (threshold: number): number => Math.sqrt(threshold) / 3;

/** The points at which the result reads the solution; undefined if it may read it anywhere. */
function probesOf(model: Model): Point[] | undefined {
  const { quantities, reports, until } = model;
  const points: Point[] = [];
  for (const quantity of quantities.values()) {
    if (quantity.kind === "integral") continue;
    if (quantity.kind !== "point") return undefined;
    const point = quantity.at.flatMap((e) => (e.kind === "number" ? [e.value] : []));
    if (point.length < quantity.at.length) return undefined;
    points.push(point);
  }
  return hasExact(model) || (reports.size === 0 && until.length === 0) ? undefined : points;
}

/** Corners, junctions of regions, and changes of a condition: every Green's function may be singular there. */
function singularPoints(model: Model, mesh: Mesh): Point[] {
  const kinds = new Map<Facet, string>(mesh.facets.map((facet) => [facet, ""]));
  applyConditions(model, mesh).forEach(({ facets }, i) => {
    for (const facet of facets) kinds.set(facet, `${kinds.get(facet)} ${i}`);
  });
  const meeting = new Map<number, string[]>();
  for (const [facet, kind] of kinds)
    for (const vertex of facetVertices(mesh, facet))
      meeting.set(vertex, [...(meeting.get(vertex) ?? []), kind]);
  const changes = [...meeting].filter(([, own]) => own.length !== 2 || own[0] !== own[1]);
  return [
    ...changes.map(([vertex]) => [mesh.points[2 * vertex], mesh.points[2 * vertex + 1]]),
    ...cornersOf(mesh, new Map(mesh.facets.map((facet) => [facet, 0])))
      .filter(({ angle }) => angle > 1.6)
      .map(({ point }) => point),
  ];
}

/** Whether each cell is in one of the first three rows along the boundary. */
function boundaryLayer(mesh: Mesh): boolean[] {
  const { cells, zones, facets } = mesh;
  const reached = new Set(facets.flatMap((facet) => (facet.neighbour < 0 ? facetVertices(mesh, facet) : [])));
  let inside: boolean[] = [];
  for (let row = 0; row < 3; row++) {
    inside = Array.from(zones, (_, cell) => [0, 1, 2].some((i) => reached.has(cells[3 * cell + i])));
    cells.forEach((vertex, slot) => {
      if (inside[Math.floor(slot / 3)]) reached.add(vertex);
    });
  }
  return inside;
}

/** For each cell, the relative error that it may have: as it is, and if the result turns out to be read there. */
export type Allowance = (mesh: Mesh) => { usual: Float64Array; watched: Float64Array };

/** `typical` is the measure of a cell of the coarsest mesh. */
export function allowanceOf(model: Model, base: Mesh, typical: number, threshold: number): Allowance {
  const probes = base.dimension === 2 ? probesOf(model) : undefined;
  const singular = probes ? singularPoints(model, base) : [];
  const root = rootOf(threshold);
  return (mesh) => {
    const { points, cells, dimension } = mesh;
    const measures = measuresOf(mesh);
    // A small cell counts as h^(2/3), which is the error of the Green's function at a reentrant corner.
    const weights = measures.map((measure) => Math.min(1, measure / typical) ** (2 / 3 / dimension));
    const watched = weights.map((weight) => threshold / weight);
    if (!probes) return { usual: watched, watched };
    const inLayer = boundaryLayer(mesh);
    const usual = weights.map((weight, cell) => {
      const corners = [0, 1, 2].map((i) => cells[3 * cell + i]);
      const [x, y] = [0, 1].map((axis) =>
        corners.reduce((sum, vertex) => sum + points[2 * vertex + axis] / 3, 0),
      );
      const isNear = (point: Point): boolean =>
        (point[0] - x) ** 2 + (point[1] - y) ** 2 <= 2 * measures[cell];
      if (probes.some(isNear)) return Math.max(threshold, 1e-3 * watched[cell]);
      if (singular.some(isNear)) return Math.max(watched[cell], root);
      // Along a smooth boundary the Green's function is smooth, so a thin layer there hardly matters.
      return root / weight ** (inLayer[cell] ? 3 : 1);
    });
    return { usual, watched };
  };
}
