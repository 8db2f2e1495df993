import { extent, rounding } from "../geometry/box.js";
import type { PlanarGraph } from "../geometry/graph.js";
import { divideBoundary } from "./boundary.js";
import { Draft } from "./draft.js";
import { advanceFront } from "./front.js";
import { type Grading, gradedSize } from "./grading.js";
import { Lattice } from "./lattice.js";
import type { Facet, Mesh } from "./mesh.js";
import { enforceQuality } from "./quality.js";
import { MAX_CELLS, type Size, sizeFunction, tooManyCells, UNIT_AREA } from "./size.js";
import { smooth } from "./smooth.js";
import { surveySize } from "./survey.js";
import { next, previous, triangleOf } from "./triangulation.js";

const DEFAULT_TRIANGLES = 1100;
const LATTICE_TRIANGLES = 50_000;

/** A Delaunay mesh of well-shaped triangles whose edges are about `size` long. */
export function unstructuredMesh(graph: PlanarGraph, wanted?: Size, grading?: Grading): Mesh {
  const size = scaled(wanted ?? Math.sqrt(graph.area / (DEFAULT_TRIANGLES * UNIT_AREA)), grading?.scale ?? 1);
  const { fewest, graded } =
    typeof size === "number"
      ? { fewest: graph.area / (UNIT_AREA * size * size), graded: size }
      : surveySize(graph, size);
  if (fewest > MAX_CELLS) throw tooManyCells("size", typeof size === "number" ? fewest : undefined);

  const shortest = Math.max(1e-13 * extent(graph.box), rounding(graph.box));
  const checked = sizeFunction(graded, 2, 8 * shortest, 2 * extent(graph.box));
  const sizeAt = grading ? gradedSize(checked, grading, graph) : checked;
  const boundary = divideBoundary(graph, sizeAt);
  const uniform = typeof size === "number" && !grading;
  const lattice = uniform && suitsLattice(graph, fewest) ? new Lattice(graph, boundary, size) : undefined;
  const capacity = Math.ceil(0.55 * fewest) + 2 * boundary.points.length;
  const draft = new Draft(lattice?.outline ?? boundary, sizeAt, shortest, capacity);
  lattice?.layInto(draft);
  advanceFront(draft);
  smooth(draft.mesh, 4);
  if (enforceQuality(draft)) {
    smooth(draft.mesh, 3);
    enforceQuality(draft);
  }
  return finish(draft, graph.zoneNames);
}

/** A lattice pays for a large mesh that fills a fair share of its box. */
function suitsLattice({ box: [x0, y0, x1, y1], area }: PlanarGraph, triangles: number): boolean {
  return triangles > LATTICE_TRIANGLES && 10 * area > (x1 - x0) * (y1 - y0);
}

function scaled(size: Size, factor: number): Size {
  return typeof size === "number" ? factor * size : (x, y) => factor * size(x, y);
}

/**
 * The triangles inside the domain, numbered breadth first so that neighbours are close in memory. Parts of
 * the domain that touch in a point get a vertex each there, since no heat passes through a point.
 */
function finish({ mesh, segments }: Draft, zoneNames: Mesh["zoneNames"]): Mesh {
  const { xy, origin, twin, segment, zone } = mesh;
  const inside = (e: number) => zone[triangleOf(e)] >= 0;
  const cellOf = new Int32Array(mesh.triangles).fill(-1);
  const order = new Int32Array(mesh.triangles);
  let count = 0;
  for (let seed = 0, done = 0; seed < mesh.triangles; seed++) {
    if (zone[seed] < 0 || cellOf[seed] >= 0) continue;
    cellOf[seed] = count;
    order[count++] = seed;
    for (; done < count; done++) {
      for (let e = 3 * order[done]; e < 3 * order[done] + 3; e++) {
        const t = triangleOf(twin[e]);
        if (zone[t] < 0 || cellOf[t] >= 0) continue;
        cellOf[t] = count;
        order[count++] = t;
      }
    }
  }
  if (count > MAX_CELLS) throw tooManyCells("size", count);

  const cells = new Int32Array(3 * count).fill(-1);
  const zones = new Int32Array(count);
  const points = new Float64Array(2 * (mesh.vertices + segments.length));
  const facets: Facet[] = [];
  const slot = (e: number) => 3 * cellOf[triangleOf(e)] + (e % 3);
  let vertices = 0;
  for (let cell = 0; cell < count; cell++) {
    zones[cell] = zone[order[cell]];
    for (let e = 3 * order[cell]; e < 3 * order[cell] + 3; e++) {
      if (cells[slot(e)] < 0) {
        points[2 * vertices] = xy[2 * origin[e]];
        points[2 * vertices + 1] = xy[2 * origin[e] + 1];
        for (let f = e; inside(f) && cells[slot(f)] < 0; f = mesh.turn(f)) cells[slot(f)] = vertices;
        for (let f = next(twin[e]); inside(f) && cells[slot(f)] < 0; f = next(twin[f]))
          cells[slot(f)] = vertices;
        vertices++;
      }
      if (segment[e] < 0) continue;
      const neighbour = cellOf[triangleOf(twin[e])];
      if (neighbour >= 0 && neighbour < cell) continue;
      const { a, curve, from, to, straight, edge } = segments[segment[e]];
      const [side, { names }] = [previous(e) % 3, edge];
      const arc = origin[e] === a ? { curve, from, to } : { curve, from: to, to: from };
      facets.push(straight ? { cell, side, neighbour, names } : { cell, side, neighbour, names, arc });
    }
  }
  return { dimension: 2, points: points.slice(0, 2 * vertices), cells, zones, zoneNames, facets };
}
