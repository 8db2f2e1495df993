import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { parse } from "yaml";
import { solve } from "../../src/index.js";

export const examplePath = (name) => fileURLToPath(new URL(`../../examples/${name}.yaml`, import.meta.url));
export const example = (name) => parse(readFileSync(examplePath(name), "utf8"));
export const solveExample = (name) => solve(example(name), { directory: dirname(examplePath(name)) });

export const interval = { interval: [0, 1] };
export const square = { rectangle: [0, 0, 1, 1] };
export const disc = { circle: [0, 0, 1] };

/** u = 1 at the start and 0 on the boundary. */
export const rough = (domain, more) => ({
  domain,
  equation: "dt(u) = lap(u)",
  initial: 1,
  boundary: { all: "u = 0" },
  time: 0.1,
  ...more,
});

/** The sine series of `rough` on the unit interval. */
export function roughSeries(x, t) {
  let sum = 0;
  for (let n = 1; n < 4000; n += 2) {
    sum += (4 / (n * Math.PI)) * Math.exp(-((n * Math.PI) ** 2) * t) * Math.sin(n * Math.PI * x);
  }
  return sum;
}

/** The report of a run that must succeed. */
export async function reportOf(problem) {
  const result = await solve(problem);
  expect(result.reason).toBeUndefined();
  return result.report;
}

export function expectNear(actual, expected, tolerance) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

/** The error that a problem is refused with. */
export async function refusal(problem, run = solve) {
  const error = await run(problem).then(
    (result) => new Error(`not refused: ${JSON.stringify(result)}`),
    (thrown) => thrown,
  );
  expect(error.name, error.stack).toBe("InputError");
  return error;
}

/** An insulated bar with uniform data is an ordinary equation. */
export const scalar = (equation, time, more) => ({
  domain: interval,
  equation,
  initial: 1,
  time: { end: 1, ...time },
  mesh: { cells: 1 },
  space: { order: 1 },
  report: { value: "u(0.5)" },
  ...more,
});
