import { describe, expect, test } from "vitest";
import { solve } from "../src/index.js";
import { disc, example, expectNear, interval, refusal, reportOf, square } from "./support/problems.js";

/** With J = 1 on the unit interval, nonlocal(u, J) is the mean of u less u. */
const mixing = (more) => ({
  domain: interval,
  equation: "dt(u) = nonlocal(u, 1)",
  initial: "x",
  time: 1,
  mesh: { cells: 3 },
  tolerance: 1e-8,
  report: { end: "u(1)" },
  ...more,
});

/** -½ ∫∫ J (u(y) - u(x))² for u = x, which the elements hold exactly. */
const dissipation = async (domain, J, more) => {
  const { series } = await solve({
    domain,
    equation: `dt(u) = nonlocal(u, ${J})`,
    initial: "x",
    time: { end: 1e-9, steps: 1, method: "explicit-euler", save: [0] },
    report: { loss: "integral(u*dt(u))", gain: "integral(dt(u))" },
    ...more,
  });
  return { loss: series.loss[0], gain: series.gain[0] };
};

describe("quadrature", () => {
  test.each([
    ["dist < 0.37", 0.37 ** 3 / 3 - 0.37 ** 4 / 4],
    ["dist < 0.001", 0.001 ** 3 / 3 - 0.001 ** 4 / 4],
    ["exp(-100*dist)", 2e-6 - 6e-8],
    ["exp(-(dist/0.01)^2)", (Math.sqrt(Math.PI) / 4) * 1e-6 - 1e-8 / 2],
  ])("on a line, for %s", async (J, exact) => {
    const { loss, gain } = await dissipation(interval, J, { mesh: { cells: 5 } });
    expectNear(loss, -exact, 1e-7 * exact);
    expectNear(gain, 0, 1e-7 * exact);
  });

  test.each([0.2, 0.6])("in the plane, for a kernel that jumps at %f", async (δ) => {
    const exact = ((Math.PI * δ ** 4) / 4 - (4 * δ ** 5) / 5 + δ ** 6 / 6) / 2;
    const { loss } = await dissipation(square, `dist < ${δ}`, { mesh: { size: 0.25 } });
    expectNear(loss, -exact, 2e-4 * exact);
  });

  test("on curved cells", async () => {
    const { loss } = await dissipation(disc, 1, { mesh: { size: 0.7 }, space: { order: 4 } });
    expectNear(loss, -(Math.PI ** 2) / 4, 1e-4);
  });

  test("at the nodes, with order 2", async () => {
    const exact = 0.5 ** 3 / 3 - 0.5 ** 4 / 4;
    const errors = [];
    for (const cells of [20, 40]) {
      const { loss } = await dissipation(interval, "dist < 0.5", {
        mesh: { cells },
        space: { mass: "lumped" },
      });
      errors.push(Math.abs(loss + exact));
    }
    expect(errors[1]).toBeLessThan(1e-4);
    expectNear(Math.log2(errors[0] / errors[1]), 2, 0.1);
  });
});

describe("equations", () => {
  test.each([
    ["dt(u) = nonlocal(u, 1)", 1],
    ["2*dt(u) = 6*t*nonlocal(u, 1)", 1.5],
    ["dt(u) - nonlocal(u, dist < 0.3) = nonlocal(u, dist >= 0.3)", 1],
  ])("%s", async (equation, decay) => {
    expectNear((await reportOf(mixing({ equation }))).end, (1 + Math.exp(-decay)) / 2, 1e-8);
  });

  test("an implicit step is implicit, however stiff", async () => {
    const time = { end: 1, steps: 1, method: "euler" };
    const { end } = await reportOf(mixing({ equation: "dt(u) = 99*nonlocal(u, 1)", time }));
    expectNear(end, 0.505, 1e-10);
  });

  test("a narrow kernel acts as the Laplacian", async () => {
    const equation = "dt(u) = 3e6*nonlocal(u, dist < 0.01)";
    const more = { equation, initial: "cos(pi*x)", time: 0.1, mesh: { cells: 100 }, tolerance: 1e-4 };
    const { mode } = await reportOf(mixing({ ...more, report: { mode: "2*integral(u*cos(pi*x))" } }));
    expectNear(mode, Math.exp(-0.1 * Math.PI ** 2), 1e-4);
  });

  test("in a system, on the other unknown, and in an equation without dt", async () => {
    const equation = ["dt(u) = w", "w - nonlocal(w, 1) = nonlocal(u, 1)"];
    const { end } = await reportOf(mixing({ equation, initial: { u: "x" } }));
    expectNear(end, (1 + Math.exp(-1 / 2)) / 2, 1e-8);
  });

  test("steady, beside lap with a factor that varies, and its heat flow", async () => {
    const report = await reportOf({
      domain: interval,
      equation: "lap(u) + (1 + x)*nonlocal(u, 1) = 2 + (1 + x)*(1/3 - x^2)",
      boundary: { left: "u = 0", right: "u = 1" },
      report: { middle: "u(0.5)", heat: "integral(flux(u), right)" },
    });
    expectNear(report.middle, 0.25, 1e-10);
    expectNear(report.heat, 2, 1e-9);
  });

  test("steady and nonlinear, with no other diffusion", async () => {
    const equation = "nonlocal(u, 1) - u^3 = 1/2 - x - (1 + x)^3";
    const { end } = await reportOf(mixing({ equation, initial: 1, time: undefined }));
    expectNear(end, 2, 1e-9);
  });
});

describe("quenching", () => {
  test("Boni and Nabongo's time, with nothing given but the tolerance", async () => {
    const { event, steps } = await solve(example("quenching/boni-nabongo"));
    expectNear(event.time, 7.64469239, 1e-6 * 7.64469239);
    expect(event.points).toEqual([[-1], [1]]);
    expect(steps).toBeLessThan(2000);
  }, 60_000);

  // The value is from Nyström's method on tensor Gauss points, with v(0, 0) as the clock.
  test("on a square", async () => {
    const { event } = await solve(example("quenching/boni-nabongo-2d"));
    expectNear(event.time, 0.63593, 1e-3 * 0.63593);
    expect(event.points).toHaveLength(1);
    expectNear(Math.hypot(...event.points[0]), 0, 0.02);
  }, 60_000);
});

test.each([
  [{ symmetry: "cylindrical" }, /under a symmetry/],
  [{ mesh: { cells: 6000 } }, /at most 5000/],
  [{ equation: "dt(u) = nonlocal(u, 1/dist)" }, /not bounded/],
  [{ equation: "dt(u) = nonlocal(u, sqrt(0.5 - dist))" }, /not a number/],
  [{ equation: "dt(u) = nonlocal(u, 1, x)" }, /lumped/],
  [{ equation: "dt(u) = exp(x*t)*nonlocal(u, 1)" }, /does not separate/],
  [{ equation: "dt(u) = nonlocal(u, dist < 0.1)", space: { mass: "lumped" } }, /does not reach/],
  [{ equation: "nonlocal(u, 1) = x - 1/2", time: undefined }, /no unique solution/],
  [{ boundary: { left: "u = 0" } }, /no boundary condition/],
  [{ domain: square, equation: "dt(u) = nonlocal(u, dist < 0.001)", report: {} }, /too narrow/],
  [
    {
      domain: [interval, { interval: [0, 1 / 3], name: "part" }],
      equation: "dt(u) = lap(u) + nonlocal(u, 1)",
      report: { heat: "integral(flux(u), part)" },
    },
    /from afar/,
  ],
])("refuses %j", async (more, cause) => {
  expect((await refusal(mixing(more))).message).toMatch(cause);
});
