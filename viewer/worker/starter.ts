import { summariseMesh } from "../../src/mesh/summary.js";
import { readDomain } from "../../src/problem/model.js";
import { meshOf } from "../../src/solve/meshing.js";
import type { Files } from "./protocol.js";

/** A body of that outline cools down, for about as long as heat takes to cross it. */
export async function starterFor(name: string, files: Files): Promise<string> {
  const mesh = meshOf(await readDomain({ domain: { file: name } }, files));
  const { area, boundaries } = summariseMesh(mesh);
  const perimeter = mesh.facets.reduce((sum, facet) => {
    const [a, b] = [1, 2].map((i) => 2 * mesh.cells[3 * facet.cell + ((facet.side + i) % 3)]);
    const length = Math.hypot(mesh.points[a] - mesh.points[b], mesh.points[a + 1] - mesh.points[b + 1]);
    return facet.neighbour < 0 ? sum + length : sum;
  }, 0);
  const names = Object.keys(boundaries).slice(0, 12).join(", ").replace(/\s+/g, " ");
  return `# The body starts at 1, and its outline is held at 0.
domain:
  file: ${/^[\w.-]+$/.test(name) ? name : JSON.stringify(name)}
define:
  k: 1
equation: dt(u) = k*lap(u)
initial: 1
boundary:${names && ` # named parts: ${names}`}
  all: u = 0
time: ${Number(((area / perimeter) ** 2).toPrecision(1))}
report:
  warmest: max(u)
  mean: integral(u)/integral(1)
`;
}
