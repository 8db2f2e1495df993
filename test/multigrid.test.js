import { beforeAll, describe, expect, test } from "vitest";
import { solve, study } from "../src/index.js";
import { loadKernel } from "../src/linalg/kernel.js";
import { refineMesh } from "../src/mesh/refine.js";
import { readDomain, readModel } from "../src/problem/model.js";
import { meshOf } from "../src/solve/meshing.js";
import { structureOf } from "../src/solve/multigrid.js";
import { fromNested } from "../src/solve/nesting.js";
import { prepare } from "../src/solve/prepare.js";
import { CASES, problemOf, solveShifted } from "./multigrid-cases.js";
import { disc, example, expectNear, interval, refusal, rough, square } from "./support/problems.js";

beforeAll(() => loadKernel());

async function discretised(problem) {
  const model = await readModel(problem);
  return prepare(model, meshOf(model.domain)).discretisation;
}

const withTime = (problem, more) => ({ ...problem, time: { ...problem.time, ...more } });
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Solves by multigrid and directly; gives for each shift the relative difference and the work of multigrid. */
async function compare(problem, ...shifts) {
  const { system } = await discretised(withTime(problem, { solver: "multigrid" }));
  const { system: reference } = await discretised(withTime(problem, { solver: "direct" }));
  const results = shifts.map((shift) => {
    const before = { ...system.iterative.work };
    const [x, direct] = [system, reference].map((own) =>
      solveShifted(own, ...shift).flatMap((part) => [...part]),
    );
    const { cycles, factorised } = system.iterative.work;
    return {
      gap: largest(x.map((value, i) => value - direct[i])) / largest(direct),
      cycles: cycles - before.cycles,
      factorised: factorised - before.factorised,
    };
  });
  system.free();
  reference.free();
  return results;
}

describe("with a real and a complex shift, the cycles do not grow with the mesh", () => {
  test.each(CASES)("%s", async (name) => {
    const on = (n) => compare(problemOf(name, n), [10, 0], [30, 40]);
    const [small, large] = [await on(32), await on(96)];
    for (const { gap, factorised } of [...small, ...large]) {
      expect(gap).toBeLessThan(1e-10);
      expect(factorised).toBe(0);
    }
    for (const [i, { cycles }] of small.entries()) {
      expect(cycles).toBeLessThan({ "Disc, P4": 45, "Disc, P6": 85 }[name] ?? 28);
      expect(large[i].cycles).toBeLessThan(1.3 * cycles);
    }
  });
});

test.each([
  ["a negative real part", -300, 200],
  ["a negative real shift, which is indefinite", -60, 0],
  ["a mass that rules", 1e9, 0],
])("a shift with %s is iterated", async (_, re, im) => {
  const [{ gap, factorised }] = await compare(problemOf("Square of nested cells", 64), [re, im]);
  expect(gap).toBeLessThan(1e-10);
  expect(factorised).toBe(0);
});

test.each([
  [
    "that Gauss-Seidel cannot smooth",
    { ...problemOf(CASES[0], 16), equation: "dt(u) + 1e4*dx(u) = lap(u)" },
    10,
    0,
  ],
  ["on which the iteration fails", problemOf("Disc, P6", 32), -300, 200],
])("a matrix %s is factorised", async (_, problem, re, im) => {
  const [{ gap, factorised }] = await compare(problem, [re, im]);
  expect(gap).toBeLessThan(1e-10);
  expect(factorised).toBe(1);
});

describe("nested meshes are found", () => {
  const sizes = (mesh) => [...fromNested(mesh)].map(({ kept }) => kept.length);
  const meshFor = async (domain, mesh) => meshOf(await readDomain({ domain, mesh }));

  test("in cells, while their numbers are even", async () => {
    expect(sizes(await meshFor(square, { cells: [12, 8] }))).toEqual([7 * 5, 4 * 3]);
    expect(sizes(await meshFor(interval, { cells: 20 }))).toEqual([11, 6]);
    expect(sizes(await meshFor(square, { cells: [12, 7] }))).toEqual([]);
  });

  test("in a refined mesh with curves", async () => {
    const mesh = await meshFor([disc, { circle: [0.2, 0, 0.3], cut: true }], { size: 0.4 });
    const once = refineMesh(mesh);
    expect(sizes(refineMesh(once))).toEqual([once.points.length / 2, mesh.points.length / 2]);
  });
});

describe("a run agrees with that of the direct solver", () => {
  const plate = {
    domain: [square, { circle: [0.5, 0.5, 0.2], name: "core" }],
    define: { k: { core: 100, all: 1 } },
    equation: "dt(u) = div(k*grad(u)) + x",
    initial: "x < 0.3",
    boundary: { left: "u = t", right: "flux(u) = 1 - u" },
    time: { end: 0.1, method: "euler", steps: 4 },
    mesh: { size: 0.1 },
    report: { inside: "u(0.6, 0.4)", flow: "integral(flux(u), left)" },
  };
  const rod = {
    ...plate,
    domain: { interval: [0, 1] },
    define: { k: "1 + x" },
    mesh: { cells: 101 },
    report: { inside: "u(0.6)" },
  };
  const ball = { ...rod, symmetry: "spherical", boundary: { right: "u = 1" } };
  const methods = ["crank-nicolson", "bdf(3)", "radau(3)", "dg(4)", "pade(0, 4)", "calahan"];

  test.each([
    ...methods.map((method) => [method, withTime(plate, { method })]),
    ...["auto", "contour"].map((method) => [method, { ...plate, time: { end: 0.1, method } }]),
    [
      "coefficients that depend on time",
      withTime({ ...plate, define: { k: "1 + 10*x*t" } }, { method: "radau(2)" }),
    ],
    ["a lumped mass", { ...plate, space: { mass: "lumped" } }],
    [
      "cylindrical symmetry",
      { ...plate, symmetry: "cylindrical", boundary: { top: "u = 1" }, report: { a: "u(0, 0)" } },
    ],
    ["a rod", rod],
    ["a ball of P5", { ...ball, space: { order: 5 } }],
    ["the nonsymmetric method", { ...ball, space: { method: "nonsymmetric" } }],
    ["no diffusion", { ...rod, define: {}, equation: "dt(u) = 1 - u", boundary: {} }],
    [
      "tiny values",
      { ...rod, equation: "dt(u) = div(k*grad(u))", initial: 1e-200, boundary: { left: "u = 0" } },
    ],
    ["a tiny conductivity and capacity", { ...rod, equation: "1e-20*dt(u) = div(1e-20*k*grad(u))" }],
    ["one cell", { ...rod, mesh: { cells: 1 } }],
  ])("%s", async (_, problem) => {
    const [direct, iterated] = await Promise.all(
      ["direct", "multigrid"].map((solver) => solve(withTime(problem, { solver }))),
    );
    expect([direct.status, iterated.status, iterated.dofs]).toEqual(["finished", "finished", direct.dofs]);
    for (const [name, value] of Object.entries(direct.report))
      expectNear(iterated.report[name] / value, 1, 1e-10);
  });
});

describe("incomplete iteration", () => {
  const problem = example("thomee/11-multigrid");
  const complete = (p) => withTime(p, { cycles: undefined, solver: "direct" });

  test.each([16, 32, 64, 128])(
    "a cycle leaves 0.24 to 0.30 of the error, with h = 1/%d and k = h/5",
    async (n) => {
      const { space, system } = await discretised(
        withTime({ ...problem, mesh: { cells: n } }, { cycles: undefined }),
      );
      const { cycle } = system.iterative.factor(structureOf(space, system, 1 / (5 * n)).model.values);
      expectNear(cycle.contraction(30), 0.27, 0.035);
      system.free();
    },
  );

  test("one cycle per step is as good as exact solves", async () => {
    const [one, exact] = await Promise.all(
      [problem, complete(problem)].map((p) => study(p, { refine: "both", levels: 4 })),
    );
    expectNear(one.order.L2, 1, 0.05);
    for (const { levels } of [one, exact]) expectNear(levels[3].norms.L2, 2.08e-3, 5e-6);
    // The steps are not solved exactly.
    expect(Math.abs(one.levels[0].norms.L2 - exact.levels[0].norms.L2)).toBeGreaterThan(1e-4);
  });

  test.each(["l2", "ritz"])("the first two steps are exact, after the %s projection", async (projection) => {
    const gap = async (steps) => {
      const short = withTime({ ...problem, space: { order: 1, projection } }, { steps });
      return Math.abs((await solve(short)).norms.L2 - (await solve(complete(short))).norms.L2);
    };
    expect(await gap(2)).toBeLessThan(1e-13);
    expect(await gap(3)).toBeGreaterThan(1e-5);
  });

  test("order 1 is kept with coefficients and boundary values that move, on an unstructured mesh", async () => {
    const moving = {
      domain: disc,
      define: { w: "cos(2*t + x)*exp(y)", k: "1 + t*x^2" },
      equation: "dt(u) - div(k*grad(u)) = dt(w) - div(k*grad(w))",
      initial: "w",
      exact: "w",
      boundary: { all: "u = w" },
      time: { end: 1, method: "euler", steps: 40, cycles: 2 },
      mesh: { size: 0.12 },
    };
    const [some, exact] = await Promise.all(
      [moving, complete(moving)].map((p) => study(p, { refine: "time", levels: 2 })),
    );
    expectNear(some.order.L2, 1, 0.1);
    expectNear(some.levels[1].norms.L2 / exact.levels[1].norms.L2, 1, 0.05);
  });

  test.each([
    [withTime(problem, { solver: "direct" }), /the solver is direct/],
    [withTime(problem, { method: "crank-nicolson" }), /goes with euler and not with crank-nicolson/],
    [withTime(problem, { steps: undefined }), /needs equal steps/],
    [withTime(problem, { grading: 2 }), /needs equal steps/],
    [withTime(problem, { steps: undefined, step: 0.03 }), /needs equal steps/],
    [{ ...problem, boundary: { all: "u = if(t < 0.05, 0, 1)" } }, /abruptly at t = 0.05/],
    [{ ...problem, equation: "dt(u) + dx(u) = lap(u)" }, /without advection/],
    [{ ...problem, mesh: { cells: 4 }, space: { order: 5 } }, /a V-cycle leaves 0\.\d\d of the error/],
  ])("is refused where it is not sound: %#", async (unsound, cause) => {
    const error = await refusal(unsound);
    expect(error.message).toMatch(cause);
    expect(error.place.path).toEqual(["time", "cycles"]);
  });
});

test.each(["mixed", "h1", "h-1"])("multigrid is refused for the %s method", async (method) => {
  const error = await refusal(
    rough(interval, {
      initial: "x*(1 - x)",
      space: { method, order: 3 },
      time: { end: 1, solver: "multigrid" },
    }),
  );
  expect(error.message).toMatch(/multigrid needs continuous Lagrange elements/);
  expect(error.hint).toMatch(/direct solver/);
});
