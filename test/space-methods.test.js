import { describe, expect, test } from "vitest";
import { solve } from "../src/index.js";
import { readModel } from "../src/problem/model.js";
import { meshOf } from "../src/solve/meshing.js";
import { prepare } from "../src/solve/prepare.js";
import { solvePrepared } from "../src/solve/solve.js";
import { example, expectNear, interval, rough, square } from "./support/problems.js";

/** The results on the problem's mesh refined `level` times, and once less. */
async function refined(problem, level) {
  await solve(rough(interval));
  const model = await readModel(problem);
  const [coarse, fine] = [level - 1, level].map((l) =>
    solvePrepared(prepare(model, meshOf(model.domain, l))),
  );
  expect(fine.reason).toBeUndefined();
  const orderOf = (error) => Math.log2(Math.abs(error(coarse) / error(fine)));
  return { ...fine, orderOf, order: (norm) => orderOf(({ norms }) => norms[norm]) };
}

function experiment(name, space) {
  const problem = example(`thomee/${name}`);
  return { ...problem, space: { ...problem.space, ...space } };
}

const DECAY = Math.exp(-(Math.PI ** 2) / 10);

describe("the experiments of Thomée (2006)", () => {
  test.each([
    [1, 1e-3],
    [2, 1e-5],
    [3, 1e-7],
  ])("Nitsche's method with P%d on the disc", async (k, L2) => {
    const { order, norms, report } = await refined(experiment("02-nitsche", { order: k }), 2);
    expectNear(order("L2"), k + 1, 0.1);
    expectNear(order("H1"), k, 0.1);
    expect(norms.L2).toBeLessThan(L2);
    // 2πj J1(j) exp(-j² t)
    const loss = 2 * Math.PI * 2.404825557695773 * 0.5191474972894669 * Math.exp(-0.5783185962946784);
    expectNear(report.loss, loss, 5 * 1000 ** -k);
  });

  test("the H1 method has order 4, also for the slope at a node", async () => {
    const { order, orderOf, norms } = await refined(experiment("16-h1"), 3);
    expectNear(order("L2"), 4, 0.01);
    expectNear(order("H1"), 3, 0.01);
    expectNear(
      orderOf(({ report }) => report.nodal_slope - DECAY * Math.PI * Math.SQRT1_2),
      4,
      0.05,
    );
    expect(norms.L2).toBeLessThan(5e-9);
  });

  test("the H⁻¹ method has order 2 on a step, and is as near as a broken line can be", async () => {
    const { order, norms } = await refined(experiment("16-h-1"), 3);
    expectNear(order("L2"), 2, 0.01);
    // The best approximation misses by h² ‖u''‖/√720.
    const curvature = Math.SQRT2 * Math.PI * Math.hypot(DECAY, 4 * DECAY ** 4);
    expectNear(norms.L2 / (curvature / 64 ** 2 / Math.sqrt(720)), 1, 0.01);
  });

  test.each([
    [0, 3, 7e-3, 2.5e-2],
    [1, 2, 5e-4, 1.5e-3],
    [2, 2, 1.5e-5, 3e-5],
  ])("the mixed method of degree %d has the same order for u and its gradient", async (k, level, L2, H1) => {
    const { order, norms } = await refined(experiment("17-mixed", { order: k }), level);
    for (const norm of ["L2", "H1"]) expectNear(order(norm), k + 1, 0.05);
    expect(norms.L2).toBeLessThan(L2);
    expect(norms.H1).toBeLessThan(H1);
  });

  test("the mixed method keeps its orders on curved cells, and on rough data", async () => {
    const series = (x) => [1, 3, 5].map((n) => `4/${n}/pi*exp(-${n * n}*pi^2*t)*sin(${n}*pi*${x})`).join("+");
    const space = { method: "mixed", order: 1 };
    const exact = `(${series("x")})*(${series("y")})`;
    const time = { end: 0.1, method: "radau(3)", steps: 16 };
    for (const problem of [
      experiment("02-nitsche", space),
      rough(square, { exact, space, time, mesh: { cells: [4, 4] } }),
    ]) {
      const { order, norms } = await refined(problem, 2);
      for (const norm of ["L2", "H1"]) expectNear(order(norm), 2, 0.1);
      expect(norms.H1).toBeLessThan(1e-3);
    }
  });

  test.each([
    ["galerkin", 6.35e-5, 1.79],
    ["nonsymmetric", 3.8e-6, 2],
  ])("the centre of the ball with %s", async (method, error, rate) => {
    const { order, orderOf, report } = await refined(experiment("18-ball", { method }), 3);
    expectNear(order("L2"), 2, 0.01);
    expectNear(Math.abs(report.centre - DECAY) / error, 1, 0.002);
    expectNear(
      orderOf((result) => result.report.centre - DECAY),
      rate,
      0.005,
    );
    expectNear((await refined(experiment("18-ball", { method, order: 2 }), 2)).order("L2"), 3, 0.02);
  });
});

/** Each method with an order, and the orders that it should show in L2 and H1. */
const ON_INTERVALS = [
  ["nitsche", 2, 3, 2],
  ["mixed", 1, 2, 2],
  ["h1", 3, 4, 3],
  ["h1", 4, 5, 4],
  ["h-1", 1, 2, 1],
  ["h-1", 2, 3, 2],
  ["nonsymmetric", 2, 3, 2],
];

// The solutions below are linear in t, so the steps make no error.
describe.each([
  ["values", "l2", { all: "u = w" }],
  ["a value and a flux", "ritz", { left: "u = w", right: "flux(u) = F" }],
  ["a slope and convection", "ritz", { left: "dn(u) = -dx(w)", right: "flux(u) = F + 2*(w - u)" }],
])("a spherical shell with every term, and %s", (_, projection, boundary) => {
  test.each(ON_INTERVALS)("%s of order %d", async (method, k, L2, H1) => {
    const { order, norms, report } = await refined(
      {
        domain: { interval: [0.5, 1.5] },
        symmetry: "spherical",
        define: {
          w: "sin(3*x + 1)*(1 + t) + t",
          k: "1 + x^2/2",
          c: "2 + sin(x)",
          F: "k*grad(w) + 0.3*x*w + x^2",
          f: "c*dt(w) - div(F) + (x - 1)*dx(w) + x*w",
        },
        equation: "c*dt(u) - div(k*grad(u) + 0.3*x*u + x^2) + (x - 1)*dx(u) + x*u = f",
        initial: "w",
        exact: "w",
        boundary,
        time: { end: 0.5, method: "radau(2)", steps: 4 },
        mesh: { cells: 16 },
        space: { method, order: k, projection },
        report: {
          inner: "integral(flux(u) + F, left)/integral(F, left)",
          outer: "integral(flux(u) - F, right)/integral(F, right)",
          rate: "max(abs(dt(u) - dt(w)))",
        },
      },
      1,
    );
    expectNear(order("L2"), L2, 0.1);
    expectNear(order("H1"), H1, 0.1);
    expect(norms.max).toBeLessThan(2 * 32 ** -L2);
    expect(report.rate).toBeLessThan(2 * 32 ** -L2);
    expect(Math.hypot(report.inner, report.outer)).toBeLessThan(1e-5);
  });
});

describe.each([undefined, "cylindrical"])("a plate with a hole, a tensor and the symmetry %s", (symmetry) => {
  test.each([
    ["nitsche", 2, "ritz", 3, 2, 2e-5],
    ["mixed", 0, "nodal", 1, 1, 0.1],
    ["mixed", 1, "ritz", 2, 2, 2e-3],
  ])("%s of order %d", async (method, k, projection, L2, H1, size) => {
    const { order, norms, report } = await refined(
      {
        domain: [square, { circle: [0.5, 0.5, 0.2], cut: true }],
        symmetry,
        define: {
          w: "cos(2*x)*cos(2*y + 1)*(1 + t) + t",
          K: "[[2 + x^2, x*y/2], [x*y/4, 1 + t]]",
          F: "K*grad(w) + [x, y]*w",
          f: "dt(w) - div(F) + dy(w) + w",
        },
        equation: "dt(u) - div(K*grad(u) + [x, y]*u) + dy(u) + u = f",
        initial: "w",
        exact: "w",
        boundary: {
          all: "u = w",
          top: "flux(u) = dot(F, [0, 1]) + max(0, x - 0.5)*(1 + t)*(w - u)",
          right: "flux(u) = dot(F, [1, 0])",
        },
        time: { end: 0.5, method: "euler", steps: 2 },
        mesh: { size: 0.2 },
        space: { method, order: k, projection },
        report: { imbalance: "integral(dt(u) + dy(u) + u - f) - integral(flux(u), all)" },
      },
      method === "nitsche" ? 2 : 1,
    );
    expectNear(order("L2"), L2, 0.15);
    expectNear(order("H1"), H1, 0.15);
    expect(norms.L2).toBeLessThan(size);
    expectNear(report.imbalance, 0, 1e-8);
  });
});

describe.each([
  ["nitsche", 4],
  ["mixed", 3],
  ["h1", 5],
  ["h-1", 4],
  ["nonsymmetric", 4],
])("%s in time", (method, order) => {
  const run = (k, time) =>
    solve({
      domain: { interval: [0.5, 1.5] },
      symmetry: "spherical",
      define: { w: "cos(x)*(2 + sin(3*t))", k },
      equation: "dt(u) - div(k*grad(u)) = dt(w) - div(k*grad(w))",
      initial: "w",
      exact: "w",
      boundary: { left: "u = w", right: "dn(u) = dx(w)" },
      mesh: { cells: 8 },
      space: { method, order },
      time: { end: 0.3, ...time },
      tolerance: 1e-7,
    });

  test.each([
    ["euler", 1],
    ["crank-nicolson", 2],
    ["bdf(3)", 3],
    ["dg(1)", 2],
  ])("%s has order %d or more with a moving conductivity and boundary values", async (scheme, rate) => {
    const [coarse, fine] = await Promise.all(
      [12, 24].map((steps) => run("1 + t", { method: scheme, steps })),
    );
    for (const norm of ["L2", "H1"])
      expect(Math.log2(coarse.norms[norm] / fine.norms[norm])).toBeGreaterThan(rate - 0.3);
    expect(fine.norms.L2).toBeLessThan(0.5 * 24 ** -rate);
  });

  test.each([1, "1 + t"])("auto meets its tolerance with the conductivity %s", async (k) => {
    expect((await run(k, {})).norms.max).toBeLessThan(1e-6);
  });
});
