import { expect, test } from "vitest";
import { solve } from "../src/index.js";
import { example, expectNear, solveExample } from "./support/problems.js";

// Beauregard, Padgett and Parshad. The values come from Chebyshev collocation.

test("self-diffusion of one species", async () => {
  const { series } = await solveExample("quenching/self-diffusion");
  expectNear(series.centre[1], 0.24084385, 1e-6);
  expectNear(series.centre[2], 0.08401322, 1e-6);
});

test("the three species", async () => {
  const { series, error } = await solveExample("quenching/food-chain");
  const values = {
    prey: [0.38133976, 0.14814588],
    predator: [0.35470506, 0.12578987],
    top: [0.24123151, 0.08417743],
  };
  for (const [name, [early, late]] of Object.entries(values)) {
    expectNear(series[name][1], early, 1e-6);
    expectNear(series[name][2], late, error[name] + 2e-8);
    expect(error[name]).toBeLessThan(1e-6);
  }
});

const chain = (define, more) => {
  const problem = example("quenching/food-chain-blow-up");
  return solve({ ...problem, define: { ...problem.define, ...define }, ...more });
};

/** By symmetry, a quarter of the square will do on a given mesh. */
const quarter = (size) => ({
  domain: { rectangle: [0, 0, 0.5, 0.5] },
  boundary: { "left, bottom": ["u = 0", "v = 0", "r = 0"] },
  mesh: { size },
  space: { order: 3 },
});

test.each([
  [0, 5.07, 0.001984, {}],
  [0.025, 1, 0.031258, quarter(0.07)],
])("with d4 = %d and c = %d the top predator blows up at %d", async (d4, c, time, more) => {
  const { event } = await chain({ d4, c }, more);
  expectNear(event.time, time, 1e-3 * time);
  expectNear(event.exponent, 1, 0.03);
  expect(event).toMatchObject({
    unknowns: ["r"],
    points: [[expect.closeTo(0.5, 2), expect.closeTo(0.5, 2)]],
  });
});

test("a peak that is a thousand times the data and decays again is no blow-up", async () => {
  const { status, series } = await chain(
    { c: 0.06 },
    {
      time: { end: 12, save: [0.44] },
      report: { top: "r(0.5, 0.5)" },
      ...quarter(0.1),
    },
  );
  expect(status).toBe("steady");
  expect(series.top[1]).toBeGreaterThan(5e4);
  expect(Math.abs(series.top[2])).toBeLessThan(1e-2);
});
