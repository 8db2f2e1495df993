// Runs the command on real outlines, which belong to others and so lie outside the project.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

const lake = resolve("../shared/inputs/poly/lake-superior.poly");
if (!existsSync(lake)) {
  console.log("Real files: SKIPPED, because ../shared/inputs is absent.");
  process.exit(0);
}

const caloric = (...args) =>
  JSON.parse(execFileSync(process.execPath, ["dist/cli/main.js", ...args, "--json"]));
const near = (name, actual, expected, tolerance) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${name} is ${actual}, not ${expected}`);

const AREA = 0.152302422888;
const mesh = caloric("mesh", lake);
near("the area", mesh.area, AREA, 1e-11);
assert.equal(mesh.holes, 6);

// The insulated lake keeps its heat, and gains what a uniform source and its shores supply.
const problem = {
  domain: { file: lake },
  equation: "dt(u) = lap(u) + 3",
  initial: 1,
  boundary: { all: "flux(u) = 0.5*t" },
  time: { end: 0.02, save: 0.01 },
  report: { heat: "integral(u)", coldest: "min(u)", shore: "integral(1, all)" },
};
mkdirSync("out", { recursive: true });
writeFileSync("out/lake.json", JSON.stringify(problem));
const { report } = caloric("solve", "out/lake.json", "--out", "out");
near("the heat", report.heat, AREA * 1.06 + 0.25 * 0.02 ** 2 * report.shore, 1e-7);
assert.ok(report.coldest > 1.06 && report.coldest < 1.07);
console.log(`Real files: Lake Superior has ${mesh.triangles} triangles, and its heat balances.`);
