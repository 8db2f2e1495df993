import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { examplePath, expectNear } from "./support/problems.js";

// The experiments of Thomée (2006), run by the commands at the top of their example files. Errors given with
// three digits, and orders that are not whole, come from an independent computation.

/** The JSON of each command in an example. */
function experiment(name) {
  const cwd = fileURLToPath(new URL("..", import.meta.url));
  return [...readFileSync(examplePath(`thomee/${name}`), "utf8").matchAll(/^# caloric (.*)$/gm)].map(
    ([, line]) => {
      const args = line.match(/(?:"[^"]*"|\S)+/g).map((word) => word.replaceAll('"', ""));
      const run = spawnSync(process.execPath, ["dist/cli/main.js", ...args, "--json"], {
        cwd,
        encoding: "utf8",
      });
      expect(run.status, run.stderr).toBe(0);
      return JSON.parse(run.stdout);
    },
  );
}

const finest = ({ levels }) => levels.findLast(({ norms }) => norms);

/** Each variant has its order within `slack`, and its last error under a bound, or within 3% of `{ is }`. */
function expectRows(study, rows, { norm = "L2", slack = 0.05 } = {}) {
  const variants = study.methods ?? [study];
  expect(variants).toHaveLength(rows.length);
  rows.forEach(([order, size], i) => {
    const error = finest(variants[i]).norms[norm];
    expectNear(variants[i].order[norm], order, slack);
    if (size.is) expectNear(error, size.is, 0.03 * size.is);
    else expect(error, variants[i].method).toBeLessThan(size);
  });
}

test("1: the standard Galerkin method", () => {
  const [space, time] = experiment("01-galerkin");
  expectRows(space, [
    [2, 1e-3],
    [3, 1e-5],
    [4, 1e-7],
    [5, 1e-9],
  ]);
  expectRows(
    space,
    [
      [1, 0.1],
      [2, 1e-3],
      [3, 2e-5],
      [4, 2e-7],
    ],
    { norm: "H1" },
  );
  expectRows(time, [
    [1, 1e-4],
    [2, 1e-5],
    [2, 1e-6],
  ]);
  expect(space.methods.map(({ expected }) => expected.L2)).toEqual([2, 3, 4, 5]);
  expect(time.methods.map(({ expected }) => expected.L2)).toEqual([1, 2, 2]);
});

test("3: the L2 projection keeps the order on rough data, and nodal values do not", () => {
  const [orders, history] = experiment("03-nonsmooth-data");
  expectRows(orders, [
    [2, 1e-4],
    [3, 2e-7],
    [4, { is: 4.2e-10 }],
    [1.03, 5e-3],
    [1, 2e-3],
    [1.01, { is: 1.03e-3 }],
  ]);
  // A jump lies in H^s for s < 1/2, so the error grows like t^(-(r - s)/2), a little slower than the bound.
  const { t, L2 } = finest(history).history;
  expectNear(Math.log(L2[2] / L2[0]) / Math.log(t[2] / t[0]), -0.75, 0.03);
  expect(history.expectedPower).toBe(-1);
});

test("4: coefficients that depend on time", () => {
  const [space, time] = experiment("04-time-dependent");
  expectRows(space, [
    [2, 1e-4],
    [3, 3e-7],
    [4, 1e-9],
  ]);
  expectRows(time, [[3, 2e-8]]);
});

test("5: superconvergence", () => {
  const [{ methods }] = experiment("05-superconvergence");
  [1e-3, 1e-6, 1e-9].forEach((bound, i) => {
    expectNear(methods[i].reportOrder.node, 2 * (i + 1), 0.05);
    expect(finest(methods[i]).error.node).toBeLessThan(bound);
    expect(finest(methods[i]).error.moment).toBeLessThan(bound);
  });
  for (const i of [0, 1]) expectNear(methods[i].reportOrder.moment, 2 * (i + 1), 0.05);
});

test("6: the maximum norm", () => expectRows(experiment("06-maximum-norm")[0], [[2, 5e-4]], { norm: "max" }));

test("7: rational schemes on rough data, with and without a damped start", () => {
  const [low, high] = experiment("07-rational");
  const rows = (...pairs) => pairs.map(([order, is]) => [order, { is }]);
  expectRows(low, rows([1, 1.02e-3], [0.5, 2.8e-2], [1.56, 1.98e-5], [2, 1.17e-5], [2, 5.33e-6]), {
    slack: 0.02,
  });
  expectRows(
    high,
    rows([0.5, 2.1e-2], [1.99, 1.27e-5], [2.52, 1.5e-8], [3.99, 3.13e-11], [2.99, 1.38e-9], [2.96, 8.76e-9]),
    { slack: 0.02 },
  );
  expect(low.warnings).toEqual([expect.stringMatching(/^crank-nicolson: .*oscillates/)]);
  // In the maximum norm, the error of Crank-Nicolson stays bounded and does not fall.
  expectNear(low.methods[1].order.max, 0, 0.05);
});

test("8: order reduction with moving boundary values, and forcing at full order", () => {
  const [moving, still] = experiment("08-order-reduction");
  expectRows(
    moving,
    [
      [2.98, 2e-8],
      [4.3, 3e-13],
      [2.5, 1e-7],
      [2.32, 5e-7],
      [2.27, 3e-7],
      [3, 1e-7],
      [4, 1e-9],
    ],
    { slack: 0.15 },
  );
  expectRows(still, [
    [3, 5e-9],
    [4, 2e-11],
    [2.97, 3e-8],
  ]);
});

test("9: a sectorial operator", () => {
  const [time, space] = experiment("09-advection");
  expectRows(
    time,
    [
      [3, 3e-7],
      [3, 2e-6],
    ],
    { norm: "max" },
  );
  expectRows(space, [
    [2, 5e-4],
    [3, 2e-6],
  ]);
});

test("10: backward differences on rough data", () => {
  const [equal, graded] = experiment("10-bdf");
  expectRows(
    equal,
    [
      [1, { is: 1.02e-3 }],
      [2.01, 1e-5],
      [3.03, 5e-8],
      [4.1, 1e-9],
      [5.13, 5e-11],
    ],
    { slack: 0.02 },
  );
  expectRows(graded, [[1.99, 1e-5]]);
});

test("12: discontinuous Galerkin in time", () => {
  const [smooth, parabola, controlled] = experiment("12-dg");
  expectRows(
    smooth,
    [
      [1, 2e-2],
      [3, 1e-6],
      [5, 1e-10],
    ],
    { slack: 0.1 },
  );
  expectRows(parabola, [[4.24, { is: 1.3e-10 }]]);
  expect(controlled.norms.max).toBeLessThan(1e-6);
  expect(controlled.steps).toBeLessThan(400);
});

test("13: nonlinear diffusion", () => {
  const [study] = experiment("13-nonlinear");
  const [imex, picard, extrapolated, corrected, lagged] = study.methods;
  expectRows(
    { methods: [imex, picard, extrapolated, lagged] },
    [
      [0.98, 1e-4],
      [1, 1e-4],
      [2, 2e-6],
      [1.06, 1e-4],
    ],
    { slack: 0.01 },
  );
  expectRows(corrected, [[2, 2e-6]], { slack: 0.1 });
});

test("14: data that the mesh cannot see cost order 2", () => {
  const [blind, coarse, fine] = experiment("14-semilinear").map(({ report }) => report.size);
  expect(blind).toBeLessThan(1e-12);
  expectNear(coarse, 1.93e-3, 1e-5);
  expectNear(fine, 4.75e-4, 1e-6);
});

test("15: very small steps undershoot with the consistent mass, and not with the lumped one", () => {
  const [lumped, consistent, orders] = experiment("15-lumped-mass");
  expect(lumped.series.t).toHaveLength(101);
  expect(Math.min(...lumped.series.lowest)).toBeGreaterThanOrEqual(0);
  expect(Math.max(...lumped.series.highest)).toBeLessThanOrEqual(1 + 1e-15);
  expect(Math.min(...consistent.series.lowest)).toBeLessThan(-0.01);
  expectRows(orders, [[2, 5e-4]]);
});

test("20: contour quadrature", () => {
  const [nodes, space] = experiment("20-contour");
  const errors = nodes.levels.slice(0, 3).map(({ norms }) => norms.max);
  // e^(-2.32 N) for N = 2, 4, 8
  errors.forEach((error, i) => {
    expectNear(Math.log(error), -2.32 * 2 ** (i + 1), 1.5);
  });
  expectRows(space, [[3, 3e-6]]);
});
