import { describe, expect, test } from "vitest";
import { mlf } from "../src/formula/mittag-leffler.js";
import { solve } from "../src/index.js";
import { complex, quotient } from "../src/linalg/complex.js";
import { loadKernel } from "../src/linalg/kernel.js";
import { readModel } from "../src/problem/model.js";
import { spectralSystem } from "../src/solve/fraclap.js";
import { meshOf } from "../src/solve/meshing.js";
import { prepare } from "../src/solve/prepare.js";
import { disc, example, expectNear, interval, refusal, reportOf, square } from "./support/problems.js";

const { PI, sin, cos, exp } = Math;
/** The first zero of J₀. */
const J01 = 2.404825557695773;

const rod = (equation, more) => ({
  domain: interval,
  equation,
  boundary: { all: "u = 0" },
  mesh: { cells: 16 },
  space: { order: 6 },
  report: { middle: "u(0.5)" },
  ...more,
});
const mode = (equation, more) =>
  rod(equation, { initial: "sin(pi*x)", time: 0.5, tolerance: 1e-10, ...more });
const middleOf = async (problem) => (await reportOf(problem)).middle;

/** Σ term(k) over the odd k. */
function oddSum(term, last = 4001) {
  let sum = 0;
  for (let k = last; k > 0; k -= 2) sum += term(k);
  return sum;
}

describe("the spectral system", () => {
  const cells = 200;
  const shifts = [[0], [3], [1e9], [1e70], [2, 5], [-20, 1e-3], [-300, 100], [-7.7], [-1e6, 1e6], [0, 1e-3]];

  // The three-point Laplacian has sines or cosines for eigenvectors.
  test.each([
    ["fraclap(u, 0.6)", "u = 0", (l) => l ** 0.6],
    ["fraclap(u, 0.02)", "dn(u) = 0", (l) => l ** 0.02],
    ["fraclap(u, 1)", "u = 0", (l) => l],
    ["2*fraclap(u, 0.3) - 0.01*lap(u) - 8*u", "dn(u) = 0", (l) => 2 * l ** 0.3 + 0.01 * l - 8],
  ])("applies and inverts %s with %s", async (operator, condition, symbol) => {
    await loadKernel();
    const model = await readModel({
      ...rod(`3*dt(u) + ${operator} = 0`, { initial: 0, time: 1, boundary: { all: condition } }),
      mesh: { cells },
      space: { mass: "lumped" },
    });
    const { setup, discretisation } = prepare(model, meshOf(model.domain));
    const system = spectralSystem(discretisation.system, setup);
    const [wave, first] = condition === "u = 0" ? [sin, 1] : [cos, 0];
    const modes = [first, 2, 3, 17, 60, cells - 1];
    const vector = (weight) =>
      Float64Array.from(discretisation.space.nodes, (x) =>
        modes.reduce(
          (sum, k) => sum + weight(symbol((2 * cells * sin((k * PI) / cells / 2)) ** 2)) * wave(k * PI * x),
          0,
        ),
      );
    const size = (v) => Math.max(...v.map(Math.abs));
    const gap = (a, b) => size(a.map((value, i) => value - b[i]));
    const v = vector(() => 1);
    for (const i of discretisation.system.fixed.dofs) v[i] = 0;
    const image = system.mass(
      0,
      vector((g) => g / 3),
    );
    expect(gap(system.stiffness(0, v), image) / size(image)).toBeLessThan(1e-11);
    for (const shift of shifts.map(([re, im]) => complex(re, im))) {
      if (shift.re === 0 && shift.im === 0 && first === 0 && symbol(0) === 0) continue;
      const inverse = (g) => quotient(complex(1, 2), complex(shift.re + g / 3, shift.im));
      const [re, im] = [system.mass(0, v), system.mass(0, v).map((value) => 2 * value)];
      system.solve(shift, 0, re, im);
      const exact = [vector((g) => inverse(g).re), vector((g) => inverse(g).im)];
      const error = Math.max(gap(re, exact[0]), gap(im, exact[1])) / Math.max(...exact.map(size));
      expect(error, JSON.stringify(shift)).toBeLessThan(2e-11);
    }
    discretisation.system.free();
  });
});

describe("without time steps", () => {
  test.each([0.001, 0.25, 0.5, 0.9, 1])("a sine decays at the rate π^2s for s = %f", async (s) => {
    const result = await solve(mode(`dt(u) = -fraclap(u, ${s})`));
    expect(result).toMatchObject({ method: "krylov", steps: 0 });
    expectNear(result.report.middle, exp(-0.5 * PI ** (2 * s)), 1e-10);
  });

  test("rough data follow their sine series at every saved time", async () => {
    const save = [0.01, 0.1, 1];
    const { series } = await solve(
      mode("dt(u) = -fraclap(u, 0.75)", {
        initial: 1,
        mesh: { size: "1e-5 + 0.3*min(x, 1 - x, 0.1)" },
        time: { end: 1, save },
        report: { near: "u(0.1)" },
      }),
    );
    save.forEach((t, i) => {
      const exact = oddSum((k) => (4 / (k * PI)) * exp(-((k * PI) ** 1.5) * t) * sin(0.1 * k * PI));
      expectNear(series.near[i + 1], exact, 1e-9);
    });
  });

  test("the power 1 is the Laplacian", async () => {
    const more = { initial: "x < 0.3", time: 0.01, space: { order: 2 } };
    const [power, plain] = [mode("dt(u) = -fraclap(u, 1)", more), mode("dt(u) = lap(u)", more)];
    expectNear(await middleOf(power), await middleOf(plain), 1e-10);
  });

  test.each([1, 2])("elements of degree %i have their order on an unstructured square", async (order) => {
    const errors = [];
    for (const size of [0.1, 0.05]) {
      const { norms, dofs } = await solve({
        domain: {
          polygon: [
            [0, 0],
            [1, 0],
            [1, 1],
            [0, 1],
          ],
        },
        equation: "dt(u) = -fraclap(u, 0.4)",
        initial: "sin(pi*x)*sin(2*pi*y)",
        exact: "exp(-(5*pi^2)^0.4*t)*sin(pi*x)*sin(2*pi*y)",
        boundary: { all: "u = 0" },
        mesh: { size },
        space: { order },
        time: 0.2,
        tolerance: 1e-8,
      });
      errors.push({ error: Object.entries(norms).find(([name]) => /l2/i.test(name))[1], dofs });
    }
    const [coarse, fine] = errors;
    expectNear(
      (2 * Math.log(coarse.error / fine.error)) / Math.log(fine.dofs / coarse.dofs),
      order + 1,
      0.35,
    );
    expect(fine.error).toBeLessThan(order === 1 ? 2e-3 : 4e-5);
  });

  test.each([
    ["a disc", { domain: disc, mesh: { size: 0.25 }, space: { order: 5 } }, "sqrt(x^2 + y^2)", "u(0, 0)"],
    ["a cylinder", { symmetry: "cylindrical", boundary: { right: "u = 0" } }, "x", "u(0)"],
  ])("a Bessel function decays on %s", async (_, more, radius, middle) => {
    const initial = `besselj(0, ${J01}*${radius})`;
    const problem = mode("dt(u) = -fraclap(u, 0.3)", { initial, report: { middle }, ...more });
    expectNear(await middleOf(problem), exp(-0.5 * J01 ** 0.6), 1e-6);
  });

  test("a Robin condition has its own eigenfunctions", async () => {
    const boundary = { left: "dn(u) = 0", right: "dn(u) = -tan(1)*u" };
    const problem = mode("dt(u) = -2*fraclap(u, 0.3)", { initial: "cos(x)", boundary });
    expectNear(await middleOf(problem), exp(-1) * cos(0.5), 1e-10);
  });

  test("a nearly insulated rod cools at the power of its least eigenvalue", async () => {
    const boundary = { all: "dn(u) = -0.5e-10*u" };
    const problem = mode("dt(u) = -fraclap(u, 0.1)", { initial: 1, boundary });
    expectNear(await middleOf(problem), exp(-0.05), 1e-9);
  });

  test("capacity, powers, lap, growth and a constant source add up", async () => {
    const equation = "4*dt(u) = -fraclap(u, 0.5) - 2*fraclap(u, 0.25) + 0.1*lap(u) + 20*u + 3*sin(pi*x)";
    const rate = PI + 2 * Math.sqrt(PI) + 0.1 * PI ** 2 - 20;
    expectNear(await middleOf(mode(equation)), 3 / rate + (1 - 3 / rate) * exp(-rate / 8), 1e-9);
  });

  test("growth over a long time keeps the tolerance", async () => {
    const result = await solve(mode("dt(u) = -fraclap(u, 0.5) + 3.5*u", { time: 30, tolerance: 1e-8 }));
    expect(result.method).toBe("krylov");
    expectNear(result.report.middle / exp(30 * (3.5 - PI)), 1, 1e-8);
  });

  test("sources may oscillate and switch off", async () => {
    const result = await solve(mode("dt(u) = -fraclap(u, 0.5) + (cos(7*t) + (t < 0.2))*sin(pi*x)"));
    const swing = (PI * cos(3.5) + 7 * sin(3.5) - PI * exp(-PI / 2)) / (PI ** 2 + 49);
    const pulse = (exp(-0.3 * PI) - exp(-0.5 * PI)) / PI;
    expect(result.method).toBe("krylov");
    expectNear(result.report.middle, exp(-PI / 2) + swing + pulse, 1e-10);
  });

  test.each([0.2, 0.7])("a Caputo derivative of order %f gives Mittag-Leffler functions", async (a) => {
    const result = await solve(
      mode(`caputo(u, ${a}) = -fraclap(u, 0.5) + (2 + t)*sin(pi*x)`, { tolerance: 1e-8 }),
    );
    const e = (b) => 0.5 ** (b - 1) * mlf(a, b, -PI * 0.5 ** a);
    expect(result.steps).toBe(0);
    expectNear(result.report.middle, e(1) + 2 * e(a + 1) + e(a + 2), 1e-8);
  });

  test("a source that does not separate is stepped", async () => {
    const equation = "dt(u) = -fraclap(u, 0.5) + sin(pi*x + t) - sin(t)*cos(pi*x) + 1e-12*exp(x*t)";
    const exact = exp(-PI / 2) + (PI * cos(0.5) + sin(0.5) - PI * exp(-PI / 2)) / (PI ** 2 + 1);
    expectNear(await middleOf(mode(equation, { tolerance: 1e-6 })), exact, 1e-6);
  });
});

describe.each(["auto", "radau(3)"])("insulated domains with %s", (method) => {
  const time = { end: 0.5, method };

  test("the mean stays, however small the power", async () => {
    const more = { initial: "300 + cos(2*pi*x)", boundary: {}, time, tolerance: 1e-8 };
    expectNear(
      await middleOf(mode("dt(u) = -fraclap(u, 0.05)", more)),
      300 - exp(-0.5 * (2 * PI) ** 0.1),
      1e-8,
    );
  });

  test("each separate piece keeps its own heat", async () => {
    const report = await reportOf({
      domain: [square, { rectangle: [2, 0, 3, 1] }],
      equation: "dt(u) = -fraclap(u, 0.1) + (x > 1.5)",
      initial: "x*y",
      mesh: { size: 0.3 },
      time,
      report: { first: "integral(u*(x < 1.5))", second: "integral(u*(x > 1.5))" },
    });
    expectNear(report.first, 0.25, 1e-12);
    expectNear(report.second, 1.75, 1e-12);
  });
});

describe("time steps", () => {
  const rate = PI ** 1.5;
  const z = rate / 20;

  test.each([
    ["euler", 1 / (1 + z)],
    ["crank-nicolson", (1 - z / 2) / (1 + z / 2)],
    ["radau(2)", (1 - z / 3) / (1 + (2 * z) / 3 + z ** 2 / 6)],
  ])("%s multiplies a sine by its stability function", async (method, factor) => {
    const problem = mode("dt(u) = -fraclap(u, 0.75)", { time: { end: 0.5, method, steps: 10 } });
    expectNear(await middleOf(problem), factor ** 10, 1e-11);
  });

  test("very long steps keep the heat of an insulated rod", async () => {
    const time = { end: 1e9, method: "euler", steps: 3 };
    const problem = mode("dt(u) = -fraclap(u, 0.9)", { initial: "x < 0.25", boundary: {}, time });
    expectNear(await middleOf(problem), 0.25, 1e-10);
  });

  test.each([0.3, 0.95])("contour quadrature meets its tolerance for s = %f", async (s) => {
    const problem = mode(`dt(u) = -fraclap(u, ${s})`, { time: { end: 0.5, method: "contour" } });
    expectNear(await middleOf(problem), exp(-0.5 * PI ** (2 * s)), 1e-10);
  });
});

describe("steady problems", () => {
  test("a constant source gives its sine series", async () => {
    // Σ (-1)^j 4/((2j + 1)π)² is 4/π² times Catalan's constant.
    const problem = rod("fraclap(u, 0.5) = 1", { mesh: { size: "1e-6 + 0.3*min(x, 1 - x, 0.1)" } });
    expectNear(await middleOf(problem), (4 * 0.915965594177219) / PI ** 2, 1e-9);
  });

  test("the operator may be indefinite", async () => {
    expectNear(await middleOf(rod("fraclap(u, 0.5) - 8*u = sin(pi*x)")), 1 / (PI - 8), 1e-10);
  });

  test("decay fixes the level of an insulated rod", async () => {
    const problem = rod("fraclap(u, 0.5) + 2*u = 1 + cos(2*pi*x)", { boundary: {} });
    expectNear(await middleOf(problem), 0.5 - 1 / (2 * PI + 2), 1e-10);
  });
});

describe("refusals", () => {
  const equation = "dt(u) = -fraclap(u, 0.5)";

  test.each([
    [/no unique solution/, rod("fraclap(u, 0.5) = cos(pi*x)", { boundary: {} })],
    [
      /no unique solution/,
      rod("fraclap(u, 1/3) - 2*u = 1", { mesh: { cells: 2 }, space: { mass: "lumped" } }),
    ],
    [/negative eigenvalue/, mode(equation, { boundary: { all: "dn(u) = u" } })],
    [/negative eigenvalue/, rod("fraclap(u, 0.5) = 1", { boundary: { all: "dn(u) = u" } })],
    [/mixed/, mode(equation, { space: { method: "mixed" } })],
    [/nitsche/, mode(equation, { space: { method: "nitsche" } })],
    [/multigrid/, mode(equation, { time: { end: 1, solver: "multigrid" } })],
  ])("%s", async (message, problem) => {
    expect((await refusal(problem)).message).toMatch(message);
  });
});

describe("Afolabi, Biala, Iyiola, Khaliq and Wade (2023)", () => {
  const problem = example("fractional/afolabi");

  test.each([
    [0.4, 5, [1.324e-3, 3.884e-4, 1.143e-4, 3.367e-5, 9.889e-6, 2.859e-6]],
    [0.4, 3, [4.925e-4, 1.214e-4, 2.99e-5, 7.328e-6, 1.751e-6, 3.707e-7]],
    [0.8, 5, [1.094e-3, 2.896e-4, 7.657e-5, 2.021e-5, 5.3e-6, 1.354e-6]],
    [0.8, 3, [9.29e-4, 2.34e-4, 5.854e-5, 1.459e-5, 3.599e-6, 8.518e-7]],
  ])(
    "Table 1 for the order %f and the grading 8/(3a + %i)",
    async (a, c, column) => {
      const amplitudes = Array.from({ length: 402 }, (_, k) => {
        const w = k * PI;
        return k % 2 && ((8 * (12 - w ** 2)) / w ** 5) * mlf(a, 1, -(w ** 1.2));
      });
      const nodes = Array.from({ length: 999 }, (_, i) => (i + 1) / 1000);
      const exact = nodes.map((x) => oddSum((k) => amplitudes[k] * sin(k * PI * x), 401));
      for (const [row, printed] of column.entries()) {
        const time = { ...problem.time, steps: 10 * 2 ** row, grading: 8 / (3 * a + c) };
        const { fields } = await solve({ ...problem, define: { a }, time });
        // Their norm is the Euclidean one of the nodal values.
        expectNear(Math.hypot(...nodes.map((x, i) => fields.u.at(x) - exact[i])) / printed, 1, 0.01);
      }
    },
    30_000,
  );

  test("the product trapezoidal rule is of second order with a nonlinear source", async () => {
    const values = [];
    for (const steps of [20, 40, 80]) {
      values.push(
        await middleOf({
          ...problem,
          equation: "caputo(u, 0.3) = -fraclap(u, 0.8) + u^2",
          initial: "2*sin(pi*x)",
          mesh: { cells: 20 },
          time: { ...problem.time, steps, grading: 8 / 3.9 },
        }),
      );
    }
    expectNear(Math.log2((values[0] - values[1]) / (values[1] - values[2])), 2, 0.1);
  });
});
