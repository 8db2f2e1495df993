import { describe, expect, test } from "vitest";
import { solve } from "../src/index.js";
import { expectNear, interval, refusal, reportOf, square } from "./support/problems.js";

/** Every kind of nonlinearity at once, with sources that make p and q the solution. */
function coupled(more) {
  const left = (u, v) => [
    `(1 + ${v}^2)*dt(${u}) - div((1 + ${u}^2)*grad(${u}) + ${u}*grad(${v})/4) + ${u}*${v}`,
    `dt(${v}) - lap(${v} + ${v}^2/4) + ${u}*dx(${v}) - sin(${u})`,
  ];
  const [f, g] = left("p", "q");
  return {
    domain: interval,
    define: { p: "exp(-t)*(1 + x^2)", q: "cos(t)*x*(2 - x)", f, g },
    equation: left("u", "v").map((side, i) => `${side} = ${"fg"[i]}`),
    initial: { u: "p", v: "q" },
    exact: { u: "p", v: "q" },
    boundary: {
      left: ["u = p", "v = q"],
      right: ["flux(u) = (1 + p^2)*dx(p) + p*dx(q)/4 + p^4 - u^4 + v - q", "flux(v) = 0"],
    },
    ...more,
  };
}

describe("a system with nonlinear capacity, diffusion, advection, sources and boundary flux", () => {
  // Quadratic elements hold the solution, so the error is that in time, and 3e-10 from quadrature.
  const errorOf = async (method, steps) =>
    (await solve(coupled({ time: { end: 1, method, steps }, mesh: { cells: 3 } }))).norms.max;

  test.each([
    ["euler", 1],
    ["imex-euler", 1],
    ["picard-euler", 1],
    ["crank-nicolson", 2],
    ["rannacher", 2],
    ["predictor-corrector", 2],
    ["extrapolated-cn", 2],
    ["bdf(3)", 3],
    ["radau(2)", 3],
    ["dg(1)", 3],
    ["pade(1, 2)", 3],
  ])("%s has order %d", async (method, order) => {
    // A lagged boundary flux needs short steps, and dg(1) is slow to show its order.
    const steps = order < 3 || method === "dg(1)" ? 400 : 50;
    const errors = [await errorOf(method, steps), await errorOf(method, 2 * steps)];
    expectNear(Math.log2(errors[0] / errors[1]), order, 0.3);
    expect(errors[1]).toBeLessThan(10 * (2 * steps) ** -order);
  });

  test("auto meets the tolerance", async () => {
    expect((await solve(coupled({ time: 1, tolerance: 1e-8 }))).norms.max).toBeLessThan(1e-8);
  });
});

test.each([1e-12, 1, 1e12])("each unknown has its own units: %d", async (unit) => {
  // u' = -u², and w is the integral of unit · u.
  const equation = ["dt(u) = lap(u) - u^2", `dt(w) = ${unit}*u`];
  for (const time of [1, { end: 1, steps: 20 }]) {
    const { w } = await reportOf({
      domain: interval,
      equation,
      initial: { u: 1 },
      time,
      tolerance: 1e-7,
      report: { w: "w(0.3)" },
    });
    expectNear(w / unit, Math.LN2, 1e-7);
  }
});

test.each(["auto", "euler", "crank-nicolson", "picard-euler"])(
  "a tiny solution does not freeze under %s",
  async (method) => {
    const time = method === "auto" ? 1 : { end: 1, method, steps: 200 };
    const problem = {
      domain: square,
      equation: "dt(u) = lap(u) - u - u^3",
      initial: 1e-12,
      time,
      report: { value: "u(0.3, 0.6)" },
    };
    const { value } = await reportOf(method === "auto" ? problem : { ...problem, mesh: { size: 0.5 } });
    expectNear(value * 1e12 * Math.E, 1, method.includes("euler") ? 3e-3 : 1e-5);
  },
);

test("an unknown without a derivative in time is solved for at each moment", async () => {
  // For u = cos πx, c = u/(1 + π²).
  const equation = ["dt(u) = lap(u) + c", "0 = lap(c) - c + u"];
  const report = await reportOf({
    domain: interval,
    equation,
    initial: { u: "cos(pi*x)" },
    time: 0.2,
    tolerance: 1e-8,
    report: { u: "u(0)", c: "c(0)", rate: "max(dt(c))" },
  });
  const rate = 1 / (1 + Math.PI ** 2) - Math.PI ** 2;
  expectNear(report.u, Math.exp(0.2 * rate), 1e-8);
  expectNear(report.c, report.u / (1 + Math.PI ** 2), 1e-9);
  expectNear(report.rate, -rate * report.c, 1e-7);
});

test("an unknown whose sources cancel does not stall the run", async () => {
  const equation = ["dt(u) = lap(u) - u", "dt(w) = lap(w) - w", "dt(v) = lap(v) + u^2 - w^2"];
  const { v } = await reportOf({
    domain: interval,
    equation,
    initial: { u: "x", w: "x" },
    time: 1,
    report: { v: "v(0)" },
  });
  expectNear(v, 0, 1e-13);
});

describe("diffusion that degenerates", () => {
  // Barenblatt's solution of u_t = (u^m)_xx, from the time 1.
  test.each([2, 1.5])("follows Barenblatt's front for m = %d", async (m) => {
    const define = {
      m,
      a: "1/(m + 1)",
      w: "(1 + t)^(-a)*max(0, 1 - a*(m - 1)/(2*m)*x^2*(1 + t)^(-2*a))^(1/(m - 1))",
    };
    const report = await reportOf({
      domain: { interval: [0, 8] },
      define,
      equation: "dt(u) = lap(u^m)",
      initial: "w",
      time: 2,
      report: { top: "u(0)" },
    });
    expectNear(report.top, 3 ** (-1 / (m + 1)), 1e-5);
  });

  test.each([
    ["dt(u) = div((1 - u)*grad(u)) + 3*x", 0, /conductivity of u has become negative/],
    ["dt(u) = lap(u) - sqrt(u) - 1", 1, /u, of which a root is taken, has become negative/],
  ])("%s fails when it leaves its range", async (equation, initial, reason) => {
    expect((await solve({ domain: interval, equation, initial, time: 2 })).reason).toMatch(reason);
  });
});

describe("a steady problem", () => {
  const bratu = (lambda, more) => ({
    domain: interval,
    equation: `lap(u) + ${lambda}*exp(u) = 0`,
    boundary: { all: "u = 0" },
    report: { top: "u(0.5)" },
    ...more,
  });

  test.each([
    [undefined, 1],
    ["4*sin(pi*x)", 10],
  ])("gives the solution near the guess %s", async (initial, near) => {
    // The top is 2 log cosh(θ/4), where θ = √2 cosh(θ/4).
    let theta = near;
    for (let i = 0; i < 50; i++)
      theta -= (theta - Math.SQRT2 * Math.cosh(theta / 4)) / (1 - (Math.SQRT2 * Math.sinh(theta / 4)) / 4);
    expectNear(
      (await reportOf(bratu(1, { initial, tolerance: 1e-9 }))).top,
      2 * Math.log(Math.cosh(theta / 4)),
      1e-8,
    );
  });

  test("says when it finds none", async () => {
    expect(await solve(bratu(3.6))).toMatchObject({
      status: "failed",
      reason: expect.stringMatching(/no steady state/),
    });
  });

  test("is found though the Jacobian is singular at the guess", async () => {
    const { end } = await reportOf({
      domain: interval,
      equation: "lap(T) + 1000 = 0",
      boundary: { all: "flux(T) = -5.67e-8*T^4" },
      report: { end: "T(0)" },
    });
    expectNear(end, (500 / 5.67e-8) ** 0.25, 1e-8);
  });

  test("with a conductivity that depends on u follows Kirchhoff's transform", async () => {
    const report = await reportOf({
      domain: square,
      equation: "div(exp(u)*grad(u)) = 0",
      boundary: { left: "u = 0", right: "u = 3" },
      tolerance: 1e-6,
      report: { middle: "u(0.5, 0.3)", heat: "integral(flux(u), right)" },
    });
    expectNear(report.middle, Math.log((1 + Math.exp(3)) / 2), 3e-6);
    expectNear(report.heat, Math.expm1(3), 2e-5);
  });
});

describe("fourth order", () => {
  const plate = (condition, domain = { rectangle: [-1, -1, 1, 1] }) => ({
    domain,
    equation: "lap(lap(u)) = 1",
    boundary: { all: ["u = 0", condition] },
    report: { sag: "u(0, 0)" },
  });
  const ell = [{ rectangle: [-1, -1, 1, 1] }, { rectangle: [0, -1, 1, 0], cut: true }];

  test.each([
    ["dn(u) = 0", 0.020245],
    ["lap(u) = 0", 0.064998],
  ])("the square plate with %s sags by %d", async (condition, sag) => {
    expectNear((await reportOf(plate(condition))).sag, sag, 1e-6);
  });

  test("Navier conditions at a reentrant corner are refused, and clamped ones are solved", async () => {
    expect((await refusal(plate("lap(u) = 0", ell))).message).toMatch(/reentrant corner at \(0, 0\)/);
    const { sag } = await reportOf({
      ...plate("dn(u) = 0", ell),
      tolerance: 1e-3,
      report: { sag: "u(-0.5, 0.5)" },
    });
    expectNear(sag, 0.00313, 1e-5);
  });

  test("a mode of the hinged strip decays at its rate", async () => {
    const { top } = await reportOf({
      domain: interval,
      equation: "dt(u) = -lap(lap(u)) + 2*lap(u)",
      initial: "sin(pi*x)",
      boundary: { all: ["u = 0", "lap(u) = 0"] },
      time: 0.01,
      tolerance: 1e-8,
      report: { top: "u(0.5)" },
    });
    expectNear(top, Math.exp(-0.01 * (Math.PI ** 4 + 2 * Math.PI ** 2)), 1e-8);
  });
});

test.each([
  [{ equation: "dt(u) = lap(lap(u))" }, /fourth order has the wrong sign/],
  [{ equation: "dt(u) = -lap(lap(u))", boundary: { all: "flux(u) = 0" } }, /no clear meaning/],
  [
    { equation: "dt(u) = -lap(lap(u))", time: { end: 1, steps: 9, method: "explicit-euler" } },
    /fourth order/,
  ],
  [{ equation: "dt(u) = div((u - 1)*grad(u))" }, /conductivity is negative: -1 at the start/],
  [{ equation: "dt(u) = lap(u) + sqrt(u)", initial: -1 }, /root is taken of u/],
  [{ equation: "dt(u) = lap(u) + 1/u" }, /1\/u/],
  [
    { equation: ["dt(u) = lap(u)", "dt(w) = u"], boundary: { all: "w = 0" } },
    /without diffusion takes no boundary/,
  ],
  [
    { equation: ["dt(u) = lap(u)", "dt(v) = lap(v)"], boundary: { all: "u = v" } },
    /cannot depend on another unknown/,
  ],
  [{ equation: ["dt(u) = lap(u)", "dt(v) = lap(v)"], space: { method: "mixed" } }, /is a system/],
  [{ equation: "div((1 + u^2)*grad(u)) = 1", time: undefined }, /nothing fixes the level/],
])("%o is refused", async (change, cause) => {
  expect((await refusal({ domain: interval, time: 1, ...change })).message).toMatch(cause);
});
