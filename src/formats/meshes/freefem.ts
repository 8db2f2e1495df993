// FreeFEM's .msh format: three counts, then vertices, triangles and boundary edges, each with a label.
import type { RawMesh } from "../../mesh/import/raw.js";
import { Scanner } from "./scanner.js";
import { labeller } from "./tags.js";

export function readFreeFem(scan: Scanner, raw: RawMesh): void {
  const [vertices, triangles, edges] = scan.row(3).map((count) => scan.counted(count));
  scan.part = "the vertices";
  for (let i = 0; i < vertices; i++) {
    const row = scan.row(3);
    if (row.length > 3) throw scan.solid("three coordinates for each vertex");
    raw.nodes.push(row[0], row[1], 0);
  }
  const labelOf = labeller(raw, true, tableOf(scan));
  for (const [corners, count] of [
    [3, triangles],
    [2, edges],
  ]) {
    scan.part = corners === 3 ? "the triangles" : "the boundary edges";
    for (let i = 0; i < count; i++) {
      const row = scan.row(corners + 1);
      for (let k = 0; k < corners; k++) row[k] = scan.node(row[k], 1, vertices);
      raw.add(corners, 1, labelOf(corners - 1, row[corners]), row);
    }
  }
  while (scan.peek().startsWith("#")) {
    scan.more();
    scan.line();
  }
  scan.end();
}

/** The names in closing comments such as `# boundary 2 ["left"]`, by "dimension label". */
function tableOf({ bytes, file }: Scanner): Map<string, string[]> {
  const table = new Map<string, string[]>();
  const scan = new Scanner(bytes, file);
  while (scan.find("# ")) {
    const [, kind, label, list] = /^# (region|boundary) (\d+) (\[.*)/.exec(scan.line()) ?? [];
    if (!list) continue;
    try {
      const names: unknown[] = JSON.parse(list);
      table.set(`${kind === "region" ? 2 : 1} ${label}`, names.map(String));
    } catch {
      scan.at--;
      throw scan.error(`the names of the ${kind} ${label} cannot be read`, "The file may be cut short.");
    }
  }
  return table;
}
