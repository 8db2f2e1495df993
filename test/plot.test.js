import { decode } from "fast-png";
import { describe, expect, test } from "vitest";
import { Canvas } from "../src/plot/canvas.js";
import { DISTINCT, WHITE } from "../src/plot/colours.js";
import { drawField } from "../src/plot/field.js";
import { GLYPHS } from "../src/plot/glyphs.js";
import { drawText, shorten, textWidth } from "../src/plot/lettering.js";
import { drawMesh } from "../src/plot/mesh.js";
import { findOutline } from "../src/plot/outline.js";
import { levelColour } from "../src/plot/shading.js";
import { formatNumber, roundTicks } from "../src/plot/ticks.js";

/** A field on n × n squares of the unit square, each cut in two; `place` maps that square to the plane. */
function grid(n, { value = (s) => s, place = (s, t) => [s, t], zone = () => 0, keep = () => true } = {}) {
  const [points, values, cells, zones] = [[], [], [], []];
  for (let j = 0; j <= n; j++) {
    for (let i = 0; i <= n; i++) {
      points.push(...place(i / n, j / n));
      values.push(value(i / n, j / n));
      const [p, s, t] = [j * (n + 1) + i, (i + 0.5) / n, (j + 0.5) / n];
      if (i === n || j === n || !keep(s, t)) continue;
      cells.push(p, p + 1, p + n + 2, p, p + n + 2, p + n + 1);
      zones.push(zone(s, t), zone(s, t));
    }
  }
  return {
    dimension: 2,
    points: Float64Array.from(points),
    values: Float64Array.from(values),
    cells: Int32Array.from(cells),
    zones: Int32Array.from(zones),
  };
}

/** The same field with no point shared, and the copies a few rounding errors apart. */
function separate(field) {
  const points = [...field.cells].flatMap((p) => [field.points[2 * p], field.points[2 * p + 1]]);
  return {
    ...field,
    points: Float64Array.from(points, (x, i) => x * (1 + (i % 5) * Number.EPSILON)),
    values: Float64Array.from(field.cells, (p) => field.values[p]),
    cells: field.cells.map((_, i) => i),
  };
}

const channels = (colour) => [colour >> 16, (colour >> 8) & 255, colour & 255];
const difference = (a, b) => Math.max(...channels(a).map((channel, k) => Math.abs(channel - channels(b)[k])));
const isColoured = (colour) => Math.max(...channels(colour)) - Math.min(...channels(colour)) > 25;

/** A decoded picture. `data` is the leftmost block of colour, and `at` reads it in unit coordinates. */
function open(png) {
  const { width, height, data: bytes } = decode(png);
  const pixel = (x, y) => {
    const i = 3 * (Math.floor(y) * width + Math.floor(x));
    return (bytes[i] << 16) | (bytes[i + 1] << 8) | bytes[i + 2];
  };
  const rows = Array.from({ length: height }, (_, y) => y);
  const coloured = (x) => rows.filter((y) => isColoured(pixel(x, y)));
  const data = { left: 0, top: height, right: 0, bottom: 0 };
  while (data.left < width && coloured(data.left).length === 0) data.left++;
  for (data.right = data.left; data.right < width; data.right++) {
    const found = coloured(data.right);
    if (found.length === 0 && coloured(data.right + 4).length === 0) break;
    data.top = Math.min(data.top, ...found);
    data.bottom = Math.max(data.bottom, ...found.map((y) => y + 1));
  }
  const keyColours = new Set();
  for (let x = data.right + 20; x < width; x++) for (const y of rows) keyColours.add(pixel(x, y));
  return {
    width,
    keyColours,
    corner: pixel(0, 0),
    aspect: (data.right - data.left) / (data.bottom - data.top),
    at: (s, t) => pixel(data.left + s * (data.right - data.left), data.bottom - t * (data.bottom - data.top)),
  };
}

function expectLevels(picture, level) {
  for (const [s, t] of [
    [0.07, 0.21],
    [0.33, 0.83],
    [0.64, 0.13],
    [0.93, 0.79],
  ]) {
    expect(difference(picture.at(s, t), levelColour(level(s, t))), `at ${s}, ${t}`).toBeLessThan(8);
  }
}

describe("drawField", () => {
  test("colours follow the field, upright and in true proportion, and leave holes white", () => {
    const value = (s, t) => (s + 3 * t) / 4;
    const keep = (s, t) => Math.max(Math.abs(s - 0.5), Math.abs(t - 0.5)) > 0.1;
    const picture = open(
      drawField(grid(10, { value, keep, place: (s, t) => [3 * s, 2 * t] }), { title: "Plate", label: "u" }),
    );
    expect([picture.width, picture.corner, picture.at(0.5, 0.5)]).toEqual([1200, WHITE, WHITE]);
    expect(picture.aspect).toBeCloseTo(1.5, 1);
    expectLevels(picture, value);
    for (const level of [0.01, 0.5, 0.99]) expect(picture.keyColours.has(levelColour(level))).toBe(true);
  });

  test.each([
    ["a narrow range", { value: (s) => 273.15 + 0.01 * s }],
    ["tiny values", { value: (s) => 1e-12 * s }],
    ["huge values", { value: (s) => 1e9 * (s - 0.5) }],
    ["a flat domain", { place: (s, t) => [s, 1e-6 * t] }],
    ["a tall domain", { place: (s, t) => [1e-4 * s, t] }],
    ["far-off coordinates", { place: (s, t) => [1e9 + s, -4e6 + t / 2] }],
    ["clockwise cells", { place: (s, t) => [s, -t / 2] }],
  ])("copes with %s", (_, options) => expectLevels(open(drawField(grid(7, options))), (s) => s));

  test("copes with half a million triangles", { timeout: 30000 }, () => {
    expectLevels(open(drawField(grid(500))), (s) => s);
  });

  test.each([0, 20])("a field that is %d up to rounding has one colour", (constant) => {
    expectLevels(open(drawField(grid(7, { value: (s, t) => constant * (1 + 1e-14 * s * t) }))), () => 0.5);
  });

  test("values that are not finite are grey and leave the scale alone", () => {
    const picture = open(drawField(grid(10, { value: (s, t) => (s === 0.5 && t === 0.5 ? Infinity : s) })));
    expectLevels(picture, (s) => s);
    expect(picture.at(0.52, 0.51)).toBe(levelColour(NaN));
  });

  test("a discontinuous field has a sharp jump and no seams", () => {
    const field = separate(grid(4));
    field.values = field.values.map((_, p) => Number(Math.floor(p / 6) % 4 >= 2));
    const picture = open(drawField(field));
    for (let s = 0.01; s < 0.99; s += 0.001) {
      if (Math.abs(s - 0.5) > 0.003) expect(picture.at(s, 0.4)).toBe(levelColour(Number(s > 0.5)));
    }
  });

  test("an interval gives the graph of the field", () => {
    const points = Float64Array.from({ length: 101 }, (_, i) => i / 100);
    const cells = Int32Array.from({ length: 200 }, (_, i) => (i + 1) >> 1);
    const values = points.map((x) => 5 + x * x);
    const picture = open(drawField({ dimension: 1, points, cells, zones: new Int32Array(100), values }));
    for (const s of [0.25, 0.55, 0.75]) {
      expect(difference(picture.at(s, s * s), DISTINCT[0])).toBeLessThan(130);
      expect(isColoured(picture.at(s, s))).toBe(false);
    }
  });
});

describe("findOutline", () => {
  test.each([0, 1e6])("finds boundary and interface at offset %d, with points shared or not", (offset) => {
    const field = grid(30, { place: (s, t) => [offset + s, t / 1000], zone: (s) => Number(s > 0.5) });
    for (const { boundary, interfaces } of [field, separate(field)].map(findOutline)) {
      expect([boundary.length / 2, interfaces.length / 2]).toEqual([120, 30]);
    }
  });
});

describe("drawMesh", () => {
  test("arcs are curved, and zones and boundaries have the colours of the legend", () => {
    const curve = { at: (angle) => [Math.cos(angle), Math.sin(angle)] };
    const angle = (k) => ((2 * k + 1) * Math.PI) / 4;
    const quarters = [0, 1, 2, 3];
    const disc = {
      dimension: 2,
      points: Float64Array.from([...quarters.flatMap((k) => curve.at(angle(k))), 0, 0]),
      cells: Int32Array.from(quarters.flatMap((k) => [4, k, (k + 1) % 4])),
      zones: Int32Array.of(0, 1, 1, 1),
      zoneNames: [["wedge"], ["rest"]],
      facets: [
        ...quarters.map((cell) => ({
          cell,
          side: 0,
          neighbour: -1,
          names: [cell === 0 ? "cap" : "rim"],
          arc: { curve, from: angle(cell), to: angle(cell + 1) },
        })),
        { cell: 0, side: 1, neighbour: 1, names: [] },
        { cell: 0, side: 2, neighbour: 3, names: [] },
      ],
    };
    const { at, aspect, keyColours } = open(drawMesh(disc, { title: "Disc" }));
    expect(aspect).toBeCloseTo(1, 2);
    expect([at(0.5, 0.997), at(0.5, 0.003), at(0.02, 0.02)]).toEqual([DISTINCT[0], DISTINCT[1], WHITE]);
    const [wedge, rest] = [at(0.5, 0.7), at(0.5, 0.3)];
    expect(new Set([wedge, rest, WHITE]).size).toBe(3);
    for (let t = 0.8; t < 0.98; t += 0.001) expect([at(0.5, t), at(0.5, 1 - t)]).toEqual([wedge, rest]);
    expect(difference(at(0.35, 0.35), rest)).toBeGreaterThan(20);
    for (const colour of [wedge, rest, DISTINCT[0], DISTINCT[1]]) expect(keyColours.has(colour)).toBe(true);
  });

  test("the ends of an interval are marked", () => {
    const { at } = open(
      drawMesh({
        dimension: 1,
        points: Float64Array.of(0, 1, 3),
        cells: Int32Array.of(0, 1, 1, 2),
        zones: new Int32Array(2),
        zoneNames: [["rod"]],
        facets: [
          { cell: 0, side: 1, neighbour: -1, names: ["left"] },
          { cell: 1, side: 0, neighbour: -1, names: ["right"] },
        ],
      }),
    );
    expect([at(0.007, 0.5), at(0.993, 0.5)]).toEqual(DISTINCT.slice(0, 2));
  });
});

describe("ticks", () => {
  test.each([
    [0, 1, "0.0 0.2 0.4 0.6 0.8 1.0"],
    [-7, 12, "−5 0 5 10"],
    [273.15, 273.16, "273.150 273.152 273.154 273.156 273.158 273.160"],
    [0, 2e-12, "0 0.5×10⁻¹² 1.0×10⁻¹² 1.5×10⁻¹² 2.0×10⁻¹²"],
    [-1e9, 2e9, "−1×10⁹ 0 1×10⁹ 2×10⁹"],
    [4200000, 4200030, "4200000 4200010 4200020 4200030"],
    [20, 20, "20"],
  ])("from %d to %d", (low, high, labels) => {
    expect(
      roundTicks([low, high], 5)
        .map(({ label }) => label)
        .join(" "),
    ).toBe(labels);
  });

  test("lie within the range and have distinct labels at any magnitude", () => {
    for (let exponent = -280; exponent <= 300; exponent += 7) {
      for (const relative of [3.7, 1e-3, 1e-10]) {
        const low = 1.234 * 10 ** exponent;
        const ticks = roundTicks([low, low * (1 + relative)], 6);
        expect(new Set(ticks.map(({ label }) => label)).size).toBe(ticks.length);
        expect(ticks.length).toBeGreaterThanOrEqual(2);
        for (const { value } of ticks)
          expect(Math.abs((value / low - 1) / relative - 0.5)).toBeLessThan(0.501);
      }
    }
  });

  test("single numbers are rounded", () => {
    expect([0, -22.2349, 123456, 9.99999e-8].map((x) => formatNumber(x, 4))).toEqual([
      "0",
      "−22.23",
      "123500",
      "1×10⁻⁷",
    ]);
  });
});

describe("lettering", () => {
  const render = (text) => {
    const canvas = new Canvas(60, 30);
    drawText(canvas, text, 4, 14);
    return canvas.pixels.join();
  };

  test("printable ASCII and the other glyphs all look different", () => {
    const ascii = Array.from({ length: 95 }, (_, k) => String.fromCharCode(32 + k));
    const characters = new Set([...ascii, ...Object.keys(GLYPHS), "温"]);
    expect(new Set([...characters].map(render)).size).toBe(characters.size);
  });

  test("accents are folded, and an unknown character is one box", () => {
    expect(render("Éñøß")).toBe(render("Enoss"));
    expect(render("🔥")).toBe(render("温"));
  });

  test("long text is cut to fit", () => {
    const cut = shorten("a very long name for a boundary", 100);
    expect(cut).toMatch(/^a very.*…$/);
    expect(textWidth(cut)).toBeLessThanOrEqual(100);
  });
});
