import { describe, expect, test } from "vitest";
import { solve } from "../src/index.js";
import { example, expectNear } from "./support/problems.js";

// The papers' problems with `auto` and a tolerance alone. The values come from independent computations with
// graded spectral elements, and have `digits` decimals.

function paper(name, define, more) {
  const problem = example(`quenching/${name}`);
  return solve({ ...problem, define: { ...problem.define, ...define }, ...more });
}

function expectEvent(result, { time, digits, points, exponent, unknowns = ["u"], tolerance = 1e-6 }) {
  expect(result.reason).toBeUndefined();
  const { event } = result;
  const rounding = 10 ** -digits;
  expect(result).toMatchObject({ status: "event", time: event.time });
  expectNear(event.time, time, Math.max(tolerance * time, rounding));
  expectNear(event.time, time, event.error + rounding);
  expect(event.error).toBeLessThanOrEqual(tolerance * time);
  expect(result.steps).toBeLessThanOrEqual(2000);
  expect(event.unknowns).toEqual(unknowns);
  expect(event.points).toEqual(
    points.map((point) => point.map((x) => expect.closeTo(x, tolerance > 1e-5 ? 2 : 4))),
  );
  if (exponent) expectNear(event.exponent, exponent, 0.03 * exponent);
}

describe("Beauregard and Sheng", () => {
  test.each([
    [2, 0.5365116, 7],
    [1.2, 1.66143, 6],
    [1.16, 3.281445, 6],
    [1.15, 5.663603, 6],
    [1.145, 18.2387, 4],
    [1.1445, 48.3933, 4],
  ])("the disc of radius %d quenches at %d", async (R, time, digits) => {
    expectEvent(await paper("beauregard-sheng", { R }), { time, digits, points: [[0]], exponent: 1 / 2 });
  });

  test.each([
    [1.14241, 0.608901],
    [1.1425, 0.6097557],
  ])("that of radius %d settles", async (R, centre) => {
    const { status, report, event } = await paper("beauregard-sheng", { R });
    expect([status, event]).toEqual(["steady", undefined]);
    expectNear(report.centre, centre, 1e-7);
  });

  test.each([
    [3, 1.3257084],
    [-3, 0.8683783],
  ])("a memory with the exponent %d", async (q, time) => {
    expectEvent(await paper("beauregard-sheng-memory", { q }), { time, digits: 7, points: [[0]] });
  });

  test("the triangulated disc agrees with the radial one", async () => {
    const plane = {
      domain: { circle: [0, 0, 2] },
      symmetry: undefined,
      boundary: { all: "u = 0" },
      report: {},
    };
    const result = await paper("beauregard-sheng", {}, { ...plane, tolerance: 1e-4 });
    expectEvent(result, { time: 0.5365116, digits: 7, points: [[0, 0]], exponent: 1 / 2, tolerance: 1e-4 });
  });

  test("a warm spot draws the point off the centre of an ellipse, as on a fine fixed mesh", async () => {
    const { event } = await paper("ellipse");
    const fixed = (await paper("ellipse", {}, { mesh: { size: 0.15 }, space: { order: 3 } })).event;
    expectNear(event.time, fixed.time, 2e-4 * event.time);
    expect(event.points).toEqual([fixed.points[0].map((x) => expect.closeTo(x, 1))]);
    expect(event.points[0][0]).toBeGreaterThan(0.4);
  });
});

test("Koffi and Nabongo", async () => {
  expectEvent(await paper("koffi-nabongo"), { time: 0.041712122, digits: 8, points: [[0]], exponent: 1 / 3 });
});

test.each([
  [{ m: 0.5, p: 1, q: 2, n: 0.5 }, 0.1468499, ["v"], undefined],
  [{ m: 1, p: 2.5, q: 0.5, n: 1 }, 0.12968003, ["u"], 1 / 4],
  [{ m: 0.3, p: 2, q: 2, n: 0.3 }, 0.12043995, ["u", "v"], 1 / 6],
])("Edja et al. with %o", async (define, time, unknowns, exponent) => {
  expectEvent(await paper("edja", define), { time, digits: 8, points: [[0]], unknowns, exponent });
});

test.each([
  [1, 0.05538287],
  [0.01, 0.04171281],
  [1e-4, 0.04166713],
])("Boni and Kouakou with eps = %d", async (eps, time) => {
  expectEvent(await paper("boni-kouakou", { eps }), { time, digits: 8, points: [[1]], exponent: 1 / 2 });
});

describe("Lindsay and Lega", () => {
  const [clamped, navier] = ["dn(u) = 0", "lap(u) = 0"];
  test.each([
    ["strip", clamped, 0.2, 0.3382505, 0],
    ["strip", clamped, 0.05, 0.3246256, 0.323912],
    ["strip", clamped, 0.005, 0.3239703, 0.783124],
    ["strip", navier, 0.1, 0.3186601, 0],
    ["strip", navier, 0.02, 0.320996, 0.658959],
    ["disc", clamped, 0.2, 0.4508254, 0],
    ["disc", clamped, 0.05, 0.3168706, 0.267779],
    ["disc", navier, 0.1, 0.2976004, 0],
    ["disc", navier, 0.02, 0.3181508, 0.652976],
  ])("the %s with %s and eps = %d", async (shape, condition, eps, time, x) => {
    const result = await paper(`lindsay-lega-${shape}`, { eps }, { boundary: { all: ["u = 0", condition] } });
    const points = shape === "strip" && x > 0 ? [[-x], [x]] : [[x]];
    expectEvent(result, { time, digits: 6, points, exponent: 1 / 3 });
  });

  test.each([
    ["strip", 0.57],
    ["disc", 0.6273],
  ])("the asymptotic place on the %s is %d", async (shape, place) => {
    expectNear((await paper(`lindsay-lega-${shape}`, {}, { tolerance: 1e-4 })).report.predicted, place, 1e-4);
  });

  test("a stiff strip settles", async () => {
    const { status, report } = await paper(
      "lindsay-lega-strip",
      { eps: 0.5 },
      { report: { centre: "u(0)" } },
    );
    expect(status).toBe("steady");
    expectNear(report.centre, -0.271771, 1e-6);
  });

  test("the square nears touchdown at four points", async () => {
    const a = 0.643819;
    const points = [
      [-a, -a],
      [-a, a],
      [a, -a],
      [a, a],
    ];
    const result = await paper("lindsay-lega-square", {}, { until: "u = -0.9", tolerance: 1e-4 });
    expectEvent(result, { time: 0.3110344, digits: 6, points, exponent: 1, tolerance: 1e-4 });
  });
});
