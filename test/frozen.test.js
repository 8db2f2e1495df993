import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { Journal } from "../src/cli/journal.js";
import { valueAt } from "../src/film/film.js";
import { unpackFilm } from "../src/film/pack.js";
import { solve } from "../src/index.js";
import { readLink } from "../viewer/link.js";
import { workspace } from "./support/cli.js";
import { membersBehind } from "./support/declarations.js";

const directory = fileURLToPath(new URL("frozen/v1/", import.meta.url));
const read = (name) => readFileSync(directory + name, "utf8");
const solved = (name) => solve(parse(read(name)), { directory });
const near = (value, digits) => expect.closeTo(value, digits);
const { PI, exp, sin } = Math;

/** The sine is an eigenvector of the three-point Laplacian, so each Euler step divides it by a number. */
const rodCentre = (k) =>
  [1, 3, 5, 7].reduce((u, part) => u / (1 + k * (part / 160) * (16 * sin(PI / 16)) ** 2), 1);

const EXPECTED = {
  "rod.yaml": {
    status: "finished",
    report: { centre: near(rodCentre(1), 12) },
    series: { t: [0, 0.025, 0.1] },
    norms: { max: near(rodCentre(1) - exp(-0.1 * PI ** 2), 8) },
  },
  "shapes.yaml": {
    status: "steady",
    report: {
      area: near(11.5 - PI / 4, 3),
      oval: near(0.24 * PI, 3),
      triangle: near(0.5, 10),
      square: near(1, 10),
      strip: near(2, 10),
      value: near(5, 8),
    },
  },
  // u = exp(-π²t) sin(πx)/(πx)
  "ball.json": {
    report: { centre: near(exp(-0.1 * PI ** 2), 5), heat: near((4 / PI) * exp(-0.1 * PI ** 2), 5) },
  },
  // u = tx
  "square.json": { steps: 4, report: { value: near(1.5, 5) } },
  // u = 1 - √(1 - 2t)
  "quench.yaml": { status: "event", event: { time: near(0.5, 2), unknowns: ["u"] } },
};

describe("files of version 1", () => {
  test.each(Object.keys(EXPECTED))("%s is solved", async (name) => {
    expect(await solved(name)).toMatchObject(EXPECTED[name]);
  });

  test("the problems use every key", () => {
    const problems = Object.keys(EXPECTED).map((name) => parse(read(name)));
    const within = (key) => problems.flatMap((problem) => problem[key] ?? []);
    const members = membersBehind("src/index.ts");
    for (const [type, objects] of Object.entries({
      Problem: problems,
      ShapeSpec: within("domain"),
      TimeSpec: within("time"),
      MeshSpec: within("mesh"),
      SpaceSpec: within("space"),
    }))
      expect([...new Set(objects.flatMap(Object.keys))].sort().join(" "), type).toBe(members[type]);
  });

  test("a result still has all that it had", async () => {
    const old = JSON.parse(read("rod.result.json"), (_, value) =>
      typeof value === "number" ? near(value, 8) : value,
    );
    expect(await solved("rod.yaml")).toMatchObject(old);
  });

  test("a journal is read", () => {
    const journal = new Journal(
      `${directory}rod.sweep.journal`,
      "9d9194fe074b8b027ef9e7c0941f6428",
      "1-of-1",
    );
    const centres = [...journal.read().values()].map(({ result }) => result.report.centre);
    expect(centres).toEqual([near(rodCentre(1), 12), near(rodCentre(2), 12)]);
  });

  test("a link opens", async () => {
    const { files, ...rest } = await readLink(read("shapes.link").trim());
    expect(rest).toEqual({
      name: "shapes.yaml",
      text: read("shapes.yaml"),
      look: {
        layer: "u",
        mode: "map",
        colours: "viridis",
        range: [0, 9],
        isolines: true,
        edges: false,
        axes: true,
      },
      time: 0,
      probes: [[2, 1.5]],
    });
    expect(new TextDecoder().decode(files.get("tab.csv"))).toBe(read("tab.csv"));
  });

  test("a film opens", () => {
    const { time, lattice, values } = unpackFilm(readFileSync(`${directory}rod.film`)).stills.at(-1);
    expect(time).toBe(0.1);
    expect(valueAt(values[0], lattice.points.indexOf(0.5))).toBeCloseTo(rodCentre(1), 6);
  });
});

describe("a later version is refused as such", () => {
  test("in a problem, even one with keys that are unknown", async () => {
    const later = { solid: true, ...parse(read("rod.yaml")), version: 2 };
    await expect(solve(later)).rejects.toMatchObject({
      message: expect.stringContaining("the only format that this version of Caloric reads"),
      place: { path: ["version"] },
    });
  });

  test("in a journal", () => {
    const { path } = workspace();
    writeFileSync(path("key.part.jsonl"), '{"format":2}\n');
    expect(() => new Journal(path("."), "key", "part").read()).toThrow("later version");
  });

  test("in a link", async () => {
    await expect(readLink(read("shapes.link").replace("#v1.", "#v2."))).rejects.toThrow("later version");
  });

  test("in a film", () => {
    const bytes = readFileSync(`${directory}rod.film`);
    bytes.write('"format":2', bytes.indexOf('"format":1'));
    expect(() => unpackFilm(bytes)).toThrow("later version");
  });
});
