import { describe, expect, test } from "vitest";
import { assemble, solve } from "../src/index.js";
import { disc, expectNear, interval, refusal, reportOf, rough, square } from "./support/problems.js";

/** Reports at t = 0 on an insulated domain, where the projection keeps all moments up to its order. */
async function atStart(domain, initial, report, more) {
  const time = { end: 1, method: "euler", steps: 1, save: 1 };
  const { series } = await solve({
    domain,
    equation: "dt(u) = lap(u)",
    initial,
    report,
    time,
    mesh: { size: 0.17 },
    ...more,
  });
  return Object.fromEntries(Object.entries(series).map(([name, values]) => [name, values[0]]));
}

describe("the L2 projection keeps the heat of data that jump inside elements", () => {
  test.each([
    ["a half plane", "x + 0.3*y < 0.55", 0.4],
    ["a disc", "(x - 0.47)^2 + (y - 0.52)^2 < 0.3^2", Math.PI * 0.09],
    ["a spot smaller than a cell", "(x - 0.413)^2 + (y - 0.587)^2 < 0.004^2", Math.PI * 0.004 ** 2],
    ["a spot by its distance", "sqrt((x - 0.713)^2 + (y - 0.287)^2) < 0.01", Math.PI * 1e-4],
    ["a square", "0.21 < x < 0.68 and 0.33 < y < 0.71", 0.47 * 0.38],
    ["a tiny square", "max(abs(x - 0.31), abs(y - 0.77)) < 0.002", 0.004 ** 2],
    ["a thin strip", "abs(x - y - 0.1) < 0.001", 0.002 * 0.9],
    ["a ring", "0.2 < sqrt((x - 0.5)^2 + (y - 0.5)^2) < 0.21", Math.PI * (0.21 ** 2 - 0.04)],
    ["a chequerboard", "mod(floor(3*x) + floor(3*y), 2)", 4 / 9],
    ["a cone", "max(0, 0.3 - sqrt((x - 0.5)^2 + (y - 0.5)^2))", (Math.PI * 0.027) / 3, 2e-4],
    ["a pole on the boundary", "x^(-1/4)", 4 / 3, 1e-3],
    ["a narrow bell", "exp(-((x - 0.4)^2 + (y - 0.6)^2)/0.02^2)", Math.PI * 0.02 ** 2, 1e-5],
  ])("%s", async (_, initial, heat, relative = 1e-7) => {
    const start = await atStart(square, initial, { heat: "integral(u)" });
    expectNear(start.heat, heat, relative * heat);
  });

  test("and its moments, on curved cells too", async () => {
    const report = { heat: "integral(u)", moment: "integral(x*u)" };
    const start = await atStart(disc, "x > 0.5", report, { space: { order: 5 } });
    expectNear(start.heat, Math.PI / 3 - Math.sqrt(3) / 4, 1e-9);
    expectNear(start.moment, Math.sqrt(3) / 4, 1e-9);
  });

  test("in one dimension", async () => {
    const start = await atStart(interval, "(x < 1/3) + 1000*(abs(x - 0.7071) < 1e-4) + 1/sqrt(x)", {
      heat: "integral(u)",
    });
    expectNear(start.heat, 1 / 3 + 0.2 + 2, 1e-2);
    expectNear((await atStart(interval, "1/sqrt(x)", { heat: "integral(u)" })).heat, 2, 1e-5);
  });
});

test("a patch that cuts through elements evolves as its series says", async () => {
  const report = await reportOf(
    rough(square, {
      initial: "0.25 < x < 0.75 and 0.25 < y < 0.75",
      time: 0.02,
      mesh: { size: 0.07 },
      space: { order: 4 },
      tolerance: 1e-8,
      report: { centre: "u(0.5, 0.5)" },
    }),
  );
  expectNear(report.centre, 0.62176949694233, 2e-7);
});

describe("the three projections", () => {
  const problem = (projection, more) =>
    rough(interval, { initial: "sin(pi*x)", mesh: { cells: 4 }, space: { order: 1, projection }, ...more });
  const middle = async (...args) => {
    const { nodes, initial } = await assemble(problem(...args));
    return initial[nodes.indexOf(0.5)];
  };

  test("nodal takes the values at the nodes", async () => expectNear(await middle("nodal"), 1, 1e-15));

  test("Ritz is exact at the nodes of an interval", async () => expectNear(await middle("ritz"), 1, 1e-8));

  test("L2 scales a sine by the ratio of its exact to its discrete mass", async () => {
    const angle = Math.PI / 4;
    expectNear(await middle("l2"), (6 * (1 - Math.cos(angle))) / angle ** 2 / (2 + Math.cos(angle)), 1e-7);
  });

  test("Ritz fixes the level on an insulated domain", async () => {
    const space = { order: 2, projection: "ritz" };
    const start = await atStart(square, "3 + x*y", { corner: "u(1, 1)" }, { space });
    expectNear(start.corner, 4, 1e-11);
  });

  test("Ritz refuses data that have no gradient, or the wrong boundary values", async () => {
    expect((await refusal(problem("ritz", { initial: "sin(pi*x)*(x < 0.4)" }))).message).toMatch(/jump/);
    expect((await refusal(problem("ritz", { initial: 1 }))).message).toMatch(/boundary values/);
  });

  test("nodal data fill a removable gap with its limit", async () => {
    const { nodes, initial } = await assemble(
      problem("nodal", { initial: "sin(pi*x)/(pi*x)", boundary: {} }),
    );
    expectNear(initial[nodes.indexOf(0)], 1, 1e-12);
  });
});
