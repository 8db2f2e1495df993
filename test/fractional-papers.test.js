import { describe, expect, test } from "vitest";
import { solve, study } from "../src/index.js";
import { example, expectNear } from "./support/problems.js";

/** An example with some of its keys changed. */
function changed(name, changes) {
  const problem = example(`fractional/${name}`);
  for (const [key, value] of Object.entries(changes)) problem[key] = { ...problem[key], ...value };
  return problem;
}

function expectRow(found, printed, relative = 0.01) {
  expect(found).toHaveLength(printed.length);
  found.forEach((value, i) => {
    expectNear(value, printed[i], relative * printed[i]);
  });
}

describe("Huang and Stynes (2020)", () => {
  const largest = async (problem, method, levels) =>
    (await study(problem, { refine: "both", errors: "max", methods: [method], levels })).levels.map(
      ({ norms }) => norms.H1,
    );

  // The last entry of Table 1 is printed as 1.565e-4; the order printed beside it implies 1.4565e-4.
  test.each([
    [1, 0.4, [0.0020043, 0.00073119, 0.00025834, 8.942e-5, 3.0529e-5]],
    [1, 0.6, [0.0025834, 0.0010224, 0.00039823, 0.00015356, 5.8847e-5]],
    [1, 0.8, [0.0039201, 0.0017345, 0.00076222, 0.00033358, 0.00014565]],
    [3, 0.4, [0.0072649, 0.0019215, 0.00049315, 0.00012481, 3.1382e-5]],
    [3, 0.6, [0.0045176, 0.0011549, 0.00029153, 7.3179e-5, 1.8321e-5]],
    [3, 0.8, [0.0030216, 0.00076079, 0.00019064, 4.7674e-5, 1.1908e-5]],
  ])("Table %d, a = %d", async (table, a, printed) => {
    // The last column costs three times the rest, so one row of each table has it.
    const levels = a === 0.8 ? 5 : 4;
    expectRow(
      await largest(
        changed("huang-stynes-1", { define: { a } }),
        table === 1 ? "l1" : "l2-1sigma+ritz",
        levels,
      ),
      printed.slice(0, levels),
    );
  });

  test.each([
    [5, 0.4, [0.17446, 0.057675]],
    [5, 0.6, [0.26843, 0.10416]],
    [5, 0.8, [0.43637, 0.18862]],
    [6, 0.4, [0.28265, 0.070504]],
    [6, 0.6, [0.28102, 0.070089]],
    [6, 0.8, [0.27982, 0.069864]],
  ])("Table %d, a = %d, coarser rows", async (table, a, printed) => {
    const found = [];
    for (const steps of table === 5 ? [10, 20] : [5, 10]) {
      const [method, projection, cells] =
        table === 5 ? ["l1", "l2", Math.ceil(steps ** (2 - a))] : ["l2-1sigma", "ritz", steps ** 2];
      // The error grows with the solution, so it is largest at the end.
      found.push(
        (
          await solve(
            changed("huang-stynes-2", {
              define: { a },
              time: { method, steps },
              mesh: { cells },
              space: { projection },
            }),
          )
        ).norms.H1,
      );
    }
    expectRow(found, printed);
  });

  // The printed values of these two tables are not reproduced; these are from an independent computation.
  test.each([
    [2, 1, [0.24842, 0.12465, 0.062377, 0.031196]],
    [2, 2, [0.010204, 0.0025609, 0.00064092, 0.00016061]],
    [4, 1, [0.2484, 0.12464, 0.062377, 0.031196]],
    [4, 2, [0.010204, 0.0025609, 0.00064089, 0.00016046]],
  ])("Table %d, P%d, as recomputed", async (table, order, computed) => {
    const problem = changed("huang-stynes-1", {
      time: { steps: 1000 },
      mesh: { cells: 5 },
      space: { order },
    });
    const { levels } = await study(problem, { methods: [table === 2 ? "l1" : "l2-1sigma+ritz"] });
    expectRow(
      levels.map(({ norms }) => norms.H1),
      computed,
    );
  });
});

describe("Li and Wong (2022)", () => {
  /** Maximum norms, then discrete L2 norms, of the differences from 2000 steps. */
  async function row(name, p, mesh, counts) {
    const grading = { U: 1, Z: 1 / p }[mesh];
    // The errors of the steps hardly depend on the cells, but for the very small ones of the first example.
    const cells = name === "li-wong-1" && p === 2 ? 512 : 40;
    const values = async (steps) =>
      (
        await solve(changed(name, { define: { p }, time: { steps, grading }, mesh: { cells } }))
      ).fields.u.sample().values;
    const fine = await values(2000);
    const gaps = [];
    for (const steps of counts) gaps.push((await values(steps)).map((value, i) => Math.abs(value - fine[i])));
    return [
      ...gaps.map((gap) => Math.max(...gap)),
      ...gaps.map((gap) => Math.hypot(...gap) / Math.sqrt(gap.length - 1)),
    ];
  }

  test.each([
    [1.0, "U", [0.000855, 0.000384, 0.000171, 7.55e-5, 0.000607, 0.000273, 0.000122, 5.36e-5]],
    [1.0, "G", [0.00115, 0.000522, 0.000234, 0.000103, 0.000817, 0.000371, 0.000166, 7.33e-5]],
    [0.5, "U", [0.00186, 0.000838, 0.000374, 0.000165, 0.00132, 0.000595, 0.000266, 0.000117]],
    [0.5, "G", [0.00487, 0.00227, 0.00103, 0.00046, 0.00346, 0.00161, 0.000735, 0.000327]],
    [0.5, "Z", [0.00361, 0.00166, 0.000751, 0.000333, 0.00256, 0.00118, 0.000534, 0.000237]],
    [2.0, "U", [2.66e-5, 1.22e-5, 5.52e-6, 2.44e-6, 1.88e-5, 8.66e-6, 3.9e-6, 1.73e-6]],
    [2.0, "G", [1.5e-5, 6.86e-6, 3.08e-6, 1.36e-6, 1.06e-5, 4.86e-6, 2.18e-6, 9.63e-7]],
    [2.0, "Z", [5.68e-6, 2.49e-6, 1.07e-6, 4.5e-7, 4.02e-6, 1.76e-6, 7.55e-7, 3.19e-7]],
  ])("Table 1, z = t^%d, mesh %s", async (p, mesh, printed) =>
    expectRow(await row("li-wong-1", p, mesh, [16, 32, 64, 128]), printed),
  );

  test.each([
    [1.0, "U", [0.000702, 0.000253, 8.94e-5, 3.06e-5, 0.000493, 0.000178, 6.28e-5, 2.15e-5]],
    [1.0, "G", [0.00313, 0.00118, 0.000427, 0.000149, 0.0022, 0.000826, 0.0003, 0.000104]],
    [0.5, "U", [0.00115, 0.000412, 0.000146, 4.97e-5, 0.000805, 0.000289, 0.000102, 3.49e-5]],
    [0.5, "G", [0.0125, 0.00491, 0.00183, 0.000647, 0.0088, 0.00345, 0.00129, 0.000455]],
    [0.5, "Z", [0.00292, 0.00107, 0.000386, 0.000133, 0.00205, 0.000755, 0.000271, 9.36e-5]],
    [2.0, "U", [0.000256, 9.26e-5, 3.28e-5, 1.12e-5, 0.00018, 6.5e-5, 2.31e-5, 7.9e-6]],
    [2.0, "G", [0.000448, 0.000164, 5.86e-5, 2.02e-5, 0.000315, 0.000115, 4.12e-5, 1.42e-5]],
    [2.0, "Z", [0.000103, 3.64e-5, 1.27e-5, 4.32e-6, 7.22e-5, 2.55e-5, 8.94e-6, 3.04e-6]],
  ])("Table 4, z = t^%d, mesh %s", async (p, mesh, printed) =>
    expectRow(await row("li-wong-2", p, mesh, [40, 80, 160, 320]), printed),
  );
});

describe("Jin, Li and Zhou (2018)", () => {
  test("order 2 in space", async () => {
    const { order, levels } = await study(
      changed("jin-li-zhou", { mesh: { cells: 5 }, time: { steps: 20 } }),
      { errors: "max" },
    );
    expectNear(order.L2, 2, 0.1);
    expect(levels[2].norms.L2).toBeLessThan(3e-3);
  });

  // Their load drops the boundary values of f. The true projection gives 3 to 10% more than they print.
  test.each([
    [0.4, "imex-cq", 0.00116],
    [0.4, "imex-l1", 0.00206],
    [0.6, "imex-cq", 0.000179],
    [0.6, "imex-l1", 0.000305],
    [0.8, "imex-cq", 1.73e-5],
    [0.8, "imex-l1", 3.91e-5],
  ])("order a in time: a = %d, %s", async (a, method, printed) => {
    const problem = changed("jin-li-zhou", { define: { a }, time: { end: 30e-4, steps: 30, method } });
    const { order, levels } = await study(problem, { refine: "time", errors: "max", levels: 5 });
    expectNear(order.L2, a, 0.03);
    expectNear(levels[0].norms.L2 / printed, 1.065, 0.045);
  });
});
