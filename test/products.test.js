import { beforeAll, describe, expect, test } from "vitest";
import { Assembler } from "../src/fem/assemble.js";
import { Coefficient } from "../src/fem/coefficient.js";
import { Geometry } from "../src/fem/geometry.js";
import { standardRule } from "../src/fem/quadrature.js";
import { Samples } from "../src/fem/samples.js";
import { LagrangeSpace } from "../src/fem/space.js";
import { ONE, symbol } from "../src/formula/expression.js";
import { DenseProduct } from "../src/linalg/dense-product.js";
import { DirectSolver, SingularMatrixError } from "../src/linalg/direct.js";
import { kernel, loadKernel } from "../src/linalg/kernel.js";
import { Panels } from "../src/linalg/panels.js";
import { entryIndex, multiply, patternOf } from "../src/linalg/sparse.js";
import { dot } from "../src/linalg/vector.js";
import { valuesOn } from "./support/direct-matrices.js";

beforeAll(() => loadKernel());

/** Small integers, so that every order of summation gives the same result. */
const integers = (length, seed) =>
  Float64Array.from({ length }, (_, i) => Math.round(9 * Math.sin(seed * (i + 1) ** 2)) + 0);

/** The unit square in 2n² triangles, with its inner vertices moved. */
function square(n) {
  const [points, cells] = [[], []];
  for (let j = 0; j <= n; j++) {
    for (let i = 0; i <= n; i++) {
      const shift = i % n && j % n ? 0.2 * Math.sin(7 * i + 3 * j) : 0;
      points.push((i + shift) / n, (j - shift / 2) / n);
      const v = j * (n + 1) + i;
      if (i < n && j < n) cells.push(v, v + 1, v + n + 2, v, v + n + 2, v + n + 1);
    }
  }
  const zones = new Int32Array(2 * n * n);
  return {
    dimension: 2,
    points: Float64Array.from(points),
    cells: Int32Array.from(cells),
    zones,
    zoneNames: [[]],
    facets: [],
  };
}

const spaceOf = (n, order) => new LagrangeSpace(new Geometry(square(n), 1), order);
const nodal = ({ size, nodes }, f) =>
  Float64Array.from({ length: size }, (_, i) => f(nodes[2 * i], nodes[2 * i + 1]));

describe("dense products", () => {
  const sizes = [1, 2, 3, 4, 5, 7, 10];
  const byHand = (rows, inner, columns, a, b) =>
    Float64Array.from({ length: rows * columns }, (_, at) => {
      let sum = 0;
      for (let k = 0; k < inner; k++) sum += a(Math.floor(at / columns), k) * b[k * columns + (at % columns)];
      return sum;
    });

  test.each(sizes)("with %i rows", (rows) => {
    for (const columns of sizes) {
      const [a, b] = [integers(rows * 6, 1), integers(6 * columns, 2)];
      const product = new DenseProduct(rows, 6, columns);
      product.left.set(a);
      product.right.set(b);
      product.multiply();
      expect(product.result.slice()).toEqual(byHand(rows, 6, columns, (i, k) => a[6 * i + k], b));
      product.multiplyTransposed();
      expect(product.result.slice()).toEqual(byHand(rows, 6, columns, (i, k) => a[k * rows + i], b));
    }
  });

  test.each(sizes)("a symmetric one of size %i", (size) => {
    const a = integers(size * 6, 3);
    const product = new DenseProduct(size, 6, size);
    product.left.set(a);
    product.right.set(a);
    product.result.fill(Number.NaN);
    product.multiplyTransposed(true);
    expect(product.result.slice()).toEqual(byHand(size, 6, size, (i, k) => a[k * size + i], a));
  });
});

test.each([
  [1, 1],
  [4, 1],
  [5, 3],
])("panels of order %i with %i blocks multiply as compressed rows do", (order, blocks) => {
  const space = spaceOf(2, order);
  const { pattern } = new Assembler(space, space, blocks);
  const blockOf = (i) => Math.floor(i / space.size);
  const values = integers(pattern.columns.length, 4);
  const sums = new Float64Array(pattern.size * blocks);
  for (let i = 0; i < pattern.size; i++) {
    for (let k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) {
      if (blockOf(pattern.columns[k]) === blockOf(i) + 1) values[k] = 0;
      sums[i * blocks + blockOf(pattern.columns[k])] += values[k];
    }
  }
  const x = integers(pattern.size, 5);
  const before = kernel().bytesInUse;
  for (const given of [undefined, sums]) {
    const panels = new Panels({ pattern, values }, blocks, given);
    expect(panels.multiply(x)).toEqual(multiply({ pattern, values }, x));
    panels.free();
    expect(() => panels.multiply(x)).toThrow(/freed/);
  }
  expect(kernel().bytesInUse).toBe(before);
});

describe.each([2, 3, 6])("integrals of u = x² + xy and v = y² - x, at order %i", (order) => {
  // 72 cells make one full batch and a part of another.
  const space = spaceOf(6, order);
  const assembler = new Assembler(space);
  const { pattern } = assembler;
  const u = nodal(space, (x, y) => x * x + x * y);
  const v = nodal(space, (x, y) => y * y - x);
  const formOf = (values) => dot(v, multiply({ pattern, values }, u));
  const samples = new Samples(
    space,
    new Int32Array(72).map((_, i) => 71 - i),
    standardRule(2, 2 * order + 2),
  );
  const [x, y] = samples.places;

  test.each([
    ["uv", ONE, [["value", "value"]], -13 / 72],
    [
      "∇u·∇v",
      ONE,
      [
        ["dx", "dx"],
        ["dy", "dy"],
      ],
      -1,
    ],
    ["u_x v_y", ONE, [["dy", "dx"]], 5 / 3],
    ["x u_y v", symbol("x"), [["value", "dy"]], -5 / 36],
    ["y uv", symbol("y"), [["value", "value"]], -19 / 360],
  ])("the assembler gives ∫ %s", (_, formula, pairs, exact) => {
    const values = new Float64Array(pattern.columns.length);
    assembler.addMatrix(values, { coefficient: new Coefficient(formula, space.geometry), pairs }, { t: 0 });
    expect(formOf(values)).toBeCloseTo(exact, 10);
  });

  test("samples give u and its gradient, and integrate them against v", () => {
    const jet = [0, 1, 2].map(() => new Float64Array(samples.count));
    samples.gather(u, 0, jet);
    const gaps = x.map((a, q) =>
      Math.hypot(jet[0][q] - a * a - a * y[q], jet[1][q] - 2 * a - y[q], jet[2][q] - a),
    );
    expect(Math.max(...gaps)).toBeLessThan(1e-11);
    const load = new Float64Array(space.size);
    samples.scatter(load, 0, jet);
    expect(dot(load, v)).toBeCloseTo(-13 / 72 - 1, 10);
  });

  test("samples give matrices, without what is not finite", () => {
    const matrixOf = (jets) => {
      const values = new Float64Array(pattern.columns.length);
      samples.addMatrix(values, assembler, [0, 0], jets);
      return formOf(values);
    };
    const [ones, broken] = [1, Number.NaN].map((value) => x.map(() => value));
    expect(matrixOf([[y], [], []])).toBeCloseTo(-19 / 360, 10);
    expect(matrixOf([[y, undefined, x], [broken], [undefined, ones]])).toBeCloseTo(
      -19 / 360 - 5 / 36 + 5 / 3,
      10,
    );
  });
});

describe.each([1, 2, 3, 5, 6])("a band of width %i", (width) => {
  const size = 40;
  const groups = Int32Array.from(
    { length: (size - width) * (width + 1) },
    (_, k) => Math.floor(k / (width + 1)) + (k % (width + 1)),
  );
  const pattern = patternOf(size, groups, width + 1);
  const line = { dimension: 1, points: Float64Array.from({ length: size }, (_, i) => -i) };
  const wave = (i, j) => Math.sin(i * i + 3 * j);
  const even = (i, j) => wave(i, j) + wave(j, i);

  test.each([
    ["dominant", (i, j) => (i === j ? 30 : even(i, j)), "ldlt", true],
    ["indefinite", (i, j) => (i === j ? 30 * (-1) ** i : even(i, j)), "ldlt", false],
    ["skew", (i, j) => (i === j ? 1 : wave(i, j) - wave(j, i)), "lu", false],
    ["hollow", (i, j) => (i === j ? 0 : 2 + wave(i, j)), "pivoted-lu", false],
  ])("is solved when %s", (_, entry, method, definite) => {
    const values = valuesOn(pattern, entry);
    const solver = new DirectSolver(pattern, line);
    const x = integers(size, 6);
    const b = multiply({ pattern, values }, x);
    // (1 + 2i) A x = b + 2i b
    const [re, im] = [b.slice(), b.map((value) => 2 * value)];
    solver
      .factor(
        values,
        values.map((value) => 2 * value),
      )
      .solve(re, im);
    const factor = solver.factor(values);
    factor.solve(b);
    solver.free();
    expect(factor).toMatchObject({ method, definite });
    expect(Math.max(...x.map((value, i) => Math.hypot(b[i] - value, re[i] - value, im[i])))).toBeLessThan(
      1e-9,
    );
  });

  test("is refused when its rows sum to zero", () => {
    const values = valuesOn(pattern, (i, j) => (i === j ? 0 : -2 - wave(i, j)));
    const sums = multiply({ pattern, values }, new Float64Array(size).fill(1));
    for (let i = 0; i < size; i++) values[entryIndex(pattern, i, i)] = -sums[i];
    const solver = new DirectSolver(pattern, line);
    expect(() => solver.factor(values)).toThrow(SingularMatrixError);
    solver.free();
  });
});
