import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { study } from "../src/index.js";
import { workspace } from "./support/cli.js";
import { disc, expectNear, interval, refusal, rough } from "./support/problems.js";

const sine = (more) =>
  rough(interval, {
    initial: "sin(pi*x)",
    exact: "exp(-pi^2*t)*sin(pi*x)",
    report: { middle: "u(0.5)", flow: "integral(flux(u), left)" },
    ...more,
  });
const decay = (method, steps) => (n) => {
  const z = (0.1 * Math.PI ** 2) / steps;
  return method === "euler" ? (1 + z) ** -n : Math.exp(-z * n);
};

describe("in time", () => {
  const time = { end: 0.1, method: "euler", steps: 5 };
  const end = (steps) => decay("euler", steps)(steps);

  test("against the exact solution, for the norms and each report", async () => {
    const { levels, order, expected, against, reportOrder } = await study(sine({ time }), {
      refine: "time",
      levels: 3,
    });
    expect([against, expected.L2, levels.map(({ steps }) => steps)]).toEqual(["exact", 1, [5, 10, 20]]);
    const errors = [5, 10, 20].map((steps) => end(steps) - decay("exact", 1)(1));
    levels.forEach(({ norms, error }, i) => {
      expectNear(norms.max, errors[i], 1e-9);
      expectNear(norms.L2, errors[i] / Math.SQRT2, 1e-9);
      expectNear(norms.H1, (errors[i] * Math.PI) / Math.SQRT2, 1e-8);
      expectNear(error.middle, errors[i], 1e-9);
      expectNear(error.flow, errors[i] * Math.PI, 1e-8);
    });
    for (const found of [order.L2, reportOrder.flow])
      expectNear(found, Math.log2(errors[1] / errors[2]), 1e-6);
  });

  test("between levels", async () => {
    const { levels, order } = await study(sine({ time, exact: undefined }), { refine: "time", levels: 3 });
    expectNear(levels[0].norms.max, end(5) - end(10), 1e-9);
    expectNear(levels[1].error.middle, end(10) - end(20), 1e-9);
    expect(levels[2].norms).toBeUndefined();
    expectNear(order.H1, Math.log2((end(5) - end(10)) / (end(10) - end(20))), 1e-6);
  });

  test.each([true, false])("as the largest over time (exact: %s)", async (exact) => {
    const problem = sine({
      time: { end: 1, method: "euler", step: 0.02 },
      ...(!exact && { exact: undefined }),
    });
    const { levels } = await study(problem, { refine: "time", levels: 3, errors: "max" });
    const other = (n) => (exact ? decay("exact", 5)(n) : decay("euler", 10)(2 * n));
    const largest = Math.max(...Array.from({ length: 51 }, (_, n) => decay("euler", 5)(n) - other(n)));
    expectNear(levels[0].norms.max, largest, 1e-9);
    expectNear(levels[0].error.middle, largest, 1e-9);
  });

  test("says when the mesh hides the order", async () => {
    const problem = sine({ time: { end: 0.1, method: "radau(3)" }, mesh: { cells: 4 } });
    expect((await study(problem, { refine: "time" })).warnings.join()).toMatch(/that of the mesh/);
  });
});

describe("in space", () => {
  test("differences between levels on a curved domain match the errors", async () => {
    const problem = {
      domain: disc,
      equation: "-lap(u) = 16*(x^2 + y^2)",
      boundary: { all: "u = 0" },
      mesh: { size: 0.4 },
      report: { heat: "integral(u)" },
    };
    const between = await study(problem);
    const exact = await study({ ...problem, exact: "1 - (x^2 + y^2)^2" });
    expectNear(between.order.L2, 3, 0.15);
    expectNear(between.order.H1, 2, 0.15);
    expectNear(between.levels[2].norms.L2 / exact.levels[2].norms.L2, 1, 0.1);
    expectNear(exact.levels[1].error.heat, Math.abs(exact.levels[1].report.heat - (2 * Math.PI) / 3), 1e-11);
  });

  test("and time together has the lower of the two orders", async () => {
    const problem = sine({ mesh: { cells: 8 }, space: { order: 2 }, time: { end: 0.1, steps: 8 } });
    const { methods } = await study(problem, {
      refine: "both",
      methods: ["bdf(2)", "radau(3)", "P1+radau(3)"],
    });
    expect(methods.map(({ expected }) => [expected.L2, expected.H1])).toEqual([
      [2, 2],
      [3, 2],
      [2, 1],
    ]);
    for (const { order, expected } of methods) expectNear(order.L2, expected.L2, 0.05);
    expect(methods[0].levels.map(({ size, steps }) => [1 / size, steps])).toEqual(
      [8, 16, 32, 64].map((n) => [n, n]),
    );
  });
});

test.each([
  [{ refine: "tiem" }, {}, /"time"/],
  [{ levels: 1 }, {}, /from 2/],
  [{ levels: 2 }, { exact: undefined }, /from 3.*exact/],
  [{ methods: ["nitche"] }, {}, /"nitsche"/],
  [{ refine: "time" }, { equation: "lap(u) = 0", exact: 0, time: undefined }, /steady/],
])("%j is refused", async (options, change, words) => {
  const error = await refusal(sine(change), (problem) => study(problem, options));
  expect(`${error.message} ${error.hint}`).toMatch(words);
});

test("the command prints a table, and writes CSV, LaTeX, SVG and JSON", () => {
  const problem = sine({ report: { "u_½ & <b>": "u(0.5)" }, time: { end: 0.1, steps: 4 } });
  const { run, path } = workspace({ "sine.json": JSON.stringify(problem) });
  const { stdout, status } = run(
    "study",
    "sine.json",
    "--refine",
    "time",
    "--levels",
    "3",
    "--method",
    "euler,pade(1, 2)",
    "--out",
    "out",
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /pade\(1, 2\): errors\n.*L2 +order.*\n.* 4 .*\n.* 8 .* 2\.9\d .*\n.* 16 .*\n +expected +3 +3 +3\n/,
  );
  const read = (extension) => readFileSync(path(`out/sine.study.${extension}`), "utf8");
  const { methods } = JSON.parse(read("json"));
  const rows = read("csv").trim().split("\n");
  expect(rows).toHaveLength(7);
  expect(rows[6]).toContain(
    `"pade(1, 2)",0.015625,257,16,${methods[1].levels[2].norms.L2},${methods[1].order.L2},`,
  );
  expect(read("tex")).toContain("u\\_½ \\& \\textless{}b\\textgreater{}");
  expect(read("tex")).toMatch(/\$16\$ & \$\d\.\d\d \\cdot 10\^\{-7\}\$/);
  expect(read("svg")).toMatch(/<svg.*pade\(1, 2\)/s);
});
