import { describe, expect, test } from "vitest";
import { runRow, TABLES } from "../scripts/paper-tables.js";
import { solve } from "../src/index.js";
import { example, expectNear, interval, refusal, rough, square } from "./support/problems.js";

const isSmall = ({ size, define }) => size === 16 || [1.15, 1.2].includes(define.R);

describe.each(TABLES)("$title", (table) => {
  test.each(table.rows.filter(isSmall))("$define", async (row) => {
    const { result, value } = await runRow(solve, table, row);
    expect(result.status).toBe("event");
    expectNear(value, Number(row.expected), row.allowed);
  });
});

describe("Beauregard and Sheng's scheme", () => {
  const disc = example("quenching/beauregard-sheng-scheme");
  const memory = { ...disc, equation: ["dt(u) = lap(u) + w/(1 - u)", "dt(w) = (1 - u)^(-3)"] };

  test("Example 2, on a grid that gathers at the centre", async () => {
    const { event, fields } = await solve({ ...disc, until: "u = 0.995" });
    expectNear(event.time, 0.53651949, 2e-5);
    const { points } = fields.u.mesh;
    expect(points).toHaveLength(101);
    expectNear(points[1] / 2, 0.0053, 3e-4);
  });

  test("Example 3, with the exponent -3", async () => {
    expectNear((await solve(memory)).event.time, 0.8683783, 2e-5);
    expectNear((await solve({ ...memory, until: "u = 0.2" })).event.time, 0.58249081, 2e-5);
  });

  test("saved times and step counts carry on as the grid moves", async () => {
    const time = { ...disc.time, end: 0.4, save: 0.1 };
    const [moving, fixed] = await Promise.all(
      [disc.mesh, { cells: 100 }].map((mesh) => solve({ ...disc, time, mesh, report: { centre: "u(0)" } })),
    );
    expect(moving.series.t).toEqual([0, 0.1, 0.2, 0.3, 0.4]);
    expectNear(moving.report.centre, fixed.report.centre, 1e-5);
    expectNear(moving.steps, fixed.steps, 0.1 * fixed.steps);
  });

  test("steps have equal arcs", async () => {
    // u' = 3t, so the arc is √10 t.
    const time = { end: 1, step: Math.sqrt(10) / 50, adapt: "arc-length", method: "pade-trapezoid" };
    const more = { equation: "dt(u) = lap(u) + 3*t", boundary: {}, mesh: { cells: 2 }, time };
    expectNear((await solve(rough(interval, more))).steps, 50.5, 0.5);
  });

  test("an unstable predictor is told from the ringing of rough data", async () => {
    const { status, reason } = await solve({ ...disc, time: { method: "pade-trapezoid", step: 0.01 } });
    expect([status, reason]).toEqual(["failed", expect.stringMatching(/unstable/)]);
    const time = { end: 1, steps: 100, method: "pade-trapezoid" };
    expect((await solve(rough(interval, { time, mesh: { cells: 50 } }))).status).toBe("finished");
  });

  test.each([
    [{ time: { adapt: "arc-length" } }, /length of the arc/],
    [{ time: { method: "pade-trapezoid" }, mesh: { cells: 10 } }, /short steps/],
    [{ time: { ...disc.time, method: "bdf(3)" } }, /equal steps/],
    [{ equation: "dt(u) = lap(u + u^2) + 1/(1 - u)" }, /more than the sources/],
    [{ time: undefined }, /needs time.step/],
    [{ until: "u = inf" }, /finite level/],
    [{ space: { order: 2 } }, /linear Galerkin/],
    [{ domain: square }, /not one interval/],
  ])("refuses %j", async (more, cause) => {
    expect((await refusal({ ...disc, ...more })).message).toMatch(cause);
  });
});
