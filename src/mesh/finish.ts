import type { Segment } from "./boundary.js";
import type { Draft } from "./draft.js";
import type { Facet, Mesh } from "./mesh.js";
import { MAX_CELLS, tooManyCells } from "./size.js";
import { next, previous, type Triangulation, triangleOf } from "./triangulation.js";

/**
 * The triangles inside the domain, numbered breadth first so that neighbours are close in memory. Parts of
 * the domain that touch in a point get a vertex each there, since no heat passes through a point.
 */
export function finish({ mesh, segments }: Draft, zoneNames: Mesh["zoneNames"]): Mesh {
  const { order, cellOf } = breadthFirst(mesh);
  if (order.length > MAX_CELLS) throw tooManyCells("size", order.length);
  const { xy, origin, twin, segment, zone } = mesh;
  const inside = (e: number) => zone[triangleOf(e)] >= 0;
  const slot = (e: number) => 3 * cellOf[triangleOf(e)] + (e % 3);
  const cells = new Int32Array(3 * order.length).fill(-1);
  const zones = new Int32Array(order.length);
  const points = new Float64Array(2 * (mesh.vertices + segments.length));
  const facets: Facet[] = [];
  const onOutline = new Uint8Array(mesh.vertices);
  for (const { a, b } of segments) onOutline[a] = onOutline[b] = 1;
  /** Of the vertices that are not on the outline. */
  const numbers = new Int32Array(mesh.vertices).fill(-1);
  let vertices = 0;

  const addVertex = (e: number) => {
    const v = origin[e];
    points[2 * vertices] = xy[2 * v];
    points[2 * vertices + 1] = xy[2 * v + 1];
    if (onOutline[v]) {
      for (let f = e; inside(f) && cells[slot(f)] < 0; f = mesh.turn(f)) cells[slot(f)] = vertices;
      for (let f = next(twin[e]); inside(f) && cells[slot(f)] < 0; f = next(twin[f]))
        cells[slot(f)] = vertices;
    } else numbers[v] = vertices;
    return vertices++;
  };
  const addCell = (cell: number, t: number) => {
    zones[cell] = zone[t];
    for (let i = 0; i < 3; i++) {
      const e = 3 * t + i;
      const known = Math.max(cells[3 * cell + i], numbers[origin[e]]);
      cells[3 * cell + i] = known < 0 ? addVertex(e) : known;
      if (!onOutline[origin[e]] || segment[e] < 0) continue;
      const neighbour = cellOf[triangleOf(twin[e])];
      if (neighbour < 0 || neighbour > cell)
        facets.push(facetOf(segments[segment[e]], origin[e], cell, previous(e) % 3, neighbour));
    }
  };
  for (let cell = 0; cell < order.length; cell++) addCell(cell, order[cell]);
  return { dimension: 2, points: points.slice(0, 2 * vertices), cells, zones, zoneNames, facets };
}

/** The triangle of each cell, and the cell of each triangle or -1. */
function breadthFirst({ triangles, twin, zone }: Triangulation): { order: Int32Array; cellOf: Int32Array } {
  const cellOf = new Int32Array(triangles).fill(-1);
  const order = new Int32Array(triangles);
  let count = 0;
  for (let seed = 0, done = 0; seed < triangles; seed++) {
    if (zone[seed] < 0 || cellOf[seed] >= 0) continue;
    cellOf[seed] = count;
    order[count++] = seed;
    for (; done < count; done++) {
      for (let e = 3 * order[done]; e < 3 * order[done] + 3; e++) {
        const t = triangleOf(twin[e]);
        if (cellOf[t] >= 0 || zone[t] < 0) continue;
        cellOf[t] = count;
        order[count++] = t;
      }
    }
  }
  return { order: order.subarray(0, count), cellOf };
}

function facetOf(segment: Segment, start: number, cell: number, side: number, neighbour: number): Facet {
  const { a, curve, from, to, straight, edge } = segment;
  if (straight) return { cell, side, neighbour, names: edge.names };
  const arc = start === a ? { curve, from, to } : { curve, from: to, to: from };
  return { cell, side, neighbour, names: edge.names, arc };
}
