import { type MeshSummary, summariseMesh } from "../mesh/summary.js";
import { counted, formatted, grouped } from "../numerals.js";
import { readDomain } from "../problem/model.js";
import { meshOf } from "../solve/meshing.js";
import { type CommonOptions, withProblem } from "./input.js";
import { meshSaver, type OutOptions } from "./mesh-out.js";
import { aligned, printLines, printWarnings } from "./terminal.js";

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
  options: CommonOptions & OutOptions & { size?: string },
): Promise<void> {
  const { size, set = [] } = options;
  const save = meshSaver(file, options);
  const changes = size === undefined ? set : [...set, `mesh.size=${size}`];
  const { mesh, warnings } = await withProblem(file, changes, async (problem, directory) => {
    const domain = await readDomain(problem, directory);
    return { mesh: meshOf(domain), warnings: domain.warnings };
  });
  const remarks = await save(mesh);
  const figures = summariseMesh(mesh);
  printLines(options.json ? [JSON.stringify({ ...figures, warnings })] : summary(figures, mesh.dimension));
  printWarnings(warnings);
  for (const remark of remarks) process.stderr.write(`${remark}\n`);
}
