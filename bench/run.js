// Whole processes beside their peers. Exits with 1 if values differ or a target is missed.
import { cpus } from "node:os";
import { caloric, check, compare, describe, pathOf } from "./measure.js";

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);

console.log("\nHeat equation: P1 on 500 × 500 squares, 100 Euler steps");
const freefem = ["FreeFem++", "-nw", "-v", "0", pathOf("heat.edp"), "500", "100"];
const [peer, ours] = compare([freefem, caloric("solve", pathOf("heat.yaml"))], 3);
const [theirValue, ourValue] = [Number.parseFloat(peer.output), JSON.parse(ours.output).report.centre];
describe("FreeFEM", peer, theirValue);
describe("Caloric", ours, ourValue);
check(Math.abs(ourValue - theirValue) < 1e-10, "the values agree to 1e-10");
check(
  peer.seconds >= 1.5 * ours.seconds,
  `${(peer.seconds / ours.seconds).toFixed(2)} times as fast (target 1.5)`,
);
check(ours.megabytes <= 500, "at most 500 MB");

console.log("\nSubdiffusion: P1 on 100 × 100 squares, 400 L1 steps with grading 3");
const subdiffusion = (...settings) =>
  caloric("solve", pathOf("subdiffusion.yaml"), ...settings.flatMap((s) => ["--set", s]));
const centre = ({ output }) => JSON.parse(output).report.centre;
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

console.log("\nStart-up: the time beyond that of an empty Node process");
const small = ["engineering/nafems-t3", "thomee/15-lumped-mass", "engineering/hollow-cylinder"];
const commands = ["plate", ...small].map((name) => caloric("solve", pathOf(`../examples/${name}.yaml`)));
const [empty, plate, ...solved] = compare([[process.execPath, "-e", ""], ...commands], 9);
const beyond = (name, { seconds, output }) =>
  `${name}, ${JSON.parse(output).dofs} unknowns: ${(seconds - empty.seconds).toFixed(2)} s`;
describe("empty Node", empty);
solved.forEach((run, i) => {
  check(run.seconds - empty.seconds < 0.4, `${beyond(small[i], run)} (target 0.4)`);
});
console.log(`         ${beyond("plate at 21 times", plate)} (no target)`);

await import("./tolerance.js");
await import("./meshing.js");
