// A triangular solve with a million unknowns, beside a plain sum over as many bytes on all cores.
import { availableParallelism } from "node:os";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { check } from "./measure.js";

const [SIDE, ROUNDS] = [1000, 15];

function sum(numbers) {
  let [a, b, c, d] = [0, 0, 0, 0];
  for (let i = 0; i + 8 <= numbers.length; i += 8) {
    a += numbers[i] + numbers[i + 4];
    b += numbers[i + 1] + numbers[i + 5];
    c += numbers[i + 2] + numbers[i + 6];
    d += numbers[i + 3] + numbers[i + 7];
  }
  return a + b + c + d;
}

/** M + K/1000 for P1 on the unit square, and the number of entries of its L. */
async function matrix() {
  const { assemble } = await import("../dist/index.js");
  const { eliminationTree } = await import("../dist/linalg/elimination.js");
  const { fillReducingOrder } = await import("../dist/linalg/ordering.js");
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

async function compare() {
  const { DirectSolver } = await import("../dist/linalg/direct.js");
  const { multiply } = await import("../dist/linalg/sparse.js");
  const { pattern, coordinates, values, entries } = await matrix();
  const solver = new DirectSolver(pattern, coordinates);
  const factor = solver.factor(values);
  const right = multiply({ pattern, values }, new Float64Array(pattern.size).fill(1));
  const x = right.slice();

  const cores = availableParallelism();
  const length = Math.ceil(entries / cores);
  const workers = Array.from(
    { length: cores },
    () => new Worker(new URL(import.meta.url), { workerData: length }),
  );
  const sumAll = () =>
    Promise.all(workers.map((worker) => new Promise((done) => worker.once("message", done).postMessage(0))));
  const timed = async (work) => {
    const start = performance.now();
    await work();
    return (performance.now() - start) / 1000;
  };
  const [solves, sums] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    x.set(right);
    solves.push(await timed(() => factor.solve(x)));
    sums.push(await timed(sumAll));
  }
  await Promise.all(workers.map((worker) => worker.terminate()));
  solver.free();

  // Each of the two sweeps reads L once. Stored zeros, indices and vectors are not counted.
  const [ours, plain] = [solves, sums].map(
    (times) => (16 * entries) / times.sort((a, b) => a - b)[ROUNDS >> 1] / 1e9,
  );
  console.log(`\nTriangular solves: ${pattern.size} unknowns, ${((8 * entries) / 1e6).toFixed(0)} MB in L`);
  console.log(
    `  plain sum   ${plain.toFixed(1)} GB/s on ${cores} cores\n  solve       ${ours.toFixed(1)} GB/s`,
  );
  check(
    x.every((value) => Math.abs(value - 1) < 1e-9),
    "the solution is right to 1e-9",
  );
  check(ours >= plain / 2, `${(ours / plain).toFixed(2)} of the bandwidth (target 0.5)`);
}

if (isMainThread) await compare();
else {
  const numbers = new Float64Array(workerData).fill(1);
  parentPort.on("message", () => parentPort.postMessage(sum(numbers) + sum(numbers)));
}
