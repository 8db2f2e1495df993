import { describe, expect, test } from "vitest";
import { compileUnchecked } from "../src/formula/compile.js";
import { symbol } from "../src/formula/expression.js";
import { BUILTINS } from "../src/formula/functions.js";
import { Enclosure } from "../src/formula/interval.js";
import { solve } from "../src/index.js";

const ROOT_PI = Math.sqrt(Math.PI);
const rod = { interval: [0, 1] };
const plate = { rectangle: [0, 0, 1, 1] };

/** Unless the problem says otherwise, the heat that an insulated rod holds at t = 1. */
async function expectValue(problem, exact, within = 1e-4) {
  const result = await solve({ domain: rod, time: 1, report: { value: "integral(u)" }, ...problem });
  expect(result.reason).toBeUndefined();
  expect(Math.abs(result.report.value / exact - 1)).toBeLessThan(within);
  return result;
}

const heated = (source) => ({ equation: `dt(u) = lap(u) + ${source}` });

test("the bounds of every function hold its values", () => {
  const names = ["a", "b", "c"];
  let seed = 1;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  for (const [name, { arity }] of BUILTINS) {
    const formula = { kind: "call", name, args: names.slice(0, arity).map(symbol) };
    const [enclosure, value] = [new Enclosure(formula, names), compileUnchecked(formula, names)];
    for (let trial = 0; trial < 200; trial++) {
      const box = names.map(() => {
        const from = random() < 0.4 ? Math.round(8 * random() - 4) / 2 : 8 * random() - 4;
        return [from, from + (random() < 0.4 ? 0 : 4 * random() ** 2)];
      });
      const [low, high] = enclosure.over(box);
      for (const share of [() => 0, () => 1, random, random, random]) {
        const v = value(Float64Array.from(box, ([from, to]) => from + share() * (to - from)));
        const slack = 1e-9 * (1 + Math.abs(v));
        if (Number.isFinite(v) && (v < low - slack || v > high + slack))
          expect.fail(`${name} is ${v} in ${JSON.stringify(box)}, outside [${low}, ${high}]`);
      }
    }
  }
});

describe("a narrow spot is not missed", () => {
  const spot = "exp(-((x - 0.37)/1e-6)^2)/1e-6";

  test.each([
    ["in a source on a background", heated(`10*x + ${spot}`), 5 + ROOT_PI],
    ["in the middle of a cell", heated("exp(-((x - 0.125)/1e-6)^2)"), 1e-6 * ROOT_PI],
    ["between two fronts", heated("tanh((x - 0.3)/1e-6) - tanh((x - 0.3001)/1e-6)"), 2e-4],
    ["at the centre of a ball", { ...heated("exp(-x^2/1e-8)"), symmetry: "spherical" }, 1e-12 * ROOT_PI ** 3],
    ["in initial data", { ...heated("0"), initial: `x + ${spot}` }, 0.5 + ROOT_PI],
    ["in a report", { ...heated("1"), report: { value: `integral(u*${spot})` } }, ROOT_PI],
    ["with a memory", { equation: `caputo(u, 0.5) = lap(u) + ${spot}` }, 2],
    ["when it is switched on later", heated(`1e-30*u^2 + ${spot}*(t > 0.9)`), 0.1 * ROOT_PI],
    ["when its width depends on u", heated("exp(-(x - 0.3)^2/(1e-10*(1 + u^2)))"), 1e-5 * ROOT_PI],
    ["with its square multiplied out", heated("exp(-(x^2 - 0.74*x + 0.1369)/1e-8)"), 1e-4 * ROOT_PI],
    ["when it flashes", heated("exp(-(x - 0.3)^2/1e-8 - (t - 0.6)^2/1e-8)"), 1e-8 * Math.PI],
    ["when it flies past", heated("exp(-(x + 300 - 1000*t)^2/1e-3)"), 1e-3 * Math.sqrt(1e-3 * Math.PI)],
  ])("%s", (_, problem, exact) => expectValue(problem, exact));

  test("in a conductivity", () =>
    expectValue(
      {
        equation: `div(grad(u)/(1 + ${spot})) = 0`,
        boundary: { left: "u = 0", right: "flux(u) = 1" },
        time: undefined,
        report: { value: "u(1)" },
      },
      1 + ROOT_PI,
    ));

  test.each([
    [
      "as a product of two ridges",
      { equation: "lap(u) + exp(-(x - 0.37)^2/1e-7)*exp(-(y - 0.58)^2/1e-7) = u" },
      1e-7 * Math.PI,
    ],
    [
      "as a tilted ellipse",
      { equation: "lap(u) + exp(-((x - 0.11)^2 - 1.92*(x - 0.11)*(y - 0.83) + (y - 0.83)^2)/1e-8) = u" },
      (1e-8 * Math.PI) / 0.28,
    ],
    [
      "on a boundary",
      { equation: "lap(u) = u", boundary: { top: "flux(u) = exp(-(x - 0.3)^2/1e-8)" } },
      1e-4 * ROOT_PI,
    ],
  ])("%s", (_, problem, exact) =>
    expectValue({ ...problem, domain: plate, time: undefined, tolerance: 1e-3 }, exact, 1e-3),
  );

  test("along its whole track, when the steps are fixed", () =>
    expectValue(
      { ...heated("exp(-(x - 0.2 - t/50)^2/1e-8)"), time: { end: 1, steps: 7, method: "euler" } },
      1e-4 * ROOT_PI,
    ));
});

test("a singular source is not refined without end", async () => {
  const { dofs } = await expectValue(heated("1/sqrt(x)"), 2);
  expect(dofs).toBeLessThan(400);
});

test("a source that is singular along a side is integrated", () =>
  expectValue({ domain: plate, equation: "lap(u) + 1/sqrt(x) = u", time: undefined }, 2, 1e-5));

test("more spots than a mesh can follow are owned up to", async () => {
  const result = await solve({
    domain: rod,
    equation: "lap(u) + exp(-(sin(1000*x + 1)/1e-6)^2) = u",
    space: { order: 1 },
    report: { heat: "integral(u)" },
  });
  expect(result.status).toBe("failed");
  expect(result.reason).toMatch(/too narrow/);
});

test.each([
  ["exp(-t/1e-7)", 1e-7],
  ["(t > 0.7)*(t - 0.7)/1e-7*exp(-abs(t - 0.7)/1e-7)", 1e-7],
  ["((t - 0.7)/1e-5)^2*exp(-((t - 0.7)/1e-5)^2)", 0.5e-5 * ROOT_PI],
  ["exp(-mod(t, 0.25)/1e-6)", 4e-6],
])("the pulse %s is not stepped over", async (pulse, area) => {
  const fixed = { mesh: { cells: 2 }, tolerance: 1e-5 };
  await expectValue({ ...fixed, ...heated(pulse) }, area);
  await expectValue({ ...fixed, ...heated(`-u*${pulse}/${area}`), initial: 1 }, Math.exp(-1));
});
