import { planarGraph } from "../geometry/graph.js";
import { normaliseShapes, type Shape } from "../geometry/shape.js";
import { type Split, splitBoundary } from "../geometry/splits.js";
import { loneMesh, outlined, placedMesh } from "./given.js";
import type { Grading } from "./grading.js";
import { intervalMesh } from "./interval.js";
import type { Mesh } from "./mesh.js";
import { checkSize, type Foresee, meshError, type Size } from "./size.js";
import { structuredMesh } from "./structured.js";
import { unstructuredMesh } from "./unstructured.js";

export interface MeshOptions {
  /** The edge length. Curved outlines and small features get shorter edges where they need them. */
  readonly size?: Size;
  /** Equal cells on intervals, or a grid of nx by ny squares, cut by parallel diagonals, on rectangles. */
  readonly cells?: number | readonly [number, number];
  /** The boundary gets a vertex wherever one of these conditions changes; not so with `cells`. */
  readonly splits?: readonly Split[];
  /** Smaller triangles towards reentrant corners; not so with `cells`. */
  readonly grading?: Grading;
  readonly foresee?: Foresee;
}

/** Meshes the domain that is left when the shapes are painted over each other in order. A lone mesh is kept, unless it is to have another size or grading. */
export function generateMesh(shapes: readonly Shape[], options: MeshOptions = {}): Mesh {
  const { size, cells, splits = [], grading, foresee } = options;
  const given = loneMesh(shapes);
  if (given && cells !== undefined) {
    throw meshError(
      "cells",
      "the domain is a mesh, which has its own cells",
      "Leave cells out, or give mesh.size to mesh it anew.",
    );
  }
  const asGiven = given && size === undefined && !grading;
  const domain = normaliseShapes(asGiven ? shapes : shapes.map(outlined));
  if (asGiven) return placedMesh(given);
  if (typeof size === "number") checkSize(size);
  const counts = cells === undefined ? undefined : [cells].flat();
  if (counts && size !== undefined)
    throw meshError("cells", "both size and cells are given", "Keep one of them.");
  if (counts?.some((n) => !Number.isInteger(n) || n < 1)) {
    throw meshError("cells", `cells are counted in positive whole numbers, not as ${counts.join(" by ")}`);
  }

  if (domain.every((shape) => shape.kind === "interval")) {
    if (counts && counts.length > 1)
      throw meshError("cells", "an interval takes one number of cells, not two");
    return intervalMesh(domain, size, counts?.[0]);
  }
  if (!counts)
    return unstructuredMesh(splitBoundary(planarGraph(domain), splits), size, grading, { foresee });
  if (domain.every((shape) => shape.kind === "rectangle"))
    return structuredMesh(domain, counts[0], counts[1] ?? counts[0], foresee);
  const { kind } = domain.filter((shape) => shape.kind !== "rectangle")[0];
  throw meshError(
    "cells",
    `cells need a domain of intervals or rectangles, but this one has ${kind === "ellipse" ? "an" : "a"} ${kind}`,
    "Give mesh.size instead.",
  );
}
