// A sweep on one core against two. Each is confined to its cores, or Node's compiler and collector would use the other.
import { readFileSync } from "node:fs";
import { caloric, check, compare, describe, pathOf } from "./measure.js";

/** The cores that this process may use, from a list such as 0-3,8. */
const allowed = /Cpus_allowed_list:\s*(\S+)/
  .exec(readFileSync("/proc/self/status", "utf8"))[1]
  .split(",")
  .flatMap((range) => {
    const [first, last = first] = range.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, i) => first + i);
  });

/** Gives the ratio of the times. */
function measure(title, rounds, ...settings) {
  console.log(`\nA sweep of 64 cases, each to the default tolerance: ${title}`);
  const vary = ["--vary", "k=0.05:0.4:8", "--vary", "r=0.1:0.3:8"];
  const sweep = caloric("sweep", pathOf("sweep.yaml"), ...vary, ...settings);
  const [one, two] = compare(
    [1, 2].map((count) => ["taskset", "-c", allowed.slice(0, count).join(), ...sweep]),
    rounds,
  );
  describe("one core", one);
  describe("two cores", two);
  check(one.output === two.output && JSON.parse(one.output).runs.length === 64, "the results are the same");
  return one.seconds / two.seconds;
}

const radiation = "boundary.right=flux(u) = 5*(20 - u) + 5e-8*(293^4 - (u + 273)^4)";
const ratio = measure("a plate that radiates", 1, "--set", radiation);
check(ratio >= 1.8, `${ratio.toFixed(2)} times as fast (target 1.8)`);

// These cases are so short that the warming up of each process shows.
console.log(`         ${measure("the linear plate", 3).toFixed(2)} times as fast (no target)`);
