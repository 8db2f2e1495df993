import { execFileSync } from "node:child_process";
import { beforeAll, expect, test } from "vitest";
import { eliminationTree } from "../src/linalg/elimination.js";
import { frontsOf } from "../src/linalg/fronts.js";
import { loadKernel } from "../src/linalg/kernel.js";
import { fillReducingOrder } from "../src/linalg/ordering.js";
import { patternFor, randomValues, trial } from "./support/direct-matrices.js";
import { grid } from "./support/direct-meshes.js";

beforeAll(() => loadKernel());

/** Copies of a mesh side by side, which share no unknown. */
function apart(...meshes) {
  const starts = meshes.map((_, i) => meshes.slice(0, i).reduce((sum, { size }) => sum + size, 0));
  return {
    dimension: 2,
    width: 3,
    size: starts.at(-1) + meshes.at(-1).size,
    points: Float64Array.from(
      meshes.flatMap(({ points }, i) => Array.from(points, (x, k) => x + (k % 2 ? 0 : 2 * i))),
    ),
    groups: Int32Array.from(
      meshes.flatMap(({ groups }, i) => Array.from(groups, (vertex) => vertex + starts[i])),
    ),
  };
}

test.each([
  ["a square", () => grid(130)],
  ["a strip", () => grid(1500, 12)],
  ["separate parts", () => apart(grid(90), grid(3), grid(70), grid(2))],
])("on %s, factors in several pieces solve real, complex and unsymmetric systems", (_, make) => {
  const coordinates = make();
  const pattern = patternFor(coordinates);
  const { joins } = frontsOf(pattern, eliminationTree(pattern, fillReducingOrder(pattern, coordinates)));
  expect(joins.length).toBeGreaterThan(8);
  const [definite, general] = [randomValues(pattern), randomValues(pattern, { symmetric: false, seed: 2 })];
  for (const [real, imag, method] of [
    [definite, undefined, "ldlt"],
    [general, undefined, "lu"],
    [definite, definite, "ldlt"],
    [general, definite, "lu"],
  ]) {
    const result = trial({ pattern, coordinates, real, imag });
    expect(result.method).toBe(method);
    expect(result.error).toBeLessThan(1e-13);
  }
});

/** Solves in a process of its own, and gives the digest of the field and the number of threads. */
function solveWith(threads, cells) {
  const script = `
    import { createHash } from "node:crypto";
    import { solve } from "./dist/index.js";
    import { kernel } from "./dist/linalg/kernel.js";
    const { fields } = await solve({
      domain: { rectangle: [0, 0, 1, 1] },
      equation: "dt(u) = lap(u) - dx(u)",
      initial: 1,
      boundary: { all: "u = 0" },
      mesh: { cells: [${cells}, ${cells}] },
      time: { end: 0.01, method: "radau(3)", steps: 6 },
    });
    const digest = createHash("sha256").update(fields.u.sample().values).digest("hex");
    console.log(JSON.stringify({ digest, threads: kernel().crew?.size ?? 1 }));`;
  const options = { cwd: new URL("..", import.meta.url), env: { ...process.env, CALORIC_THREADS: threads } };
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", script], options));
}

test("a result has the same bits on any number of threads", () => {
  const [one, five] = [1, 5].map((threads) => solveWith(threads, 64));
  expect([one.threads, five.threads]).toEqual([1, 5]);
  expect(five.digest).toBe(one.digest);
});

test("a small problem starts no threads", () => {
  expect(solveWith(5, 10).threads).toBe(1);
});
