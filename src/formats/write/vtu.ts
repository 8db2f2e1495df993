// A mesh as a VTK grid: its cells, then its named facets as cells of one dimension less.
import type { Mesh } from "../../mesh/mesh.js";
import { dataArray, gridLines, vtkFile } from "../vtu.js";
import { nodesOf } from "./nodes.js";
import { labelsOf, memberTags } from "./tags.js";

/** By order, then by dimension. */
const TYPES = { 1: [1, 3, 5], 2: [1, 21, 22] };

/** The cell fields `region` and `boundary` hold tags. Each name is a field of the rows [tag, dimension] it covers. */
export function writeMeshVtu(mesh: Mesh): string {
  const { dimension, zones, facets } = mesh;
  const nodes = nodesOf(mesh);
  const regions = labelsOf(mesh, "region");
  const boundaries = labelsOf(mesh, "boundary").filter(({ tag }) => tag > 0);
  const sides = boundaries.flatMap(({ tag, members }) => members.map((i) => ({ tag, facet: facets[i] })));
  const count = zones.length + sides.length;
  const [region, boundary, ends] = [0, 1, 2].map(() => new Int32Array(count));
  region.set(memberTags(regions));
  boundary.set(
    sides.map(({ tag }) => tag),
    zones.length,
  );
  const cells: number[] = [];
  for (let i = 0; i < count; i++) {
    ends[i] = cells.push(
      ...(i < zones.length ? nodes.ofCell(i) : nodes.ofFacet(sides[i - zones.length].facet)),
    );
  }
  const type = TYPES[nodes.order];
  const types = new Uint8Array(count).fill(type[dimension]).fill(type[dimension - 1], zones.length);

  const rows = new Map<string, number[]>();
  [regions, boundaries].forEach((labels, lower) => {
    for (const { tag, names } of labels) {
      for (const name of names) rows.set(name, [...(rows.get(name) ?? []), tag, dimension - lower]);
    }
  });
  const fields = Array.from(rows, ([name, row]) =>
    dataArray(name, Int32Array.from(row), ` NumberOfTuples="${row.length}"`),
  );
  return vtkFile("UnstructuredGrid", [
    ...(fields.length > 0 ? ["<FieldData>", ...fields, "</FieldData>"] : []),
    ...gridLines({ points: nodes.points, cells: Int32Array.from(cells), ends, types }, [
      '<CellData Scalars="region">',
      dataArray("region", region),
      dataArray("boundary", boundary),
      "</CellData>",
    ]),
  ]);
}
