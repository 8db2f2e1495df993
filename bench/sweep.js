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

console.log("\nA sweep: 64 cases of a plate with a hot pipe, each to the default tolerance");
const sweep = caloric("sweep", pathOf("sweep.yaml"), "--vary", "k=0.05:0.4:8", "--vary", "r=0.1:0.3:8");
const [one, two] = compare(
  [1, 2].map((count) => ["taskset", "-c", allowed.slice(0, count).join(), ...sweep]),
  3,
);
describe("one core", one);
describe("two cores", two);
check(one.output === two.output && JSON.parse(one.output).runs.length === 64, "the 64 results are the same");
check(
  one.seconds >= 1.8 * two.seconds,
  `${(one.seconds / two.seconds).toFixed(2)} times as fast (target 1.8)`,
);
