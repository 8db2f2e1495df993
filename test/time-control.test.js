import { describe, expect, test } from "vitest";
import { solve } from "../src/index.js";
import { expectNear, interval, refusal, reportOf, rough, roughSeries, square } from "./support/problems.js";

/** For tests of the steps alone. */
const fine = { mesh: { cells: 64 }, space: { order: 4 } };
const middle = { middle: "u(0.5)" };

describe("auto", () => {
  test.each([1e-3, 1e-6, 1e-9])(
    "meets the tolerance %d on rough data at every saved time",
    async (tolerance) => {
      const time = { end: 1, save: [1e-4, 0.00123, 0.01, 0.1, 0.5] };
      const problem = rough(interval, {
        time,
        tolerance,
        mesh: { cells: 200 },
        space: { order: 6 },
        report: { near: "u(0.02)" },
      });
      for (const equation of ["dt(u) = lap(u)", "(1 + t)*dt(u) = (1 + t)*lap(u)"]) {
        const { series } = await solve({ ...problem, equation });
        for (let i = 1; i < series.t.length; i++)
          expectNear(series.near[i], roughSeries(0.02, series.t[i]), tolerance);
      }
    },
  );

  // An insulated bar with a uniform source stays uniform, and holds the integral of the source.
  test.each([
    ["a short switch", "1e4*(37 < t < 37.0001)", 1],
    ["a narrow bell", "exp(-((t - 61.7)/0.001)^2)", 0.001 * Math.sqrt(Math.PI)],
    [
      "a bell that does not separate",
      "exp(-(((t - 61.7)/0.01)^2 + 0*x + (x - x)))",
      0.01 * Math.sqrt(Math.PI),
    ],
    ["a pulse train", "mod(t, 7) < 0.01", 0.15],
    ["smooth spikes", "sin(pi*t/25)^2000", 100 * 0.017839011145854],
    ["a fast wave", "1 + cos(2*pi*t)", 100],
    ["a pole at the start", "1/sqrt(t)", 20],
    ["a window by its square", "(t - 20)^2 < 1e-6", 0.002],
  ])("does not step over %s", async (_, source, heat) => {
    for (const k of ["1", "(1 + t)"]) {
      const equation = `dt(u) = ${k}*lap(u) + (${source})`;
      const report = await reportOf({
        domain: interval,
        equation,
        time: 100,
        mesh: { cells: 2 },
        report: middle,
      });
      expectNear(report.middle, heat, 1e-4 * heat);
    }
  });

  test.each([1e-12, 1, 1e12])("does not depend on the unit of u (%d)", async (unit) => {
    const report = await reportOf(rough(interval, { initial: unit, report: middle }));
    expectNear(report.middle / unit, 0.47448746037975, 1e-5);
  });

  test("resolves a small change on a large offset", async () => {
    const report = await reportOf(
      rough(interval, { initial: 273.16, boundary: { all: "u = 273.15" }, report: middle }),
    );
    expectNear(report.middle, 273.15 + 0.01 * 0.47448746037975, 1e-6);
  });

  test("follows growth", async () => {
    const problem = rough(interval, {
      equation: "dt(u) = lap(u) + 30*u",
      initial: "sin(pi*x)",
      time: 1,
      report: middle,
    });
    expectNear((await reportOf(problem)).middle / Math.exp(30 - Math.PI ** 2), 1, 1e-4);
  });

  test("keeps a solution that is zero or constant", async () => {
    expect((await reportOf(rough(interval, { initial: 0, report: middle }))).middle).toBe(0);
    expectNear(
      (await reportOf(rough(interval, { initial: 7, boundary: {}, time: 1e6, report: middle }))).middle,
      7,
      1e-12,
    );
  });

  test("fails with a reason when the solution overflows", async () => {
    const result = await solve(
      rough(interval, { equation: "dt(u) = lap(u) + 1000*u", time: { end: 1, save: 0.25 }, report: middle }),
    );
    expect(result.status).toBe("failed");
    expect(result.series.t).toEqual([0, 0.25, 0.5]);
    expect(JSON.stringify(result)).not.toMatch(/null/);
  });
});

describe("data that depend on time are evaluated at every step", () => {
  test.each([
    { method: "auto" },
    { method: "euler", steps: 600 },
    { method: "rannacher", steps: 60 },
    { method: "bdf(2)", step: 0.07 },
    { method: "crank-nicolson", steps: 1200 },
  ])("%o", async (time) => {
    const { series } = await solve({
      domain: square,
      equation: "dt(u) = lap(u)",
      boundary: { left: "u = if(t < 1, 0, 1)" },
      time: { end: 6, save: [0.5], ...time },
      mesh: { size: 0.2 },
      report: { low: "min(u)", high: "max(u)" },
    });
    expect([series.low[1], series.high[1]]).toEqual([0, 0]);
    expectNear(series.low[2], 1, 1e-3);
    expectNear(series.high[2], 1, 1e-3);
  });
});

describe("fixed steps", () => {
  const sine = (time) =>
    rough(interval, { initial: "sin(pi*x)", time: { end: 0.1, ...time }, report: middle });
  const z = 0.01 * Math.PI ** 2;

  test.each([
    ["euler", (1 + z) ** -10],
    ["crank-nicolson", ((2 - z) / (2 + z)) ** 10],
    ["rannacher", (1 + z / 2) ** -4 * ((2 - z) / (2 + z)) ** 8],
    [
      "bdf(2)",
      Array.from({ length: 9 }).reduce(([a, b]) => [(4 * a - b) / (3 + 2 * z), a], [1 / (1 + z), 1])[0],
    ],
  ])("%s is the textbook scheme", async (method, value) => {
    const result = await solve({ ...sine({ method, steps: 10 }), ...fine });
    expect([result.method, result.steps]).toEqual([method, 10]);
    expectNear(result.report.middle, value, 1e-11);
  });

  test.each(["euler", "rannacher", "bdf(2)", "radau(2)"])("saving does not change %s", async (method) => {
    const plain = await solve(sine({ method, steps: 40 }));
    const saved = await solve(sine({ method, steps: 40, save: 0.013 }));
    expect([saved.report.middle, saved.steps]).toEqual([plain.report.middle, 40]);
    expect(saved.series.t).toEqual([0, 0.013, 0.026, 0.039, 0.052, 0.065, 0.078, 0.091, 0.1]);
    const bound = { euler: 5e-3, "radau(2)": 1e-7 }[method] ?? 5e-4;
    saved.series.t.forEach((t, i) => {
      expectNear(saved.series.middle[i], Math.exp(-t * Math.PI ** 2), bound);
    });
  });

  test("grading places the steps at T (n/N)^r", async () => {
    const expected = [1, 3, 5, 7].reduce((u, k) => u / (1 + (10 * z * k) / 16), 1);
    expectNear((await reportOf(sine({ method: "euler", steps: 4, grading: 2 }))).middle, expected, 1e-11);
  });

  test("a step length is cut to fit the end", async () => {
    const result = await solve(sine({ method: "euler", step: 0.03 }));
    expect(result.steps).toBe(4);
    expectNear(result.report.middle, (1 + 3 * z) ** -3 / (1 + z), 1e-11);
    expect((await solve(sine({ method: "euler", step: 0.0001 }))).steps).toBe(1000);
  });

  test("a step may be a formula of the state", async () => {
    let u = 1;
    for (let t = 0; t < 0.1; ) {
      const k = Math.min(0.02 * u, 0.1 - t);
      [t, u] = [t + k, u / (1 + 100 * z * k)];
    }
    expectNear((await reportOf(sine({ method: "euler", step: "0.02*max(u)" }))).middle, u, 1e-10);
  });

  test("a jump on the grid costs no order", async () => {
    const problem = (steps) => ({
      domain: interval,
      equation: "dt(u) = lap(u)",
      boundary: { all: "u = t >= 0.1" },
      time: { end: 0.2, method: "rannacher", steps },
      report: middle,
    });
    const errors = [];
    for (const steps of [40, 80])
      errors.push(Math.abs((await reportOf(problem(steps))).middle - 1 + 0.47448746037975));
    expectNear(Math.log2(errors[0] / errors[1]), 2, 0.1);
    expect(errors[1]).toBeLessThan(2e-4);
  });
});

test.each(["euler", "crank-nicolson", "rannacher", "bdf(2)"])(
  "%s without steps meets the tolerance",
  async (method) => {
    const result = await solve(
      rough(interval, {
        time: { end: 0.1, method },
        mesh: { cells: 16 },
        space: { order: 3 },
        report: middle,
      }),
    );
    expect(result.status).toBe("finished");
    expectNear(result.report.middle, 0.47448746037975, 1e-4);
  },
);

describe("explicit Euler", () => {
  // With a lumped mass on n cells, the fastest rate is 4n² cos²(π/2n).
  const limit = 1 / (2 * 400 * Math.cos(Math.PI / 40) ** 2);
  const problem = (time, more) =>
    rough(interval, {
      initial: "sin(pi*x)",
      mesh: { cells: 20 },
      space: { mass: "lumped" },
      report: middle,
      time: { end: 1, method: "explicit-euler", ...time },
      ...more,
    });

  test("is the textbook scheme just inside its limit", async () => {
    const rate = 1600 * Math.sin(Math.PI / 40) ** 2;
    expectNear((await reportOf(problem({ steps: 800 }))).middle / (1 - rate / 800) ** 800, 1, 1e-11);
  });

  test.each([1.005, 1.5, 100])("refuses %d times the limit, and names it", async (excess) => {
    const error = await refusal(problem({ step: excess * limit }));
    expectNear(Number(/unstable.*limit is (\S+)/.exec(error.message)[1]), limit, 0.02 * limit);
    await reportOf(problem({ steps: Number(/Take (\d+)/.exec(error.hint)[1]) }));
  });

  test("notices when a growing conductivity makes it unstable", async () => {
    const error = await refusal(problem({ steps: 1200 }, { equation: "dt(u) = (1 + t)*lap(u)" }));
    expectNear(Number(/at t = ([\d.]+)/.exec(error.message)[1]), 1200 * limit - 1, 0.01);
  });

  test("finds stable steps by itself", async () => {
    const { report } = await solve(problem({ end: 0.1 }));
    expectNear(report.middle, Math.exp(-160 * Math.sin(Math.PI / 40) ** 2), 1e-4);
  });
});

describe("dg", () => {
  test.each([0, 1, 2, 4, 6])(
    "of degree %d controls its steps on rough data with a moving conductivity",
    async (q) => {
      const tolerance = q === 0 ? 1e-2 : 1e-6;
      const time = { end: 0.1, method: `dg(${q})`, save: [0.003] };
      const { series } = await solve(
        rough(interval, {
          ...fine,
          equation: "dt(u) = (1 + 20*t)*lap(u)",
          time,
          tolerance,
          report: { near: "u(0.1)" },
        }),
      );
      for (const i of [1, 2])
        expectNear(series.near[i], roughSeries(0.1, series.t[i] + 10 * series.t[i] ** 2), tolerance);
    },
  );

  test("of degree 1 is the Galerkin method, with its load integrated", async () => {
    // u' + 2u = t³ on one step, in Legendre polynomials: [1 + 2, 1; -1, 1 + 2/3] U = [u₀ + 1/4, -u₀ + 3/20].
    const [r0, r1] = [1 + 1 / 4, -1 + 3 / 20];
    const expected = ((5 / 3) * r0 - r1 + r0 + 3 * r1) / 6;
    const problem = { domain: interval, equation: "dt(u) + 2*u = lap(u) + t^3", initial: 1, report: middle };
    expectNear(
      (await reportOf({ ...problem, time: { end: 1, method: "dg(1)", steps: 1 } })).middle,
      expected,
      1e-11,
    );
  });
});

describe("nothing is stepped over in silence", () => {
  const halves = [
    { interval: [0, 1], name: "a" },
    { interval: [1, 2], name: "b" },
  ];

  test.each([
    ["a switch that differs by region", "on < t < on + 1", 2],
    ["a bell that differs by region", "exp(-((t - on)/0.1)^2)", 0.2 * Math.sqrt(Math.PI)],
    ["a window that travels", "10 < t - x < 11", 2],
    ["a spot that passes through", "exp(-((x + 10 - t)/0.05)^2)", 0.1 * Math.sqrt(Math.PI)],
  ])("%s", async (_, source, heat) => {
    const problem = {
      domain: halves,
      define: { on: { a: 10, b: 30 } },
      equation: `dt(u) = lap(u) + (${source})`,
    };
    const report = await reportOf({
      ...problem,
      time: 100,
      mesh: { size: 0.1 },
      report: { heat: "integral(u)" },
    });
    expectNear(report.heat, heat, 1e-3 * heat);
  });

  test("a pulse inside a fixed step is warned of", async () => {
    const { warnings } = await solve({
      domain: interval,
      equation: "dt(u) = lap(u) + (0.33 < t < 0.34)",
      time: { end: 1, steps: 10 },
    });
    expect(warnings.join()).toMatch(/from t = 0.3 to 0.4.*pulse/);
  });

  test("steps that shrink without end are given up", async () => {
    const time = { end: 1, method: "euler", step: "0.01*exp(-1000*t)" };
    const result = await solve(rough(interval, { time, mesh: { cells: 2 } }));
    expect(result).toMatchObject({
      status: "failed",
      method: "euler",
      reason: expect.stringMatching(/so short/),
    });
    expect(result.steps).toBeGreaterThan(1e5);
  });
});
