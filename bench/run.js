// Whole processes beside their peers. Exits with 1 if values differ or a target is missed.
import { cpus } from "node:os";
import { caloric, compare, pathOf } from "./measure.js";

function check(met, claim) {
  console.log(`  ${met ? "ok    " : "MISSED"} ${claim}`);
  if (!met) process.exitCode = 1;
}

const describe = (name, { seconds, megabytes }, value = "") =>
  console.log(
    `  ${name.padEnd(12)}${seconds.toFixed(2)} s  ${megabytes.toFixed(0).padStart(4)} MB  ${value}`,
  );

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
