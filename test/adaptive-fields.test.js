import { describe, expect, test } from "vitest";
import { Element } from "../src/fem/element.js";
import { Geometry, Points } from "../src/fem/geometry.js";
import { highest, summits } from "../src/fem/peaks.js";
import { roughness } from "../src/fem/roughness.js";
import { evaluate, LagrangeSpace } from "../src/fem/space.js";
import { transfer } from "../src/fem/transfer.js";
import { adaptiveMesh } from "../src/mesh/adaptive.js";
import { generateMesh } from "../src/mesh/generate.js";
import { refineMesh } from "../src/mesh/refine.js";
import { circle, cut, interval, randomNumbers, rectangle } from "./support/mesh-shapes.js";

const line = (cells) => generateMesh([interval(-1, 1)], { cells });
const square = (size) => generateMesh([rectangle(-1, -1, 1, 1)], { size });
const spaceOn = (mesh, order) => new LagrangeSpace(new Geometry(mesh, order), order);
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const gap = (u, v) => largest(u.map((value, i) => value - v[i]));

function nodal({ size, nodes, element }, f) {
  const at = (i) => (element.dimension === 1 ? f(nodes[i], 0) : f(nodes[2 * i], nodes[2 * i + 1]));
  return Float64Array.from({ length: size }, (_, i) => at(i));
}

/** For each cell, the largest of `measure(u_h, x, y)` on a fine lattice. */
function sampled(space, u, measure, divisions = 2 * space.order + 3) {
  const points = new Points(space.geometry);
  const { nodes } = Element.of(space.element.dimension, divisions);
  return Array.from(space.geometry.mesh.zones, (_, cell) => {
    const values = evaluate(space, u, points.move(cell, nodes), "value");
    return Math.max(...values.map((value, q) => measure(value, points.x[q], points.y[q])));
  });
}
const errors = (space, u, f) => sampled(space, u, (value, x, y) => Math.abs(value - f(x, y)));

/** Halves the cells at the vertex (1) or (1, 0) so many times. */
function graded(base, times) {
  const { dimension } = base;
  let adaptive = adaptiveMesh(base);
  for (let k = 0; k < times; k++) {
    const { points, cells, zones } = adaptive.mesh;
    const there = (v) =>
      points[dimension * v] === 1 && (dimension === 1 || Math.abs(points[2 * v + 1]) < 1e-15);
    const corners = (cell) => cells.subarray((dimension + 1) * cell, (dimension + 1) * (cell + 1));
    adaptive = adaptive.adapt(Float64Array.from(zones, (_, cell) => (corners(cell).some(there) ? 0.5 : 1)));
  }
  return adaptive.mesh;
}

describe("transfer", () => {
  test.each([1, 2, 5, 10])(
    "to a finer mesh and back loses nothing at order %i, on tiny cells too",
    (order) => {
      const random = randomNumbers(order);
      for (const mesh of [
        graded(line(4), 35),
        graded(generateMesh([rectangle(0, 0, 1, 1)], { cells: 1 }), 24),
      ]) {
        const [coarse, fine] = [mesh, refineMesh(mesh)].map((m) => spaceOn(m, order));
        const u = nodal(coarse, random);
        const there = transfer(coarse, fine);
        const vertices = mesh.points.length / mesh.dimension;
        expect(there(u).subarray(0, vertices)).toEqual(u.subarray(0, vertices));
        expect(gap(transfer(fine, coarse)(there(u)), u)).toBeLessThan(1e-11);
        expect(new Set(there(u.map(() => 1e12 / 7)))).toEqual(new Set([1e12 / 7]));
      }
    },
  );

  test("keeps a polynomial between unrelated meshes and orders", () => {
    const f = (x, y) => x ** 3 - 2 * x * y * y + y;
    for (const [a, b] of [
      [line(5), line(7)],
      [square(0.5), square(0.37)],
    ]) {
      const [from, to] = [spaceOn(a, 3), spaceOn(b, 8)];
      expect(gap(transfer(from, to)(nodal(from, f)), nodal(to, f))).toBeLessThan(1e-13);
    }
  });

  test.each([
    [1, 0.06],
    [2, 3e-3],
    [6, 1e-7],
  ])("follows curved outlines at order %i", (order, tolerance) => {
    const f = (x, y) => Math.sin(x + y);
    const shapes = [circle(0, 0, 1), circle(0.2, 0, 0.3, cut)];
    const meshes = [graded(generateMesh(shapes, { size: 0.3 }), 22), generateMesh(shapes, { size: 0.23 })];
    const [a, b] = meshes.map((mesh) => spaceOn(mesh, order));
    expect(gap(transfer(a, b)(nodal(a, f)), nodal(b, f))).toBeLessThan(tolerance);
    expect(gap(transfer(b, a)(nodal(b, f)), nodal(a, f))).toBeLessThan(tolerance);
  });

  test("does not oscillate at a kink, as equally spaced nodes would", () => {
    const [from, to] = [spaceOn(line(2), 10), spaceOn(line(1), 10)];
    expect(largest(errors(to, transfer(from, to)(nodal(from, Math.abs)), Math.abs))).toBeLessThan(0.07);
  });
});

describe("roughness", () => {
  const functions = [
    (x, y) => Math.exp(-8 * ((x - 0.1) ** 2 + y * y)),
    (x, y) => Math.exp(-20 * (x * x + y * y)),
    (x) => Math.hypot(0.1, x),
    (x, y) => Math.hypot(x + 1, y && y + 1) ** (2 / 3),
  ];

  test.each([1, 2, 3, 4, 6, 8])("is 1/5 to 8 times the interpolation error at order %i", (order) => {
    for (const mesh of [line(9), line(16), line(41), square(0.25)]) {
      const [space, finer] = [order, 10].map((p) => spaceOn(mesh, p));
      const [estimate, interpolate] = [roughness(space), transfer(finer, space)];
      for (const f of functions) {
        const u = interpolate(nodal(finer, f));
        const ratio = largest(estimate(u)) / largest(errors(space, u, f));
        expect(ratio).toBeGreaterThan(1 / 5);
        expect(ratio).toBeLessThan(8);
      }
    }
  });

  test.each([1, 2, 3, 4, 5, 6])("falls like h^(p + 1) at order %i", (order) => {
    const [coarse, fine] = [17, 34].map((cells) => {
      const space = spaceOn(line(cells), order);
      return largest(roughness(space)(nodal(space, (x) => Math.cos(3 * x))));
    });
    expect(Math.log2(coarse / fine)).toBeCloseTo(order + 1, 0);
  });

  test.each([1, 2, 3, 4, 7, 10])("vanishes for low degrees and sees a kink at order %i", (order) => {
    for (const mesh of [line(5), square(0.7)]) {
      const space = spaceOn(mesh, order);
      const estimate = roughness(space);
      const smooth = nodal(space, (x, y) => 5 + ((x - y) / 2) ** (order < 3 ? order : order - 2));
      expect(largest(estimate(smooth))).toBeLessThan(1e-13);
      expect(largest(estimate(smooth.fill(1e12 / 7)))).toBe(0);
      expect(largest(estimate(nodal(space, Math.abs)))).toBeGreaterThan(3e-3);
    }
  });

  test("leaves a kink between two regions alone, and does not trust a single cell", () => {
    const space = spaceOn(generateMesh([interval(-1, 1), interval(0, 1, { name: "b" })], { cells: 4 }), 2);
    expect(largest(roughness(space)(nodal(space, Math.abs)))).toBeLessThan(1e-15);
    expect(roughness(spaceOn(line(1), 1))(Float64Array.of(0, 1))[0]).toBeGreaterThan(0.1);
  });
});

describe("peaks", () => {
  const closeTo = (point, digits) => point.map((c) => expect.closeTo(c, digits));

  test.each([2, 3, 8])("are found inside, on a side and at a corner at order %i", (order) => {
    const space = spaceOn(square(0.6), order);
    for (const [a, b, value, point] of [
      [0.123, -0.456, 0, [0.123, -0.456]],
      [1.5, 0.321, 0.25, [1, 0.321]],
      [2, 2, 4, [1, 1]],
    ]) {
      const u = nodal(space, (x, y) => (x - a) ** 2 + 3 * (y - b) ** 2);
      expect(highest(space, u, -1)).toEqual({ value: expect.closeTo(-value, 13), point: closeTo(point, 9) });
    }
  });

  test.each([1, 2, 4, 7, 10])("of random fields are above all samples at order %i", (order) => {
    const random = randomNumbers(order);
    for (const mesh of [line(3), generateMesh([circle(0, 0, 1)], { size: 1 })]) {
      const space = spaceOn(mesh, order);
      for (let round = 0; round < 4; round++) {
        const u = nodal(space, random);
        const { value, point } = highest(space, u, 1);
        expect(value + 1e-12).toBeGreaterThan(Math.max(...sampled(space, u, (v) => v, 40)));
        expect(evaluate(space, u, space.geometry.locate(...point), "value")[0]).toBeCloseTo(value, 8);
      }
    }
  });

  test("are found in tiny cells, at great heights", () => {
    const space = spaceOn(graded(line(4), 30), 4);
    const { value, point } = highest(
      space,
      nodal(space, (x) => 1e12 * (1 - (1e8 * (x - (1 - 1e-10))) ** 2 / (1 + (1e8 * (x - 1)) ** 2))),
      1,
    );
    expect(value / 1e12).toBeCloseTo(1, 8);
    expect(point[0]).toBeCloseTo(1 - 1e-10, 12);
  });

  test.each([1e-2, 1e-9])("summits %d above the floor are told apart and measured", (height) => {
    const f = (x, y) => 1 - (x * x - 0.25) ** 2 - (y * y - 0.25) ** 2;
    const width = Math.sqrt(0.25 + Math.sqrt(height)) - Math.sqrt(0.25 - Math.sqrt(height));
    const corners = [
      [-0.5, -0.5],
      [-0.5, 0.5],
      [0.5, -0.5],
      [0.5, 0.5],
    ];
    // On the grids the peaks lie on edges and at vertices.
    const grids = [3, 4].map((cells) => generateMesh([rectangle(-1, -1, 1, 1)], { cells }));
    for (const mesh of [square(0.45), ...grids]) {
      const space = spaceOn(mesh, 4);
      const found = summits(space, nodal(space, f), 1, 1 - height);
      expect(found.map(({ point }) => point)).toEqual(corners.map((point) => closeTo(point, 7)));
      for (const { value, spread } of found) {
        expect(value).toBeCloseTo(1, 13);
        expect(spread / (Math.SQRT2 * width)).toBeCloseTo(1, 1);
      }
    }
    const space = spaceOn(line(3), 4);
    const found = summits(
      space,
      nodal(space, (x) => -f(x, 0.5)),
      -1,
      1 - height,
    );
    expect(found.map(({ point, spread }) => [...point, spread])).toEqual(
      [-0.5, 0.5].map((x) => closeTo([x, width], 8)),
    );
  });

  test.each([1e-2, 1e-8])("a ring %d above the floor is one summit", (height) => {
    const space = spaceOn(square(0.3), 4);
    const found = summits(
      space,
      nodal(space, (x, y) => -((x * x + y * y - 0.4) ** 2)),
      1,
      -height,
    );
    expect(found).toHaveLength(1);
    expect(found[0].spread).toBeCloseTo(2 * Math.sqrt(2 * (0.4 + Math.sqrt(height))), 1);
  });

  test.each([1, 3])("a plateau is one summit at order %i, and there is none above it", (order) => {
    const space = spaceOn(square(0.5), order);
    const u = nodal(space, () => 2);
    const whole = { value: 2, spread: expect.closeTo(Math.sqrt(8), 12), cells: space.geometry.cellCount };
    expect(summits(space, u, 1, 2)).toMatchObject([whole]);
    expect(summits(space, u, 1, 2.1)).toEqual([]);
    expect(highest(space, u, -1).value).toBe(-2);
  });
});
