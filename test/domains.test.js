import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createMesh, solve, summariseMesh } from "../src/index.js";
import { example, expectNear, solveExample, square } from "./support/problems.js";

const { PI, acos, sqrt } = Math;
const summary = async (name) => summariseMesh(await createMesh({ domain: { file: `meshes/${name}` } }));

test("every domain in meshes/ is used by an example", () => {
  const examples = readdirSync("examples/domains").map((name) =>
    readFileSync(`examples/domains/${name}`, "utf8"),
  );
  for (const name of readdirSync("meshes")) expect(examples.join()).toContain(`meshes/${name}`);
});

test("the gasket is two tangent flanges round a ring", async () => {
  const { regions, holes } = await summary("gasket.svg");
  const turn = acos(25 / 45);
  const whole = 2 * (45 * sqrt(45 ** 2 - 25 ** 2) + 35 ** 2 * (PI / 2 - turn) + 10 ** 2 * turn);
  expectNear(regions.sheet, whole - PI * (22 ** 2 + 2 * 4.5 ** 2), 1e-3);
  expectNear(regions.ring, PI * (22 ** 2 - 17 ** 2), 1e-8);
  expect(holes).toBe(3);
});

test("the bracket has its fillet, its slot and its bolt hole", async () => {
  const { area, boundaries, holes } = await summary("bracket.dxf");
  const solid = 80 * 24 + 36 * 24 + PI * 12 ** 2 + 12 ** 2 * (1 - PI / 4);
  expectNear(area, solid - (24 * 10 + PI * 25) - PI * 36, 1e-7);
  expectNear(boundaries.slot, 48 + 10 * PI, 1e-8);
  expect(holes).toBe(2);
});

test("the lake keeps its dye", async () => {
  expectNear((await solveExample("domains/lake")).report.amount / (PI * 500 ** 2), 1, 1e-3);
});

test.each(["heat-sink", "wall-corner", "gasket", "bracket"])(
  "the %s is solved without a warning",
  async (name) => {
    const { reason, warnings, report } = await solveExample(`domains/${name}`);
    expect([reason, warnings]).toEqual([undefined, []]);
    for (const value of Object.values(report)) expect(value).toBeGreaterThan(5);
  },
);

test("a spot in a laminate spreads as the Gaussian of its tensor", async () => {
  const [along, across] = [10, 1].map((k) => 0.05 + 4 * k * 0.002);
  const problem = { ...example("domains/laminate"), time: 0.002, mesh: { size: 0.1 }, space: { order: 4 } };
  const { fields } = await solve(problem);
  const peak = 0.05 / sqrt(along * across);
  expectNear(fields.u.at(0, 0), peak, 1e-4);
  expectNear(fields.u.at(0.15 * sqrt(3), 0.15), peak * Math.exp(-0.09 / along), 1e-4);
  expectNear(fields.u.at(-0.15, 0.15 * sqrt(3)), peak * Math.exp(-0.09 / across), 1e-4);
});

test("the flux of a tensor has its cross terms, also beside a plain conductivity", async () => {
  const domain = [
    { ...square, name: "a" },
    { rectangle: [1, 0, 2, 1], name: "b" },
  ];
  const define = {
    K: {
      a: [
        [2, 1],
        [1, 3],
      ],
      b: 1,
    },
    w: { a: "x + 2*y", b: "4*x - 3 + 2*y" },
  };
  const { report } = await solve({
    domain,
    define,
    equation: "div(K*grad(u)) = 0",
    boundary: { all: "u = w" },
    report: { joint: "u(1, 0.5)", left: "integral(flux(u), a.left)" },
  });
  expectNear(report.joint, 2, 1e-10);
  expectNear(report.left, -4, 1e-9);
});

test("imported names that cannot be used are changed, with a warning", async () => {
  const feature = (name, x) => ({
    type: "Feature",
    properties: { name },
    geometry: {
      type: "Polygon",
      coordinates: [
        [
          [x, 0],
          [x + 1e3, 0],
          [x + 1e3, 1e3],
          [x, 1e3],
          [x, 0],
        ],
      ],
    },
  });
  const features = ["all", "all_", "steel (hot), thin", "two words"].map((name, i) => feature(name, 1e3 * i));
  const directory = mkdtempSync(join(tmpdir(), "caloric-"));
  writeFileSync(join(directory, "parts.geojson"), JSON.stringify({ type: "FeatureCollection", features }));
  const report = {
    first: "integral(x, all__)",
    third: 'integral(x, "steel (hot)_ thin")',
    last: 'integral(x, "two words")',
  };
  const result = await solve(
    {
      domain: { file: "parts.geojson" },
      equation: "lap(u) = 0",
      boundary: { "two words, steel (hot)_ thin": "u = 1" },
      report,
    },
    { directory },
  );
  rmSync(directory, { recursive: true });
  expect(Object.values(result.report).map((value) => +(value / 1e9).toFixed(9))).toEqual([0.5, 2.5, 3.5]);
  expect(result.warnings).toEqual([
    expect.stringMatching(/"all" is reserved, so it is "all__"/),
    expect.stringMatching(/cannot stand in a selector/),
  ]);
});
