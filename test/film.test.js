import { expect, test } from "vitest";
import { packFilm, unpackFilm } from "../src/film/pack.js";
import { probeAt } from "../src/film/probe.js";
import { record } from "../src/film/record.js";
import { solve } from "../src/index.js";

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
