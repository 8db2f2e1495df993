import { describe, expect, test } from "vitest";
import { Geometry, Points } from "../src/fem/geometry.js";
import { standardRule } from "../src/fem/quadrature.js";
import { adaptiveMesh } from "../src/mesh/adaptive.js";
import { generateMesh } from "../src/mesh/generate.js";
import { refineMesh } from "../src/mesh/refine.js";
import { boundaryNames, facetMidpoint, facetsNamed, facetVertices } from "../src/mesh/select.js";
import { summariseMesh } from "../src/mesh/summary.js";
import { checkMesh, cornersOf, length, sidesOf, vertex } from "./support/mesh-check.js";
import { circle, cut, ellipse, interval, randomNumbers, rectangle } from "./support/mesh-shapes.js";

const factorsOf = ({ mesh }, factor) => Float64Array.from(mesh.zones, (_, cell) => factor(cell));
const everywhere = (adaptive, factor) => adaptive.adapt(factorsOf(adaptive, () => factor));

describe("bisection", () => {
  const square = rectangle(0, 0, 1, 1);
  const domains = {
    grid: [[square], { cells: [3, 4] }],
    ellipse: [[ellipse(0, 0, 1, 0.4)], { size: 0.5 }],
    plate: [
      [
        rectangle(0, 0, 2, 1),
        circle(0.5, 0.5, 0.2, { name: "hole", cut: true }),
        circle(1.5, 0.5, 0.2, { name: "core" }),
      ],
      { size: 0.4 },
    ],
    "tangent hole": [[square, circle(0.5, 0.3, 0.3, cut)], { size: 0.3 }],
    crescent: [[circle(0, 0, 1), circle(0.3, 0, 0.7, { name: "moon" })], { size: 0.5 }],
  };
  const curvedArea = (mesh) => {
    const points = new Points(new Geometry(mesh, 4));
    const rule = standardRule(2, 6);
    return mesh.zones.reduce((sum, _, c) => points.move(c, rule).weight.reduce((a, b) => a + b, sum), 0);
  };
  const towards = (adaptive, point, near, far) => {
    const factor = (cell) => {
      const [a, b, c] = cornersOf(adaptive.mesh, cell);
      return [a, b, c].some((p) => length(p, point) < 0.7 * length(b, c)) ? near : far();
    };
    return adaptive.adapt(factorsOf(adaptive, factor));
  };

  test.each(Object.keys(domains))("keeps the %s whole, and comes back to the base", (name) => {
    const base = generateMesh(...domains[name]);
    const before = summariseMesh(base);
    const random = randomNumbers(name.length);
    let adaptive = adaptiveMesh(base);
    for (let round = 0; round < 4; round++) {
      const facet = base.facets[Math.floor(random() * base.facets.length)];
      const cusp = { "tangent hole": [0.5, 0], crescent: [1, 0] }[name];
      const point = (round % 2 && cusp) || vertex(base, facetVertices(base, facet)[0]);
      for (let k = 0; k < 3; k++) adaptive = towards(adaptive, point, 0.5, () => 0.9 + 4 * random());
      const { mesh } = adaptive;
      checkMesh(mesh, { quality: false });
      const after = summariseMesh(mesh);
      expect(after.area).toBeCloseTo(before.area, 10);
      expect(curvedArea(mesh)).toBeCloseTo(before.area, 5);
      for (const region in before.regions)
        expect(after.regions[region]).toBeCloseTo(before.regions[region], 10);
      expect(boundaryNames(mesh)).toEqual(boundaryNames(base));
      for (const facet of facetsNamed(mesh, "hole")) {
        expect(length(vertex(mesh, facetVertices(mesh, facet)[0]), [0.5, 0.5])).toBeCloseTo(0.2, 14);
      }
      if (!cusp) expect(after.minAngle).toBeGreaterThan(0.4 * before.minAngle);
    }
    expect(everywhere(adaptive, Infinity).mesh).toBe(base);
  });

  test("counts a bisection as a factor of √2", () => {
    const start = adaptiveMesh(generateMesh([square], { cells: 2 }));
    const counts = [0.99, Math.SQRT1_2, 0.7, 0.5, 0.25].map((f) => everywhere(start, f).mesh.zones.length);
    expect(counts).toEqual([16, 16, 32, 32, 128]);
    const fine = everywhere(start, 0.25);
    expect(everywhere(fine, 1.4)).toBe(fine);
    expect(everywhere(fine, 2).mesh.zones).toHaveLength(32);
    expect(() => everywhere(start, 0)).toThrow(/million cells/);
  });

  test("stops at the precision of the coordinates", () => {
    let [adaptive, previous] = [adaptiveMesh(generateMesh([circle(0, 0, 1)], { size: 0.5 }))];
    while (adaptive !== previous) [previous, adaptive] = [adaptive, towards(adaptive, [1, 0], 0.5, () => 1)];
    const shortest = Math.min(...sidesOf(adaptive.mesh).map((side) => side.length));
    expect(Math.log10(shortest)).toBeCloseTo(-10.7, 0);
    expect(adaptive.mesh.zones.length).toBeLessThan(3000);
    expect(curvedArea(adaptive.mesh)).toBeCloseTo(Math.PI, 6);
  });
});

describe("equidistribution", () => {
  const cellsOf = ({ points, cells, zones }) =>
    Array.from(zones, (zone, c) => {
      const [a, b] = [points[cells[2 * c]], points[cells[2 * c + 1]]];
      return { a, b, h: b - a, zone };
    });
  const towards = (adaptive, x, least) => {
    const cells = cellsOf(adaptive.mesh);
    const factor = ({ a, b, h }) => Math.max(0.1, (least + Math.max(0, a - x, x - b)) / h);
    return adaptive.adapt(Float64Array.from(cells, factor));
  };

  test.each([1, 2, 3])("follows random sizes on several pieces, seed %i", (seed) => {
    const shapes = [
      interval(0, 1, { name: "rod" }),
      interval(0.3, 0.5, { name: "joint" }),
      interval(0.7, 0.8, cut),
    ];
    const base = refineMesh(generateMesh(shapes, { size: 0.1 }));
    const ends = (mesh) =>
      mesh.facets.map((f) => [facetMidpoint(mesh, f), f.names, mesh.zones[f.cell], mesh.zones[f.neighbour]]);
    const random = randomNumbers(seed);
    let adaptive = adaptiveMesh(base);
    for (let round = 0; round < 12; round++) {
      const old = cellsOf(adaptive.mesh);
      const factors = factorsOf(adaptive, () => (random() < 0.05 ? 0.05 + random() : 1 + 9 * random()));
      adaptive = adaptive.adapt(factors);
      const cells = cellsOf(adaptive.mesh);
      const excess = ({ a, b, h }) => old.map((o, i) => (o.a < b && o.b > a ? h / (factors[i] * o.h) : 0));
      expect(Math.max(...cells.map((cell) => Math.max(...excess(cell))))).toBeLessThan(1.31);
      const ratios = cells.slice(1).map(({ a, h }, i) => (a === cells[i].b ? h / cells[i].h : 1));
      expect(Math.max(...ratios, 1 / Math.min(...ratios))).toBeLessThan(2.11);
      expect(cells.every(({ h }) => h > 0 && h < 0.05 + 1e-15)).toBe(true);
      expect(ends(adaptive.mesh)).toEqual(ends(base));
      expect(summariseMesh(adaptive.mesh).regions.joint).toBeCloseTo(0.2, 13);
      expect(everywhere(adaptive, 1.5)).toBe(adaptive);
    }
    expect(everywhere(adaptive, Infinity).mesh).toBe(base);
  });

  test.each([7, 8])("is symmetric down to 1e-11, from %i cells", (cells) => {
    let adaptive = adaptiveMesh(generateMesh([interval(-1, 1)], { cells }));
    for (let k = 0; k < 16; k++) adaptive = towards(adaptive, 0, 1e-11);
    const all = cellsOf(adaptive.mesh);
    expect(Math.min(...all.map(({ h }) => h))).toBeLessThan(1.3e-11);
    expect(all.length).toBeLessThan(160);
    expect(Math.max(...all.map(({ a, h }, i) => Math.abs(a + all.at(-1 - i).b) / h))).toBeLessThan(1e-4);
  });

  test("stops at the precision of the coordinates", () => {
    let adaptive = adaptiveMesh(generateMesh([interval(0, 1)], { cells: 4 }));
    for (let k = 0; k < 20; k++) adaptive = towards(adaptive, 1, 0);
    expect(towards(adaptive, 1, 0)).toBe(adaptive);
    expect(Math.log10(cellsOf(adaptive.mesh).at(-1).h)).toBeCloseTo(-12, 0);
  });
});
