// The heat equation beside FreeFEM and FEniCSx, with the same mesh and scheme. Runs alone too: node bench/heat.js
import { centre, check, compare, describe, heat, pathOf } from "./measure.js";

/** Squares each way for P1, and the rounds. P2 has half the squares, and so the same unknowns. */
const SIZES = [
  [500, 3],
  [1000, 1],
];
const STEPS = "100";

const freefem = (cells, order) => [
  ...["FreeFem++", "-nw", "-v", "0", pathOf("heat.edp")],
  ...[`-DELEMENT=P${order}`, `${cells}`, STEPS],
];
// Debian's packages are for its own Python.
const fenicsx = (cells, order) => ["/usr/bin/python3", pathOf("heat.py"), `${cells}`, STEPS, `${order}`];
const printed = ({ output }) => Number.parseFloat(output);

function race(cells, order, rounds) {
  console.log(`\nHeat equation: P${order} on ${cells} × ${cells} squares, ${STEPS} Euler steps`);
  const commands = [freefem, fenicsx, heat].map((command) => command(cells, order));
  const [first, second, ours] = compare(commands, rounds);
  describe("FreeFEM", first, printed(first));
  describe("FEniCSx", second, printed(second));
  describe("Caloric", ours, centre(ours));
  const gap = Math.max(...[first, second].map((peer) => Math.abs(printed(peer) - centre(ours))));
  const speed = Math.min(first.seconds, second.seconds) / ours.seconds;
  const memory = ours.megabytes / first.megabytes;
  check(gap < 1e-10, `the values agree to ${gap.toExponential(1)} (target 1e-10)`);
  check(speed >= 3, `${speed.toFixed(2)} times as fast as the faster peer (target 3)`);
  check(memory <= 1.25, `${memory.toFixed(2)} times FreeFEM's memory (target 1.25)`);
}

// FEniCSx compiles its forms on first use, and keeps them.
compare([fenicsx(2, 1), fenicsx(2, 2)], 1);
for (const [cells, rounds] of SIZES) for (const order of [1, 2]) race(cells / order, order, rounds);
