// The mesher beside FreeFEM and Gmsh, and its growth with the work. Runs alone too: node bench/meshing.js
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { caloric, check, compare, describe, pathOf } from "./measure.js";
import { outlines } from "./outlines.js";

const SIZE = 0.0038;
const folder = mkdtempSync(join(tmpdir(), "caloric-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

/** The command that meshes a problem. */
function meshing(name, problem) {
  const file = join(folder, `${name}.json`);
  writeFileSync(file, JSON.stringify(problem));
  return caloric("mesh", file);
}

const disc = (size) => meshing(`disc-${size}`, { domain: [{ circle: [0, 0, 1] }], mesh: { size } });
const figures = ({ output }) => JSON.parse(output);
const triangles = (count) => `${count.toLocaleString("en")} triangles`;

console.log("\nMeshing: the unit disc");
const [freefem, ours] = compare([["FreeFem++", "-nw", "-v", "0", pathOf("disc.edp"), "1700"], disc(SIZE)], 3);
const [gmsh] = compare([["gmsh", "-setnumber", "size", String(SIZE), pathOf("disc.geo"), "-"]], 1);
const { triangles: count, minAngle } = figures(ours);
describe("FreeFEM", freefem, triangles(Number.parseInt(freefem.output, 10)));
describe("Gmsh", gmsh, triangles(Number(gmsh.output.match(/(\d+) triangles/)[1])));
describe("Caloric", ours, triangles(count));
check(count >= 500_000, "at least 500,000 triangles");
check(minAngle >= 28, `the smallest angle is ${minAngle.toFixed(1)}° (target 28)`);
check(
  freefem.seconds >= 4 * ours.seconds,
  `${(freefem.seconds / ours.seconds).toFixed(1)} times as fast as FreeFEM (target 4)`,
);

function growth(title, commands) {
  console.log(`\nMeshing: ${title}`);
  const [small, large] = compare(commands, 3);
  describe("once", small, triangles(figures(small).triangles));
  describe("ten times", large, triangles(figures(large).triangles));
  check(
    large.seconds <= 15 * small.seconds,
    `${(large.seconds / small.seconds).toFixed(1)} times the time (target 15)`,
  );
}

growth("the disc with ten times the triangles", [disc(SIZE), disc(SIZE / Math.sqrt(10))]);
for (const [name, rings] of Object.entries(outlines)) {
  const commands = [10_000, 100_000].map((vertices) => {
    const file = `${name}-${vertices}.geojson`;
    const coordinates = rings(vertices).map((ring) => [...ring, ring[0]]);
    writeFileSync(join(folder, file), JSON.stringify({ type: "Polygon", coordinates }));
    return meshing(`${name}-${vertices}`, { domain: [{ file }] });
  });
  growth(`${name}, with 10,000 and 100,000 vertices`, commands);
}
