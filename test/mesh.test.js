import { describe, expect, test } from "vitest";
import { generateMesh } from "../src/mesh/generate.js";
import { Locator } from "../src/mesh/locate.js";
import { refineMesh } from "../src/mesh/refine.js";
import { facetMidpoint, facetsNamed } from "../src/mesh/select.js";
import { summariseMesh } from "../src/mesh/summary.js";
import { checkMesh, sidesOf, vertex } from "./support/mesh-check.js";
import {
  circle,
  cut,
  drawing,
  ellipse,
  errorOf,
  interval,
  paintedAt,
  polygon,
  randomNumbers,
  randomShapes,
  rectangle,
  regular,
} from "./support/mesh-shapes.js";

const { PI, hypot, sqrt } = Math;
const square = rectangle(0, 0, 1, 1);
const squareSides = [
  [0, 0, 1, 0, "floor"],
  [1, 0, 1, 1],
  [1, 1, 0, 1],
  [0, 1, 0, 0],
];
const named = (name) => ({ name });
/** The area that two unit circles share when their centres are 1 apart. */
const lens = (2 * PI) / 3 - sqrt(3) / 2;

function expectMeasures(actual, expected) {
  for (const [name, value] of Object.entries(expected)) expect(actual[name] / value, name).toBeCloseTo(1, 9);
}

const domains = {
  square: { shapes: [square], area: 1, boundaries: { left: 1, right: 1, bottom: 1, top: 1 } },
  "rectangle from its other corners": { shapes: [rectangle(2, 0, 0, 1)], area: 2, boundaries: { top: 2 } },
  disc: {
    shapes: [circle(3, 4, 2, named("rim"))],
    area: 4 * PI,
    regions: { rim: 4 * PI },
    boundaries: { rim: 4 * PI },
  },
  // The perimeter is 8 E(m = 3/4).
  ellipse: { shapes: [ellipse(0, 0, 2, 1, named("e"))], area: 2 * PI, boundaries: { e: 9.688448220547675 } },
  "plate with a hole": {
    shapes: [rectangle(0, 0, 2, 1, named("plate")), circle(1, 0.5, 0.2, { name: "pipe", cut: true })],
    area: 2 - 0.04 * PI,
    holes: 1,
    boundaries: { pipe: 0.4 * PI, plate: 6, "plate.left": 1 },
  },
  pinhole: { shapes: [square, circle(0.5, 0.5, 1e-6, cut)], area: 1 - 1e-12 * PI, holes: 1 },
  "needle-shaped hole": {
    shapes: [square, ellipse(0.5, 0.5, 0.4, 1e-3, cut)],
    area: 1 - 4e-4 * PI,
    holes: 1,
  },
  "overlapping discs": {
    shapes: [circle(0, 0, 1, named("a")), circle(1, 0, 1, named("b"))],
    area: 2 * PI - lens,
    regions: { a: PI - lens, b: PI },
    boundaries: { a: (4 * PI) / 3 },
  },
  "the same disc twice": {
    shapes: [circle(0, 0, 1, named("a")), ellipse(0, 0, 1, 1, named("b"))],
    area: PI,
    regions: { b: PI },
  },
  "stadium, fused": {
    shapes: [rectangle(0, 0, 2, 1), circle(0, 0.5, 0.5), circle(2, 0.5, 0.5)],
    area: 2 + PI / 4,
  },
  "half disc by a huge cut": {
    shapes: [circle(0, 0, 1), rectangle(-1e6, -1e6, 0, 1e6, cut)],
    area: PI / 2,
    boundaries: { right: 2 },
  },
  "layers with common sides": {
    shapes: [
      rectangle(0, 0, 3, 1, named("a")),
      rectangle(0.1 + 0.2, 0, 2, 1, named("b")),
      rectangle(0, 0, 0.3, 1, named("c")),
    ],
    area: 3,
    regions: { a: 1, b: 1.7, c: 0.3 },
    boundaries: { left: 1, "b.left": 1, "b.top": 1.7, top: 3 },
  },
  "thin coat": {
    shapes: [square, rectangle(0, 0, 1, 1e-3, named("coat"))],
    area: 1,
    regions: { coat: 1e-3 },
  },
  "thin ring": { shapes: [circle(0, 0, 1), circle(0, 0, 0.998, cut)], area: PI * (1 - 0.998 ** 2), holes: 1 },
  "two pieces with a narrow gap": { shapes: [square, rectangle(1 + 1e-7, 0, 2, 1)], area: 2 - 1e-7 },
  "island in a hole": {
    shapes: [circle(0, 0, 3), circle(0, 0, 2, cut), circle(0, 0, 1)],
    area: 6 * PI,
    holes: 1,
  },
  "a cut that removes nothing": { shapes: [square, circle(5, 5, 1, cut)], area: 1 },
  "hole that nearly touches": {
    shapes: [square, circle(0.5, 0.30001, 0.3, cut)],
    area: 1 - 0.09 * PI,
    holes: 1,
  },
  "clockwise polygon with a keyhole": {
    shapes: [polygon([0, 0, 0, 3, 3, 3, 3, 0, 0, 0, 1, 1, 2, 1, 2, 2, 1, 2, 1, 1])],
    area: 8,
    holes: 1,
  },
  "polygon of 2000 sides": { shapes: [regular(2000)], area: 1000 * Math.sin(PI / 1000) },
  "wedge of 30°": { shapes: [polygon([0, 0, sqrt(3), 0, sqrt(3), 1])], area: sqrt(3) / 2 },
  "wedge of 0.6°": { shapes: [polygon([0, 0, 1, 0, 1, 0.01])], area: 0.005, skinny: 1 },
  "wedge inside": {
    shapes: [square, polygon([0.1, 0.5, 0.9, 0.5, 0.9, 0.6], named("w"))],
    area: 1,
    regions: { w: 0.04 },
    skinny: 12,
  },
  "tangent hole": { shapes: [square, circle(0.5, 0.3, 0.3, cut)], area: 1 - 0.09 * PI, holes: 1, skinny: 2 },
  "inscribed disc": {
    shapes: [square, circle(0.5, 0.5, 0.5, named("d"))],
    area: 1,
    regions: { d: PI / 4 },
    skinny: 200,
  },
  crescent: { shapes: [circle(0, 0, 1), circle(0.06, 0.08, 0.9, cut)], area: 0.19 * PI, holes: 1, skinny: 2 },
  "drawing with an arc run backwards": {
    shapes: [
      drawing([[-1, 0, 1, 0]], {
        arcs: [{ curve: { at: (s) => [Math.cos(s), Math.sin(s)] }, from: PI, to: 0, names: ["dome"] }],
      }),
    ],
    area: PI / 2,
    boundaries: { dome: PI },
  },
  "drawing with crossing and loose lines": {
    shapes: [drawing([...squareSides, [0.2, 0.5, 0.8, 0.5, "wire"], [0.5, -1, 0.5, 0.9, "wire"]])],
    area: 1,
    boundaries: { wire: 1.5 },
  },
  "drawing that is named, scaled and cut": {
    shapes: [{ ...drawing(squareSides), name: "d", scale: 2 }, circle(0, 0, 1, cut)],
    area: 4 - PI / 4,
    regions: { d: 4 - PI / 4 },
    boundaries: { d: 6, floor: 1 },
  },
  "repeated vertices": { shapes: [polygon([0, 0, 2, 0, 2, 0, 2, 1, 0, 1, 0, 0])], area: 2 },
  "vertices a rounding error apart": {
    shapes: [polygon([0, 0, 0.3, 0, 0.1 + 0.2, 1e-18, 1, 0, 1, 1, 0, 1])],
    area: 1,
  },
  "interface that ends on segments": {
    shapes: [
      drawing([...squareSides, [0.5, 0, 0.5, 1]], {
        regions: [
          { at: [0.2, 0.5], names: ["a"] },
          { at: [0.7, 0.5], names: ["b"] },
        ],
      }),
    ],
    area: 1,
    regions: { a: 0.5, b: 0.5 },
    boundaries: { floor: 1 },
  },
};

describe("unstructured meshes", () => {
  test.each(Object.entries(domains))(
    "%s",
    (_, { shapes, area, holes = 0, regions = {}, boundaries = {}, skinny = 0 }) => {
      const mesh = generateMesh(shapes);
      expect(checkMesh(mesh)).toBeLessThanOrEqual(skinny);
      const summary = summariseMesh(mesh);
      expectMeasures(summary, { area });
      expect(summary.holes).toBe(holes);
      expectMeasures(summary.regions, regions);
      expectMeasures(summary.boundaries, boundaries);
    },
  );

  test.each(Array.from({ length: 120 }, (_, seed) => seed))("random shapes, seed %i", (seed) => {
    const shapes = randomShapes(seed);
    const mesh = generateMesh(shapes, { size: [0.3, 0.15, 0.08][seed % 3] });
    if (checkMesh(mesh) > 0 && seed % 4 === 1) checkMesh(refineMesh(mesh), { quality: false });
    const random = randomNumbers(seed);
    const locator = new Locator(mesh);
    // Points close to the outline tell the true curves from their chords.
    const points = mesh.facets.map((facet) =>
      facetMidpoint(mesh, facet).map((z) => z + 0.01 * (random() - 0.5)),
    );
    const found = points.map(([x, y]) => mesh.zoneNames[mesh.zones[locator.find(x, y)]]);
    expect(found).toEqual(points.map(([x, y]) => paintedAt(shapes, x, y)));
  });

  test("random lines that cross each other", () => {
    const random = randomNumbers(5);
    const lines = Array.from({ length: 12 }, () => [random(), random(), random(), random(), "wire"]);
    const mesh = generateMesh([drawing([...squareSides, ...lines])], { size: 0.2 });
    checkMesh(mesh);
    const wire = lines.reduce((sum, [a, b, c, d]) => sum + hypot(c - a, d - b), 0);
    expectMeasures(summariseMesh(mesh).boundaries, { wire });
  });

  test("an unnamed shape inside another keeps its outline", () => {
    const mesh = generateMesh([square, circle(0.5, 0.5, 0.2)]);
    expect(mesh.facets.filter((facet) => facet.neighbour >= 0 && facet.arc).length).toBeGreaterThanOrEqual(
      16,
    );
  });

  test.each([{}, { cells: 4 }])("pieces that touch in a point share no vertex, with %j", (options) => {
    const mesh = generateMesh([square, rectangle(1, 1, 2, 2)], options);
    checkMesh(mesh);
    const corners = Array.from({ length: mesh.points.length / 2 }, (_, v) => String(vertex(mesh, v)));
    expect(corners.filter((corner) => corner === "1,1")).toHaveLength(2);
  });

  test("vertices on the axis have x = 0 exactly", () => {
    const { points } = generateMesh([circle(0, 0.3, 1), rectangle(-2, -2, 0, 2, cut)]);
    expect(Math.min(...points.filter((_, i) => i % 2 === 0))).toBe(0);
  });
});

describe("size", () => {
  test.each([[square], [circle(0, 0, 1e5)], [rectangle(0, 0, 20, 1)]])("the default suits %j", (shape) => {
    const { triangles } = summariseMesh(generateMesh([shape]));
    expect(triangles).toBeGreaterThan(1000);
    expect(triangles).toBeLessThan(1500);
  });

  test("is the length of the edges", () => {
    const lengths = sidesOf(generateMesh([circle(0, 0, 1)], { size: 0.04 })).map(
      (side) => side.length / 0.04,
    );
    expect(lengths.reduce((sum, length) => sum + length) / lengths.length).toBeCloseTo(1, 1);
    expect(Math.min(...lengths)).toBeGreaterThan(0.5);
    expect(Math.max(...lengths)).toBeLessThan(1.5);
  });

  test("holds on a mesh large enough for a lattice, with regions and holes", () => {
    const shapes = [
      square,
      circle(0.3, 0.3, 0.2, named("core")),
      polygon([0.6, 0.6, 0.9, 0.6, 0.7, 0.9], cut),
    ];
    const mesh = generateMesh(shapes, { size: 0.0065 });
    expect(checkMesh(mesh)).toBe(0);
    expectMeasures(summariseMesh(mesh).regions, { core: 0.04 * PI });
    expect(sidesOf(mesh).every(({ length }) => length > 0.5 * 0.0065 && length < 1.5 * 0.0065)).toBe(true);
  });

  test("leaves a circle 16 edges", () => {
    expect(generateMesh([circle(0, 0, 1)], { size: 100 }).facets).toHaveLength(16);
  });

  test.each([
    [1e-3, 0],
    [1e-9, 0],
    [1e9, 0],
    [1, 1e8],
  ])("holds at scale %d and offset %d", (scale, offset) => {
    const meshAt = (k, d) =>
      generateMesh([rectangle(d, d, d + k, d + k), circle(d, d, k / 2, cut)], { size: 0.05 * k });
    const [reference, summary] = [meshAt(1, 0), meshAt(scale, offset)].map(summariseMesh);
    expect(Math.abs(summary.triangles / reference.triangles - 1)).toBeLessThan(0.03);
    expect(summary.area / scale ** 2).toBeCloseTo(1 - PI / 16, 6);
    expect(summary.minAngle).toBeGreaterThan(28);
  });

  test.each(
    Object.entries({
      gentle: (x) => 0.02 + 0.1 * x,
      "down to a corner": (x, y) => 1e-8 + 0.3 * hypot(x, y),
      "steep dip": (x, y) => Math.min(0.2, 0.001 + 20 * hypot(x - 0.17, y - 0.81)),
      "small patch": (x, y) => (hypot(x - 0.17, y - 0.81) < 0.02 ? 0.004 : 0.3),
      jump: (x) => (x < 0.2 ? 0.02 : 0.3),
      "negative in the hole": (x, y) => 0.01 + 2 * (hypot(x - 0.5, y - 0.5) - 0.2),
    }),
  )("follows a function: %s", (_, size) => {
    const mesh = generateMesh([square, circle(0.5, 0.5, 0.2, cut)], { size });
    checkMesh(mesh);
    const sides = sidesOf(mesh);
    expect(Math.max(...sides.map(({ length, x, y }) => length / size(x, y)))).toBeLessThan(1.9);
    expect(Math.min(...sides.map((side) => side.length))).toBeLessThan(2 * size(0.17, 0.81));
    expect(mesh.zones.length).toBeLessThan(4000);
  });
});

describe("splits", () => {
  const below = (level) => ({ test: (x, y) => level(x, y) < 0, levels: [level] });

  test.each([
    ["a half plane", square, below((_, y) => y - 0.123), 1.246],
    ["a very short piece", square, below((x) => Math.abs(x - 0.41) - 1e-5), 4e-5],
    ["an arc", circle(0, 0, 1), below((_, y) => y + 0.9999), 2 * Math.acos(0.9999)],
    ["a condition without levels", square, { test: (x) => x > 0.777, levels: [] }, 1.446],
  ])("%s is selected exactly", (_, shape, split, length) => {
    const mesh = generateMesh([shape], { splits: [split] });
    checkMesh(mesh);
    const chosen = facetsNamed(mesh, "all").filter((facet) => split.test(...facetMidpoint(mesh, facet)));
    const marked = { ...mesh, facets: chosen.map((facet) => ({ ...facet, names: ["chosen"] })) };
    expect(summariseMesh(marked).boundaries.chosen / length).toBeCloseTo(1, 8);
  });

  test("a condition that means a whole side adds no vertices", () => {
    const splits = [below((x) => x - 1e-6), { test: (_, y) => Math.abs(y) < 1e-9, levels: [(_, y) => y] }];
    expect(generateMesh([square], { splits }).points).toEqual(generateMesh([square]).points);
  });
});

describe("bad input", () => {
  test.each([
    [[square, rectangle(0, 0, 0, 1)], 1, /no width/],
    [[circle(0, 0, -1)], 0, /positive radius/],
    [[ellipse(0, 0, 1, 0)], 0, /positive semi-axes/],
    [[circle(0, Number.NaN, 1)], 0, /not finite/],
    [[circle(0, 0, 1, { scale: 0 })], 0, /scale must be/],
    [[interval(1, 1)], 0, /is empty/],
    [[polygon([0, 0, 1, 1])], 0, /three points/],
    [[polygon([0, 0, 1, 1, 2, 2])], 0, /no area/],
    [[square, polygon([0, 0, 2, 2, 2, 0, 0, 2])], 1, /crosses itself at \(1, 1\)/],
    [[square, interval(0, 1)], 1, /mixes intervals/],
    [[square, circle(0, 0, 5, cut)], 1, /leave nothing/],
    [[interval(0, 1), interval(0, 1, cut)], 1, /leave nothing/],
    [[circle(0, 0, 1, cut)], 0, /leave nothing/],
    [[square, circle(0.5, 0.5, 1e-12, cut)], 1, /at \(0.5, 0.5\) is too small/],
    [[rectangle(1e15, 0, 1e15 + 1, 1)], 0, /coordinates this large/],
    [[circle(0, 0, 1e200)], 0, /out of range/],
    [[drawing(squareSides.slice(1))], 0, /open at \(1, 0\)/],
  ])("shapes %j", (shapes, index, message) => {
    const error = errorOf(() => generateMesh(shapes));
    expect(error).toMatchObject({ name: "InputError", place: { path: ["domain", index] } });
    expect(error.message).toMatch(message);
  });

  test.each([
    [0, /must be positive/],
    [Number.NaN, /must be positive/],
    [1e-9, /limit of 20 million/],
    [() => 1e-9, /limit of 20 million/],
    [(x) => x - 0.5, /must be positive, but it is -0.5 at/],
  ])("size %s", (size, message) => {
    for (const shape of [square, interval(0, 1)]) {
      const error = errorOf(() => generateMesh([shape], { size }));
      expect(error).toMatchObject({ name: "InputError", place: { path: ["mesh", "size"] } });
      expect(error.message).toMatch(message);
    }
  });

  test("a sliver too narrow to mesh is located", () => {
    const error = errorOf(() => generateMesh([square, rectangle(0, 1e-8, 1, 1, named("top layer"))]));
    expect(error.message).toMatch(/too narrow near \([\d.e-]+, (0|[\d.]+e-[789])\)/);
  });
});
