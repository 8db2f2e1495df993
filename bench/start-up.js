// Small problems, whose time is mostly that of starting. Runs alone too: node bench/start-up.js
import { caloric, check, compare, describe, pathOf } from "./measure.js";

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
