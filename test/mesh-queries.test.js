import { describe, expect, test } from "vitest";
import { meshEdges } from "../src/mesh/edges.js";
import { generateMesh } from "../src/mesh/generate.js";
import { Locator } from "../src/mesh/locate.js";
import { refineMesh } from "../src/mesh/refine.js";
import { boundaryNames, facetMidpoint, facetsNamed, facetVertices } from "../src/mesh/select.js";
import { summariseMesh } from "../src/mesh/summary.js";
import { anglesOf, checkMesh, cornersOf, vertex } from "./support/mesh-check.js";
import { circle, cut, interval, polygon, rectangle } from "./support/mesh-shapes.js";

const plate = generateMesh(
  [
    rectangle(0, 0, 2, 1),
    circle(0.5, 0.5, 0.2, { name: "hole", cut: true }),
    circle(1.5, 0.5, 0.2, { name: "core" }),
  ],
  { size: 0.2 },
);
const onCircle = (x, radius, turn) => [x + radius * Math.cos(turn), 0.5 + radius * Math.sin(turn)];

test("edges are numbered once each", () => {
  const { count, ofCell } = meshEdges(plate);
  // Euler's formula, with one hole.
  expect(count).toBe(plate.points.length / 2 + plate.zones.length);
  const keys = Array.from(ofCell, (edge, slot) => {
    return `${edge}: ${facetVertices(plate, { cell: Math.floor(slot / 3), side: slot % 3 }).sort()}`;
  });
  expect([new Set(keys).size, new Set(ofCell).size]).toEqual([count, count]);
});

test("a name selects the boundary, or else an interface", () => {
  expect(boundaryNames(plate)).toEqual(["bottom", "core", "hole", "left", "right", "top"]);
  expect(facetsNamed(plate, "core").map((facet) => facet.neighbour >= 0)).toEqual(new Array(16).fill(true));
  expect(facetsNamed(plate, "all")).toHaveLength(plate.facets.length - 16);
  expect(facetsNamed(plate, "unknown")).toEqual([]);
});

test("the summary gives the smallest angle", () => {
  const angles = Array.from(plate.zones, (_, cell) => anglesOf(plate, cell)).flat();
  expect(summariseMesh(plate).minAngle).toBeCloseTo(Math.min(...angles), 9);
});

describe("refinement", () => {
  test("keeps vertices, names and the true outline", () => {
    const fine = refineMesh(refineMesh(plate));
    checkMesh(fine, { quality: false });
    expect(fine.points.subarray(0, plate.points.length)).toEqual(plate.points);
    expect(fine.facets).toHaveLength(4 * plate.facets.length);
    for (const facet of facetsNamed(fine, "hole")) {
      const [x, y] = vertex(fine, facetVertices(fine, facet)[0]);
      expect(Math.hypot(x - 0.5, y - 0.5)).toBeCloseTo(0.2, 14);
    }
    expect(summariseMesh(fine).regions.core).toBeCloseTo(0.04 * Math.PI, 12);
  });

  test("lays the children out as documented", () => {
    const coarse = generateMesh([polygon([0, 0, 4, 0, 2, 4])], { size: 100 });
    const [v0, v1, v2] = cornersOf(coarse, 0);
    const middle = (p, q) => [(p[0] + q[0]) / 2, (p[1] + q[1]) / 2];
    const [m0, m1, m2] = [middle(v1, v2), middle(v2, v0), middle(v0, v1)];
    const fine = refineMesh(coarse);
    expect([0, 1, 2, 3].map((cell) => cornersOf(fine, cell))).toEqual([
      [v0, m2, m1],
      [m2, v1, m0],
      [m1, m0, v2],
      [m0, m1, m2],
    ]);
  });

  test("does not fold the cusps of a thin crescent", () => {
    const fine = refineMesh(
      refineMesh(generateMesh([circle(0, 0, 1), circle(0.1, 0, 0.9, cut)], { size: 0.3 })),
    );
    checkMesh(fine, { quality: false });
    expect(summariseMesh(fine).area).toBeCloseTo(0.19 * Math.PI, 10);
  });

  test("halves intervals", () => {
    const fine = refineMesh(generateMesh([interval(0, 1), interval(1, 2, { name: "b" })], { cells: 2 }));
    expect([...fine.cells].map((v) => fine.points[v])).toEqual([0, 0.5, 0.5, 1, 1, 1.5, 1.5, 2]);
    expect([...fine.zones]).toEqual([0, 0, 1, 1]);
    expect(fine.facets.map((facet) => [facetMidpoint(fine, facet)[0], facet.neighbour])).toEqual([
      [0, -1],
      [1, 2],
      [2, -1],
    ]);
  });
});

// A fresh locator scans the cells; one that is used often builds an index.
describe.each([
  ["one probe", (mesh) => (x, y) => new Locator(mesh).find(x, y)],
  [
    "many probes",
    (mesh) => {
      const locator = new Locator(mesh);
      for (let i = 0; i < 100; i++) locator.find(0, 0);
      return (x, y) => locator.find(x, y);
    },
  ],
])("locating with %s", (_, finderFor) => {
  test.each([0, 1e6])("finds every node and boundary midpoint, at offset %d", (offset) => {
    const mesh = generateMesh([polygon([0, 0.1, 1.1, 0.3, 0.7, 1.3, -0.2, 0.9].map((z) => z + offset))], {
      size: 0.13,
    });
    const find = finderFor(mesh);
    for (const v of mesh.cells) {
      const cell = find(...vertex(mesh, v));
      expect([...mesh.cells.subarray(3 * cell, 3 * cell + 3)]).toContain(v);
    }
    for (const facet of mesh.facets) expect(find(...facetMidpoint(mesh, facet))).toBe(facet.cell);
  });

  test("follows the true curves", () => {
    const find = finderFor(plate);
    for (let turn = 0; turn < 6.3; turn += 0.07) {
      expect(find(...onCircle(0.5, 0.2, turn))).toBeGreaterThanOrEqual(0);
      expect(find(...onCircle(0.5, 0.199999, turn))).toBe(-1);
      expect(plate.zoneNames[plate.zones[find(...onCircle(1.5, 0.199999, turn))]]).toEqual(["core"]);
      expect(plate.zoneNames[plate.zones[find(...onCircle(1.5, 0.200001, turn))]]).toEqual([]);
    }
  });

  test("finds nothing outside", () => {
    const find = finderFor(plate);
    const outside = [
      [0.5, 0.5],
      [2.000001, 0.5],
      [-1e-6, -1e-6],
      [1e300, 0],
      [Number.NaN, 0],
    ];
    expect(outside.map(([x, y]) => find(x, y))).toEqual(outside.map(() => -1));
  });

  test("works on intervals", () => {
    const find = finderFor(generateMesh([interval(0, 0.3), interval(0.1, 0.2, cut)], { cells: 6 }));
    expect([0, 0.07, 0.15, 0.2, 0.1 + 0.2, 0.31].map((x) => find(x))).toEqual([0, 1, -1, 2, 3, -1]);
  });
});
