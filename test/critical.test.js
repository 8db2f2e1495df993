import { describe, expect, test } from "vitest";
import { critical, solve } from "../dist/index.js";
import { workspace } from "./support/cli.js";

const quenching = {
  define: { p: 1 },
  domain: { interval: [0, "p"] },
  equation: "dt(u) = lap(u) + 1/(1 - u)",
  boundary: { all: "u = 0" },
  until: "u = 1",
};
const disc = { ...quenching, symmetry: "cylindrical", report: { centre: "u(0)" } };
const bratu = {
  define: { p: 1 },
  domain: { interval: [0, 1] },
  equation: "lap(u) + p*exp(u) = 0",
  boundary: { all: "u = 0" },
};
const RADIUS = 1.1444144396;

const search = (problem, ...between) => critical(problem, { parameter: "p", between });

/** The estimate must cover the true error, up to the rounding of the reference, and be small itself. */
function expectValue(result, method, exact, { within = 1e-7, rounding = 1e-9 } = {}) {
  expect(result).toMatchObject({ status: "found", method });
  expect(Math.abs(result.value - exact)).toBeLessThanOrEqual(result.error + rounding);
  expect(result.error).toBeLessThanOrEqual(within * exact);
}

describe("folds", () => {
  test("the radius of a disc (Beauregard and Sheng 2014)", async () => {
    const result = await search(disc, 2, 1);
    expectValue(result, "fold", RADIUS);
    expect(result.side).toBe("above");
    expect(result.report.centre).toBeCloseTo(0.6465263, 6);
    expect(result.bracket[1] - result.bracket[0]).toBeLessThan(2.1e-4 * RADIUS);
  });

  test("the length of an interval, whatever the end time", async () => {
    // 2√2 times the maximum of Dawson's integral.
    const result = await search({ ...quenching, time: 20 }, 1, 2);
    expectValue(result, "fold", 2 * Math.SQRT2 * 0.5410442246351818);
    expect(result.by).toBeUndefined();
  });

  test("pull-in from a voltage of zero (Koffi and Nabongo 2015)", async () => {
    const equation = "dt(u) = lap(u) + 16*p*(x^2 - 1/4)^2/(1 - u)^2";
    const result = await search({ ...quenching, domain: { interval: [-0.5, 0.5] }, equation }, 0, 10);
    expectValue(result, "fold", 1.8184826, { rounding: 5e-8 });
  });

  test.each([
    ["clamped strip", { domain: { interval: [-1, 1] } }, "dn(u) = 0", 0.4777672],
    ["Navier disc", { domain: { interval: [0, 1] }, symmetry: "cylindrical" }, "lap(u) = 0", 0.469501],
  ])("pull-in of the %s (Lindsay and Lega 2012)", async (_, shape, condition, exact) => {
    const equation = "dt(u) = -p^2*lap(lap(u)) - 1/(1 + u)^2";
    const boundary = { all: ["u = 0", condition] };
    const result = await search({ ...shape, define: { p: 1 }, equation, boundary, until: "u = -1" }, 0.2, 1);
    expectValue(result, "fold", exact, { rounding: 5e-8 });
    expect(result.side).toBe("below");
  });

  test.each([
    ["an interval", {}, 3.513830719],
    ["a disc", { symmetry: "cylindrical" }, 2],
    ["a square", { domain: { rectangle: [0, 0, 1, 1] } }, 6.808124423],
  ])("Bratu's steady problem on %s", async (_, shape, exact) => {
    expectValue(await search({ ...bratu, ...shape }, 0, 10), "fold", exact);
  });

  test("the radius of a triangulated disc", async () => {
    const steady = { ...bratu, domain: { circle: [0, 0, "p"] }, equation: "lap(u) + 1/(1 - u) = 0" };
    expectValue(await search(steady, 1, 2), "fold", RADIUS);
  });

  test("the axis of an ellipse is that of the disc with a stretched Laplacian", async () => {
    const on = (domain, diffusion) =>
      search({ ...bratu, domain, equation: `${diffusion} + 1/(1 - u) = 0` }, 1.3, 1.5);
    const stretched = await on({ circle: [0, 0, 1] }, "div([[1/p^2, 0], [0, 1]]*grad(u))");
    expectValue(await on({ ellipse: [0, 0, "p", 1] }, "lap(u)"), "fold", stretched.value, {
      rounding: stretched.error,
    });
  });

  test("a fork is not taken for a fold", async () => {
    const result = await search({ ...bratu, equation: "lap(u) + p*u - u^3 = 0" }, 5, 15);
    expect(result.status).toBe("failed");
    expect(result.reason).toMatch(/beyond p = 9\.8696/);
  });
});

describe("bisection", () => {
  test("an amplitude of blow-up", async () => {
    const problem = { ...bratu, equation: "dt(u) = lap(u) + u^3", initial: "p*sin(pi*x)", until: "u = inf" };
    const { value, error, method } = await search({ ...problem, tolerance: 1e-3 }, 1, 10);
    expect(method).toBe("bisection");
    expect(error).toBeLessThanOrEqual(1e-3 * value);
    const outcome = async (p) => (await solve({ ...problem, define: { p } })).status;
    expect([await outcome(value - error), await outcome(value + error)]).toEqual(["steady", "event"]);
  });

  // Without boundary values, constant data follow u' = u² - 2u + p, whose states 1 ± √(1 - p) fold at p = 1.
  const flat = { ...bratu, boundary: {}, equation: "dt(u) = lap(u) + u^2 - 2*u + p", tolerance: 1e-3 };

  test("data that leave the basin before the fold", async () => {
    const result = await search({ ...flat, initial: 1.5, until: "u = 3" }, 0.2, 2);
    expectValue(result, "bisection", 0.75, { within: 1e-3 });
    expect(result.warnings.join()).toMatch(/fold at p = (1|0\.99999)/);
  });

  test("a level that the steady state meets just before the fold", async () => {
    expectValue(await search({ ...flat, until: "u = 0.99" }, 0.2, 2), "bisection", 0.9999, { within: 1e-3 });
  });

  test("runs that are undecided at the end time", async () => {
    // u = 1/(1/p - t)
    const problem = { ...flat, equation: "dt(u) = lap(u) + u^2", initial: "p", until: "u = 10", time: 1 };
    const result = await search(problem, 0.5, 2);
    expectValue(result, "bisection", 1 / 1.1, { within: 1e-3 });
    expect(result.by).toBe(1);
    expect(result.warnings.join()).toMatch(/by t = 1\b/);
  });
});

describe("bad input", () => {
  test.each([
    [disc, "q", [1, 2], /"q" is not a name under "define"/],
    [{ ...disc, define: { p: "2*q", q: 1 } }, "p", [1, 2], /not a plain number/],
    [{ ...disc, define: { p: [1, 2] } }, "p", [1, 2], /not a plain number/],
    [disc, "p", [1, 1], /two different numbers/],
    [disc, "p", [-1, 2], /with p = -1, /],
    [disc, "p", [0.5, 1], /both p = 0.5 and p = 1 settle/],
    [{ ...disc, time: 0.01 }, "p", [1, 2], /neither .* by the end time/],
    [{ ...disc, until: undefined, time: 1 }, "p", [1, 2], /"until" is missing/],
    [bratu, "p", [1, 3], /no fold between them/],
    [bratu, "p", [4, 5], /no steady state is found/],
    [{ ...bratu, equation: "lap(u) + p = 0" }, "p", [1, 2], /linear/],
  ])("case %#", async (problem, parameter, between, message) => {
    await expect(critical(problem, { parameter, between })).rejects.toMatchObject({
      name: "InputError",
      message: expect.stringMatching(message),
    });
  });
});

describe("the command", () => {
  const start = (problem) => {
    const { run } = workspace({ "a.json": JSON.stringify(problem) });
    return (...args) => run("critical", "a.json", "--parameter", "p", "--between", ...args);
  };

  test("prints the value, with progress on standard error", () => {
    const run = start({ ...bratu, equation: "lap(u) - p*exp(u) = 0" });
    const { status, stdout, stderr } = run("-10", "-1", "--json", "--set", "symmetry=cylindrical");
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ value: expect.closeTo(-2, 7), side: "below" });
    expect(stderr).toMatch(/a fold/);
    expect(run("-10", "-1").stdout).toMatch(/^p = -3\.5138307\d* ± /);
  });

  test("gives status 2 for bad input", () => {
    const run = start(bratu);
    for (const ends of [["1"], ["1", "x"]]) expect(run(...ends).status).toBe(2);
  });

  test("keeps the bracket when a run fails", () => {
    // Between the ends the solution meets a pole that until does not name.
    const equation = "dt(u) = lap(u) + if(p < 1, -u, if(p < 2, -1/(1 + u), 1))";
    const { status, stdout } = start({ ...bratu, boundary: {}, equation, until: "u = 1" })(
      "0",
      "5",
      "--json",
    );
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      status: "failed",
      bracket: [0, 2.5],
      value: 1.25,
      error: 1.25,
    });
  });
});
