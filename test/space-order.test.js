import { describe, expect, test } from "vitest";
import { solve } from "../src/index.js";
import { refineMesh } from "../src/mesh/refine.js";
import { readModel } from "../src/problem/model.js";
import { meshOf } from "../src/solve/meshing.js";
import { prepare } from "../src/solve/prepare.js";
import { solvePrepared } from "../src/solve/solve.js";
import { disc, expectNear, interval, rough, square } from "./support/problems.js";

/** The error norms on an unstructured mesh that is refined `first` times, and once more. */
async function twoLevels(problem, first) {
  await solve(rough(interval));
  const model = await readModel(problem);
  let mesh = meshOf(model.domain);
  for (let i = 0; i < first; i++) mesh = refineMesh(mesh);
  const [coarse, fine] = [mesh, refineMesh(mesh)].map((m) => solvePrepared(prepare(model, m)).norms);
  return { fine, order: (norm) => Math.log2(coarse[norm] / fine[norm]) };
}

describe("on an unstructured mesh, Pk has order k + 1 in L2 and k in H1", () => {
  test.each([
    [1, 2, 1e-3, 1e-1],
    [2, 1, 1e-4, 1e-2],
    [3, 1, 2e-6, 3e-4],
    [4, 1, 3e-8, 5e-6],
    [5, 0, 3e-8, 3e-6],
    [6, 0, 1e-9, 1e-7],
  ])("k = %d", async (k, first, L2, H1) => {
    const { fine, order } = await twoLevels(
      {
        domain: {
          polygon: [
            [0, 0],
            [1, 0.1],
            [1.1, 0.9],
            [0.4, 1.2],
            [-0.1, 0.7],
          ],
        },
        define: { w: "sin(3*x + 1)*cos(2*y)*(1 + t)", k: "1 + x*y/2" },
        equation: "dt(u) - div(k*grad(u)) = dt(w) - div(k*grad(w))",
        initial: "w",
        exact: "w",
        boundary: { all: "u = w" },
        time: { end: 0.5, method: "euler", steps: 4 },
        mesh: { size: 0.25 },
        space: { order: k },
      },
      first,
    );
    expectNear(order("L2"), k + 1, 0.15);
    expectNear(order("H1"), k, 0.15);
    expect(fine.L2).toBeLessThan(L2);
    expect(fine.H1).toBeLessThan(H1);
  });
});

describe("on the disc, curved Pk has order k + 1", () => {
  const j = Math.sqrt(5.783185962946784);
  test.each([
    [1, 2e-3],
    [2, 2e-5],
    [3, 3e-7],
    [4, 3e-9],
  ])("k = %d", async (k, L2) => {
    const { fine, order } = await twoLevels(
      {
        domain: disc,
        define: { w: `exp(-${j}^2*t)*besselj(0, ${j}*sqrt(x^2 + y^2))` },
        equation: "dt(u) = lap(u)",
        initial: "w",
        exact: "w",
        boundary: { all: "u = 0" },
        time: { end: 0.1, method: "radau(4)", steps: 8 },
        mesh: { size: 0.3 },
        space: { order: k },
      },
      1,
    );
    expectNear(order("L2"), k + 1, 0.2);
    expect(fine.L2).toBeLessThan(L2);
  });
});

test.each([1, 2, 3, 4, 5, 6])("P%d on an interval has its orders", async (k) => {
  const { fine, order } = await twoLevels(
    {
      domain: interval,
      equation: "-lap(u) + u = 26*sin(5*x)",
      exact: "sin(5*x)",
      boundary: { left: "u = 0", right: "dn(u) = 5*cos(5)" },
      mesh: { cells: 8 },
      space: { order: k },
    },
    0,
  );
  expectNear(order("L2"), k + 1, 0.1);
  expectNear(order("H1"), k, 0.1);
  expect(fine.max).toBeLessThan(0.5 * (5 / 16) ** (k + 1) * 0.3 ** (k - 1));
});

test("the norms of a known error are exact", async () => {
  const { norms } = await solve({
    domain: square,
    equation: "lap(u) = 0",
    boundary: { all: "u = 0" },
    exact: "sin(pi*x)*sin(pi*y)",
    mesh: { size: 0.23 },
  });
  expectNear(norms.L2, 1 / 2, 1e-8);
  expectNear(norms.H1, Math.PI / Math.SQRT2, 1e-7);
  expectNear(norms.max, 1, 1e-10);
});
