// A nonlinear system beside FreeFEM, at equal accuracy in time. Runs alone too: node bench/food-chain.js
import { caloric, check, compare, describe, pathOf } from "./measure.js";

const ACCURACY = 3e-6;
// Both are chosen in hindsight. The steps are nearly the fewest that reach the accuracy.
const [STEPS, TOLERANCE] = [180, 1e-2];

const solving = (tolerance) => caloric("solve", pathOf("food-chain.yaml"), "--set", `tolerance=${tolerance}`);
const valuesOf = ({ output }) => Object.values(JSON.parse(output).report);

console.log("\nFood chain: three species with self-diffusion, P1 on 100 × 100 squares");
const freefem = ["FreeFem++", "-nw", "-v", "0", pathOf("food-chain.edp"), "100", `${STEPS}`];
const [peer, ours] = compare([freefem, solving(TOLERANCE)], 3);
const converged = valuesOf(compare([solving(1e-5)], 1)[0]);
const rows = [
  ["FreeFEM", peer, peer.output.trim().split(/\s+/).map(Number)],
  ["Caloric", ours, valuesOf(ours)],
];
for (const [name, run, values] of rows) describe(name, run, values.map((v) => v.toFixed(8)).join(" "));
for (const [name, , values] of rows) {
  const error = Math.max(...converged.map((value, i) => Math.abs(values[i] - value)));
  check(error < ACCURACY, `the error of ${name} in time is ${error.toExponential(1)} (target 3e-6)`);
}
check(
  peer.seconds >= 5 * ours.seconds,
  `${(peer.seconds / ours.seconds).toFixed(1)} times as fast (target 5)`,
);
