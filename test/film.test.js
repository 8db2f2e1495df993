import { expect, test } from "vitest";
import { packFilm, unpackFilm } from "../src/film/pack.js";
import { probeAt } from "../src/film/probe.js";
import { record, shoot } from "../src/film/record.js";
import { Reel } from "../src/film/reel.js";
import { solve } from "../src/index.js";
import { rangeOf } from "../src/range.js";

const DISC = {
  domain: { circle: [0, 0, 1] },
  equation: "dt(u) = lap(u) + exp(x)*sin(3*t)",
  initial: "1 - x^2 - y^2",
  boundary: { all: "flux(u) = -u" },
  time: 0.5,
  mesh: { size: 0.5 },
  report: { centre: "u(0, 0)" },
};

function read(film, kind, at) {
  const layer = film.layers.findIndex((layer) => layer.kind === kind);
  return probeAt(at, layer, film.layers[layer])(film.stills.at(-1));
}

test.each([
  ["chosen steps", 0.5],
  ["controlled steps", { end: 0.5, method: "radau(2)" }],
  ["steps that miss the added times", { end: 0.5, steps: 7, method: "bdf(2)" }],
  ["a few saved times", { end: 0.5, save: 0.25 }],
])("added frames leave the result of solve as it is: %s", async (_, time) => {
  const problem = { ...DISC, time };
  const { result, stills } = await record(problem, { fluid: true, detail: 0.02 });
  expect(JSON.stringify(result)).toBe(JSON.stringify(await solve(problem)));
  expect(stills.length).toBeGreaterThan(7);
  expect(stills.at(-1).time).toBe(0.5);
  expect(stills.at(-1).report).toEqual(result.report);
});

test.each([2, 3, 5])("probes on curved P%i cells read the element's own polynomial", async (order) => {
  const film = await record({ ...DISC, space: { order } });
  for (let i = 0; i < 20; i++) {
    const at = [Math.cos(i), Math.sin(i)].map((part) => part * (i % 2 ? 0.995 : i / 20));
    expect(read(film, "solution", at)).toBeCloseTo(film.result.fields.u.at(...at), 6);
  }
  expect(read(film, "solution", [0.8, 0.8])).toBeUndefined();
});

test("the flux is the same on both sides of a change of material", async () => {
  const film = await record({
    domain: [
      { rectangle: [0, 0, 2, 1], name: "wood" },
      { rectangle: [1, 0, 2, 1], name: "steel" },
    ],
    define: { k: { wood: 1, steel: 4 } },
    equation: "div(k*grad(u)) = 0",
    boundary: { "x = 0": "u = 0", "x = 2": "u = 5" },
  });
  for (const x of [0.3, 0.9999, 1.0001, 1.7]) expect(read(film, "flux", [x, 0.4])).toBeCloseTo(4, 6);
});

test("a small variation on 273.15 keeps its digits", async () => {
  const film = await record({
    domain: { interval: [0, 1] },
    equation: "lap(u) = 0",
    boundary: { left: "u = 273.15", right: "u = 273.151" },
  });
  expect(read(film, "solution", [0.37, 0])).toBeCloseTo(film.result.fields.u.at(0.37), 9);
});

test("saved times are skipped to keep within the budget, but not the first or the last", async () => {
  const budget = 5e4;
  const problem = { ...DISC, time: { end: 0.5, save: 0.005 } };
  const { stills, result } = await record(problem, { budget, detail: 0.05 });
  const size = stills.flatMap(({ values }) => values).reduce((sum, { data }) => sum + data.length, 0);
  expect(size).toBeLessThanOrEqual(budget);
  expect(size).toBeGreaterThan(budget / 2);
  expect([stills[0].time, stills.at(-1).time]).toEqual([0, 0.5]);
  expect(result.series.t).toHaveLength(101);
});

test("a packed film comes back whole, with one lattice for all its stills", async () => {
  const film = await record({ ...DISC, time: { end: 0.5, save: 0.25 } }, { detail: 0.02 });
  const { fields: _, ...result } = film.result;
  const unpacked = unpackFilm(packFilm(film));
  expect(unpacked).toEqual({ ...film, result });
  expect(new Set(unpacked.stills.map(({ lattice }) => lattice)).size).toBe(1);
});

/** A square of heat, whose projection on coarse cells of high order rings. */
const PATCH = {
  domain: { rectangle: [0, 0, 1, 1] },
  equation: "dt(u) = 0.1*lap(u)",
  initial: "0.3 < x < 0.7 and 0.3 < y < 0.7",
  boundary: { all: "u = 0" },
  time: 0.5,
  report: { centre: "u(0.5, 0.5)" },
};

/** The solution of PATCH, as a product of two sine series. */
function patchAt(point, t) {
  const along = (x) => {
    let sum = 0;
    for (let w = Math.PI; w < 600; w += Math.PI)
      sum += (2 / w) * (Math.cos(0.3 * w) - Math.cos(0.7 * w)) * Math.sin(w * x) * Math.exp(-0.1 * w * w * t);
    return sum;
  };
  return along(point[0]) * along(point[1]);
}

test("a ladder is filmed roughly first, and only its last run goes into that film", async () => {
  const [reel, seen] = [new Reel(), []];
  const onStill = (still) => {
    seen.push(still);
    reel.onStill(still);
  };
  const ending = await shoot(PATCH, { fluid: true, detail: 0.1, onHeading: reel.onHeading, onStill });
  const { stills, layers, result } = reel.finished(ending);
  expect(JSON.stringify(result)).toBe(JSON.stringify(await solve(PATCH)));
  expect(seen.filter(({ rough }) => !rough)).toEqual([stills.at(-1)]);
  expect(stills.at(-1).report).toEqual(result.report);
  expect(stills).toHaveLength(51);
  for (let i = 0; i < 30; i++) {
    const at = [(0.618 * i + 0.1) % 1, (i + 0.5) / 30];
    const probe = probeAt(at, 0, layers[0]);
    for (const still of stills.slice(1))
      expect(Math.abs(probe(still) - patchAt(at, still.time))).toBeLessThan(5e-3);
  }
});

test("a film of a ladder of single meshes ends at the event that solve finds", async () => {
  const problem = {
    domain: { interval: [0, 1] },
    equation: "caputo(u, 0.7) = lap(u) + 10",
    boundary: { all: "u = 0" },
    until: "u = 0.8",
    time: 1,
    tolerance: 1e-3,
  };
  const { stills, result } = await record(problem, { fluid: true });
  expect(JSON.stringify(result)).toBe(JSON.stringify(await solve(problem)));
  expect(stills.length).toBeGreaterThan(20);
  expect(stills.at(-1).time).toBe(result.event.time);
  expect(stills.at(-1).rough).toBeUndefined();
});

test("the start shows the data themselves, unless the mesh is the user's", async () => {
  const startOf = async (more) => {
    const frames = [];
    const problem = { ...PATCH, time: { end: 0.5, save: 0.5 }, ...more };
    const film = await record(problem, { detail: 0.1, onFrame: (frame) => frames.push(frame) });
    const [still] = film.stills;
    const probe = (at) => probeAt(at, 0, film.layers[0])(still);
    return { values: still.values[0], field: frames[0].fields.u, probe };
  };
  const { values, field, probe } = await startOf({});
  expect([values.low, values.high]).toEqual([0, 1]);
  expect(rangeOf(field.sample(12).values)).toEqual([0, 1]);
  expect([field.at(0.301, 0.5), field.at(0.299, 0.5)]).toEqual([1, 0]);
  for (let x = 0.35; x < 0.66; x += 0.02) expect(probe([x, 0.47])).toBeCloseTo(1, 3);
  const own = await startOf({ mesh: { cells: 8 } });
  expect(Math.min(own.values.high, rangeOf(own.field.sample().values)[1])).toBeGreaterThan(1.05);
});

test("a jump in the boundary values leaves the range of a picture as it is", async () => {
  const { stills, result } = await record({
    domain: { rectangle: [0, 0, 1, 1] },
    equation: "lap(u) = 0",
    boundary: { all: "u = 0", top: "u = 1" },
    report: { centre: "u(0.5, 0.5)" },
  });
  const { low, high } = stills[0].values[0];
  for (const range of [[low, high], rangeOf(result.fields.u.sample(20).values)])
    expect(range).toEqual([expect.closeTo(0, 2), expect.closeTo(1, 2)]);
});

test("a few large cells of high order are cut finely, and still probed exactly", async () => {
  const film = await record({
    domain: { rectangle: [0, 0, 1, 1] },
    equation: "lap(u) = -2*pi^2*sin(pi*x)*sin(pi*y)",
    boundary: { all: "u = 0" },
  });
  expect(film.stills[0].lattice.pieces.length / 3).toBeGreaterThan(12_000);
  expect(read(film, "solution", [0.31, 0.43])).toBeCloseTo(film.result.fields.u.at(0.31, 0.43), 6);
});
