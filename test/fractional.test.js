import { describe, expect, test } from "vitest";
import { mlf, solve, study } from "../src/index.js";
import { FRACTIONAL_FAMILIES } from "../src/time/methods.js";
import { disc, expectNear, interval, refusal, reportOf, rough, scalar, square } from "./support/problems.js";

function roughSeries(a, x, t) {
  // The tail is summed by that of 1/λ, whose series is x(1 - x)/2.
  const far = mlf(a, 1, -1e12) * 1e12 * t ** -a;
  let sum = (far * x * (1 - x)) / 2;
  for (let n = 1; n < 4000; n += 2) {
    const λ = (n * Math.PI) ** 2;
    sum += (4 / (n * Math.PI)) * (mlf(a, 1, -λ * t ** a) - far / λ) * Math.sin(n * Math.PI * x);
  }
  return sum;
}

test("the Mittag-Leffler function stays finite for large negative arguments", () => {
  expectNear(mlf(0.5, 1, -30), 0.0187958888614168, 1e-15);
  for (const a of [0.49999, 0.50001]) expectNear(mlf(a, 1, -30), 0.0187958888614168, 1e-6);
});

describe("schemes against independent runs with direct sums", () => {
  test.each([
    ["l1", 0.5, [0.0010077, 0.00037277, 0.00013582, 4.9041e-5]],
    ["l2-1sigma", 0.5, [5.8056e-5, 1.4719e-5, 3.697e-6, 9.2533e-7]],
    ["l1", 0.2, [0.00035109, 0.00011251, 3.5495e-5, 1.105e-5]],
    ["l2-1sigma", 0.2, [6.3491e-5, 1.6276e-5, 4.1062e-6, 1.0291e-6]],
  ])("%s, a = %d: the largest error over time", async (method, a, errors) => {
    const problem = scalar(`caputo(u, ${a}) = -u`, { method, steps: 64 }, { exact: `mlf(${a}, 1, -t^${a})` });
    const { levels } = await study(problem, { refine: "time", errors: "max" });
    errors.forEach((error, i) => {
      expectNear(levels[i].norms.max, error, 2e-3 * error);
    });
  });

  test.each([
    [1, "0", [0.0018216, 0.00091007, 0.00045485, 0.00022737]],
    [1, "2*exp(t)", [0.0068996, 0.003459, 0.0017318, 0.00086647]],
    [2, "0", [3.6017e-5, 8.8894e-6, 2.2083e-6, 5.5034e-7]],
    [2, "2*exp(t)", [0.00016149, 4.0569e-5, 1.0168e-5, 2.5451e-6]],
    [3, "0", [1.5251e-6, 1.8395e-7, 2.2592e-8, 2.7993e-9]],
    [3, "2*exp(t)", [1.3385e-6, 1.7883e-7, 2.306e-8, 2.9263e-9]],
    [4, "0", [1.0466e-7, 6.0848e-9, 3.6706e-10, 2.2542e-11]],
    [4, "2*exp(t)", [1.4524e-7, 8.6933e-9, 5.3242e-10, 3.2951e-11]],
    [5, "0", [9.6727e-9, 2.8128e-10, 8.2792e-12, 2.5119e-13]],
    [5, "2*exp(t)", [8.0795e-9, 2.2855e-10, 6.6258e-12, 1.9944e-13]],
    [6, "0", [2.2526e-5, 3.5948e-8, 3.3044e-13, 3.5903e-15]],
    [6, "2*exp(t)", [2.2729e-5, 3.6194e-8, 3.2437e-13, 3.4898e-15]],
  ])("cq(%d) with the source %s", async (k, source, errors) => {
    const exact = source === "0" ? 0.427583576155807 : 2.9914938432429437;
    for (const [i, error] of errors.entries()) {
      const { value } = await reportOf(
        scalar(`caputo(u, 0.5) + u = ${source}`, { method: `cq(${k})`, steps: 40 * 2 ** i }),
      );
      expectNear(Math.abs(value - exact), error, 0.01 * error + 2e-12);
    }
  });
});

const names = FRACTIONAL_FAMILIES.flatMap(({ name, parameters }) =>
  parameters ? [1, 2, 3, 4].map((k) => `${name}(${k})`) : [name],
);

describe.each(names)("%s", (method) => {
  // u = (1 + t^a + t^2) cos x, with moving boundary values; convolution quadrature wants data that are smooth in t.
  const a = 0.6;
  const smooth = method.startsWith("cq");
  const moving = (source) => ({
    domain: interval,
    define: {
      a,
      g: "1 + t^a + t^2",
      w: "g*cos(x)",
      f: "(gamma(1 + a) + 2*t^(2 - a)/gamma(3 - a) + g)*cos(x)",
    },
    equation: smooth ? "caputo(u, a) = lap(u) + exp(t)*x" : `caputo(u, a) = lap(u) + f ${source}`,
    initial: "w",
    ...(!smooth && { exact: "w" }),
    boundary: {
      left: smooth ? "u = 1 + sin(t)" : "u = w",
      right: smooth ? "dn(u) = -u" : "dn(u) = dx(w) + w - u",
    },
    time: { end: 1, method, steps: 40 },
    mesh: { cells: 4 },
    space: { order: 7 },
  });

  test("has its order, with a nonlinear source where it takes one", async () => {
    const { order, expected, levels } = await study(moving("+ w^2 - u^2"), { refine: "time" });
    expectNear(order.L2, expected.L2, 0.12);
    expect(levels[2].norms.L2).toBeLessThan(5 * 160 ** -expected.L2);
  });

  test("is a method for the heat equation at order 1", async () => {
    const { value } = await reportOf(scalar("caputo(u, 1) = -u", { method, steps: 200 }));
    expectNear(value, Math.exp(-1), /sigma|trapezoid|cq\([2-6]/.test(method) ? 1e-5 : 1e-3);
  });

  test("saves between its steps without changing them", async () => {
    const problem = (save) => scalar("caputo(u, 0.5) = -u", { method, steps: 200, save });
    const { series, report } = await solve(problem([0.123, 0.777]));
    expect(report).toEqual(await reportOf(problem(undefined)));
    for (const i of [1, 2])
      expectNear(
        series.value[i],
        mlf(0.5, 1, -Math.sqrt(series.t[i])),
        /imex|cq\(1/.test(method) ? 5e-3 : 2e-4,
      );
  });
});

test.each([
  ["l1", 1.9],
  ["l2-1sigma", 2],
])("%s converges at order 0.1 with grading 20", async (method, expected) => {
  const problem = rough(interval, {
    equation: "caputo(u, 0.1) = lap(u)",
    initial: "sin(pi*x)",
    exact: "mlf(0.1, 1, -pi^2*t^0.1)*sin(pi*x)",
    time: { end: 1, method, steps: 256, grading: 20 },
    mesh: { cells: 4 },
    space: { order: 6 },
  });
  const { order, levels } = await study(problem, { refine: "time", errors: "max", levels: 3 });
  expectNear(order.max, expected, 0.2);
  expect(levels[2].norms.max).toBeLessThan(5e-5);
});

test("reusing factors on graded steps changes nothing", async () => {
  const time = { end: 1, method: "l1", steps: 60 };
  const bar = rough(interval, {
    equation: "caputo(u, 0.5) = lap(u)",
    time,
    mesh: { cells: 30 },
    report: { heat: "integral(u)" },
  });
  const plate = { ...bar, domain: square, boundary: { "left, right": "u = 0" }, space: { order: 2 } };
  const [line, plane] = [
    await solve({ ...bar, initial: "x*(1 - x)" }),
    await solve({ ...plate, initial: "x*(1 - x)" }),
  ];
  expect(plane.solves).toBeGreaterThan(2 * 60);
  expectNear(plane.report.heat, line.report.heat, 2e-8);
});

describe("auto", () => {
  const fine = {
    mesh: { size: "min(0.04, 0.001 + x*(1 - x)/2)" },
    space: { order: 7 },
    report: { near: "u(0.1)" },
  };

  describe.each([0.1, 0.5, 0.95])("at order %d on rough data", (a) => {
    test.each([
      ["krylov", `caputo(u, ${a}) = lap(u)`, "auto", 1e-8],
      ["contour", `caputo(u, ${a}) = lap(u)`, "contour", 1e-8],
      ["radau(3)", `(1 + t)*caputo(u, ${a}) = (1 + t)*lap(u)`, "auto", 1e-5],
    ])("by %s", async (used, equation, method, tolerance) => {
      const result = await solve(
        rough(interval, { ...fine, equation, tolerance, time: { end: 10, method, save: [0.001, 0.3] } }),
      );
      expect(result.method).toBe(used);
      for (const i of [1, 2, 3])
        expectNear(result.series.near[i], roughSeries(a, 0.1, result.series.t[i]), tolerance);
    });
  });

  test("remembers a boundary value that was switched off", async () => {
    const time = { end: 1, save: [0.2, 0.31] };
    const { series, steps } = await solve(
      rough(interval, {
        ...fine,
        equation: "caputo(u, 0.7) = lap(u)",
        initial: 0,
        boundary: { all: "u = t < 0.3" },
        time,
        tolerance: 1e-6,
      }),
    );
    const response = (t) => (t > 0 ? 1 - roughSeries(0.7, 0.1, t) : 0);
    expect(steps).toBe(0);
    for (const i of [1, 2, 3])
      expectNear(series.near[i], response(series.t[i]) - response(series.t[i] - 0.3), 1e-6);
  });

  test("on the disc, and radially", async () => {
    const j = Math.sqrt(5.783185962946784);
    const problem = { equation: "caputo(u, 0.3) = lap(u)", boundary: { all: "u = 0" }, time: 2 };
    const exact = mlf(0.3, 1, -j * j * 2 ** 0.3);
    expectNear(
      (
        await reportOf({
          ...problem,
          domain: disc,
          initial: `besselj(0, ${j}*sqrt(x^2 + y^2))`,
          report: { c: "u(0, 0)" },
        })
      ).c,
      exact,
      1e-5,
    );
    expectNear(
      (
        await reportOf({
          ...problem,
          domain: interval,
          symmetry: "cylindrical",
          initial: `besselj(0, ${j}*x)`,
          report: { c: "u(0)" },
        })
      ).c,
      exact,
      1e-6,
    );
  });

  test.each([0.2, 0.8])("with a nonlinear source at order %d", async (a) => {
    const { norms } = await solve({
      domain: interval,
      define: { a, w: "(1 + t^a)*cos(x)" },
      equation: "caputo(u, a) = lap(u) + u - u^3 + gamma(1 + a)*cos(x) + w^3",
      initial: "w",
      exact: "w",
      boundary: { all: "u = w" },
      time: 2,
      mesh: { cells: 8 },
      space: { order: 5 },
      tolerance: 1e-6,
    });
    expect(norms.max).toBeLessThan(1e-6);
  });

  test("heat flows balance, with a moving boundary value", async () => {
    // u = t cos x
    const report = await reportOf({
      domain: interval,
      equation: "caputo(u, 0.5) = lap(u) + (t^0.5/gamma(1.5) + t)*cos(x)",
      boundary: { right: "u = t*cos(1)" },
      time: 1,
      mesh: { cells: 8 },
      tolerance: 1e-7,
      report: { flow: "integral(flux(u), right)" },
    });
    expectNear(report.flow, -Math.sin(1), 1e-5);
  });
});

describe("a scale and a weight", () => {
  // (w u) obeys a plain equation in the time z(t) - z(0).
  describe.each([
    ["t^2", "exp(t)", 1, Math.E],
    ["log(2 + t)", "1 + t^2", Math.log(1.5), 2],
    ["sqrt(t)", "3", 1, 1],
  ])("z = %s, w = %s", (z, w, tau, growth) => {
    test.each([
      [{}, 1e-5],
      [{ method: "l1", steps: 400 }, 1e-4],
      [{ method: "l2-1sigma", steps: 200 }, 1e-5],
      [{ method: "product-trapezoid", steps: 200 }, 1e-5],
      [{ method: "cq(3)", steps: 100 }, 1e-6],
    ])("%o", async (time, tolerance) => {
      const { value } = await reportOf(scalar(`caputo(u, 0.6, ${z}, ${w}) = -2*u`, time));
      expectNear(value, mlf(0.6, 1, -2 * tau ** 0.6) / growth, tolerance);
    });
  });

  test("with a source and boundary values, in a manufactured solution", async () => {
    const problem = {
      domain: interval,
      define: { w: "exp(-t)*(1 + t^2)*cos(x)" },
      equation: "caputo(u, 0.5, t^2, exp(t)) = lap(u) + w + exp(-t)*t/gamma(1.5)*cos(x)",
      initial: "w",
      exact: "w",
      boundary: { all: "u = w" },
      tolerance: 1e-6,
    };
    for (const time of [1, { end: 1, steps: 400 }])
      expect((await solve({ ...problem, time })).norms.max).toBeLessThan(1e-6);
  });
});

test.each([
  ["caputo(u, 1.5) = lap(u)", {}, /at most 1, not 1.5/],
  ["caputo(u, 0) = lap(u)", {}, /above 0/],
  ["caputo(u, x) = lap(u)", {}, /constant/],
  ["caputo(2*u, 0.5) = lap(u)", {}, /unknown itself/],
  ["caputo(u, 0.5) + dt(u) = lap(u)", {}, /two kinds/],
  ["caputo(u, 0.5, -t, 1) = lap(u)", {}, /must increase/],
  ["caputo(u, 0.5, t, 0.5 - t) = lap(u)", {}, /must be positive/],
  ["caputo(u, 0.5) = -lap(u)", {}, /negative/],
  ["caputo(u, 0.5) = lap(u) + log(u - 2)", {}, /not a number/],
  ["caputo(u, 0.5) = lap(u)", { method: "bdf(2)" }, /fractional.*l1/],
  ["dt(u) = lap(u)", { method: "l1" }, /caputo.*euler/],
  ["caputo(u, 0.5) = lap(u)", { method: "cq(7)" }, /1 to 6/],
  ["caputo(u, 0.5) = lap(u)", { method: "cq(2)", steps: 10, grading: 2 }, /equal steps.*l2-1sigma/],
  ["caputo(u, 0.5) = lap(u)", { method: "l1", steps: 1000, grading: 200 }, /too short/],
  ["caputo(u, 0.5) = lap(u) + u^2", { method: "contour" }, /not linear.*auto/],
])("%s with %o is refused", async (equation, time, words) => {
  const error = await refusal(scalar(equation, time));
  expect(`${error.message} ${error.hint}`).toMatch(words);
});

test.each(["l1", "l2-1sigma", "product-trapezoid"])("%s finds its own steps for a pulse", async (method) => {
  const equation = "caputo(u, 0.5) = lap(u) + 100*(0.5 < t < 0.501)";
  const report = await reportOf(scalar(equation, { method }, { initial: 0 }));
  expectNear(report.value, (100 * (Math.sqrt(0.5) - Math.sqrt(0.499)) * 2) / Math.sqrt(Math.PI), 1e-5);
});

test.each(["l1", "l2-1sigma", "product-trapezoid"])(
  "%s finds its own steps for a boundary value that jumps",
  async (method) => {
    const problem = rough(interval, {
      equation: "caputo(u, 0.5) = lap(u)",
      initial: 0,
      boundary: { all: "u = t > 0.5" },
      report: { near: "u(0.1)" },
    });
    const { series } = await solve({
      ...problem,
      time: { end: 1, method, save: [0.51] },
      mesh: { cells: 32 },
    });
    for (const i of [1, 2]) expectNear(series.near[i], 1 - roughSeries(0.5, 0.1, series.t[i] - 0.5), 1e-4);
  },
);

test("a step that is too long for a growing solution is warned of", async () => {
  const problem = (time) => scalar("caputo(u, 0.3) = lap(u) + 10*u*(1 - u)", time, { initial: 0.01 });
  expect((await solve(problem({ method: "cq(1)", steps: 100 }))).warnings.join()).toMatch(/wholly wrong/);
  const [graded, controlled] = [await solve(problem({ method: "l1", steps: 200 })), await solve(problem({}))];
  expect(graded.warnings).toEqual([]);
  expectNear(graded.report.value, controlled.report.value, 1e-4);
});
