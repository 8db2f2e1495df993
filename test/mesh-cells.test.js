import { describe, expect, test } from "vitest";
import { generateMesh } from "../src/mesh/generate.js";
import { facetMidpoint, facetsNamed, regionNames } from "../src/mesh/select.js";
import { summariseMesh } from "../src/mesh/summary.js";
import { checkMesh } from "./support/mesh-check.js";
import { circle, cut, errorOf, interval, randomNumbers, rectangle } from "./support/mesh-shapes.js";

describe("intervals", () => {
  const placesOf = (mesh, name) => facetsNamed(mesh, name).map((facet) => facetMidpoint(mesh, facet)[0]);

  test.each([
    [{}, 64],
    [{ cells: 5 }, 5],
    [{ size: 0.1 }, 20],
    [{ size: 0.3 }, 7],
    [{ size: () => 0.1 }, 20],
  ])("%j gives equal cells", (options, n) => {
    const mesh = generateMesh([interval(1, 3)], options);
    expect([...mesh.points]).toEqual(
      Array.from({ length: n + 1 }, (_, i) => expect.closeTo(1 + (2 * i) / n, 12)),
    );
    expect([placesOf(mesh, "left"), placesOf(mesh, "right")]).toEqual([[1], [3]]);
  });

  test("cells follow a size function", () => {
    const size = (x) => 1e-6 + 0.1 * x;
    const { points } = generateMesh([interval(0, 1)], { size });
    for (let i = 1; i < points.length; i++) {
      expect((points[i] - points[i - 1]) / size((points[i] + points[i - 1]) / 2)).toBeCloseTo(1, 1);
    }
  });

  test.each([{}, { cells: 10 }])("are painted and cut, with %j", (options) => {
    const shapes = [
      interval(0, 1, { name: "rod" }),
      interval(0.1 + 0.2, 0.5, { name: "joint" }),
      interval(0.7, 0.8, cut),
    ];
    const mesh = generateMesh(shapes, options);
    expect(regionNames(mesh)).toEqual(["rod", "joint"]);
    expect(summariseMesh(mesh)).toMatchObject({
      area: expect.closeTo(0.9, 12),
      regions: { rod: expect.closeTo(0.7, 12), joint: expect.closeTo(0.2, 12) },
    });
    expect(placesOf(mesh, "all")).toEqual([0, 0.7, 0.8, 1]);
    expect(placesOf(mesh, "rod.right")).toEqual([1]);
    expect(placesOf(mesh, "joint")).toEqual([0.1 + 0.2, 0.5]);
  });
});

describe("grids", () => {
  test("are numbered row by row, with rising diagonals", () => {
    const mesh = generateMesh([rectangle(0, 0, 2, 3)], { cells: [2, 1] });
    expect([...mesh.points]).toEqual([0, 0, 1, 0, 2, 0, 0, 3, 1, 3, 2, 3]);
    expect([...mesh.cells]).toEqual([0, 1, 4, 0, 4, 3, 1, 2, 5, 1, 5, 4]);
    expect(summariseMesh(mesh).boundaries).toEqual({ left: 3, right: 3, bottom: 2, top: 2 });
  });

  test.each(Array.from({ length: 30 }, (_, seed) => seed))(
    "agree with unstructured meshes, seed %i",
    (seed) => {
      const random = randomNumbers(seed);
      const tenths = (low, high) => Math.floor(low + (high - low + 1) * random()) / 10;
      const shapes = [rectangle(0, 0, 1, 1, { name: "base" })];
      for (let i = 0; i < 4; i++) {
        const [x, y] = [tenths(0, 5), tenths(0, 5)];
        const grow = random() < 0.5 ? 0 : 0.1;
        shapes.push(
          rectangle(
            x - grow,
            y - grow,
            x + tenths(1, 5),
            y + tenths(1, 5),
            grow ? cut : { name: `part${i}` },
          ),
        );
      }
      const grid = generateMesh(shapes, { cells: [10, 20] });
      checkMesh(grid, { quality: false });
      const { area, holes, regions, boundaries } = summariseMesh(generateMesh(shapes, { size: 0.2 }));
      const about = (values) =>
        Object.fromEntries(Object.entries(values).map(([key, z]) => [key, expect.closeTo(z, 12)]));
      const summary = summariseMesh(grid);
      expect([summary.area, summary.holes, summary.regions, summary.boundaries]).toEqual([
        expect.closeTo(area, 12),
        holes,
        about(regions),
        about(boundaries),
      ]);
    },
  );
});

test.each([
  [
    [interval(0, 1), interval(0.3, 1, { name: "b" })],
    { cells: 64 },
    /x = 0.3 falls inside a cell.*multiple of 10/,
  ],
  [
    [rectangle(0, 0, 1, 1), rectangle(0, 0.25, 1, 1, cut)],
    { cells: 6 },
    /y = 0.25 falls inside a cell.*multiple of 4/,
  ],
  [[circle(0, 0, 1)], { cells: 4 }, /has a circle/],
  [[interval(0, 1)], { cells: [2, 2] }, /one number/],
  [[interval(0, 1)], { cells: 2.5 }, /whole numbers/],
  [[interval(0, 1)], { cells: 2, size: 1 }, /both/],
  [[interval(0, 1)], { cells: 1e9 }, /limit/],
  [[rectangle(0, 0, 1, 1)], { cells: 1e5 }, /limit/],
])("cells are refused for %j with %j", (shapes, options, message) => {
  const error = errorOf(() => generateMesh(shapes, options));
  expect(error).toMatchObject({ name: "InputError", place: { path: ["mesh", "cells"] } });
  expect(`${error.message} ${error.hint}`).toMatch(message);
});
