import { distance } from "../geometry/arc.js";
import type { Point } from "../geometry/curve.js";
import { measureArc } from "../geometry/measure.js";
import { Partition } from "../geometry/partition.js";
import type { Facet, Mesh } from "./mesh.js";
import { boundaryNames, facetsNamed, facetVertices } from "./select.js";
import { quality } from "./triangle.js";

/** In 1D, `triangles` counts intervals, areas are lengths, a boundary measures its number of points. */
export interface MeshSummary {
  readonly vertices: number;
  readonly triangles: number;
  /** Bounded by the true curves. */
  readonly area: number;
  readonly holes: number;
  /** The smallest angle between the chords of a triangle, in degrees; 180 in 1D. */
  readonly minAngle: number;
  /** The area of each named region. */
  readonly regions: Record<string, number>;
  /** The length of what each boundary name selects. */
  readonly boundaries: Record<string, number>;
}

export function summariseMesh(mesh: Mesh): MeshSummary {
  const areas = zoneAreas(mesh);
  const regions = new Map<string, number>();
  mesh.zoneNames.forEach((names, zone) => {
    for (const name of names) regions.set(name, (regions.get(name) ?? 0) + areas[zone]);
  });
  return {
    vertices: mesh.points.length / mesh.dimension,
    triangles: mesh.zones.length,
    area: areas.reduce((sum, area) => sum + area, 0),
    holes: mesh.dimension === 1 ? 0 : countHoles(mesh),
    minAngle: mesh.dimension === 1 ? 180 : smallestAngle(mesh),
    regions: Object.fromEntries(regions),
    boundaries: boundaryLengths(mesh),
  };
}

/** A name selects its facets on the boundary, or else those inside. */
function boundaryLengths(mesh: Mesh): Record<string, number> {
  const [outer, inner] = [new Map<string, number>(), new Map<string, number>()];
  for (const facet of mesh.facets) {
    if (facet.names.length === 0) continue;
    const [sums, length] = [facet.neighbour < 0 ? outer : inner, facetLength(mesh, facet)];
    for (const name of facet.names) sums.set(name, (sums.get(name) ?? 0) + length);
  }
  return Object.fromEntries(
    boundaryNames(mesh).map((name) => [name, outer.get(name) ?? inner.get(name) ?? 0]),
  );
}

function vertexAt({ points }: Mesh, v: number): Point {
  return [points[2 * v], points[2 * v + 1]];
}

function facetLength(mesh: Mesh, facet: Facet): number {
  if (mesh.dimension === 1) return 1;
  if (facet.arc) return measureArc(facet.arc).length;
  const [a, b] = facetVertices(mesh, facet);
  return distance(vertexAt(mesh, a), vertexAt(mesh, b));
}

/** By the divergence theorem, from the facets round each zone. */
function zoneAreas(mesh: Mesh): Float64Array {
  const { dimension, points, zones } = mesh;
  const areas = new Float64Array(mesh.zoneNames.length);
  const origins: (Point | undefined)[] = [];
  const add = (zone: number, facet: Facet, sign: number) => {
    const [a, b] = facetVertices(mesh, facet);
    if (dimension === 1) {
      areas[zone] += sign * (facet.side === 0 ? points[a] : -points[a]);
      return;
    }
    origins[zone] ??= vertexAt(mesh, a);
    const [x, y] = origins[zone];
    const twice =
      (points[2 * a] - x) * (points[2 * b + 1] - y) - (points[2 * a + 1] - y) * (points[2 * b] - x);
    areas[zone] += sign * (twice / 2 + (facet.arc ? measureArc(facet.arc).area : 0));
  };
  for (const facet of mesh.facets) {
    add(zones[facet.cell], facet, 1);
    if (facet.neighbour >= 0) add(zones[facet.neighbour], facet, -1);
  }
  return areas;
}

/** By Euler's formula for the closed domain, in which boundary vertices at the same place are one. */
function countHoles(mesh: Mesh): number {
  const { cells } = mesh;
  const count = mesh.points.length / 2;
  const pieces = new Partition(count);
  for (let i = 0; i < cells.length; i += 3) {
    pieces.join(cells[i], cells[i + 1]);
    pieces.join(cells[i], cells[i + 2]);
  }
  const outer = facetsNamed(mesh, "all");
  const rim = new Set(outer.map((facet) => facetVertices(mesh, facet)[0]));
  const places = new Map<string, number>();
  for (const v of rim) {
    const place = String(vertexAt(mesh, v));
    pieces.join(v, places.get(place) ?? v);
    places.set(place, v);
  }
  let components = 0;
  for (let v = 0; v < count; v++) if (pieces.find(v) === v) components++;
  const vertices = count - rim.size + places.size;
  const edges = (cells.length + outer.length) / 2;
  return components - vertices + edges - cells.length / 3;
}

function smallestAngle({ points, cells }: Mesh): number {
  let least = 1;
  for (let i = 0; i < cells.length; i += 3)
    least = Math.min(least, quality(points, cells[i], cells[i + 1], cells[i + 2]));
  return (Math.asin(Math.sqrt(Math.max(least, 0))) * 180) / Math.PI;
}
