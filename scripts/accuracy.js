// Solves problems with known answers at several tolerances, and holds errors and estimates against the truth.
// The exit status is 1 if one of the four closing figures misses its target.
import { parseArgs } from "node:util";
import { solve } from "../dist/index.js";
import { CASES } from "../test/accuracy/index.js";
import { figuresOf, isKnownTo, judge, TOLERANCES } from "../test/accuracy/judge.js";

const USAGE = "Usage: npm run accuracy -- [REGEX-OF-NAMES-OR-FAMILIES] [--tolerance 1e-3,1e-5] [--each]";

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { tolerance: { type: "string" }, each: { type: "boolean" } },
  });
  const pattern = new RegExp(positionals.join("|"));
  const tolerances = values.tolerance?.split(",").map(Number) ?? TOLERANCES;
  if (!tolerances.every((tolerance) => tolerance > 0)) throw new Error("a tolerance is a positive number");
  const chosen = CASES.filter(({ name, family }) => pattern.test(name) || pattern.test(family)).flatMap(
    (entry) =>
      tolerances.filter((tolerance) => isKnownTo(entry, tolerance)).map((tolerance) => [entry, tolerance]),
  );
  if (chosen.length === 0) throw new Error("no run is chosen");
  return { chosen, each: values.each };
}

let request;
try {
  request = readArguments();
} catch (error) {
  console.error(`${error.message}\n${USAGE}`);
  process.exit(2);
}

const WIDTHS = [32, 6, 9, 14, 18, 8, 8];
const print = (...cells) =>
  console.log(
    cells
      .map((cell, i) => `${cell} `.padEnd(WIDTHS[i] ?? 0))
      .join("")
      .trimEnd(),
  );
const brief = (x) => (x >= 0.01 && x < 1000 ? String(Number(x.toPrecision(2))) : x.toExponential(0));

/** The range of estimate over error. "exact" stands for errors that are too small to be measured. */
function ratios(numbers) {
  if (numbers.some(({ estimate }) => estimate === undefined)) return "none";
  const known = numbers.flatMap(({ ratio }) => ratio ?? []);
  if (known.length === 0) return "exact";
  return [...new Set([Math.min(...known), Math.max(...known)].map(brief))].join("..");
}

const runs = [];
print("problem", "tol", "status", "error/allowed", "estimate/error", "dofs", "seconds");
for (const [entry, tolerance] of request.chosen) {
  const run = await judge(solve, entry, tolerance);
  runs.push(run);
  const named = (word, isAtFault) => {
    const names = run.numbers.filter(isAtFault).map(({ name }) => name);
    return names.length > 0 && `${word} ${names.join(",")}`;
  };
  const notes = [
    run.claims && named("WRONG", ({ share }) => share > 1),
    named("UNDER", ({ covered, estimate }) => !covered && estimate !== undefined),
    run.reason,
  ];
  print(
    entry.name,
    tolerance.toExponential(),
    run.status,
    brief(Math.max(...run.numbers.map(({ share }) => share))),
    ratios(run.numbers),
    run.dofs ?? "",
    run.seconds.toFixed(2),
    notes.filter(Boolean).join("; "),
  );
  if (request.each) {
    for (const number of run.numbers)
      print(`  ${number.name}`, "", "", brief(number.share), ratios([number]));
  }
}

const seconds = runs.reduce((total, run) => total + run.seconds, 0);
console.log(`\n${new Set(request.chosen.map(([entry]) => entry)).size} problems in ${seconds.toFixed(0)} s`);
for (const { met, text } of figuresOf(runs)) {
  console.log(`${met ? "ok    " : "MISSED"} ${text}`);
  if (!met) process.exitCode = 1;
}
