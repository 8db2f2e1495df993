import { describe, expect, test } from "vitest";
import { solve } from "../src/index.js";
import { expectNear, interval, refusal, rough, roughSeries, square } from "./support/problems.js";

const largestGap = (a, b) => {
  const [p, q] = [a, b].map((result) => result.fields.u.sample().values);
  return p.reduce((largest, value, i) => Math.max(largest, Math.abs(value - q[i])), 0);
};

describe("auto on the rough square", () => {
  test.each([
    [{ cells: 64 }, 1],
    [{ size: 0.04 }, 4],
  ])("has a time error of 1e-9 after at most 40 solves, on %o with order %d", async (mesh, order) => {
    const problem = rough(square, { mesh, space: { order }, tolerance: 1e-9 });
    const result = await solve(problem);
    const stepped = await solve({ ...problem, time: { end: 0.1, method: "radau(5)", steps: 30 } });
    expect([result.method, result.steps]).toEqual(["krylov", 0]);
    expect(result.solves).toBeLessThanOrEqual(40);
    expect(largestGap(result, stepped)).toBeLessThan(1e-9);
  });
});

describe.each(["krylov", "contour"])("%s", (method) => {
  const fine = { mesh: { cells: 100 }, space: { order: 6 } };

  test.each([1e-4, 1e-9])("gives every saved time to %d", async (tolerance) => {
    const time = { end: 2, method, save: [1e-4, 3e-3, 0.02, 0.1, 0.7] };
    const { series, solves } = await solve(
      rough(interval, { ...fine, time, tolerance, report: { near: "u(0.03)" } }),
    );
    for (let i = 1; i < series.t.length; i++)
      expectNear(series.near[i], roughSeries(0.03, series.t[i]), tolerance);
    expect(solves).toBeLessThan(120);
  });

  test("keeps the leading digits of a solution that has decayed", async () => {
    const { report } = await solve(
      rough(interval, { time: { end: 1, method }, report: { middle: "u(0.5)" } }),
    );
    expectNear(report.middle / roughSeries(0.5, 1), 1, 1e-2);
  });

  // The exact solution is w, and its forcing and boundary values are derived from it.
  test.each([
    ["a polynomial", "(1 + t)^3*cos(x)", "lap(u)"],
    ["decay", "exp(-3*t)*sin(x + 1) + x", "lap(u)"],
    ["growth", "2^(3*t)*x^2", "lap(u)"],
    ["a fast wave", "sin(40*t + 1)*exp(x)", "lap(u)"],
    ["a damped wave that swells", "t^2*exp(-t)*cos(9*t)*(1 + x)", "lap(u)"],
    ["a root", "t^1.5*x^3", "lap(u)"],
    ["a ramp that starts late", "max(t - 0.3, 0)^2*x^2", "lap(u)"],
    ["advection", "exp(-t)*cos(3*x)", "lap(u) - 4*dx(u)"],
    ["an unstable reaction", "cosh(t)*sin(x)", "lap(u) + 11*u"],
  ])("follows %s", async (_, w, operator) => {
    const rate = w.startsWith("max") ? "2*max(t - 0.3, 0)*x^2" : "dt(w)";
    const { series, method: used } = await solve({
      domain: interval,
      define: { w },
      equation: `dt(u) - (${operator}) = ${rate} - (${operator.replace(/\bu\b/g, "w")})`,
      initial: "w",
      boundary: { left: "u = w", right: "dn(u) + u = dx(w) + w" },
      time: { end: 1, method, save: 0.125 },
      mesh: { cells: 8 },
      space: { order: 7 },
      tolerance: 1e-8,
      report: { error: "max(abs(u - w))" },
    });
    expect(used).toBe(method);
    expect(Math.max(...series.error)).toBeLessThan(5e-8);
  });

  test("follows boundary values that are switched on and off", async () => {
    const { series } = await solve(
      rough(interval, {
        ...fine,
        initial: 0,
        boundary: { all: "u = mod(t, 0.2) < 0.1" },
        time: { end: 0.3, method, save: 0.05 },
        tolerance: 1e-8,
        report: { near: "u(0.1)" },
      }),
    );
    const response = (t) => (t > 1e-9 ? 1 - roughSeries(0.1, t) : 0);
    series.t.slice(1).forEach((t, i) => {
      expectNear(series.near[i + 1], response(t) - response(t - 0.1) + response(t - 0.2), 1e-8);
    });
  });

  test("heats an insulated body without bound", async () => {
    const problem = {
      domain: square,
      equation: "dt(u) = lap(u) + 2*x + t",
      mesh: { cells: 4 },
      report: { heat: "integral(u)" },
    };
    expectNear((await solve({ ...problem, time: { end: 50, method } })).report.heat, 50 + 1250, 1e-2);
  });
});

test.each([
  ["krylov", "dt(u) = (1 + t)*lap(u)", /coefficients depend on time.*auto/],
  ["krylov", "dt(u) = lap(u) + sin(x*t)", /no sum.*auto/],
  ["contour", "dt(u) = (1 + t)*lap(u)", /coefficients depend on time.*radau/],
  ["contour", "dt(u) = lap(u) + exp(-t^2)", /transform of exp\(-t\^2\).*auto/],
  ["contour", "dt(u) + 200*dx(u) = lap(u)", /advection.*auto/],
  ["calahan", "dt(u) = (1 + t)*lap(u)", /coefficients depend on time.*dg/],
  ["pade(2, 1)", "dt(u) = lap(u)", /unstable.*pade\(1, 2\)/],
  ["bdf2", "dt(u) = lap(u)", /bdf\(q\)/],
  ["euler after 2 contour", "dt(u) = lap(u)", /stepping method/],
])("%s is refused for %s, with what applies", async (method, equation, words) => {
  const error = await refusal(rough(interval, { equation, time: { end: 0.1, method } }));
  expect(`${error.message} ${error.hint}`).toMatch(words);
  expect(error.place.path).toEqual(["time", "method"]);
});

test.each([
  ["strong advection", "dt(u) + 100*dx(u) = lap(u)", "exp(-((x - 0.2)/0.05)^2)", 0.004],
  ["a layered body", "if(x < 0.5, 1e-3, 1)*dt(u) = div(if(x < 0.25, 1e4, 1e-2)*grad(u)) + (t < 0.2)", "x", 3],
  ["a very long time", "dt(u) = lap(u) + 1", "1", 1e9],
  ["a very short time", "dt(u) = lap(u)", "x < 0.5", 1e-7],
  ["a pulse just before the end", "dt(u) = lap(u) + 1e4*exp(-((t - 0.9999)/1e-4)^2)*(x < 0.25)", "0", 1],
])("auto agrees with small steps on %s", async (_, equation, initial, end) => {
  const fixed = { mesh: { cells: 64 }, space: { order: 4 } };
  const problem = rough(interval, { ...fixed, equation, initial, time: end, tolerance: 1e-6 });
  const reference = await solve({ ...problem, time: { end, method: "radau(4)" }, tolerance: 1e-9 });
  expect(largestGap(await solve(problem), reference)).toBeLessThan(1e-6);
});

describe.each(["auto", "contour"])("%s", (method) => {
  test.each([
    ["t^14", 1, 1 / 15],
    ["t^8", 1, 1 / 9],
    ["t^2*sin(0.01*t)", 1, 0.01 / 4 - 1e-6 / 36 + 1e-10 / 960],
    ["1e12*t^4*sin(t)*(t < 0.01)", 1, 1 / 6 - 1e-4 / 48],
    ["t^3*cos(5*t)", 1, ((3 * 25 - 6) * Math.cos(5) + (125 - 30) * Math.sin(5) + 6) / 625],
    ["3*(t > 800)*exp(800 - t)", 810, 3 - 3 * Math.exp(-10)],
  ])("integrates the source %s in an insulated bar", async (source, end, heat) => {
    const problem = {
      domain: interval,
      equation: `dt(u) = lap(u) + ${source}`,
      mesh: { cells: 4 },
      tolerance: 1e-8,
    };
    const { report } = await solve({ ...problem, time: { end, method }, report: { u: "u(0.5)" } });
    expectNear(report.u, heat, 1e-8 * Math.abs(heat));
  });

  test("gives rates and heat flows at a high contrast", async () => {
    const problem = {
      domain: [
        { ...square, name: "A" },
        { circle: [0.5, 0.5, 0.2], name: "B" },
      ],
      mesh: { size: 0.15 },
      define: { k: { A: 1, B: 1e4 }, c: { A: 1, B: 1e-2 } },
      equation: "c*dt(u) = div(k*grad(u))",
      boundary: { left: "u = 1 + sin(10*t)" },
      report: { rate: "integral(dt(u), B)", flow: "100*integral(flux(u), B)" },
    };
    const stepped = await solve({ ...problem, time: { end: 0.5, save: 0.1, method: "radau(5)", steps: 50 } });
    const { series, steps } = await solve({ ...problem, time: { end: 0.5, save: 0.1, method } });
    expect(steps).toBe(0);
    for (const name of ["rate", "flow"])
      for (let i = 1; i <= 5; i++) expectNear(series[name][i], stepped.series[name][i], 1e-4);
  });
});

test("auto keeps its tolerance when a growing mode starts tiny", async () => {
  const problem = rough(interval, {
    equation: "dt(u) = lap(u) + 40*u",
    initial: "sin(3*pi*x) + 1e-4*sin(pi*x)",
    time: 1,
    report: { u: "u(0.5)" },
  });
  expectNear((await solve(problem)).report.u / (1e-4 * Math.exp(40 - Math.PI ** 2)), 1, 1e-4);
});
