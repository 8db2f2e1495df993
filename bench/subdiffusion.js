// Fractional steps beside FreeFEM, and their growth with the steps. Runs alone too: node bench/subdiffusion.js
import { caloric, centre, check, compare, describe, pathOf } from "./measure.js";

console.log("\nSubdiffusion: P1 on 100 × 100 squares, 400 L1 steps with grading 3");
const subdiffusion = (...settings) =>
  caloric("solve", pathOf("subdiffusion.yaml"), ...settings.flatMap((s) => ["--set", s]));
const [slow, l1, auto, converged] = compare(
  [
    ["FreeFem++", "-nw", "-v", "0", pathOf("subdiffusion.edp"), "100", "400"],
    subdiffusion("time.method=l1", "time.steps=400", "time.grading=3"),
    subdiffusion(),
    subdiffusion("time.method=contour", "tolerance=1e-11"),
  ],
  3,
);
const slowValue = Number.parseFloat(slow.output);
const timeError = (value) => Math.abs(value - centre(converged));
const faster = (name, run, target) =>
  check(
    slow.seconds >= target * run.seconds,
    `${name} is ${(slow.seconds / run.seconds).toFixed(1)} times as fast (target ${target})`,
  );
describe("FreeFEM", slow, slowValue);
describe("l1", l1, centre(l1));
describe("auto", auto, centre(auto));
check(Math.abs(centre(l1) / slowValue - 1) < 1e-8, "the values of the same scheme agree to 1e-8, relative");
faster("l1", l1, 5);
faster("auto", auto, 20);
check(
  timeError(centre(auto)) < timeError(slowValue),
  `the time error of auto is ${timeError(centre(auto)).toExponential(1)}, against ${timeError(slowValue).toExponential(1)}`,
);

console.log("\nLong runs: l1 on 40 × 40 squares");
const [short, long] = compare(
  [1000, 10000].map((steps) => subdiffusion("time.method=l1", `time.steps=${steps}`, "mesh.cells=40")),
  3,
);
describe("1,000", short, centre(short));
describe("10,000", long, centre(long));
check(
  long.seconds <= 15 * short.seconds,
  `${(long.seconds / short.seconds).toFixed(1)} times the time (target 15)`,
);
check(
  long.megabytes <= 1.5 * short.megabytes,
  `${(long.megabytes / short.megabytes).toFixed(2)} times the memory (target 1.5)`,
);
