import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { createMesh, study } from "../src/index.js";
import { loadKernel } from "../src/linalg/kernel.js";
import { cornersOf } from "../src/mesh/corners.js";
import { readDomain, readModel } from "../src/problem/model.js";
import { meshOf } from "../src/solve/meshing.js";
import { prepare } from "../src/solve/prepare.js";
import { solvePrepared } from "../src/solve/solve.js";
import { checkMesh, sidesOf } from "./support/mesh-check.js";
import { randomShapes } from "./support/mesh-shapes.js";
import { disc, example, expectNear, interval, refusal, square } from "./support/problems.js";

const box = { rectangle: [-1, -1, 1, 1] };
const L = [box, { rectangle: [0, -1, 1, 0], cut: true }];
const graded = (domain, order, size, more) => ({
  domain,
  mesh: { size, corners: "graded" },
  space: { order },
  ...more,
});
const uniform = (problem) => ({ ...problem, mesh: { ...problem.mesh, corners: "uniform" } });
const ring = (n, radius) =>
  Array.from({ length: n }, (_, i) => [Math.cos, Math.sin].map((f) => radius(i) * f((2 * Math.PI * i) / n)));
const shortest = (mesh) => sidesOf(mesh).reduce((least, side) => Math.min(least, side.length), Infinity);
/** The errors of the last two levels, as their order and the last. */
const lastOf = (errors) => ({
  order: Math.log2(errors.at(-2) / errors.at(-1)),
  error: Math.abs(errors.at(-1)),
});

describe("the decay rate of the L-shape", () => {
  async function rates(problem, levels) {
    const [model] = await Promise.all([readModel(problem), loadKernel()]);
    const rateAt = (level) => solvePrepared(prepare(model, meshOf(model.domain, level))).report.rate;
    return Array.from({ length: levels }, (_, level) => rateAt(level) - 9.6397238440219);
  }

  test("has order 2 with grading", async () => {
    const { order, error } = lastOf(await rates(example("thomee/19-corner"), 4));
    expectNear(order, 2, 0.1);
    expect(error).toBeLessThan(3.5e-3);
  });

  test("sinks towards order 4/3 without", async () => {
    const errors = await rates(uniform(example("thomee/19-corner")), 5);
    const { order, error } = lastOf(errors);
    expect(order).toBeLessThan(lastOf(errors.slice(0, 4)).order);
    expect(order).toBeGreaterThan(4 / 3);
    expect(order).toBeLessThan(1.5);
    expect(error).toBeGreaterThan(5e-3);
    expect(error).toBeLessThan(7e-3);
  });

  test("has order 4 with graded P2, and 4/3 with uniform P2", async () => {
    const problem = { ...example("thomee/19-corner"), space: { order: 2 } };
    const { order, error } = lastOf(await rates(problem, 3));
    expectNear(order, 4, 0.2);
    expect(error).toBeLessThan(3e-6);
    expectNear(lastOf(await rates(uniform(problem), 3)).order, 4 / 3, 0.05);
  });
});

describe("P2 on the sector", () => {
  test("has its full orders with grading, for four times the unknowns per level", async () => {
    const { order, levels } = await study(example("thomee/19-sector"), { levels: 3 });
    expectNear(order.L2, 3, 0.1);
    expectNear(order.H1, 2, 0.1);
    expect(levels[2].norms.L2).toBeLessThan(1.6e-6);
    expect(levels[2].dofs / levels[1].dofs).toBeLessThan(4.1);
  });

  test("has orders 4/3 and 2/3 without, also far from the corner", async () => {
    const { order, reportOrder, levels } = await study(uniform(example("thomee/19-sector")), { levels: 4 });
    expectNear(order.L2, 4 / 3, 0.06);
    expectNear(order.H1, 2 / 3, 0.03);
    expectNear(reportOrder.far, 4 / 3, 0.06);
    expectNear(levels[2].norms.L2, 1.8e-4, 2e-5);
  });
});

/** r^β sin βθ, with θ from 0 to 3π/2 over the L-shape. */
const singular = (beta) => `(x^2 + y^2)^(${beta}/2)*sin(${beta}*(3*pi/4 + atan2(-x - y, y - x)))`;

test.each([
  ["P3", 3, "2/3", {}, 3e-6],
  ["P1, where a value meets an insulated side", 1, "1/3", { "x = 0 and y < 0": "flux(u) = 0" }, 8e-4],
])("grading restores the order of %s", async (_, k, beta, more, size) => {
  const data = {
    define: { w: singular(beta) },
    equation: "lap(u) = 0",
    exact: "w",
    boundary: { all: "u = w", ...more },
  };
  const { order, levels } = await study(graded(L, k, k === 1 ? 0.1 : 0.2, data), { levels: 2 });
  expectNear(order.L2, k + 1, 0.25);
  expect(levels[0].norms.L2).toBeLessThan(size);
});

test("a slit with a condition is graded at its tip, and a line without one is not", async () => {
  const directory = mkdtempSync(join(tmpdir(), "caloric-"));
  const vertices = "6 2 0 0\n1 -1 -1\n2 1 -1\n3 1 0\n4 1 1\n5 -1 1\n6 0 0\n";
  writeFileSync(
    join(directory, "slit.poly"),
    `${vertices}6 1\n1 1 2 1\n2 2 3 1\n3 3 4 1\n4 4 5 1\n5 5 1 1\n6 6 3 2\n0\n`,
  );
  const plain = graded({ file: "slit.poly" }, 1, 0.1);
  const exact = "sqrt(max(0, sqrt(x^2 + y^2) - x))";
  const problem = {
    ...plain,
    equation: "lap(u) = 0",
    exact,
    boundary: { all: `u = ${exact}`, boundary2: "u = 0" },
  };
  try {
    expect(shortest(await createMesh(plain, { directory }))).toBeGreaterThan(0.05);
    const { order, levels } = await study(problem, { levels: 2, directory });
    expectNear(order.L2, 2, 0.15);
    expect(levels[1].norms.L2).toBeLessThan(3e-4);
  } finally {
    rmSync(directory, { recursive: true });
  }
});

test("the angle between two arcs is that of their tangents", async () => {
  const mesh = await createMesh({ domain: [disc, { circle: [1, 0, 1] }], mesh: { size: 1 } });
  const corners = cornersOf(mesh, new Map());
  expect(corners).toHaveLength(2);
  for (const { point, angle } of corners) {
    expectNear(point[0], 0.5, 1e-9);
    expectNear(angle, (4 * Math.PI) / 3, 1e-8);
  }
});

test.each([
  ["an interval", interval, { size: 0.1 }],
  ["a square of cells", square, { cells: 6 }],
  ["a hexagon", { polygon: ring(6, () => 1) }, {}],
  ["a plate with a round hole", [box, { circle: [0, 0, 0.3], cut: true }], { size: 0.2 }],
])("grading changes nothing on %s", async (_, domain, mesh) => {
  const [plain, asked] = await Promise.all(
    [mesh, { ...mesh, corners: "graded" }].map((m) => readDomain({ domain, mesh: m })),
  );
  for (const level of [0, 1]) expect(meshOf(asked, level).points).toEqual(meshOf(plain, level).points);
});

test("equal cells cannot be graded", async () => {
  const error = await refusal({ domain: L, mesh: { cells: 8, corners: "graded" } }, createMesh);
  expect(error.message).toMatch(/cannot be graded towards the corner at \(0, 0\)/);
  expect(error.place.path).toEqual(["mesh", "corners"]);
});

test.each([undefined, 0.1, "0.1 + 0.05*x"])("each level halves the size %s", async (size) => {
  const domain = await readDomain(graded(L, 1, size));
  const [coarse, fine] = [0, 1].map((level) => meshOf(domain, level));
  expectNear(fine.zones.length / coarse.zones.length, 4, 0.3);
  expectNear(shortest(coarse) / shortest(fine), 4, 1.2);
});

test("a size that is not positive is still refused", async () => {
  expect((await refusal(graded(L, 1, "0.1*x"), createMesh)).message).toMatch(/must be positive/);
});

test("the smallest cells stay well above the distance at which points merge", async () => {
  const mesh = await createMesh(graded(L, 10, 0.1));
  checkMesh(mesh);
  expect(shortest(mesh)).toBeGreaterThan(5e-9);
  expect(shortest(mesh)).toBeLessThan(1e-7);
});

test("the end of a thin slot is graded along the slot", async () => {
  const mesh = await createMesh(graded([box, { rectangle: [0, -1e-4, 1, 1e-4], cut: true }], 2, 0.1));
  const near = sidesOf(mesh).filter(({ x, y }) => Math.abs(Math.hypot(x, y) - 0.2) < 0.02);
  expect(Math.max(...near.map((side) => side.length))).toBeLessThan(0.05);
});

test.each([
  ["a hole of 100 sides", [box, { polygon: ring(100, () => 0.5), cut: true }]],
  ["a star of 200 spikes", { polygon: ring(400, (i) => (i % 2 ? 1 : 0.7)) }],
])("%s costs few more triangles", async (_, domain) => {
  const problem = graded(domain, 2, 0.02);
  const [mesh, plain] = await Promise.all([problem, uniform(problem)].map((p) => createMesh(p)));
  expect(mesh.zones.length).toBeLessThan(1.2 * plain.zones.length);
});

test("graded meshes of random shapes keep the mesher's guarantees", () => {
  // Seed 99 has a reentrant corner at a point of tangency.
  for (const seed of [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 99]) {
    checkMesh(meshOf({ shapes: randomShapes(seed), dimension: 2, selectors: [], gradedFor: 1 + (seed % 2) }));
  }
});
