import { extent, rounding } from "../geometry/box.js";
import type { PlanarGraph } from "../geometry/graph.js";
import { divideBoundary } from "./boundary.js";
import { Draft } from "./draft.js";
import { finish } from "./finish.js";
import { advanceFront } from "./front.js";
import { type Grading, gradedSize } from "./grading.js";
import { Lattice } from "./lattice.js";
import type { Mesh } from "./mesh.js";
import { enforceQuality } from "./quality.js";
import {
  type Economy,
  GRADING,
  MAX_CELLS,
  type Size,
  sizeFunction,
  tooManyCells,
  UNIT_AREA,
} from "./size.js";
import { smooth } from "./smooth.js";
import { surveySize } from "./survey.js";

const DEFAULT_TRIANGLES = 1100;
const LATTICE_TRIANGLES = 50_000;

/** A Delaunay mesh of well-shaped triangles whose edges are about `size` long. */
export function unstructuredMesh(
  graph: PlanarGraph,
  wanted?: Size,
  grading?: Grading,
  { growth = GRADING, most, foresee }: Economy = {},
): Mesh {
  const size = scaled(wanted ?? Math.sqrt(graph.area / (DEFAULT_TRIANGLES * UNIT_AREA)), grading?.scale ?? 1);
  const { fewest, graded } =
    typeof size === "number"
      ? { fewest: graph.area / (UNIT_AREA * size * size), graded: size }
      : surveySize(graph, size);
  if (fewest > MAX_CELLS) throw tooManyCells("size", typeof size === "number" ? fewest : undefined);
  foresee?.(fewest);

  const shortest = Math.max(1e-13 * extent(graph.box), rounding(graph.box));
  const checked = sizeFunction(graded, 2, 8 * shortest, 2 * extent(graph.box));
  const sizeAt = grading ? gradedSize(checked, grading, graph) : checked;
  const boundary = divideBoundary(graph, sizeAt, growth);
  const uniform = typeof size === "number" && !grading;
  const lattice = uniform && suitsLattice(graph, fewest) ? new Lattice(graph, boundary, size) : undefined;
  const capacity = Math.ceil(0.55 * fewest) + 2 * boundary.points.length;
  const draft = new Draft(lattice?.outline ?? boundary, sizeAt, shortest, capacity, growth);
  lattice?.layInto(draft);
  advanceFront(draft);
  smooth(draft.mesh, 4);
  if (enforceQuality(draft, most)) {
    smooth(draft.mesh, 3);
    enforceQuality(draft, most);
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
