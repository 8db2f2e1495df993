// The .node, .ele and .edge files of Triangle.
import type { RawMesh } from "../../mesh/import/raw.js";
import type { Scanner } from "./scanner.js";
import { labeller } from "./tags.js";

export function readTriangle(raw: RawMesh, nodes: Scanner, elements: Scanner, edges?: Scanner): void {
  const [count, dimension = 2, attributes = 0, marked = 0] = nodes.row(1);
  if (dimension === 3) throw nodes.solid("three coordinates for each node");
  if (dimension !== 2) throw nodes.error("this is not a .node file", "It starts like this: 4 2 0 0.");
  nodes.part = "the nodes";
  const markers: number[] = [];
  let first = 0;
  for (let i = 0, total = nodes.counted(count); i < total; i++) {
    const row = nodes.row(3 + attributes + marked);
    if (i === 0) first = row[0];
    if (row[0] !== first + i) throw nodes.error(`expected the node ${first + i}, but found ${row[0]}`);
    raw.nodes.push(row[1], row[2], 0);
    if (marked) markers.push(row[3 + attributes]);
  }
  nodes.end();

  const labelOf = labeller(raw, true);
  const [triangles, width = 3, regions = 0] = elements.row(1);
  if (width !== 3 && width !== 6) throw elements.error(`a triangle has 3 or 6 nodes, not ${width}`);
  elements.part = "the triangles";
  // The nodes of the sides come in the order of the corners opposite.
  const columns = [1, 2, 3, 6, 4, 5].slice(0, width);
  for (let left = elements.counted(triangles); left > 0; left--) {
    const row = elements.row(1 + width + regions);
    const cell = columns.map((column) => elements.node(row[column], first, count));
    // Triangle appends the regional attribute to any others.
    raw.add(3, width / 3, regions > 0 ? labelOf(2, row[width + regions]) : 0, cell);
  }
  elements.end();

  const [lines, labelled] = edges?.row(1) ?? [];
  if (!edges || !labelled) {
    if (marked) raw.markers = markers;
    return;
  }
  edges.part = "the edges";
  for (let left = edges.counted(lines); left > 0; left--) {
    const [, a, b, marker] = edges.row(4);
    raw.add(2, 1, labelOf(1, marker), [edges.node(a, first, count), edges.node(b, first, count)]);
  }
  edges.end();
}
