// The text form of the Medit format: keywords, each followed by a count and its records.
import type { RawMesh } from "../../mesh/import/raw.js";
import type { Scanner } from "./scanner.js";
import { labeller } from "./tags.js";

/** Gmsh writes cells of second order under the plain keywords too, so the length of a line tells the order. */
const CELLS = [
  { keywords: /^edges(p2)?$/, corners: 2, widths: [2, 3] },
  { keywords: /^triangles(p2)?$/, corners: 3, widths: [3, 6] },
  { keywords: /^quadrangles$|^quadrilaterals(q2)?$/, corners: 4, widths: [4, 8, 9] },
];

export function readMedit(scan: Scanner, raw: RawMesh): void {
  const first = scan.peek();
  if (!/^(MeshVersionFormatted|Dimension)$/i.test(first)) {
    throw scan.error(
      first === "MFEM" ? "MFEM's mesh format is not supported" : "this is not a Medit mesh",
      "A Medit file is text that starts with MeshVersionFormatted.",
    );
  }
  const labelOf = labeller(raw, true);
  let dimension = 0;
  while (scan.more()) {
    const keyword = scan.word();
    const key = keyword.toLowerCase();
    if (key === "end") return;
    if (!/^[a-z]/.test(key))
      throw scan.error(`expected a keyword after ${scan.part}, but found "${keyword}"`, "Check the count.");
    scan.part = keyword;
    const type = CELLS.find(({ keywords }) => keywords.test(key));
    if (key === "dimension") dimension = scan.number();
    else if (key === "vertices") {
      if (dimension !== 2 && dimension !== 3) throw scan.error("expected Dimension 2 or 3 before Vertices");
      for (let left = scan.counted(scan.number()); left > 0; left--) {
        const row = scan.row(dimension + 1);
        raw.nodes.push(row[0], row[1], dimension === 3 ? row[2] : 0);
      }
    } else if (type) {
      const { corners, widths } = type;
      for (let left = scan.counted(scan.number()), nodes = 0; left > 0; left--) {
        const row = scan.row(corners + 1);
        nodes ||= widths.includes(row.length - 1) ? row.length - 1 : corners;
        if (row.length !== nodes + 1)
          throw scan.error(`expected ${nodes + 1} numbers in a line of ${keyword}, but found ${row.length}`);
        for (let k = 0; k < nodes; k++) row[k] = scan.node(row[k], 1, raw.nodes.length / 3);
        raw.add(corners, nodes > corners ? 2 : 1, labelOf(corners === 2 ? 1 : 2, row[nodes]), row);
      }
    } else if (/^(tetrahedra|hexahedra|prisms|pyramids|pentahedra)([pq]\d)?$/.test(key)) {
      if (scan.number() > 0) throw scan.solid(key);
    } else if (/^(edges|triangles|quadrilaterals)[pq]\d/.test(key)) {
      throw scan.error(
        `${keyword} is not supported`,
        "Use cells of first or second order, or Gmsh's format.",
      );
    } else if (!scan.more()) {
      throw scan.cutShort();
    } else {
      while (scan.more() && !/^[a-z]/i.test(scan.peek())) {
        if (scan.peek().startsWith('"')) scan.line();
        else scan.word();
      }
    }
  }
}
