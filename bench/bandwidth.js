// A triangular solve with a million unknowns, beside a plain sum over as many bytes on all cores.
// The sum is native code (sum.c), so it needs a C compiler.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { assemble } from "../dist/index.js";
import { DirectSolver } from "../dist/linalg/direct.js";
import { eliminationTree } from "../dist/linalg/elimination.js";
import { fillReducingOrder } from "../dist/linalg/ordering.js";
import { multiply } from "../dist/linalg/sparse.js";
import { check, pathOf } from "./measure.js";

const [SIDE, ROUNDS] = [1000, 9];

/** M + K/1000 for P1 on the unit square, and the number of entries of its L. */
async function matrix() {
  const { mass, stiffness, nodes } = await assemble({
    domain: { rectangle: [0, 0, 1, 1] },
    equation: "dt(u) = lap(u)",
    time: 1,
    mesh: { cells: [SIDE, SIDE] },
    space: { order: 1 },
  });
  const pattern = { size: mass.rowStart.length - 1, rowStart: mass.rowStart, columns: mass.columns };
  const coordinates = { dimension: 2, points: nodes };
  const { counts } = eliminationTree(pattern, fillReducingOrder(pattern, coordinates));
  const values = mass.values.map((m, k) => m + stiffness.values[k] / 1000);
  return { pattern, coordinates, values, entries: counts.reduce((all, count) => all + count - 1, 0) };
}

const { pattern, coordinates, values, entries } = await matrix();
const solver = new DirectSolver(pattern, coordinates);
const factor = solver.factor(values);
const right = multiply({ pattern, values }, new Float64Array(pattern.size).fill(1));
const x = right.slice();

const folder = mkdtempSync(join(tmpdir(), "caloric-"));
const program = join(folder, "sum");
execFileSync("cc", ["-O3", "-march=native", "-fopenmp", pathOf("sum.c"), "-o", program]);
const [bytes, cores] = [8 * entries, availableParallelism()];
const [solves, sums] = [[], []];
for (let round = 0; round < ROUNDS; round++) {
  x.set(right);
  const start = performance.now();
  factor.solve(x);
  // Each of the two sweeps reads L once. Stored zeros, indices and vectors are not counted.
  solves.push((performance.now() - start) / 2000);
  sums.push(Number(execFileSync(program, [`${bytes}`, `${cores}`])));
}
rmSync(folder, { recursive: true });
solver.free();

const [ours, plain] = [solves, sums].map((times) => bytes / times.sort((a, b) => a - b)[ROUNDS >> 1] / 1e9);
console.log(`\nTriangular solves: ${pattern.size} unknowns, ${(bytes / 1e6).toFixed(0)} MB in L`);
console.log(
  `  plain sum   ${plain.toFixed(1)} GB/s on ${cores} cores\n  solve       ${ours.toFixed(1)} GB/s`,
);
check(
  x.every((value) => Math.abs(value - 1) < 1e-9),
  "the solution is right to 1e-9",
);
check(ours >= plain / 2, `${(ours / plain).toFixed(2)} of the bandwidth (target 0.5)`);
