// FreeFEM's format: vertices, triangles and edges, each with one label. Edges are straight.
import { InputError } from "../../errors.js";
import type { Mesh } from "../../mesh/mesh.js";
import { facetVertices } from "../../mesh/select.js";
import { encodeLines } from "./lines.js";
import { labelsOf, memberTags } from "./tags.js";

export function writeFreefem(mesh: Mesh): Uint8Array {
  if (mesh.dimension === 1) {
    throw new InputError("FreeFEM's format holds triangles, but this mesh has intervals", {
      hint: "Write it for Gmsh, or as .vtu.",
    });
  }
  return encodeLines(linesOf(mesh));
}

/** Kind, label and names, for each label in use. */
export function freefemLabels(mesh: Mesh): [kind: string, tag: number, names: readonly string[]][] {
  return (["region", "boundary"] as const).flatMap((kind) =>
    labelsOf(mesh, kind).map(({ tag, names }): [string, number, readonly string[]] => [kind, tag, names]),
  );
}

function* linesOf(mesh: Mesh): Generator<string> {
  const { points, cells, facets } = mesh;
  const regions = memberTags(labelsOf(mesh, "region"));
  const boundaries = memberTags(labelsOf(mesh, "boundary"));
  const edges = facets
    .map((facet, i) => ({
      ends: facetVertices(mesh, facet),
      label: boundaries[i],
      outer: facet.neighbour < 0,
    }))
    .filter(({ label, outer }) => outer || label > 0);
  const marks = new Int32Array(points.length / 2);
  for (const { ends, label } of edges) for (const end of ends) marks[end] ||= label;
  yield `${marks.length} ${regions.length} ${edges.length}`;
  for (const [i, mark] of marks.entries()) yield `${points[2 * i]} ${points[2 * i + 1]} ${mark}`;
  for (const [i, region] of regions.entries()) {
    yield `${cells[3 * i] + 1} ${cells[3 * i + 1] + 1} ${cells[3 * i + 2] + 1} ${region}`;
  }
  for (const { ends, label } of edges) yield `${ends[0] + 1} ${ends[1] + 1} ${label}`;
  // FreeFEM stops reading here.
  for (const [kind, tag, names] of freefemLabels(mesh)) yield `# ${kind} ${tag} ${JSON.stringify(names)}`;
}
