import { describe, expect, test } from "vitest";
import { solve } from "../src/index.js";
import { leastExponent } from "../src/solve/adaptive/singularities.js";
import { expectNear, interval, rough, roughSeries, square } from "./support/problems.js";

const probe = { report: { value: "u(0.3)" } };
const hotTop = { domain: square, equation: "lap(u) = 0", boundary: { all: "u = 0", top: "u = 1" } };

describe("what is fixed stays fixed", () => {
  test("a mesh and steps give one run and no estimate", async () => {
    const time = { end: 0.1, method: "euler", steps: 10 };
    const result = await solve(rough(interval, { ...probe, mesh: { cells: 8 }, time }));
    expect(result).toMatchObject({ dofs: 17, steps: 10 });
    expect(result.solves).toBeLessThanOrEqual(12);
    expect([result.error, result.covers]).toEqual([undefined, undefined]);
  });

  test("a coarse mesh does not miss the tolerance, and its error is said to be left out", async () => {
    const result = await solve(rough(interval, { ...probe, mesh: { cells: 2 }, tolerance: 1e-8 }));
    expect(result).toMatchObject({ status: "finished", dofs: 5, covers: ["time"] });
    expect(result.error.value).toBeLessThan(2e-8);
    expect(Math.abs(result.report.value - roughSeries(0.3, 0.1))).toBeGreaterThan(1e-4);
  });

  test("with steps of the user's, the estimate is that in space", async () => {
    const time = { end: 0.1, method: "euler", steps: 5 };
    const result = await solve(rough(interval, { ...probe, initial: "sin(pi*x)", time, tolerance: 1e-8 }));
    expect(result).toMatchObject({ steps: 5, covers: ["space"] });
    expectNear(
      result.report.value,
      Math.sin(0.3 * Math.PI) / (1 + 0.02 * Math.PI ** 2) ** 5,
      result.error.value,
    );
    expect(result.error.value).toBeLessThan(1e-8);
  });

  test.each([{ order: 1 }, { mass: "lumped" }, { method: "mixed" }, { method: "nitsche" }])(
    "the mesh is refined for %o",
    async (space) => {
      const { report, error, covers } = await solve(rough(interval, { ...probe, space, tolerance: 1e-5 }));
      expect(covers).toEqual(["space", "time"]);
      expectNear(report.value, roughSeries(0.3, 0.1), error.value);
      expect(error.value).toBeLessThan(1.5e-5);
    },
  );
});

test("without reports, the estimate is that of the field", async () => {
  const { error, fields } = await solve(rough(interval, { time: 1e-4, tolerance: 1e-6 }));
  expect(error.u).toBeLessThan(1.5e-6);
  for (let x = 0.001; x < 0.1; x += 0.003) expectNear(fields.u.at(x), roughSeries(x, 1e-4), error.u);
});

test("at the start, reports are those of the data and not of their projection", async () => {
  const report = { edge: "u(0.01)", top: "max(u)", heat: "integral(u)" };
  const { series } = await solve(rough(interval, { report, time: { end: 0.1, save: 0.1 } }));
  for (const name of Object.keys(report)) expectNear(series[name][0], 1, 1e-13);
});

describe("where boundary values jump", () => {
  test("the heat flow is called out, and the other numbers are still right", async () => {
    const report = { flow: "integral(flux(u), top)", centre: "u(0.5, 0.5)" };
    const result = await solve({ ...hotTop, report });
    expect(result.status).toBe("failed");
    expect(result.reason).toMatch(/^flow does not converge/);
    expect(Object.keys(result.error)).toEqual(["centre"]);
    expectNear(result.report.centre, 0.25, result.error.centre);
  });

  test("the extremes do not overshoot", async () => {
    const { status, report } = await solve({
      ...hotTop,
      report: { low: "min(u)", high: "max(u)" },
      tolerance: 1e-3,
    });
    expect(status).toBe("steady");
    expectNear(report.low, 0, 1e-6);
    expectNear(report.high, 1, 1e-6);
  });
});

test("a slope or a flow that vanishes is no failure", async () => {
  const report = { across: "max(abs(dy(u)))", flow: "integral(flux(u), top)" };
  const boundary = { all: "u = sin(x)" };
  const result = await solve({ domain: square, equation: "-lap(u) = sin(x)", boundary, report });
  expect(result.reason).toBeUndefined();
  for (const name of Object.keys(report)) expectNear(result.report[name], 0, 1e-6);
});

test("a flow through a stiff film is held to its own size", async () => {
  const { report, error } = await solve({
    domain: square,
    equation: "lap(u) = 0",
    boundary: { "left, bottom": "u = 0", top: "flux(u) = 1e4*(1 - u)" },
    report: { flow: "integral(flux(u), top)" },
    tolerance: 1e-5,
  });
  // The series in sin(λx) sinh(λy), and then its tail, where tanh λ = 1.
  let flow = Math.log1p(1e4 / (2e5 * Math.PI)) * (2 / Math.PI);
  for (let n = 0; n < 2e5; n++) {
    const rate = (n + 0.5) * Math.PI;
    flow += 2e4 / (rate * (rate + 1e4 * Math.tanh(rate)));
  }
  expectNear(report.flow, flow, 1e-5 * flow);
  expect(error.flow).toBeLessThan(1e-5 * flow);
});

test("a tolerance out of reach gives the best result, an honest estimate and the reason", async () => {
  const { CASES } = await import("./accuracy/index.js");
  const { problem, truth } = CASES.find(({ name }) => name === "kellogg");
  const { status, reason, report, error } = await solve({ ...problem, tolerance: 1e-5 });
  expect([status, reason]).toEqual([
    "failed",
    expect.stringMatching(/not met.*cells cannot be made any smaller/),
  ]);
  expectNear(report.good, truth.good.value, error.good);
  expect(error.good).toBeLessThan(2e-3);
});

test("the powers at corners and junctions are those of the literature", () => {
  const wedge = (angle, conductivity = 1) => ({ angle, conductivity });
  expectNear(leastExponent([wedge(1.5 * Math.PI)], [true, true]), 2 / 3, 1e-6);
  expectNear(leastExponent([wedge(1.5 * Math.PI)], [false, false]), 2 / 3, 1e-6);
  expectNear(leastExponent([wedge(1), wedge(Math.PI - 1)], [true, false]), 1 / 2, 1e-6);
  // Kellogg (1975).
  const quadrants = [161.4476387975881, 1, 161.4476387975881, 1].map((k) => wedge(Math.PI / 2, k));
  expectNear(leastExponent(quadrants), 0.1, 1e-6);
});
