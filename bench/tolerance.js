// A value to 1e-6 from a tolerance alone, beside FreeFEM tuned in hindsight. Runs alone too: node bench/tolerance.js
import { L_SHAPE_COOLED } from "../test/accuracy/corners.js";
import { caloric, check, compare, describe, pathOf } from "./measure.js";

// The cheapest found for which the error is below 1e-6, and stays so when either is raised.
const [CELLS, STEPS] = [18, 185];

const freefem = (cells, steps) => [
  "FreeFem++",
  "-nw",
  "-v",
  "0",
  pathOf("l-shape.edp"),
  `${cells}`,
  `${steps}`,
];
const theirValue = ({ output }) => Number.parseFloat(output);

function checkError(name, value) {
  const error = Math.abs(value - L_SHAPE_COOLED);
  check(error < 1e-6, `the error of ${name} is ${error.toExponential(1)} (target 1e-6)`);
}

console.log("\nTolerance: a point value on the L-shape, from u = 1, to 1e-6");
const [peer, ours, empty] = compare(
  [freefem(CELLS, STEPS), caloric("solve", pathOf("l-shape.yaml")), [process.execPath, "-e", ""]],
  7,
);
const ourValue = JSON.parse(ours.output).report.probe;
describe("FreeFEM", peer, theirValue(peer));
describe("Caloric", ours, ourValue);
describe("empty Node", empty);
checkError("FreeFEM", theirValue(peer));
// Neither error may owe its smallness to the other.
const [finer, shorter] = compare([freefem(2 * CELLS, STEPS), freefem(CELLS, 8 * STEPS)], 1);
checkError("FreeFEM with twice the cells", theirValue(finer));
checkError("FreeFEM with eight times the steps", theirValue(shorter));
checkError("Caloric", ourValue);
check(
  peer.seconds >= 10 * ours.seconds,
  `${(peer.seconds / ours.seconds).toFixed(2)} times as fast (target 10)`,
);
