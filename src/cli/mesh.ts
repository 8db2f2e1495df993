import { parse } from "node:path";
import { InputError } from "../errors.js";
import type { Mesh } from "../mesh/mesh.js";
import { type MeshSummary, summariseMesh } from "../mesh/summary.js";
import { counted, formatted, grouped } from "../numerals.js";
import { readDomain } from "../problem/model.js";
import { meshOf } from "../solve/meshing.js";
import { writeFile } from "./files.js";
import { type CommonOptions, withProblem } from "./input.js";
import { aligned, printLines } from "./terminal.js";

const WRITERS = new Map<string, (mesh: Mesh, title: string) => Promise<string | Uint8Array>>([
  [".vtu", async (mesh) => (await import("../formats/vtu.js")).writeVtu(mesh, new Map())],
  [".png", async (mesh, title) => (await import("../plot/mesh.js")).drawMesh(mesh, { title })],
]);

function summary(
  { vertices, triangles, area, holes, minAngle, regions, boundaries }: MeshSummary,
  dimension: number,
): string[] {
  const table = (title: string, sizes: Record<string, number>, measure: string): string[] => {
    const rows = Object.entries(sizes).map(([name, size]) => [
      name,
      measure && `${measure} ${formatted(size)}`,
    ]);
    return rows.length > 0 ? [title, ...aligned(rows)] : [];
  };
  if (dimension === 1) {
    const heading = `${counted(triangles, "cell")}, length ${formatted(area)}`;
    return [heading, ...table("Regions", regions, "length"), ...table("Boundaries", boundaries, "")];
  }
  return [
    `${counted(triangles, "triangle")}, ${grouped(vertices)} vertices, smallest angle ${minAngle.toFixed(1)}°`,
    `Area ${formatted(area)}, ${counted(holes, "hole")}`,
    ...table("Regions", regions, "area"),
    ...table("Boundaries", boundaries, "length"),
  ];
}

export async function meshCommand(
  file: string,
  options: CommonOptions & { size?: string; out?: string },
): Promise<void> {
  const { out, size, set = [] } = options;
  const write = out === undefined ? undefined : WRITERS.get(parse(out).ext.toLowerCase());
  if (out !== undefined && !write) {
    throw new InputError(`the format of ${out} is not known`, {
      hint: `End the name in ${[...WRITERS.keys()].join(" or ")}.`,
    });
  }
  const changes = size === undefined ? set : [...set, `mesh.size=${size}`];
  const mesh = await withProblem(file, changes, async (problem, directory) =>
    meshOf(await readDomain(problem, directory)),
  );
  if (out !== undefined && write) writeFile(out, await write(mesh, parse(file).name));
  const figures = summariseMesh(mesh);
  printLines(options.json ? [JSON.stringify(figures)] : summary(figures, mesh.dimension));
  if (out !== undefined) process.stderr.write(`Wrote ${out}\n`);
}
