import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { needsNodeFile, readPoly } from "../src/formats/poly.js";
import { generateMesh } from "../src/mesh/generate.js";
import { summariseMesh } from "../src/mesh/summary.js";
import { checkMesh } from "./support/mesh-check.js";
import { errorOf } from "./support/mesh-shapes.js";

const nodes = "3 2 0 0\n1 0 0\n2 4 0\n3 0 3\n";
const segments = "3 1\n1 1 2 7\n2 2 3 0\n3 3 1 7\n";
const triangle = `${nodes}${segments}0\n`;
const expected = {
  lines: [
    { start: [0, 0], end: [4, 0], names: ["boundary7"] },
    { start: [4, 0], end: [0, 3], names: [] },
    { start: [0, 3], end: [0, 0], names: ["boundary7"] },
  ],
  holes: [],
  regions: [],
};

function meshOf(text) {
  return generateMesh([{ kind: "drawing", drawing: readPoly(text, "a.poly") }]);
}

test.each(
  Object.entries({
    plain: triangle,
    "numbered from 0": "3 2 0 0\n0 0 0\n1 4 0\n2 0 3\n3 1\n0 0 1 7\n1 1 2 0\n2 2 0 7\n0\n",
    "comments and blank lines": `# a triangle\n\n${triangle.replaceAll("\n", " # note\n\n")}`,
    "remarks without #": triangle.replace("3 1\n", "3 1 segments with markers\n"),
    "attributes and vertex markers": `3 2 2 1\n1 0 0 .5 .5 1\n2 4 0 .5 .5 1\n3 0 3 .5 .5 9\n${segments}0`,
    "Windows text": `\uFEFF${triangle.replaceAll("\n", "\r\n").replaceAll(" ", "\t")}`,
    commas: triangle.replaceAll(" ", ","),
    "Fortran numbers": triangle.replace("2 4 0", "2 +.4D+01 0."),
    "no count of holes": nodes + segments,
  }),
)("reads %s", (_, text) => {
  expect(needsNodeFile(text)).toBe(false);
  expect(readPoly(text, "a.poly")).toEqual(expected);
});

test("takes the vertices from a .node file", () => {
  const text = `# no vertices\n0 2 0 0\n${segments}0\n`;
  expect(needsNodeFile(text)).toBe(true);
  expect(readPoly(text, "a.poly", nodes)).toEqual(expected);
  expect(errorOf(() => readPoly(text, "a.poly")).hint).toMatch(/a\.node/);
  expect(errorOf(() => readPoly(text, "a.poly", "3 2 0 0\n1 0 x")).position).toEqual({
    file: "a.node",
    line: 2,
  });
});

test("reads holes, and regions with or without an area limit", () => {
  expect(readPoly(`${nodes}${segments}1\n1 9 9\n2\n1 1 1 3.0 0.1\n2 2 0.5 0.05`, "a.poly")).toMatchObject({
    holes: [[9, 9]],
    regions: [
      { at: [1, 1], names: ["region3"] },
      { at: [2, 0.5], names: ["region0.05"] },
    ],
  });
});

test.each([
  ["", 1, /ends before the count of vertices/],
  ["<svg>", 1, /expected a number/],
  ["3 3 0 0\n", 1, /3 dimensions/],
  ["3 2 0 0\n1 0 0\n", 2, /ends before vertex 2 of 3/],
  [triangle.replace("2 4 0", "2 4"), 3, /vertex 2 of 3 \(number, x, y\)/],
  [triangle.replace("2 4 0", "2 4,5 0"), 3, /decimals with a point/],
  [triangle.replace("2 4 0", "2 nan 0"), 3, /found "nan"/],
  [triangle.replace("2 4 0", "1 4 0"), 3, /used twice/],
  [triangle.replace("3 2 0 0", "2 2 0 0"), 4, /count of segments/],
  [triangle.replace("2 2 3 0", "2 2 0 0"), 7, /vertex 0, which does not exist.*from 1 to 3/],
  [`${nodes}0 0\n0\n`, 5, /no segments/],
  [`${triangle}0\n1 1 1 1\n`, 11, /goes on after/],
])("refuses %j", (text, line, message) => {
  const error = errorOf(() => readPoly(text, "a.poly"));
  expect(error).toMatchObject({ name: "InputError", position: { file: "a.poly", line } });
  expect(`${error.message} ${error.hint}`).toMatch(message);
});

test("segments that enclose only a hole are refused", () => {
  expect(() => meshOf(`${nodes}${segments}1\n1 1 1\n`)).toThrow(/nothing but holes/);
});

test.each([
  [
    "wall-corner",
    { area: 1.2 ** 2 - 0.84 ** 2, holes: 0 },
    { region1: 0.4032, region2: 0.2736, region3: 0.0576 },
    { boundary1: 2.4, boundary2: 1.68 },
  ],
  ["heat-sink", { area: 50 * 8 + 5 * 4.5 * 22 - 18, holes: 1 }, {}, { boundary1: 20, boundary4: 18 }],
])("meshes/%s.poly", (name, totals, regions, boundaries) => {
  const mesh = meshOf(readFileSync(new URL(`../meshes/${name}.poly`, import.meta.url), "utf8"));
  expect(checkMesh(mesh)).toBe(0);
  const about = (values) =>
    Object.fromEntries(Object.entries(values).map(([key, z]) => [key, expect.closeTo(z, 9)]));
  expect(summariseMesh(mesh)).toMatchObject({
    ...about(totals),
    regions: about(regions),
    boundaries: about(boundaries),
  });
});
