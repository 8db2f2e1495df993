import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { meshSaver } from "../src/cli/mesh-out.js";
import { tagsFor } from "../src/formats/write/tags.js";
import { generateMesh } from "../src/mesh/generate.js";
import { summariseMesh } from "../src/mesh/summary.js";
import { readShapeFile } from "../src/problem/files.js";

const folder = mkdtempSync(join(tmpdir(), "caloric-"));
afterAll(() => rmSync(folder, { recursive: true }));

const plate = generateMesh([
  { kind: "rectangle", x0: 0, y0: 0, x1: 2, y1: 1, name: "region7" },
  { kind: "circle", x: 0.5, y: 0.75, radius: 0.2, name: "a&b", cut: true },
]);
const rod = generateMesh([{ kind: "interval", a: 0, b: 1, name: "rod" }]);

async function save(mesh, name, format) {
  const out = join(folder, name);
  const remarks = await meshSaver("plate.yaml", { out, format })(mesh);
  return { out, remarks: remarks.join("\n"), text: readFileSync(out, "utf8") };
}

test("numbered names keep their numbers, and others take the free ones", () => {
  const lists = [["wall"], [], ["boundary1", "top"], ["boundary1"], ["boundary3"], ["region2"]];
  expect(tagsFor("boundary", lists)).toEqual([2, 0, 5, 1, 3, 4]);
});

test("the ending or --format chooses between the two kinds of .msh", async () => {
  expect((await save(plate, "a.MSH")).text).toMatch(/^\$MeshFormat\n4.1 0 8\n.*\n2 7 "region7"\n/s);
  const { text, remarks } = await save(plate, "a.freefem.msh");
  expect(text).toMatch(
    new RegExp(`^${plate.points.length / 2} ${plate.zones.length} ${plate.facets.length}\n`),
  );
  expect(remarks).toMatch(/region +7 +region7.*boundary +\d +a&b.*straight/s);
  expect((await save(plate, "b.msh", "freefem")).text).toBe(text);
});

const cored = generateMesh([
  { kind: "rectangle", x0: 0, y0: 0, x1: 2, y1: 1 },
  { kind: "circle", x: 1, y: 0.5, radius: 0.3, name: "Kühler 2" },
]);
const disc = generateMesh([{ kind: "circle", x: 0, y: 0, radius: 1 }]);

test.each([
  ["msh", 4],
  ["vtu", 4],
  ["freefem.msh", 1],
])("a .%s file is read back with its names and sizes", async (ending, digits) => {
  const near = (sizes) =>
    Object.fromEntries(Object.entries(sizes).map(([name, size]) => [name, expect.closeTo(size, digits)]));
  for (const mesh of [plate, cored, disc]) {
    const { out } = await save(mesh, `back.${ending}`);
    const { area, regions, boundaries, ...counts } = summariseMesh(mesh);
    expect(summariseMesh(generateMesh([await readShapeFile(out)]))).toEqual({
      ...counts,
      ...near({ area, minAngle: counts.minAngle }),
      regions: near(regions),
      boundaries: near(boundaries),
    });
  }
});

test("what cannot be written is refused", async () => {
  await expect(save(rod, "a.freefem.msh")).rejects.toThrow(/has intervals/);
  await expect(save(rod, "a.msh", "stl")).rejects.toThrow(/"stl" is not known/);
  expect(() => meshSaver("a.yaml", { format: "gmsh" })).toThrow(/needs --out/);
});

test("an SVG stands upright, follows the curves and has its names as text", async () => {
  const { text } = await save(plate, "a.svg");
  expect(text).toContain(">a&amp;b</text>");
  const curves = [...text.matchAll(/M([\d. ]+)C([\d. ]+)/g)].map((found) =>
    `${found[1]} ${found[2]}`.split(" "),
  );
  expect(curves.length).toBeGreaterThan(15);
  for (const p of curves) {
    const [x, y] = [0, 1].map((k) => (+p[k] + 3 * p[2 + k] + 3 * p[4 + k] + +p[6 + k]) / 8);
    // 400 pixels to the unit, from the corner at (24, 56).
    expect(Math.hypot(x - 224, y - 156)).toBeCloseTo(80, 2);
  }
  expect((await save(rod, "b.svg")).text).toContain(">rod.left</text>");
});
