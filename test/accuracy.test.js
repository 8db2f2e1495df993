// The quick part of `npm run accuracy`.
import { expect, test } from "vitest";
import { solve } from "../src/index.js";
import { CASES } from "./accuracy/index.js";
import { figuresOf, isKnownTo, judge, TOLERANCES } from "./accuracy/judge.js";

const runs = [];

for (const entry of CASES.filter(({ quick }) => quick)) {
  for (const tolerance of TOLERANCES.filter((tolerance) => isKnownTo(entry, tolerance))) {
    test(`${entry.name} is solved to ${tolerance.toExponential()}`, async () => {
      const run = await judge(solve, entry, tolerance);
      runs.push(run);
      expect(run.claims, run.reason).toBe(true);
      for (const { name, share, estimate } of run.numbers) {
        expect(share, `the error of ${name} over the allowed one`).toBeLessThanOrEqual(1);
        expect(estimate, `the estimate of ${name}`).toBeGreaterThanOrEqual(0);
      }
    });
  }
}

test("the estimates of those runs cover their errors, and not by far", () => {
  expect(figuresOf(runs).filter(({ met }) => !met)).toEqual([]);
});
