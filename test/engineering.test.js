import { expect, test } from "vitest";
import { expectNear, solveExample } from "./support/problems.js";

// The values are independent recomputations of the published benchmarks, by series or other programs.
test.each([
  ["nafems-t2", 926.9707, 1e-4],
  ["nafems-t3", 36.6031, 1e-3],
  ["nafems-t4", 18.25376, 1e-4],
  ["hollow-cylinder", 332.971, 2e-3],
  ["solid-cylinder", 213.62, 1e-2],
])("%s gives %d", async (name, value, tolerance) => {
  const { report, warnings } = await solveExample(`engineering/${name}`);
  expectNear(report.probe, value, tolerance);
  expect(warnings).toEqual([]);
});

test("the heat that leaves the hollow cylinder is what enters its bore", async () => {
  const { report } = await solveExample("engineering/hollow-cylinder");
  expectNear(report.power, 5e5 * 2 * Math.PI * 0.02 * 0.06, 1e-7);
});

test("ISO 10211 case 1 agrees with its Fourier series at all 28 points", async () => {
  const { report } = await solveExample("engineering/iso-10211-case-1");
  const series = (x, y) => {
    let sum = 0;
    for (let n = 1; n < 100; n += 2) {
      const w = n * Math.PI;
      sum += ((80 / w) * Math.sin(w * x) * Math.sinh(w * y)) / Math.sinh(w);
    }
    return sum;
  };
  const values = Object.values(report);
  expect(values).toHaveLength(28);
  values.forEach((value, i) => {
    expectNear(value, series(((i % 4) + 1) / 8, (7 - Math.floor(i / 4)) / 8), 1e-3);
  });
  expectNear(report.a1, 9.7, 0.1);
});

test("the insulated pipe loses about what the shape factor of eccentric cylinders gives", async () => {
  const { report } = await solveExample("insulated-pipe");
  const insulation = Math.acosh((0.08 ** 2 + 0.04 ** 2 - 0.01 ** 2) / (2 * 0.08 * 0.04)) / 0.04;
  const resistance =
    (1 / (2000 * 0.03) + Math.log(4 / 3) / 50 + insulation + 1 / (10 * 0.08)) / (2 * Math.PI);
  expectNear(report.loss, 75 / resistance, 0.1);
});

test("the moving source leaves the heat that it supplied, less a small loss", async () => {
  const { series } = await solveExample("moving-source");
  const power = 100 * Math.PI * 0.12 ** 2;
  expectNear(series.heat[2], 0.1 * power, 1e-4);
  expect(series.heat.at(-1)).toBeLessThan(0.75 * power);
  expect(series.heat.at(-1)).toBeGreaterThan(0.98 * 0.75 * power);
});
