import { describe, expect, test } from "vitest";
import { solve } from "../src/index.js";
import { facetMidpoint } from "../src/mesh/select.js";
import { disc, example, expectNear, interval, refusal, reportOf, rough, square } from "./support/problems.js";

/** A steady problem whose solution is the formula, which lies in the space. */
const given = (domain, w, report, more) => ({
  domain,
  define: { w },
  equation: "lap(u) = lap(w)",
  boundary: { all: "u = w" },
  report,
  ...more,
});

test("values, integrals and extremes of a known field", async () => {
  const expected = {
    "u(0.3, 0.7)": 1 - 0.11 ** 2 - 0.17 ** 2,
    "max(u)": 1,
    "min(u)": 1 - 0.59 ** 2 - 0.53 ** 2,
    "max(abs(dx(u)))": 1.18,
    "max(u(0, 0), 2, 3)": 3,
    "integral(dy(u))": 0.06,
    "integral(u > 0.91)": Math.PI * 0.09,
    "integral(x, bottom)": 0.5,
    "integral(1, all)": 4,
    "integral((x - integral(x))^2)": 1 / 12,
    "integral(dn(u), right)": -1.18,
    "integral(y*flux(u), right)": -0.59,
    "integral(flux(u))": -4,
    "w(1, 1) - u(1, 1)": 0,
  };
  const report = Object.fromEntries(Object.keys(expected).map((formula) => [formula, formula]));
  const found = await reportOf(
    given(square, "1 - (x - 0.41)^2 - (y - 0.53)^2", report, { mesh: { size: 0.2 } }),
  );
  for (const [formula, value] of Object.entries(expected))
    expect(found[formula], formula).toBeCloseTo(value, 8);
});

test("a report may use those before it, and t", async () => {
  const report = await reportOf(rough(interval, { report: { a: "u(5*t)", b: "a/t" } }));
  expectNear(report.b, 4.7448746037975, 1e-4);
});

describe("heat flow balances", () => {
  test.each([1, 2, 4])("in a transient problem with every kind of term, at order %d", async (order) => {
    const report = await reportOf({
      domain: [{ rectangle: [1, 0, 3, 1] }, { circle: [2, 0.5, 0.2], name: "pipe", cut: true }],
      symmetry: "cylindrical",
      equation: "2*dt(u) = div((1 + x)*grad(u)) + y - u",
      boundary: { pipe: "u = 5*sin(3*t)", "left, bottom": "u = 0", right: "flux(u) = 5*(1 - u)" },
      time: 0.3,
      mesh: { size: 0.2 },
      space: { order },
      report: {
        stored: "integral(2*dt(u) + u - y)",
        parts: ["pipe", "left", "bottom", "right", "top"]
          .map((name) => `integral(flux(u), ${name})`)
          .join(" + "),
      },
    });
    expect(report.stored).toBeGreaterThan(10);
    expectNear(report.parts, report.stored, 1e-7 * report.stored);
  });

  test("and is far more accurate than the gradient", async () => {
    const report = { balanced: "integral(flux(u), left)", gradient: "integral(dn(u), left)" };
    const found = await reportOf(rough(interval, { report, mesh: { cells: 16 }, tolerance: 1e-8 }));
    const exact = -4 * (Math.exp(-0.1 * Math.PI ** 2) + Math.exp(-0.9 * Math.PI ** 2));
    expectNear(found.balanced, exact, 1e-5);
    expect(Math.abs(found.gradient - exact)).toBeGreaterThan(1e-3);
  });

  test("between two sides that meet in a corner", async () => {
    const report = { left: "integral(flux(u), left)", top: "integral(flux(u), top)" };
    const found = await reportOf(given(square, "exp(x)*sin(y)", report, { mesh: { size: 0.1 } }));
    expectNear(found.left, Math.cos(1) - 1, 2e-5);
    expectNear(found.top, (Math.E - 1) * Math.cos(1), 2e-5);
  });

  test("into a region through its outline", async () => {
    const report = await reportOf({
      domain: [square, { ellipse: [0.4, 0.5, 0.2, 0.1], name: "heater" }],
      define: { q: { heater: 7, all: 0 }, k: { heater: 100, all: 1 } },
      equation: "div(k*grad(u)) + q = 0",
      boundary: { left: "u = 0" },
      report: {
        entering: "integral(flux(u), heater)",
        area: "integral(1, heater)",
        left: "integral(flux(u), left)",
      },
    });
    expectNear(report.area, Math.PI * 0.02, 1e-6);
    expectNear(report.entering, -7 * report.area, 1e-9);
    expectNear(report.left, -7 * report.area, 1e-9);
  });

  test("over time: the heat stored is the heat that came in", async () => {
    const problem = example("plate");
    const { series } = await solve({
      ...problem,
      boundary: { ...problem.boundary, pipe: "u = 20 + 80*t^2" },
      time: { end: 1, save: 1 / 200 },
      mesh: { size: 0.15 },
      tolerance: 1e-7,
      report: { heat: "integral(u)", flow: "integral(flux(u), all)" },
    });
    const simpson = series.flow.reduce((sum, q, i) => sum + q * (i % 200 === 0 ? 1 : i % 2 ? 4 : 2), 0) / 600;
    expectNear(series.heat[200] - series.heat[0], simpson, 1e-5 * simpson);
  });
});

describe("a probe", () => {
  const domain = [
    {
      polygon: [
        [0.1, 0.1],
        [2.3, 0.7],
        [1.9, 2.1],
        [-0.3, 1.3],
      ],
    },
    { circle: [1, 1, 0.3], cut: true },
  ];

  test("finds every node and every midpoint of the boundary", async () => {
    const { u } = (await solve(given(domain, "x + 2*y", {}))).fields;
    const { points, facets } = u.mesh;
    const probes = facets.map((facet) => facetMidpoint(u.mesh, facet));
    for (let i = 0; i < points.length; i += 2) probes.push([points[i], points[i + 1]]);
    for (const [x, y] of probes) expectNear(u.at(x, y), x + 2 * y, 1e-9);
  });

  test.each([1, 3])("finds the true circle at order %d", async (order) => {
    const { u } = (await solve(given(disc, "x", {}, { mesh: { size: 0.4 }, space: { order } }))).fields;
    for (let a = 0; a < 6.28; a += 0.1) expectNear(u.at(Math.cos(a), Math.sin(a)), Math.cos(a), 1e-9);
    expect(() => u.at(1.0001 * Math.cos(0.1), 1.0001 * Math.sin(0.1))).toThrow(/outside/);
  });

  test.each(["u(1, 1)", "u(1.2999, 1.001)", "u(0.1, 0.0999)"])("%s is outside", async (formula) => {
    const error = await refusal(given(domain, "x", { probe: formula }));
    expect(error.message).toMatch(/outside the domain/);
    expect(error.place.path).toEqual(["report", "probe"]);
  });
});

test("fields are attached to the result, and stay out of its JSON", async () => {
  const frames = [];
  const result = await solve(
    rough(square, { time: { end: 0.1, save: [0.01] }, mesh: { cells: 20 }, space: { order: 3 } }),
    {
      onFrame: (frame) => frames.push(frame),
    },
  );
  expect(frames.map(({ time }) => time)).toEqual([0, 0.01, 0.1]);
  expectNear(frames[1].fields.u.at(0.25, 0.125), 0.57518901866162, 1e-4);
  expectNear(result.fields.u.at(0.5, 0.5), 0.22513835005762, 1e-5);
  const { points, values, cells } = result.fields.u.sample(2);
  expect([values.length, cells.length]).toEqual([41 * 41, 3 * 3200]);
  expectNear(values[1000], result.fields.u.at(points[2000], points[2001]), 1e-13);
  expect(JSON.parse(JSON.stringify(result))).not.toHaveProperty("fields");
});
