import { existsSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { glance } from "../src/film/glance.js";
import { packFilm, unpackFilm } from "../src/film/pack.js";
import { probeAt } from "../src/film/probe.js";
import { record } from "../src/film/record.js";
import { Reel } from "../src/film/reel.js";
import { solve, study } from "../src/index.js";
import { withError } from "../src/numerals.js";
import { studyCsv } from "../src/study/tables.js";
import { runSpan } from "../viewer/spans.js";
import { edited } from "../viewer/text/edits.js";
import { methodsFor } from "../viewer/text/methods.js";
import { workspace } from "./support/cli.js";
import { DOUBLING, QUENCH, TWIN_PEAKS } from "./support/events.js";

describe("the summary", () => {
  test.each([
    [0.53651163, 1.2e-6, "0.536512 ± 0.000002"],
    [194634.1, 8200, "195000 ± 9000"],
    [-2.5, 0.096, "-2.5 ± 0.1"],
    [3.456e-8, 1e-10, "3.46e-8 ± 1e-10"],
    [1 / 3, 0, "0.33333333333 ± 4e-11"],
    [0, 0, "0"],
  ])("%d with the error %d is %s", (value, error, text) => expect(withError(value, error)).toBe(text));

  const printed = (problem, ...args) => {
    const { run, path } = workspace({ "p.yaml": stringify(problem) });
    return { ...run("solve", "p.yaml", ...args), path };
  };

  test("of an event tells which level is reached, and what the estimate leaves out", () => {
    const { stdout } = printed({ ...QUENCH, until: ["u = -1", "u = 1"], mesh: { cells: 20 } });
    expect(stdout).toMatch(
      /^Event at t = 0.5365\d+ ± 0\.0000+\d .*\n +u reaches 1 +at x = 0\n +exponent +0.[45]/,
    );
    expect(stdout).toMatch(/mean +0.432\d+ ± .*\nThe estimate leaves out the error of the fixed mesh.\n$/);
  });

  test("of a run that settles says so", () => {
    expect(printed({ ...QUENCH, domain: { interval: [0, 1] } }).stdout).toMatch(/^Settled by t = .*0.04031/s);
  });

  test("--out draws each unknown, and lists each time once", () => {
    const { stdout, path } = printed({ ...TWIN_PEAKS, time: { save: 0.2 } }, "--out", "o");
    expect(stdout).toMatch(/u blows up +at x = -(0.4\d+), \1\n/);
    for (const name of ["p.u.png", "p.v.png"]) expect(existsSync(path(`o/${name}`))).toBe(true);
    const { event } = JSON.parse(readFileSync(path("o/p.result.json"), "utf8"));
    const listed = [...readFileSync(path("o/p.pvd"), "utf8").matchAll(/timestep="(.*?)"/g)];
    expect(listed.map(([, t]) => Number(t))).toEqual([0, 0.2, 0.4, event.time]);
    expect(readFileSync(path("o/p-0003.vtu"), "utf8")).toMatch(/Name="v".*Name="u"/s);
  });

  test("--out keeps the last state of a run that fails", () => {
    const { status, path } = printed(
      { ...QUENCH, until: undefined, time: { end: 1, save: 0.25 } },
      "--out",
      "o",
    );
    expect(status).toBe(1);
    const rows = readFileSync(path("o/p.csv"), "utf8").trim().split("\n").slice(1);
    expect(rows.map((row) => Number.parseFloat(row))).toEqual([0, 0.25, 0.5, expect.closeTo(0.5365, 3)]);
    for (const name of ["p.png", "p-0003.vtu", "p.html"]) expect(existsSync(path(`o/${name}`))).toBe(true);
  });
});

describe("the film", () => {
  const fixed = { mesh: { cells: 10 }, time: { method: "euler", step: "0.01*(1 - max(u))" } };

  test.each([
    ["a ladder", {}],
    ["a spacing without an end", { time: { save: 0.1 } }],
    ["an end far beyond the event", { time: { end: 100, save: 0.01 } }],
    ["fixed steps", fixed],
  ])("closes in on an event, with the result and the frames of solve: %s", async (_, more) => {
    const problem = { ...QUENCH, ...more };
    const [seen, expected] = [[], []];
    const { stills, result } = await record(problem, { fluid: true, onFrame: ({ time }) => seen.push(time) });
    const plain = await solve(problem, { onFrame: ({ time }) => expected.push(time) });
    expect(JSON.stringify(result)).toBe(JSON.stringify(plain));
    expect(seen).toEqual(expected);
    const left = stills.map(({ time }) => 1 - time / result.event.time);
    expect([left[0], left.at(-1)]).toEqual([1, 0]);
    expect(Math.max(...left.slice(1).map((part, i) => left[i] - part))).toBeLessThan(0.04);
    expect(left.filter((part) => part > 0 && part < 2e-3).length).toBeGreaterThanOrEqual(2);
  });

  test("of a system is read and packed across changes of mesh, and is not flattened by its spike", async () => {
    const film = unpackFilm(packFilm(await record(TWIN_PEAKS, { fluid: true })));
    expect(new Set(film.stills.map(({ lattice }) => lattice)).size).toBeGreaterThan(1);
    const read = probeAt([0.3, 0], 0, film.layers[0]);
    for (const still of film.stills) expect(read(still)).toBeCloseTo(Math.exp(-still.time), 4);
    expect(film.stills.at(-1).values[1].high).toBeGreaterThan(1e7);
    expect(runSpan(film, 1)[1]).toBeGreaterThan(20);
    expect(runSpan(film, 1)[1]).toBeLessThan(200);
  });

  test.each([
    ["known", {}],
    ["unknown", { mesh: { cells: 10 }, time: { save: 0.001, step: 0.002 } }],
  ])("keeps within the budget when its length is %s", async (_, more) => {
    const budget = 1e5;
    const { stills, result } = await record({ ...TWIN_PEAKS, time: { save: 0.001 }, ...more }, { budget });
    const size = stills.flatMap(({ values }) => values).reduce((sum, { data }) => sum + data.length, 0);
    expect(size).toBeLessThan(1.2 * budget);
    expect(stills.length).toBeGreaterThan(8);
    expect(stills.at(-1).time).toBe(result.time);
  });

  test("a guard sees the meshes that grow during a run", async () => {
    const cells = [];
    const { stills } = await record(TWIN_PEAKS, { onMesh: ({ zones }) => cells.push(zones.length) });
    expect(cells.at(-1)).toBe(stills.at(-1).lattice.zones.length);
    expect(cells.at(-1)).toBeGreaterThan(2 * cells[0]);
  });

  test("a new take replaces the last as it goes, and gives way to it if it fails", () => {
    const reel = new Reel();
    const shoot = (take, times) => {
      reel.onHeading({ layers: [] });
      for (const time of times) reel.onStill({ time, take });
    };
    shoot("a", [0, 1, 2, 3]);
    shoot("b", [0, 1]);
    const takes = ({ stills }) => stills.map(({ take }) => take).join("");
    expect(takes(reel.preview())).toBe("bbaa");
    expect([1, 3].map((time) => takes(reel.finished({ result: { time } })))).toEqual(["bb", "aaaa"]);
  });

  test("a glance stops short of the singularity", async () => {
    const { stills } = await glance(TWIN_PEAKS);
    expect(stills).toHaveLength(10);
    expect(stills.at(-1).time).toBeCloseTo((await solve(TWIN_PEAKS)).time, 2);
    expect(stills.at(-1).values[1].high).toBeLessThan(1e4);
  });
});

test.each(methodsFor(false, true).map(({ name }) => name))(
  "the menu's %s finds a level with no end given",
  async (method) => {
    const text = edited(stringify({ ...DOUBLING, tolerance: 1e-3 }), {
      kind: "method",
      method,
      duration: 0.7,
    });
    expect((await solve(parse(text))).event.time).toBeCloseTo(Math.LN2, 1);
  },
);

describe("a study with until", () => {
  test("gives the order of the event's time in the step", async () => {
    const time = { method: "crank-nicolson", step: "0.1/max(u)" };
    const found = await study({ ...DOUBLING, time }, { refine: "time" });
    expect(found.eventOrder).toBeCloseTo(2, 0);
    expect(found.levels[3].event.time).toBeCloseTo(Math.LN2, 4);
    const [first, second] = found.levels.map(({ event }) => event);
    expect(first.difference).toBe(Math.abs(first.time - second.time));
    expect(studyCsv(found)).toContain(`${second.time},${second.difference},${second.order}`);
  });

  test("and in the mesh size", async () => {
    const { levels, eventOrder } = await study({ ...QUENCH, mesh: { cells: 8 }, space: { order: 1 } });
    expect(eventOrder).toBeCloseTo(1.9, 1);
    expect(levels[3].event.time).toBeCloseTo(0.5365116, 3);
  });

  test("keeps an explicit step stable when both are refined", async () => {
    const time = { method: "explicit-euler", step: 0.01 };
    const { levels } = await study({ ...DOUBLING, space: { order: 1 }, time }, { refine: "both", levels: 3 });
    expect(levels[2].steps / levels[1].steps).toBeCloseTo(4, 1);
  });

  test("fails where there is no event", async () => {
    const { status, reason } = await study({ ...DOUBLING, time: 0.5 });
    expect([status, reason]).toEqual([
      "failed",
      "level 1: there is no event to study: the run ends at t = 0.5 first",
    ]);
  });

  test.each([
    [{}, { refine: "time" }, /no step to halve/],
    [{ time: { method: "euler" } }, {}, /other steps on each mesh/],
    [{}, { errors: "max" }, /errors cannot be "max"/],
    [{ exact: "exp(t)" }, { levels: 2 }, /from 3/],
  ])("refuses %j with %j", (more, options, message) =>
    expect(study({ ...DOUBLING, ...more }, options)).rejects.toThrow(message),
  );
});

test("a study of a system measures all its unknowns", async () => {
  const { order } = await study({ ...TWIN_PEAKS, until: undefined, time: 0.1, mesh: { cells: 8 } });
  expect([order.L2, order.H1]).toEqual([expect.closeTo(3, 1), expect.closeTo(2, 1)]);
});
