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

console.log("\nSmall problems, with every default");
const small = ["engineering/nafems-t3", "engineering/hollow-cylinder", "plate"];
const commands = small.map((name) => caloric("solve", pathOf(`../examples/${name}.yaml`)));
const [empty, ...solved] = compare([[process.execPath, "-e", ""], ...commands], 9);
describe("empty Node", empty);
solved.forEach(({ seconds }, i) => {
  check(
    seconds - empty.seconds < 0.4,
    `${small[i]}: ${(seconds - empty.seconds).toFixed(2)} s more (target 0.4)`,
  );
});
