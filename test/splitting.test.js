import { expect, test } from "vitest";
import { solve } from "../src/index.js";
import { disc, example, expectNear, refusal, reportOf } from "./support/problems.js";

const chain = example("quenching/food-chain-splitting");

const scalar = (equation, cells, time, more) => ({
  ...chain,
  equation,
  boundary: { all: "u = 0" },
  mesh: { cells: [cells, cells] },
  time: { end: 0.05, method: "splitting", ...time },
  report: { centre: "u(0.5, 0.5)" },
  ...more,
});

/** The order in time of each report, between three runs. */
async function ordersOf(problem, steps) {
  const runs = [];
  for (const n of [steps, 2 * steps, 4 * steps])
    runs.push(Object.values(await reportOf({ ...problem, time: { ...problem.time, steps: n } })));
  return runs[0].map((first, i) => Math.log2((first - runs[1][i]) / (runs[1][i] - runs[2][i])));
}

test("Example 2 has the value of an independent program for the scheme", async () => {
  const { centre } = await reportOf(scalar("dt(u) = lap(u + u^2)", 50, { step: 5e-5 }));
  expectNear(centre, 0.240916, 1e-6);
});

test("Example 1 has order 2 in time and in space", async () => {
  const define = { w: "sin(pi*x)*sin(pi*y)*exp(-2*pi^2*t)", f: "dt(w) - lap(w + w^2)" };
  const on = (cells, time) => scalar("dt(u) = lap(u + u^2) + f", cells, time, { define });
  expectNear((await ordersOf(on(10), 80))[0], 2, 0.03);
  const errors = [];
  for (const cells of [10, 20])
    errors.push((await reportOf(on(cells, { steps: 200 }))).centre - Math.exp(-0.1 * Math.PI ** 2));
  expect(Math.abs(errors[1])).toBeLessThan(2e-3);
  expectNear(Math.log2(errors[0] / errors[1]), 2, 0.05);
});

test("Example 3 has order 2 in all three species, and tends to the collocation values", async () => {
  const on = (cells) => ({ ...chain, mesh: { cells: [cells, cells] } });
  for (const order of await ordersOf(on(10), 80)) expectNear(order, 2, 0.03);
  const [coarse, fine] = [await reportOf(on(10)), await reportOf(on(20))].map(Object.values);
  [0.38133976, 0.35470506, 0.24123151].forEach((value, i) => {
    expectNear(fine[i], value, 1e-3);
    expectNear((4 * fine[i] - coarse[i]) / 3, value, 1e-5);
  });
});

test("on unequal spacings with insulated sides, a mode decays by Peaceman and Rachford's factor", async () => {
  const more = {
    domain: { rectangle: [0, 0, 2, 1] },
    initial: "sin(pi*x/4)*cos(pi*y)",
    boundary: { left: "u = 0" },
    mesh: { cells: [8, 10] },
    report: { corner: "u(2, 0)" },
  };
  const { corner } = await reportOf(scalar("2*dt(u) = 3*lap(u)", 0, { steps: 2 }, more));
  const factor = (wave, h) => {
    const z = 1.5 * 0.0125 * ((2 / h) * Math.sin((wave * h) / 2)) ** 2;
    return (1 - z) / (1 + z);
  };
  expectNear(corner, (factor(Math.PI / 4, 0.25) * factor(Math.PI, 0.1)) ** 2, 1e-13);
});

test("boundary values may change in time", async () => {
  const define = { w: "1 + x*y*exp(-10*t)/2", f: "dt(w) - lap(w^2)" };
  const more = { define, initial: "w", boundary: { all: "u = w" } };
  const { centre } = await reportOf(scalar("dt(u) = lap(u^2) + f", 8, { steps: 200 }, more));
  expectNear(centre, 1 + Math.exp(-0.5) / 8, 1e-6);
});

test.each([
  ["dt(u) = lap(u + u^2) + 1/(1 - u)", "u = 1", 0, "1e-3", 0.5],
  ["dt(u) = lap(u) + u^2", "u = inf", 2, "1e-3/max(u)", 0.5],
])("%s is followed until %s", async (equation, until, initial, step, exact) => {
  const { event } = await solve(
    scalar(equation, 2, { end: undefined, step }, { until, initial, boundary: {} }),
  );
  expectNear(event.time, exact, 3e-5);
});

test("a step is refused just above the limit of the highest mode, 0.136 h² at u = 1", async () => {
  const on = (share) => scalar("dt(u) = lap(u + u^2)", 10, { step: share / 100 });
  expect((await refusal(on(0.14))).message).toMatch(/unstable.*limit is 0\.0013[56]/);
  expect((await solve(on(0.135))).status).toBe("finished");
});

test.each([
  [{ domain: disc, mesh: { size: 0.5 } }, /not one rectangle/],
  [{ space: {} }, /five-point/],
  [{ time: { end: 1, method: "splitting" } }, /does not choose its steps/],
  [{ equation: "dt(u) = div((1 + x)*grad(u))" }, /not lap\(Φ\)/],
  [{ equation: "dt(u) = lap(exp(u))" }, /not a polynomial/],
  [{ equation: "dt(u) = lap(u) + dx(u)" }, /gradient/],
  [{ equation: "dt(u) = lap(u) - 1000*u" }, /unstable/],
  [{ boundary: { all: "flux(u) = 1" } }, /neither held/],
])("refuses %j", async (more, cause) => {
  expect((await refusal(scalar("dt(u) = lap(u)", 4, { steps: 5 }, more))).message).toMatch(cause);
});
