// The growth of time and memory, up to four million unknowns. Runs alone too: node bench/scale.js
import { centre, check, compare, describe, heat } from "./measure.js";

/** Each has ten times the unknowns of the one before, and a node at the centre. */
const CELLS = [200, 632, 2000];
const STEPS = 100;
/** The centre after these steps with no error in space. */
const LIMIT = (1 + (2 * Math.PI ** 2 * 0.1) / STEPS) ** -STEPS;

console.log(`\nScale: the heat equation with P1 and ${STEPS} Euler steps`);
const runs = CELLS.map((cells, i) => compare([heat(cells)], i < CELLS.length - 1 ? 3 : 1)[0]);
const unknowns = runs.map(({ output }) => JSON.parse(output).dofs.toLocaleString("en"));
for (const [i, run] of runs.entries()) describe(unknowns[i], run, centre(run));

for (let i = 1; i < runs.length; i++) {
  const [time, memory] = ["seconds", "megabytes"].map((figure) => runs[i][figure] / runs[i - 1][figure]);
  const step = `from ${unknowns[i - 1]} to ${unknowns[i]} unknowns`;
  check(time <= 15, `${time.toFixed(1)} times the time ${step} (target 15)`);
  check(memory <= 12, `${memory.toFixed(1)} times the memory ${step} (target 12)`);
}

const gigabytes = (runs.at(-1).megabytes * 2 ** 20) / 1e9;
check(gigabytes < 6, `${gigabytes.toFixed(2)} GB for ${unknowns.at(-1)} unknowns (target 6)`);
// The error in space falls with h², so the coarsest run predicts that of the finest.
const error = centre(runs.at(-1)) - LIMIT;
const predicted = (centre(runs[0]) - LIMIT) * (CELLS[0] / CELLS.at(-1)) ** 2;
check(
  Math.abs(error / predicted - 1) < 0.01,
  `its error in space is ${error.toExponential(3)}, against ${predicted.toExponential(3)} predicted (target 1%)`,
);
