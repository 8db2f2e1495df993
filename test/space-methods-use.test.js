import { describe, expect, test } from "vitest";
import { Points } from "../src/fem/geometry.js";
import { standardRule } from "../src/fem/quadrature.js";
import { evaluate } from "../src/fem/space.js";
import { assemble, solve } from "../src/index.js";
import { readModel } from "../src/problem/model.js";
import { meshOf } from "../src/solve/meshing.js";
import { prepare } from "../src/solve/prepare.js";
import { solvePrepared } from "../src/solve/solve.js";
import {
  disc,
  expectNear,
  interval,
  refusal,
  reportOf,
  rough,
  roughSeries,
  square,
} from "./support/problems.js";

const METHODS = ["nitsche", "mixed", "h1", "h-1", "nonsymmetric"];
const ball = (method, more, space) => ({
  ...rough(interval, { symmetry: "spherical", mesh: { cells: 32 }, tolerance: 1e-8, ...more }),
  space: { method, order: 4, ...space },
});

describe.each(METHODS)("%s", (method) => {
  test("cools a ball as the sine series says, and samples its field", async () => {
    const report = { centre: "u(0)", top: "max(u)", imbalance: "integral(dt(u)) - integral(flux(u), right)" };
    const result = await solve(ball(method, { report }));
    for (const name of ["centre", "top"]) expectNear(result.report[name], 0.70710034815776, 1e-6);
    expectNear(result.report.imbalance, 0, 1e-9);
    const { points, values, cells } = result.fields.u.sample(2);
    expect(cells).toHaveLength(128);
    expectNear(values[points.indexOf(0.5)], 0.47448746037975, 1e-6);
  });

  test("balances the heat of each region", async () => {
    const { core, shell, surface } = await reportOf(
      ball(method, {
        domain: [
          { interval: [0, 1], name: "shell" },
          { interval: [0, 0.25], name: "core" },
        ],
        define: { f: { core: 30, shell: 0 } },
        equation: "-lap(u) = f",
        boundary: { "shell.right": "flux(u) = 2*(1 - u)" },
        time: undefined,
        report: { core: "integral(flux(u), core.right)", shell: "integral(flux(u), all)", surface: "u(1)" },
      }),
    );
    for (const flow of [core, shell]) expectNear(flow, (-40 * Math.PI) / 64, 1e-8);
    expectNear(surface, 1 + 5 / 64, 1e-7);
  });

  test("follows a boundary value that jumps in time", async () => {
    const problem = {
      initial: 0,
      boundary: { right: "u = t > 0.05" },
      time: 0.15,
      report: { half: "u(0.5)" },
    };
    expectNear((await reportOf(ball(method, problem))).half, 1 - 0.47448746037975, 1e-6);
  });

  test("takes the Ritz projection where nothing fixes the level", async () => {
    const { heat } = await reportOf(
      ball(
        method,
        { initial: "cos(pi*x)", boundary: {}, report: { heat: "integral(u)" } },
        { projection: "ritz" },
      ),
    );
    expectNear(heat, -8 / Math.PI, 1e-7);
  });

  test("refuses a steady problem without a unique solution", async () => {
    const error = await refusal(ball(method, { equation: "div(grad(u) + x*(1 - x)*u) = 1", boundary: {} }));
    expect(error.message).toMatch(/no unique solution/);
  });

  test("assembles matrices that its steady solution satisfies", async () => {
    const problem = ball(method, { equation: "-lap(u) = 6", mesh: { cells: 3 }, time: undefined });
    const { stiffness, load, fixed, nodes } = await assemble(problem);
    const model = await readModel(problem);
    let u;
    const { fields } = solvePrepared(
      prepare(model, meshOf(model.domain)),
      {},
      {
        see: (state) => {
          u = state.u;
        },
      },
    );
    expectNear(fields.u.at(0.3), 0.91, 1e-11);
    expect(nodes).toHaveLength(u.length);
    for (const i of load.keys()) {
      let sum = 0;
      for (let k = stiffness.rowStart[i]; k < stiffness.rowStart[i + 1]; k++)
        sum += stiffness.values[k] * u[stiffness.columns[k]];
      if (!fixed.includes(i)) expectNear(sum, load[i], 1e-8);
    }
  });
});

test.each(["nitsche", "mixed", "h1", "h-1"])("%s does not mind the units", async (method) => {
  for (const [k, length] of [
    [1e-14, 1e-6],
    [1e9, 1e4],
  ]) {
    const { middle } = await reportOf({
      domain: { interval: [0, length] },
      equation: `dt(u) = ${k}*lap(u)`,
      initial: 274,
      boundary: { all: "u = 273" },
      time: (0.1 * length ** 2) / k,
      tolerance: 1e-6,
      space: { method, order: 4 },
      report: { middle: `u(${length / 2})` },
    });
    expectNear(middle, 273 + roughSeries(0.5, 0.1), 1e-6);
  }
});

test("h1 keeps a weak reaction on a fine mesh", async () => {
  const { end } = await reportOf({
    domain: interval,
    equation: "lap(u) = u",
    boundary: { left: "u = 1" },
    mesh: { cells: 1000 },
    space: { method: "h1" },
    report: { end: "u(1)" },
  });
  expectNear(end, 1 / Math.cosh(1), 1e-6);
});

describe.each(["nitsche", "mixed"])("%s in the plane", (method) => {
  test("holds a line inside, supplies another, and crosses a jump in the conductivity", async () => {
    const report = await reportOf({
      domain: [
        { circle: [0, 0, 2], name: "outer" },
        { ...disc, name: "middle" },
        { circle: [0, 0, 0.5], name: "inner" },
      ],
      define: { k: { outer: 10, all: 1 }, slope: "dx(u)" },
      equation: "div(k*grad(u)) = 0",
      boundary: { outer: "u = 0", middle: "u = 1", inner: "flux(u) = 3" },
      mesh: { size: 0.2 },
      space: { method, order: 4 },
      report: {
        held: "integral(flux(u), middle)",
        supplied: "integral(flux(u), inner)",
        centre: "u(0, 0)",
        gradient: "slope(1.5, 0)",
      },
    });
    expectNear(report.held, (20 * Math.PI) / Math.LN2 - 3 * Math.PI, 1e-6);
    expectNear(report.supplied, 3 * Math.PI, 1e-6);
    expectNear(report.centre, 1 + 1.5 * Math.LN2, 1e-6);
    expectNear(report.gradient, -1 / (1.5 * Math.LN2), 1e-5);
  });

  test("balances the heat where a boundary value jumps within an edge", async () => {
    const { imbalance } = await reportOf({
      domain: square,
      equation: "-lap(u) = 1",
      boundary: { all: "u = y > 0.43" },
      mesh: { cells: [4, 4] },
      space: { method, order: 2 },
      report: { imbalance: "integral(flux(u), all) + 1" },
    });
    expectNear(imbalance, 0, 1e-12);
  });
});

describe("the mixed method", () => {
  test.each([0, 1, 3])("of degree %d balances the heat in each triangle, curved or not", async (order) => {
    await solve(rough(interval));
    const time = { end: 0.02, method: "euler", steps: 1 };
    const space = { method: "mixed", order };
    const equation = "dt(u) = div((2 + x)*grad(u)) + 3";
    const model = await readModel(rough(disc, { equation, time, space, mesh: { size: 0.4 } }));
    const prepared = prepare(model, meshOf(model.domain));
    const elements = prepared.discretisation.space;
    const points = new Points(elements.geometry);
    let worst = Number.NaN;
    const see = ({ t, u }) => {
      const integral = (cell, side, f) => {
        points.move(cell, standardRule(2, 20, side));
        const [value, dx, dy] = ["value", "dx", "dy"].map((d) =>
          evaluate(elements, u, points, d, undefined, t),
        );
        return value.reduce((sum, v, q) => sum + points.weight[q] * f(v, dx[q], dy[q], q), 0);
      };
      const inflow = (_, dx, dy, q) => (2 + points.x[q]) * (dx * points.nx[q] + dy * points.ny[q]);
      const gaps = Array.from(elements.geometry.mesh.zones, (_, cell) =>
        [0, 1, 2].reduce(
          (gap, side) => gap - integral(cell, side, inflow),
          integral(cell, -1, (v) => (v - 1) / t - 3),
        ),
      );
      worst = Math.max(...gaps.map(Math.abs));
    };
    solvePrepared(prepared, {}, { see });
    expect(worst).toBeLessThan(1e-12);
  });

  test("solves a problem that is singular on each cell alone", async () => {
    // With q = q₀(1 - x), the equations are 12u - q₀ = 1 and q₀/3 = u.
    const { u } = await reportOf({
      domain: interval,
      equation: "lap(v) + 12*v = 1",
      boundary: { left: "v = 0" },
      mesh: { cells: 1 },
      space: { method: "mixed", order: 0 },
      report: { u: "v(0.5)" },
    });
    expectNear(u, 1 / 9, 1e-14);
  });
});

describe("Nitsche's penalty", () => {
  const withPenalty = (penalty, more) => ({
    ...rough(disc, { mesh: { size: 0.2 }, report: { centre: "u(0, 0)" }, ...more }),
    space: { method: "nitsche", order: 3, penalty },
  });

  test.each([0, 0.1])("%d is refused", async (penalty) => {
    const error = await refusal(withPenalty(penalty));
    expect(error.message).toMatch(/too small.*not positive definite/);
    expect(error.place.path).toEqual(["space", "penalty"]);
  });

  test.each([0.6, 1000])("%d is taken", async (penalty) => {
    expectNear((await reportOf(withPenalty(penalty))).centre, 0.84835511332531, 1e-4);
  });

  test("stays safe where the conductivity rises steeply towards the boundary", async () => {
    const equation = "div((1 + 1000*(x^2 + y^2)^30)*grad(u)) = 0";
    const { centre } = await reportOf(withPenalty(1, { equation, boundary: { all: "u = 2" } }));
    expectNear(centre, 2, 1e-9);
  });
});

describe("refusals", () => {
  const line = (method, more, space) => ({ ...rough(interval, more), space: { method, ...space } });
  const parts = [interval, { interval: [0, 0.5], name: "a" }];
  const splineFaults = [
    [{ domain: square }, /needs an interval/],
    [{ equation: "dt(u) = div((1 + (x > 0.5))*grad(u))" }, /may jump/],
    [{ domain: parts, define: { k: { a: 2, all: 1 } }, equation: "dt(u) = div(k*grad(u))" }, /may jump/],
    [{ domain: parts, boundary: { "a.right": "u = 1" } }, /only at the ends/],
    [{ boundary: { left: "flux(u) = -t*u" } }, /cannot depend on t/],
    [{ boundary: { left: "flux(u) = 100*u" } }, /draws more heat/],
  ];

  test.each([
    ...["h1", "h-1"].flatMap((method) => splineFaults.map((fault) => [method, ...fault])),
    ["h1", { mesh: { cells: 5000 } }, /rounding/],
    ["h-1", { equation: "dt(u) + (x > 0.5)*dx(u) = lap(u)" }, /velocity/],
    ["mixed", { equation: "dt(u) = div((x > 0.5)*grad(u))" }, /positive conductivity/],
    ["nonsymmetric", { symmetry: "cylindrical" }, /spherical symmetry/],
  ])("%s with %j", async (method, more, cause) => {
    const error = await refusal(line(method, more));
    expect(error.message).toMatch(cause);
    expect(error.place.path).toEqual(["space", "method"]);
    expect(error.hint).toMatch(/galerkin/);
  });

  test.each([
    ...METHODS.slice(1).map((method) => [method, { mass: "lumped" }, 1, /no lumped mass/]),
    ["h1", { order: 2 }, 1, /from 3 to 10/],
    ["h1", { projection: "nodal" }, 1, /no nodal values/],
    ["h1", { projection: "ritz" }, 1, /boundary conditions/],
    ["h1", { projection: "ritz" }, "min(x, 1 - x)", /kink/],
    ["mixed", { projection: "ritz" }, "x < 0.5", /may jump/],
  ])("%s with %j", async (method, space, initial, cause) => {
    expect((await refusal(line(method, { initial }, space))).message).toMatch(cause);
  });
});
