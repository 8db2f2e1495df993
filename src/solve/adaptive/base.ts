import { ComputationError, InputError } from "../../errors.js";
import { levelsOf } from "../../formula/structure.js";
import { inZone } from "../../formula/symbols.js";
import { line } from "../../geometry/arc.js";
import { type PlanarGraph, planarGraph } from "../../geometry/graph.js";
import { normaliseShapes, type Shape } from "../../geometry/shape.js";
import { splitBoundary, splitEdges } from "../../geometry/splits.js";
import { adaptiveMesh } from "../../mesh/adaptive.js";
import { outlined } from "../../mesh/given.js";
import { intervalMesh } from "../../mesh/interval.js";
import { measuresOf } from "../../mesh/measures.js";
import type { Mesh } from "../../mesh/mesh.js";
import { UNIT_AREA } from "../../mesh/size.js";
import { unstructuredMesh } from "../../mesh/unstructured.js";
import { wholeFlux } from "../../problem/equation.js";
import { givenMesh, type Model } from "../../problem/model.js";
import { meshOf } from "../meshing.js";
import { breaksAlong, creasesOf, edgeData, innerData } from "./creases.js";

/** By dimension, the usual number of cells of the coarsest mesh. */
export const BASE_CELLS = { 1: 12, 2: 70 };
/** Elements of high order bear a size that grows this fast away from small features. */
const GROWTH = 0.8;
/** The most triangles that narrow gaps between creases may cost. */
const MAX_ADDED = 4000;

/** The coarsest mesh from which to adapt, with so many times the usual number of cells. It follows the jumps and kinks of the data. */
export function baseMesh(model: Model, density = 1): Mesh {
  const { domain } = model;
  if (givenMesh(domain)) {
    const base = adaptiveMesh(meshOf(domain));
    if (density === 1) return base.mesh;
    // An even spread of the cells is bisected, so that each density gives another mesh.
    const [whole, part] = [Math.floor(Math.log2(density)), Math.log2(density) % 1];
    return base.adapt(
      Float64Array.from(base.mesh.zones, (_, cell) => 2 ** (-(whole + Number((cell * part) % 1 < part)) / 2)),
    ).mesh;
  }
  const shapes = normaliseShapes(domain.shapes.map(outlined));
  const cells = density * BASE_CELLS[domain.dimension];
  if (!shapes.every((shape) => shape.kind === "interval")) return fittedTriangles(model, shapes, cells);
  const data = innerData(model);
  const length = measuresOf(intervalMesh(shapes)).reduce((a, b) => a + b);
  const curve = line([0, 0], [1, 0]);
  return intervalMesh(shapes, length / cells, undefined, (from, to, zone) =>
    breaksAlong(
      { curve, from, to },
      data.map((e) => inZone(e, zone)),
      1,
    ),
  );
}

/** If the creases of all the data cannot be meshed, those of the conductivity are tried, and then none. */
function fittedTriangles(model: Model, shapes: readonly Shape[], cells: number): Mesh {
  const plain = planarGraph(shapes);
  const size = Math.sqrt(plain.area / (cells * UNIT_AREA));
  const splits = model.domain.selectors.flatMap(({ where }) => where ?? []);
  const meshed = (graph: PlanarGraph, most?: number): Mesh => {
    const split = splitEdges(splitBoundary(graph, splits), (edge) =>
      breaksAlong(edge, edgeData(model, graph, edge), 2).map((s) => (s - edge.from) / (edge.to - edge.from)),
    );
    return unstructuredMesh(split, size, undefined, { growth: GROWTH, most });
  };
  const data = innerData(model);
  const fluxes = model.equations.flatMap(wholeFlux).filter((e) => levelsOf(e).length > 0);
  for (const formulas of fluxes.length < data.length ? [data, fluxes] : [data]) {
    try {
      const creases = formulas.length > 0 && creasesOf(formulas, plain);
      if (creases) return meshed(planarGraph(shapes, creases), MAX_ADDED);
    } catch (error) {
      if (!(error instanceof InputError || error instanceof ComputationError)) throw error;
    }
  }
  return meshed(plain);
}
