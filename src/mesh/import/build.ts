import { Zones } from "../../geometry/zones.js";
import type { Facet, Mesh } from "../mesh.js";
import { curvesOf } from "./curves.js";
import { labelsOfLines, labelsOfMarkers } from "./names.js";
import { planeOf } from "./plane.js";
import type { RawMesh } from "./raw.js";
import { checkHanging, checkOverlaps, weld } from "./seams.js";
import { cellOf, next, Triangles } from "./triangles.js";

/** Checks and mends the cells of a file. */
export function buildMesh(raw: RawMesh): Mesh {
  if (raw.length === 0) {
    throw raw.error(
      "the mesh has no triangles or quadrilaterals",
      "Mesh the surfaces. Once there is a physical group, Gmsh saves only the surfaces that are in one.",
    );
  }
  const mesh = new Triangles(raw, planeOf(raw));
  const welded = weld(mesh);
  checkOverlaps(mesh);
  checkHanging(mesh);
  const named = raw.markers ? labelsOfMarkers(mesh, raw.markers) : labelsOfLines(mesh, welded);

  const { twins, labels } = mesh;
  const names = new Zones();
  const zoneOf: number[] = [];
  const zones = labels.slice(0, mesh.count).map((label) => {
    zoneOf[label] ??= names.of(raw.labels.names[label].toSorted());
    return zoneOf[label];
  });
  const slots = new Set(named.keys());
  twins.forEach((twin, slot) => {
    if (twin < 0 || (twin > slot && zones[cellOf(twin)] !== zones[cellOf(slot)])) slots.add(slot);
  });
  const curves = curvesOf(mesh, [...slots]);
  for (const slot of curves.keys()) if (twins[slot] > slot) slots.add(slot);
  const facets = Array.from(Int32Array.from(slots).sort(), (slot): Facet => {
    const facet = {
      cell: cellOf(slot),
      side: (slot + 2) % 3,
      neighbour: cellOf(twins[slot]),
      names: raw.labels.names[named.get(slot) ?? 0],
    };
    const curve = curves.get(slot);
    return curve ? { ...facet, arc: { curve, from: 0, to: 1 } } : facet;
  });
  return { dimension: 2, ...numbered(mesh), zones, zoneNames: names.names, facets };
}

/** One vertex for each fan of cells round a node, since no heat passes through a point. */
function numbered({ points: all, vertices, twins }: Triangles): Pick<Mesh, "points" | "cells"> {
  const cells = new Int32Array(vertices.length).fill(-1);
  const nodes: number[] = [];
  for (let slot = 0; slot < cells.length; slot++) {
    if (cells[slot] >= 0) continue;
    const vertex = nodes.push(vertices[slot]) - 1;
    for (let s = slot; s >= 0 && cells[s] < 0; s = twins[next(next(s))]) cells[s] = vertex;
    for (let s = twins[slot]; s >= 0 && cells[next(s)] < 0; s = twins[next(s)]) cells[next(s)] = vertex;
  }
  return {
    points: new Float64Array(2 * nodes.length).map((_, i) => all[2 * nodes[i >> 1] + (i & 1)]),
    cells,
  };
}
