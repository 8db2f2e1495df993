import { afterEach, describe, expect, test, vi } from "vitest";
import { leanRule } from "../src/fem/symmetric-rules.js";
import { solve } from "../src/index.js";
import { BlockDiagonalSolver } from "../src/linalg/block-diagonal.js";
import { DirectSolver } from "../src/linalg/direct.js";
import { memoryLimitError } from "../src/linalg/kernel.js";
import { FactorCache } from "../src/solve/factor-cache.js";
import { memory } from "../src/solve/multigrid.js";

const { factor } = DirectSolver.prototype;
const { limit } = memory;
afterEach(() => {
  vi.restoreAllMocks();
  memory.limit = limit;
});

const problemOf = (equation, more = {}) => ({
  domain: { rectangle: [0, 0, 1, 1] },
  equation,
  initial: "sin(pi*x)*sin(pi*y)",
  boundary: { all: Array.isArray(equation) ? ["u = 0", "v = 0"] : "u = 0" },
  mesh: { cells: 24 },
  space: { order: 1 },
  time: { end: 0.05, method: "radau(3)", steps: 2 },
  report: { centre: "u(0.5, 0.5)" },
  ...more,
});
const steady = (equation) => problemOf(equation, { initial: undefined, time: undefined });

/** Records the factors of the direct solver, which runs out of memory beyond so many entries. */
function watchFactors(most = Infinity) {
  const made = [];
  vi.spyOn(DirectSolver.prototype, "factor").mockImplementation(function (real, imag) {
    if (real.length > most) throw memoryLimitError(5e9);
    const result = factor.call(this, real, imag);
    made.push({ method: result.method, complex: imag !== undefined, entries: real.length });
    return result;
  });
  return made;
}

test.each([
  ["a strongly coupled system", ["dt(u) = lap(u) - 300*v", "dt(v) = lap(v) + 300*u"]],
  ["cross-diffusion", ["dt(u) = lap(u + u*v)", "dt(v) = lap(v) + u"]],
  ["a system with a constraint", ["dt(u) = lap(u) - v", "-lap(v) = u"]],
  ["advection", "dt(u) + 100*dx(u) = lap(u)"],
  [
    "fourth order",
    "dt(u) = -lap(lap(u))",
    { boundary: { all: ["u = 0", "lap(u) = 0"] }, space: { order: 2 } },
  ],
])("%s is factorised by fronts, with real and complex shifts", async (_, equation, more) => {
  const made = watchFactors();
  expect((await solve(problemOf(equation, more))).status).toBe("finished");
  expect(made.some(({ complex }) => complex)).toBe(true);
  expect(made.filter(({ method }) => method === "pivoted-lu")).toEqual([]);
});

describe("factors by blocks", () => {
  const coupled = (rate) => problemOf([`dt(u) = lap(u + u^2) - ${rate}*u*v`, `dt(v) = lap(v) + ${rate}*u*v`]);
  const complexOnes = (spy) => spy.mock.calls.filter(([, imag]) => imag).length;

  test("serve a weakly coupled system, and leave its solution as it is", async () => {
    const spy = vi.spyOn(BlockDiagonalSolver.prototype, "factor");
    const { report } = await solve(coupled(1));
    expect(complexOnes(spy)).toBeGreaterThan(0);
    vi.spyOn(BlockDiagonalSolver.prototype, "coupling").mockReturnValue(Infinity);
    expect(report.centre).toBeCloseTo((await solve(coupled(1))).report.centre, 11);
  });

  test("do not serve a strongly coupled one", async () => {
    const spy = vi.spyOn(BlockDiagonalSolver.prototype, "factor");
    await solve(coupled(40));
    expect(complexOnes(spy)).toBe(0);
  });
});

describe("beyond the memory of the direct solver", () => {
  test.each([
    ["a steady problem", steady("-lap(u) = 1")],
    ["a nonlinear steady problem", steady("-lap(u) = exp(u)")],
    ["steps", problemOf("dt(u) = lap(u) - u^3")],
    ["the default method", problemOf("dt(u) = lap(u)", { time: 0.05 })],
  ])("multigrid takes over in %s", async (_, problem) => {
    const direct = await solve(problem);
    watchFactors(1000);
    const { report, warnings } = await solve(problem);
    expect(report.centre).toBeCloseTo(direct.report.centre, 9);
    expect(warnings).toEqual([...direct.warnings, expect.stringMatching(/so multigrid was used/)]);
  });

  test("no factor is tried where the size rules it out", async () => {
    memory.limit = 1e4;
    const made = watchFactors();
    expect((await solve(steady("-lap(u) = 1"))).warnings.join()).toMatch(/so multigrid was used/);
    expect(Math.max(...made.map(({ entries }) => entries))).toBeLessThan(1000);
  });

  test.each([
    ["the direct solver is asked for", problemOf("dt(u) = lap(u)", { time: { end: 1, solver: "direct" } })],
    ["multigrid does not apply", problemOf(["dt(u) = lap(u) - v", "dt(v) = lap(v) + u"])],
  ])("the error stands if %s", async (_, problem) => {
    watchFactors(1000);
    const { reason } = await solve(problem).catch(({ message }) => ({ reason: message }));
    expect(reason).toMatch(/ran out of memory/);
  });

  test("cached factors make room, and less is asked for once they take turns", () => {
    let [used, size] = [0, 3];
    const cache = new FactorCache(() => {
      size = 1;
      return true;
    });
    const make = () => {
      const bytes = size;
      if (used + bytes > 4) throw memoryLimitError(5e9);
      used += bytes;
      return { bytes, free: () => (used -= bytes) };
    };
    expect(["a", "b", "a", "b"].map((key) => cache.get(key, make).bytes)).toEqual([3, 3, 1, 1]);
  });
});

test("multigrid warns where it hands a matrix to the direct solver", async () => {
  const time = { end: 1, method: "euler", steps: 1, solver: "multigrid" };
  const { warnings } = await solve(problemOf("dt(u) + 1000*dx(u) = lap(u)", { time }));
  expect(warnings.join()).toMatch(/the direct solver factorised/);
});

test.each([4, 8])("the symmetric rule of degree %i is exact", (degree) => {
  const { points, weights } = leanRule(2, degree);
  const factorial = (n) => (n > 1 ? n * factorial(n - 1) : 1);
  for (let a = 0; a <= degree; a++) {
    for (let b = 0; a + b <= degree; b++) {
      const sum = weights.reduce((sum, w, q) => sum + w * points[2 * q] ** a * points[2 * q + 1] ** b, 0);
      expect((sum * factorial(a + b + 2)) / factorial(a) / factorial(b)).toBeCloseTo(1, 13);
    }
  }
});
