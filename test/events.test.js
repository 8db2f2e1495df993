import { describe, expect, test } from "vitest";
import { solve } from "../src/index.js";
import { expectNear, interval, refusal, square } from "./support/problems.js";

/** Uniform data on an insulated bar follow an ordinary equation. */
const uniform = (source, initial, until, more) => ({
  domain: interval,
  equation: `dt(u) = lap(u) + ${source}`,
  initial,
  until,
  ...more,
});

const disc = (more) => ({
  domain: { interval: [0, 2] },
  symmetry: "cylindrical",
  equation: "dt(u) = lap(u) + 1/(1 - u)",
  boundary: { right: "u = 0" },
  until: "u = 1",
  ...more,
});
const QUENCHING = 0.5365116;

describe("a plain crossing", () => {
  test.each([
    ["u", 1, "u = 10", Math.LN10],
    ["-u", 1, "u = 1e-7", 7 * Math.LN10],
    ["cos(t)", 0, "u = 0.99999", Math.asin(0.99999)],
    ["100*(t > 50)", 0, "u = 1", 50.01],
    ["1/(1 - u)", 0, "u = 0.999", (1 - 1e-6) / 2],
  ])("u' = %s from %d meets %s", async (source, initial, until, time) => {
    const { event } = await solve(uniform(source, initial, until, { tolerance: 1e-8 }));
    expectNear(event.time, time, 1e-8 * time);
    expect(event.exponent).toBe(1);
  });

  test("is found on the boundary, and ends the saved times", async () => {
    const frames = [];
    const problem = {
      domain: interval,
      equation: "dt(u) = lap(u)",
      boundary: { left: "flux(u) = 1" },
      until: "u = 1",
      tolerance: 1e-7,
    };
    const { event, series } = await solve(
      { ...problem, time: { save: 0.25 }, report: { face: "u(0)" } },
      { onFrame: ({ time }) => frames.push(time) },
    );
    const face = (t) =>
      [1, 2, 3, 4].reduce(
        (sum, n) => sum - (2 * Math.exp(-((n * Math.PI) ** 2) * t)) / (n * Math.PI) ** 2,
        t + 1 / 3,
      );
    expectNear(face(event.time), 1, 1e-7);
    expect(event.points).toEqual([[0]]);
    expect(series.t).toEqual([0, 0.25, 0.5, event.time]);
    expect(frames).toEqual(series.t);
    expectNear(series.face[1], face(0.25), 1e-7);
    expectNear(series.face[3], 1, 1e-12);
  });

  test("lists places that get there within the tolerance, and no others", async () => {
    const twin = async (excess) => {
      const initial = `sin(2*pi*x)^2*(1 + ${excess}*x)`;
      const problem = {
        domain: interval,
        equation: "dt(u) = 1e-3*lap(u) + u",
        initial,
        until: "u = 2",
        tolerance: 1e-4,
      };
      return (await solve(problem)).event.points.map(([x]) => +x.toFixed(2));
    };
    expect(await twin(1e-5)).toEqual([0.25, 0.75]);
    expect(await twin(1e-2)).toEqual([0.75]);
  });

  test("lies between two fixed steps", async () => {
    const { event } = await solve(
      uniform("u", 1, "u = 1.5", {
        time: { step: 0.25, method: "explicit-euler" },
        mesh: { cells: 1 },
        space: { mass: "lumped" },
      }),
    );
    expectNear(event.time, 0.25 + (1.5 - 1.25) / 1.25, 1e-12);
  });
});

describe("a singularity", () => {
  test.each([
    ["u^2", 1, "u = inf", 1, 1],
    ["u^2", 1e-12, "u = inf", 1e12, 1],
    ["u^3", -1e6, "u = -inf", 5e-13, 1 / 2],
    ["exp(u)", 0, "u = inf", 1, undefined],
    ["-u^(-2)", 3, "u = 0", 9, 1 / 3],
    ["-sqrt(u)", 1, "u = 0", 2, 2],
  ])("u' = %s from %d reaches %s at %d", async (source, initial, until, time, exponent) => {
    const { event, warnings } = await solve(uniform(source, initial, until, { tolerance: 1e-6 }));
    expectNear(event.time, time, Math.min(1e-6 * time, event.error + 1e-12 * time));
    if (exponent) expectNear(event.exponent, exponent, 1e-3);
    expect(warnings.join()).toMatch(/whole set/);
  });

  test.each([
    [{ method: "bdf(2)" }, 1e-4],
    [{ method: "calahan" }, 1e-4],
    [{ method: "dg(2)" }, 1e-4],
    [{ end: 1, steps: 200, method: "crank-nicolson" }, 5e-4],
    [{ step: 1e-3, method: "imex-euler" }, 5e-3],
    [{ step: "0.02*(1 - max(u))^2", method: "radau(2)" }, 1e-5],
  ])("is found with %o", async (time, error) => {
    const { event } = await solve(disc({ time }));
    expectNear(event.time, QUENCHING, error * QUENCHING);
    expectNear(event.exponent, 1 / 2, 0.03);
    expect(event.points).toEqual([[0]]);
  });

  test("is one point on a mesh that cannot resolve it", async () => {
    const problem = { ...uniform("u^3", "10*sin(pi*x)", "u = inf"), boundary: { all: "u = 0" } };
    const [fixed, free] = [
      (await solve({ ...problem, mesh: { cells: 100 } })).event,
      (await solve(problem)).event,
    ];
    expect(fixed.points).toEqual([[expect.closeTo(0.5, 6)]]);
    expectNear(fixed.time, free.time, 1e-4 * free.time);
  });

  test("along a whole edge is one place, with the time of the bar", async () => {
    const problem = { ...uniform("0", 1, "u = inf"), boundary: { left: "flux(u) = u^2" }, tolerance: 1e-3 };
    const [bar, plate] = [await solve(problem), await solve({ ...problem, domain: square })];
    expectNear(plate.event.time, bar.event.time, 1e-3 * bar.event.time);
    expect(plate.event.points).toEqual([[0, expect.any(Number)]]);
    expect(plate.warnings.join()).toMatch(/whole set/);
  });

  test("is not set off by the overshoot of data that jump", async () => {
    const problem = {
      ...uniform("1/(1 - u)", "0.95*(abs(x - 0.5) < 0.2)", "u = 1"),
      boundary: { all: "u = 0" },
    };
    // Diffusion has not yet reached the middle, but for a few thousandths.
    for (const mesh of [undefined, { cells: 400 }])
      expectNear((await solve({ ...problem, mesh })).event.time, 0.05 ** 2 / 2, 5e-6);
  });

  test("of subdiffusion has the exponent a/(p - 1)", async () => {
    const { event } = await solve({
      ...uniform("u^2", 1, "u = inf"),
      equation: "caputo(u, 0.6) = u^2",
      time: 2,
      mesh: { cells: 1 },
      space: { order: 1 },
    });
    expectNear(event.exponent, 0.6, 0.01);
    // Against l2-1sigma on many steps, up to a level from which about 3e-4 is left.
    const stepped = await solve({
      domain: interval,
      equation: "caputo(u, 0.6) = u^2",
      initial: 1,
      until: "u = 100",
      time: { end: 0.31, steps: 8000 },
      mesh: { cells: 1 },
      space: { order: 1 },
    });
    expect(event.time - stepped.event.time).toBeGreaterThan(0);
    expect(event.time - stepped.event.time).toBeLessThan(5e-4);
  });
});

describe("what is no event", () => {
  test.each([
    ["u^2 - u^3/1e9", 1, "u = inf", 1e9],
    ["-u", 1, "u = 0", 0],
    ["1e-9*(2 - u)", 0, "u = 3", 2],
  ])("u' = %s from %d never meets %s, and settles at %d", async (source, initial, until, limit) => {
    const { status, report } = await solve(uniform(source, initial, until, { report: { value: "u(0.5)" } }));
    expect(status).toBe("steady");
    expectNear(report.value, limit, 1e-6 * (limit || 1));
  });

  test("with an end time, a run is steady only if it has settled by then", async () => {
    const statusAt = async (time) => (await solve(uniform("1 - u", 0, "u = 2", { time }))).status;
    expect([await statusAt(1), await statusAt(40)]).toEqual(["finished", "steady"]);
  });

  test.each([
    ["u", 1, "u = inf", /no sign of a finite time/],
    ["u^2/(1 + u/1e14)", 1, "u = inf", /no sign of a finite time/],
    ["cos(t)", 0, "u = 1.1", /neither reached the level nor settled/],
  ])("u' = %s from %d does not reach %s, and says so", async (source, initial, until, reason) => {
    const result = await solve(uniform(source, initial, until, { mesh: { cells: 1 } }));
    expect(result).toMatchObject({ status: "failed", reason: expect.stringMatching(reason) });
  });
});

describe("a run that cannot go on", () => {
  test("names the pole, its time and its place, and keeps the saved times", async () => {
    const result = await solve(
      disc({ until: undefined, time: { end: 1, save: 0.2 }, report: { centre: "u(0)" } }),
    );
    expect(result.status).toBe("failed");
    expect(result.reason).toMatch(/reaches u = 1.* t = 0\.5365\d* and x = 0\. With until: u = 1/);
    expect(result.series.t).toEqual([0, 0.2, 0.4, expect.closeTo(QUENCHING, 4)]);
    expect(result.fields.u.at(0)).toBeGreaterThan(0.999);
  });

  test("says where it blows up", async () => {
    const { reason, time } = await solve({
      ...uniform("u^3", "10*sin(pi*x)"),
      boundary: { all: "u = 0" },
      time: 1,
    });
    expect(reason).toMatch(/t = 0\.00551.* at x = 0\.5.*until: u = inf/);
    expectNear(time, 0.00551, 1e-5);
  });
});

test.each([
  [{ until: "u = 0" }, /already met at the start, where u is 0/],
  [{ until: "u = 0.5", boundary: { left: "u = 1" } }, /already met at the start, where u goes from 0 to 1/],
  [{ until: "u = 1", initial: "sin(pi*x)*sin(pi*y)", domain: square }, /already met/],
  [{ until: "u > 1" }, /not an inequality/],
  [{ until: "v = 1" }, /"v" is not an unknown/],
  [{ until: "u = x" }, /constant/],
  [{ until: "u = 1", equation: "lap(u) = 1" }, /derivative in time/],
  [{ until: "u = 1", time: { steps: 10 } }, /needs an end time/],
  [{ until: "u = 1", time: { method: "krylov" } }, /until needs time steps/],
  [{ until: "u = 1", time: { method: "bdf(4)" } }, /only on equal steps/],
])("%o is refused", async (change, cause) => {
  const error = await refusal({ domain: interval, equation: "dt(u) = lap(u) + 1", ...change });
  expect(`${error.message} ${error.hint}`).toMatch(cause);
});
