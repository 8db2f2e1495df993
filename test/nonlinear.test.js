import { describe, expect, test } from "vitest";
import { solve } from "../src/index.js";
import { expectNear, reportOf, scalar, square } from "./support/problems.js";

describe("a nonlinear source with an ordinary derivative", () => {
  const logistic = (time, unit = 1) =>
    scalar(`dt(u) = lap(u) + 3*u*(1 - u/${unit})`, time, { initial: 0.1 * unit });
  const exact = 1 / (1 + 9 * Math.exp(-3));

  test.each([
    ["euler", 1],
    ["crank-nicolson", 2],
    ["bdf(3)", 3],
    ["dg(1)", 3],
    ["radau(2)", 3],
  ])("%s keeps order %d", async (method, order) => {
    const errors = [];
    for (const steps of [80, 160])
      errors.push(Math.abs((await reportOf(logistic({ method, steps }))).value - exact));
    expectNear(Math.log2(errors[0] / errors[1]), order, 0.2);
    expect(errors[1]).toBeLessThan(2 * 160 ** -order);
  });

  test.each([1e-12, 1, 1e12])("does not depend on the unit %d", async (unit) => {
    expectNear((await reportOf(logistic({}, unit))).value / unit, exact, 1e-5);
  });

  test("Newton's method takes a long stiff step", async () => {
    const { value } = await reportOf(scalar("dt(u) = -1e4*(exp(5*u) - 1)", { method: "euler", steps: 1 }));
    expectNear(value + 1e4 * Math.expm1(5 * value), 1, 1e-8);
  });

  test.each([
    ["dt(u)", {}],
    ["dt(u)", { method: "euler", steps: 50 }],
    ["caputo(u, 0.7)", {}],
    ["caputo(u, 0.7)", { method: "l1", steps: 50 }],
  ])("a blow-up of %s with %o is a failure with a reason", async (rate, time) => {
    const result = await solve(scalar(`${rate} = 4*u^2`, time));
    expect(result).toMatchObject({ status: "failed", reason: expect.stringMatching(/blow/) });
  });
});

test.each([
  ["galerkin", 3, 1e-5],
  ["nitsche", 3, 1e-5],
  ["mixed", 2, 1e-4],
])("%s takes a nonlinear source, and its heat flows balance", async (method, order, bound) => {
  const { norms, report } = await solve({
    domain: square,
    define: { w: "exp(-t)*sin(x + y)" },
    equation: "dt(u) = lap(u) + w + abs(u)^1.5 - u^3 - abs(w)^1.5 + w^3",
    initial: "w",
    exact: "w",
    boundary: { all: "u = w" },
    time: 0.5,
    mesh: { size: 0.25 },
    space: { method, order },
    tolerance: 1e-6,
    report: { gap: "integral(flux(u)) + integral(w + abs(u)^1.5 - u^3 - abs(w)^1.5 + w^3 - dt(u))" },
  });
  expect(norms.L2).toBeLessThan(bound);
  expectNear(report.gap, 0, 1e-6);
});

test("a source with a kink at zero gives one answer in any spelling", async () => {
  const values = [];
  for (const source of ["max(u, 0)^2", "if(u > 0, u^2, 0)", "u*(u + abs(u))/2"]) {
    const problem = {
      domain: square,
      equation: `dt(u) = 0.001*lap(u) + ${source}`,
      initial: "x > 0.5",
      time: 0.5,
    };
    values.push((await reportOf({ ...problem, mesh: { size: 0.05 }, report: { far: "u(1, 0.5)" } })).far);
  }
  // Far from the front, u' = u².
  for (const value of values) expectNear(value, 2, 1e-4);
});

test("a source that jumps with u drives a front at the known speed", async () => {
  // For u_t = u_xx - u + (u > a), the speed is (1 - 2a)/sqrt(a(1 - a)).
  const { series } = await solve({
    domain: { interval: [0, 60] },
    equation: "dt(u) = lap(u) - u + (u > 0.3)",
    initial: "x < 15",
    time: { end: 25, save: [20] },
    mesh: { cells: 240 },
    report: { mass: "integral(u)" },
  });
  expectNear((series.mass[2] - series.mass[1]) / 5, 0.4 / Math.sqrt(0.21), 1e-3);
});
