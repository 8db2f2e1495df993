// A user's script, which runs in Node and in the browser.
import { type Problem, type Result, solve, sweep } from "caloric";

const disc: Problem = {
  domain: { circle: [0, 0, 1] },
  define: { k: 1 },
  equation: "dt(u) = k*lap(u)",
  initial: 1,
  boundary: { all: "u = 0" },
  time: 0.1,
  report: { centre: "u(0, 0)" },
};

// @ts-expect-error The types refuse a wrong key.
export const misspelt: Problem = { ...disc, tolerence: 1 };

const result: Result = await solve(disc);
const { runs } = await sweep(disc, { vary: { k: [1] } });
console.log(JSON.stringify([result.report.centre, result.fields.u.at(0, 0), runs[0].report.centre]));
