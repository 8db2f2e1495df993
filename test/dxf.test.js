import { expect, test } from "vitest";
import { InputError } from "../src/errors.js";
import { boxAround } from "../src/geometry/box.js";
import { generateMesh } from "../src/mesh/generate.js";
import { summariseMesh } from "../src/mesh/summary.js";
import { readShapeFile } from "../src/problem/files.js";
import { readDomain } from "../src/problem/model.js";
import {
  arc,
  block,
  box,
  circle,
  dxf,
  fitted,
  groups,
  insert,
  line,
  lines,
  pointsOf,
  polyline,
  spline,
} from "./support/dxf.js";

const { PI, SQRT1_2 } = Math;
const MIRROR = [210, 0, 220, 0, 230, -1];

async function read(content, name = "a.dxf") {
  const warnings = [];
  const files = new Map([[name, Buffer.from(content)]]);
  const mesh = generateMesh([await readShapeFile(name, files, { warn: (text) => warnings.push(text) })]);
  const points = Array.from({ length: mesh.points.length / 2 }, (_, i) =>
    mesh.points.subarray(2 * i, 2 * i + 2),
  );
  return { ...summariseMesh(mesh), box: boxAround(points), warnings };
}
const near = (values) => values.map((value) => expect.closeTo(value, 9));

async function refusal(content, name) {
  const error = await read(content, name).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error;
}

const vertex = (x, y, ...more) => [0, "VERTEX", 10, x, 20, y, ...more];
const heavy = (flags, ...vertices) => [0, "POLYLINE", 10, 0, 20, 0, 70, flags, vertices, 0, "SEQEND"];
const ellipse = (...more) => [0, "ELLIPSE", 10, 0, 20, 0, 11, 0, 21, 2, 40, 0.5, ...more];
const w = SQRT1_2;

// biome-ignore format: a table
test.each([
  ["a bulge on the closing side", polyline("0,0 2,0 2,2 0,2,1"), 4 + PI / 2, 0],
  ["a negative bulge", polyline("0,0 2,0 2,2 0,2,-1"), 4 - PI / 2, 0],
  ["a bulge over 1", polyline(`1,0,${Math.tan((3 * PI) / 8)} 0,-1 0,0`), 0.75 * PI, 0],
  ["a tiny bulge", polyline("0,0,1e-8 1,0 1,1 0,1"), 1 + 1e-8 / 3, 0],
  ["two bulges and a repeated vertex", polyline("0,0,1 2,0 2,0,1"), PI, 0],
  ["an old polyline", heavy(1, vertex(0, 0), vertex(2, 0), vertex(2, 2), vertex(0, 2, 42, 1)), 4 + PI / 2, 0],
  ["a spline-fit frame", heavy(5, vertex(9, 9, 70, 16), pointsOf("0,0 2,0 0,2").map((p) => vertex(...p, 70, 8))), 2, 0],
  ["an ellipse", ellipse(41, 0, 42, "6.283185"), 2 * PI, 0],
  ["half an ellipse", [ellipse(41, 0, 42, PI), lines("0,2 1,0 0,-2")], PI + 2, 0],
  ["the other half", [ellipse(41, 0, 42, PI, MIRROR), lines("0,2 -1,0 0,-2")], PI + 2, 0],
  ["an arc through 0°", [arc(0, 0, 1, 270, 90), line(0, 1, 0, -1)], PI / 2, 0],
  ["a rational spline", [spline(2, [0, 0, 0, 1, 1, 2, 2, 2], `1,0 1,1,${w} 0,1 -1,1,${w} -1,0`), line(1, 0, -1, 0)], PI / 2, 0],
  ["a periodic spline", spline(2, [0, 1, 2, 3, 4, 5, 6, 7, 8], "0,0 2,0 2,2 0,2 0,0 2,0"), 2 + 4 / 3, 0],
  ["a spline with corners", spline(2, [0, 0, 0, 1, 1, 2, 2, 2], "0,0 1,2 2,0 1,0 0,0"), 4 / 3, 0],
  // x = 3t² - 2t³, y = 3t²(1 - t)
  ["a repeated control point", [spline(3, [0, 0, 0, 0, 1, 1, 1, 1], "0,0 0,0 1,1 1,0"), line(0, 0, 1, 0)], 0.3, 0],
  // y = 3t/2 - t³/2 on each half
  ["fit points", [fitted("0,0 1,1 2,0"), line(0, 0, 2, 0)], 1.25, 0],
  ["fit points with tangents", [fitted("0,0 1,0", 12, 0, 22, 5, 13, 0, 23, -1), line(0, 0, 1, 0)], 0.2, 0],
  // Bézier quarters with handles of 1/2
  ["closed fit points", fitted("1,0 0,1 -1,0 0,-1", 70, 1), 3.05, 0],
  ["islands in holes", [circle(0, 0, 1), circle(0, 0, 3), circle(0, 0, 2)], 6 * PI, 1],
  ["pieces in any order", [line(0, 2, 0, 0), arc(2, 1, 1, -90, 90), line(2, 0, 0, 0), line(0, 2, 2, 2)], 4 + PI / 2, 0],
  ["duplicates", [lines("0,0 4,0 4,4 0,4 0,0 3,0"), line(4, 4, 4, 0), circle(2, 2, 1), circle(-2, 2, 1, MIRROR)], 16 - PI, 1],
  ["a polyline traced by lines", [box(0, 0, 2, 2), lines("0,0 2,0 2,2 0,2 0,0"), line(0, 0, 1, 0)], 4, 0],
  ["lines that overlap", [lines("1,0 3,0 3,1 0,1 0,0 2,0")], 3, 0],
  ["polylines side by side", [box(0, 0, 1, 1), box(1, 0, 3, 2)], 5, 0],
  ["loops that share a corner", lines("0,0 1,0 1,2 2,2 2,1 1,1 0,1 0,0"), 2, 0],
  ["a hole that touches the rim", lines("0,0 4,0 4,4 0,4 0,0 2,1 1,2 0,0"), 14.5, 1],
  ["a far origin", [box(5e6, 5e6, 5e6 + 4, 5e6 + 4), box(5e6 + 1, 5e6 + 1, 5e6 + 2, 5e6 + 2)], 15, 1],
])("DXF: %s", async (_, entities, area, holes) => {
  expect(await read(dxf(entities))).toMatchObject({ area: expect.closeTo(area, 8), holes, warnings: [] });
});

test("an extrusion of -z mirrors arcs and polylines, but not lines", async () => {
  const found = await read(dxf([polyline("1,0 3,0,1 3,2 1,2", 0, MIRROR), line(-1, 0, -1, 2, MIRROR)]));
  expect(found.area).toBeCloseTo(4 + PI / 2, 9);
  expect(found.box[2]).toBe(-1);
});

test("blocks are nested, turned, scaled and repeated about their base points", async () => {
  const BLOCKS = [
    block("Tile", 1, 1, box(1, 1, 3, 2), circle(2, 1.5, 0.25, 8, "bore")),
    block("row", 0, 0, insert("TILE", 0, 0, 41, -2, 42, 3, 70, 2, 44, 5)),
    block("unused", 0, 0, circle(0, 0, 99)),
  ];
  const found = await read(dxf(insert("row", 10, 20, 50, 90, 8, "part"), { BLOCKS }));
  expect(found).toMatchObject({ box: near([7, 16, 10, 25]), holes: 2 });
  expect(found.regions).toEqual({ part: expect.closeTo(12 * (2 - PI / 16), 9) });
  expect(found.boundaries).toEqual({ part: expect.closeTo(28, 9), bore: expect.closeTo(7.932719795, 7) });
  expect((await read(dxf(insert("tile", 1, 0, MIRROR), { BLOCKS }))).box).toEqual(near([-3, 0, -1, 1]));
});

test("layers name boundaries, and the regions within solid loops", async () => {
  const found = await read(
    dxf([
      box(0, 0, 4, 4, 8, "steel"),
      box(1, 1, 3, 3),
      circle(2, 2, 0.5, 8, "K\\U+00FChler"),
      box(4, 0, 5, 4, 8, "foam"),
    ]),
  );
  expect(found.regions).toEqual({
    steel: expect.closeTo(12, 9),
    foam: expect.closeTo(4, 9),
    Kühler: expect.closeTo(PI / 4, 9),
  });
  expect(Object.keys(found.boundaries).sort()).toEqual(["Kühler", "foam", "steel"]);
});

test("a code page is followed", async () => {
  const HEADER = [9, "$ACADVER", 1, "AC1015", 9, "$DWGCODEPAGE", 3, "ANSI_1251"];
  const bytes = Buffer.from(dxf(box(0, 0, 1, 1, 8, "\xcb\xe8\xf1\xf2"), { HEADER }), "latin1");
  expect(Object.keys((await read(bytes)).regions)).toEqual(["Лист"]);
});

test("annotation, paper space and hidden layers are ignored", async () => {
  const layer = (name, ...more) => [0, "LAYER", 2, name, ...more];
  const TABLES = [layer("Ice", 70, 1), layer("dark", 62, -7), layer("axes", 6, "CENTER2")];
  const hidden = [
    [8, "ICE"],
    [8, "dark"],
    [8, "axes"],
    [8, "Defpoints"],
    [67, 1],
    [60, 1],
    [6, "DASHDOT"],
  ];
  const notes = ["TEXT", "MTEXT", "DIMENSION", "LEADER", "HATCH", "POINT"].map((type) => [
    0,
    type,
    10,
    1,
    20,
    1,
  ]);
  const entities = [box(0, 0, 4, 4), notes, hidden.map((more) => circle(2, 2, 1, more))];
  expect(await read(dxf(entities, { TABLES }))).toMatchObject({ area: 16, warnings: [] });
});

// biome-ignore format: a table
test.each([
  [lines("0,0 4,0 4,4 0,4 0,0.0002"), 16, /Closed 1 gap of up to 0.0002/],
  [[box(0, 0, 4, 4), line(5, 0, 6, 1)], 16, /left out: from \(5, 0\) to \(6, 1\)/],
  [[box(0, 0, 4, 4), line(5, 0, 5, 4), line(5.1, 0, 5.1, 4)], 16, /2 lines/],
  [[lines("0,0 4,0 4,4 0,4 0,0"), line(1, 0, 1, 4)], 16, /left out: from \(1, .\) to \(1, .\)/],
  [[lines("0,0 4,0 4,4 0,4 0,0 4,4"), line(4, 0, 0, 4)], 16, /2 lines/],
  [lines("-1,0 4,0 4,4 0,4 0,0"), 16, /\(-1, 0\)/],
  [lines("0,0 4,0 4,4 0,4 0,0 1,1 2,1 2,2 1,2 1,1"), 15, /left out: from \(0, 0\) to \(1, 1\)/],
  [[box(0, 0, 4, 4), 0, "MLINE"], 16, /left out: MLINE/],
  [[box(0, 0, 4, 4), box(1, 1, 2, 2, 38, 5)], 15, /different heights/],
])("what is mended or left out is told (%#)", async (entities, area, warning) => {
  expect(await read(dxf(entities))).toMatchObject({ area: expect.closeTo(area, 2), warnings: [expect.stringMatching(warning)] });
});

const hole = circle(2, 2, 0.3);
// biome-ignore format: a table
test.each([
  [[hole, lines("0,0 4,0 4,4 0,4 0,0.1")], /gap of 0.1 between \(0, 0\) and \(0, 0.1\)/],
  [[box(-1, -1, 5, 5), lines("0,0 4,0 4,3.9"), lines("4,4 0,4 0,0.1")], /gap of 0.1/],
  [[box(-1, -1, 5, 5), line(0, 0, 4, 0), line(4, 0.1, 2, 3), line(1.9, 3, 0, 0.1)], /not closed/],
  [[circle(4, 1, 0.3), lines("0,0 5,0 5,5")], /round others is not closed: it runs from \(0, 0\) to \(5, 5\)/],
  [[box(0, 0, 4, 4), lines("4,0 4.5,2 4,4")], /ends on other outlines/],
  [line(0, 0, 2, 1), /no closed outline: a line runs from \(0, 0\) to \(2, 1\)/],
  [lines("0,0 4,0 4,4 0,4 0,0 1,1 3,1 3,3 1,3 1,1").concat(line(3, 3, 4, 4)), /lines meet at/],
  [[box(0, 0, 4, 4), circle(4, 2, 1)], /two outlines cross/],
  [polyline("0,0 2,2 2,0 0,2"), /crosses itself at \(1, 1\)/],
  [lines("0,0 2,2 2,0 0,2 0,0"), /crosses itself at \(1, 1\)/],
  [circle(0, 0, 1, 210, 0, 220, 1, 230, 1), /CIRCLE .* leaves the x-y plane/],
  [[hole, 0, "3DSOLID"], /3DSOLID/],
  [heavy(64, vertex(0, 0)), /3D mesh/],
  [insert("none", 0, 0), /"none" is inserted, but not defined/],
  [insert("self", 0, 0), /contains itself/],
  [insert("dot", 0, 0, 70, 30000, 71, 30000), /more than 1,000,000 parts/],
  [spline(2, [0, 0, 1, 1], "0,0 1,1 2,0"), /needs 6 knots, but has 4/],
  [[0, "CIRCLE", 10, 0, 20, 0], /lacks its group 40/],
  [[0, "LWPOLYLINE", 90, 4, 10, 0, 20, 0], /announces 4 points, but has 1/],
  [[0, "TEXT"], /no outline/],
])("a drawing is refused with its cause (%#)", async (entities, cause) => {
  const BLOCKS = [block("self", 0, 0, insert("self", 1, 1)), block("dot", 0, 0, hole)];
  expect((await refusal(dxf(entities, { BLOCKS }))).message).toMatch(cause);
});

test("a bad number is refused at its line", async () => {
  expect(await refusal(dxf(circle(0, 0, "1,5")))).toMatchObject({
    hint: "Write decimals with a point.",
    position: { file: "a.dxf", line: 12 },
  });
});

test("foreign files are refused by name", async () => {
  expect((await refusal("AC1032\0\0\0\0\0")).message).toMatch(/DWG/);
  expect((await refusal("AC1015\0\0\0\0\0", "a.dwg")).message).toMatch(/DWG/);
  for (const text of ["<svg/>", "", "1\n2\n3\n"])
    expect((await refusal(text)).message).toMatch(/not a DXF file/);
});

function binary(list, codeSize) {
  const integer = (value, size) => Buffer.from(Int32Array.of(value).buffer, 0, size);
  const parts = list.map((item, i) => {
    if (i % 2 === 0) return integer(item, codeSize);
    if (typeof item === "string") return Buffer.from(`${item}\0`);
    return list[i - 1] < 60
      ? Buffer.from(Float64Array.of(item).buffer)
      : integer(item, list[i - 1] < 90 ? 2 : 4);
  });
  return Buffer.concat([Buffer.from("AutoCAD Binary DXF\r\n\x1a\0"), ...parts]);
}

test("text and both binary forms are read whole, and refused wherever they are cut", async () => {
  const entities = [polyline("0,0 2,0 2,2 0,2,1"), circle(1, 1, 0.5)];
  for (const bytes of [
    Buffer.from(dxf(entities)),
    binary(groups(entities), 1),
    binary(groups(entities), 2),
  ]) {
    expect((await read(bytes)).area).toBeCloseTo(4 + PI / 4, 9);
    for (let end = 0; end < bytes.indexOf("ENDSEC") + 6; end++) await refusal(bytes.subarray(0, end));
    expect((await refusal(bytes.subarray(0, 80))).message).toMatch(/ends inside its ENTITIES section/);
  }
});

test("units are told unless they are metres or a scale is given", async () => {
  const warnings = async (units, scale) => {
    const text = dxf(box(0, 0, 1, 1), { HEADER: [9, "$INSUNITS", 70, units] });
    return (await readDomain({ domain: { file: "a.dxf", scale } }, new Map([["a.dxf", Buffer.from(text)]])))
      .warnings;
  };
  expect(await warnings(1)).toEqual([expect.stringMatching(/inches.*scale: 0.0254/)]);
  expect(await warnings(1, 1)).toEqual([]);
  expect(await warnings(6)).toEqual([]);
});
