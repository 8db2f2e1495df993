import { Matrix, solve } from "ml-matrix";
import { beforeAll, describe, expect, test } from "vitest";
import { ComputationError } from "../src/errors.js";
import { DirectSolver, SingularMatrixError } from "../src/linalg/direct.js";
import { loadKernel } from "../src/linalg/kernel.js";
import { entryIndex, multiply, patternOf } from "../src/linalg/sparse.js";
import { addScaled, maxNorm } from "../src/linalg/vector.js";
import {
  dense,
  patternFor,
  randomValues,
  stiffness,
  trial,
  valuesOn,
  withFixed,
} from "./support/direct-matrices.js";
import { grid, interval, randomSequence, unstructured, withDegree } from "./support/direct-meshes.js";

beforeAll(() => loadKernel());

const kinds = [
  { name: "real symmetric", symmetric: true, complex: false },
  { name: "real nonsymmetric", symmetric: false, complex: false },
  { name: "complex symmetric", symmetric: true, complex: true },
  { name: "complex nonsymmetric", symmetric: false, complex: true },
];

const square = unstructured(40);
const pattern = patternFor(square);
const laplacian = stiffness(square, pattern);
const onLeft = (i) => square.points[2 * i] === 0;
const island = (x, y) => (Math.hypot(x - 0.6, y - 0.5) < 0.3 ? 1e9 : 1);

/** Magnitudes from 1e-10 to 1e10. */
function wildScales(size, seed) {
  const random = randomSequence(seed);
  return Float64Array.from({ length: size }, () => 10 ** (20 * random() - 10));
}

describe.each(kinds)("$name matrices", ({ symmetric, complex }) => {
  const random = (on, dominance = 1, seed = 1) => ({
    pattern: on,
    real: randomValues(on, { symmetric, dominance, seed }),
    imag: complex ? randomValues(on, { symmetric, dominance: 0, seed: seed + 99 }) : undefined,
  });
  const mapped = (matrix, entry) => ({
    pattern: matrix.pattern,
    real: valuesOn(matrix.pattern, (i, j, k) => entry(i, j, matrix.real[k])),
    imag: matrix.imag && valuesOn(matrix.pattern, (i, j, k) => entry(i, j, matrix.imag[k])),
  });

  test.each([
    ["a grid", grid(37, 23)],
    ["P3 elements", withDegree(unstructured(9), 3)],
    ["P10 elements", withDegree(unstructured(4), 10)],
    ["an interval", interval(101)],
    ["P5 on an interval", interval(20, 5)],
  ])("on %s, with and without coordinates", (_, mesh) => {
    for (const coordinates of [mesh, undefined]) {
      expect(trial({ ...random(patternFor(mesh)), coordinates })).toEqual({
        error: expect.closeTo(0, 13),
        method: symmetric ? "ldlt" : "lu",
        definite: symmetric && !complex,
      });
    }
  });

  test("that are full, from size 1 to several panels", () => {
    for (const size of [1, 2, 3, 4, 5, 6, 7, 8, 9, 95, 96, 97, 451]) {
      const { error, method } = trial(random(patternOf(size, Int32Array.from(Array(size).keys()), size), 2));
      expect(error).toBeLessThan(1e-13);
      expect(method).not.toBe("pivoted-lu");
    }
  });

  test("with disconnected parts and lone unknowns", () => {
    const { size, groups, points } = grid(12);
    const twice = patternOf(2 * size + 3, Int32Array.of(...groups, ...groups.map((i) => i + size)), 3);
    const coordinates = { dimension: 2, points: Float64Array.of(...points, ...points, 0, 0, 5, 5, 0.5, 0.5) };
    expect(trial({ ...random(twice, 2), coordinates }).error).toBeLessThan(1e-13);
    expect(trial(random(twice, 2)).error).toBeLessThan(1e-13);
  });

  test("that are indefinite, as a dense solver finds", () => {
    const mesh = unstructured(7);
    const { size } = mesh;
    for (let seed = 1; seed <= 10; seed++) {
      const matrix = random(patternFor(mesh), 0, seed);
      const whole = Matrix.zeros(2 * size, 2 * size);
      valuesOn(matrix.pattern, (i, j, k) => {
        const [a, b] = [matrix.real[k], matrix.imag?.[k] ?? 0];
        whole.set(i, j, a).set(i + size, j + size, a);
        whole.set(i, j + size, -b).set(i + size, j, b);
      });
      const x = Float64Array.from({ length: 2 * size }, randomSequence(seed));
      const expected = solve(whole, Matrix.columnVector([...x])).to1DArray();
      const solver = new DirectSolver(matrix.pattern, mesh);
      const factor = solver.factor(matrix.real, matrix.imag);
      factor.solve(x.subarray(0, size), x.subarray(size));
      expect(factor.definite).toBe(false);
      expect(maxNorm(addScaled(x, -1, expected)) / maxNorm(expected)).toBeLessThan(1e-10);
      solver.free();
    }
  });

  test.each([0, 1e-30, 1e-17, 1e-12, 1e-8, 1e-4])("whose diagonal is of size %s", (size) => {
    const matrix = mapped(random(pattern, 0), (i, j, a) => (i === j ? size * a : a));
    const { error, method } = trial({ ...matrix, coordinates: square });
    expect(error).toBeLessThan(1e-10);
    if (size < 1e-16) expect(method).toBe("pivoted-lu");
    if (size === 1e-4) expect(method).not.toBe("pivoted-lu");
  });

  test.each([0, 1e-40, 1e-17, 1e-8])("of a saddle point with a block of size %s, in any units", (size) => {
    const mesh = withDegree(unstructured(10), 2);
    const vertices = new Set(mesh.groups.filter((_, k) => [0, 2, 5].includes(k % 6)));
    const saddle = mapped(random(patternFor(mesh)), (i, j, a) =>
      vertices.has(i) && vertices.has(j) ? -size * a : a,
    );
    const scales = wildScales(mesh.size, 1);
    const scaled = mapped(saddle, (i, j, a) => a * (scales[i] * scales[j]));
    expect(trial({ ...saddle, coordinates: mesh }).error).toBeLessThan(1e-11);
    expect(trial({ ...scaled, coordinates: mesh, unit: (i) => 1 / scales[i] }).error).toBeLessThan(1e-11);
  });

  test("with rows and columns scaled at random", () => {
    const [rows, columns] = [wildScales(square.size, 1), wildScales(square.size, 2)];
    for (const dominance of [1, 0]) {
      const matrix = mapped(random(pattern, dominance), (i, j, a) => rows[i] * a * columns[j]);
      const { error, method } = trial({ ...matrix, coordinates: square, unit: (i) => 1 / columns[i] });
      expect(error).toBeLessThan(1e-9);
      expect(method).toBe("lu");
    }
  });

  test("that are singular are refused, in any units", () => {
    for (const mesh of [interval(1), interval(50), grid(2), unstructured(6), square]) {
      const on = patternFor(mesh);
      const scales = wildScales(mesh.size, 3);
      for (let seed = 1; seed <= 12; seed++) {
        const sign = (a) => (seed % 2 ? a : -Math.abs(a));
        const matrix = mapped(random(on, 0, seed), (i, j, a) => (i === j ? 0 : sign(a)));
        for (const values of [matrix.real, matrix.imag ?? new Float64Array(0)]) {
          const sums = multiply({ pattern: on, values }, new Float64Array(mesh.size).fill(1));
          for (let i = 0; i < mesh.size; i++) values[entryIndex(on, i, i)] = -sums[i];
        }
        const scaled = mapped(matrix, (i, j, a) => a * (scales[i] * scales[j]));
        expect(() => trial({ ...matrix, coordinates: mesh })).toThrow(SingularMatrixError);
        expect(() => trial({ ...scaled, coordinates: mesh })).toThrow(SingularMatrixError);
      }
    }
  });
});

describe("conduction", () => {
  test.each([1e-200, 1e-20, 1, 1e20, 1e200])("with conductivity %s beside identity rows", (size) => {
    const real = withFixed(pattern, laplacian, onLeft).map((a) => (a === 1 ? 1 : a * size));
    const { error, definite } = trial({ pattern, coordinates: square, real });
    expect(error).toBeLessThan(1e-11);
    expect(definite).toBe(true);
    const imag = valuesOn(pattern, (i, j) => (i === j && !onLeft(i) ? size : 0));
    expect(trial({ pattern, coordinates: square, real, imag }).error).toBeLessThan(1e-11);
  });

  test("with a floating island of contrast 1e9 is not singular", () => {
    const mesh = unstructured(150);
    const on = patternFor(mesh);
    const real = withFixed(on, stiffness(mesh, on, island), (i) => mesh.points[2 * i] === 0);
    const { error, definite } = trial({ pattern: on, coordinates: mesh, real });
    expect(error).toBeLessThan(1e-4);
    expect(definite).toBe(true);
  });

  test("with no fixed temperature is singular, whatever the contrast", () => {
    for (const mesh of [grid(1), grid(3), grid(64), grid(150), unstructured(5), unstructured(100)]) {
      const on = patternFor(mesh);
      for (const conductivity of [() => 1, () => 1e-20, island, (x, y) => 0.1 / island(x, y)]) {
        const real = stiffness(mesh, on, conductivity);
        expect(() => trial({ pattern: on, coordinates: mesh, real })).toThrow(SingularMatrixError);
      }
    }
  });

  test("with one insulated part is singular", () => {
    const mesh = unstructured(30, { inside: (x) => Math.abs(x - 0.8) > 0.06 });
    const on = patternFor(mesh);
    const real = withFixed(on, stiffness(mesh, on), (i) => mesh.points[2 * i] === 0);
    expect(() => trial({ pattern: on, coordinates: mesh, real })).toThrow(SingularMatrixError);
  });

  test("with a complex shift into the spectrum keeps to LDLᵀ", () => {
    const real = valuesOn(pattern, (i, j, k) => laplacian[k] - (i === j ? 1.5 : 0));
    const imag = valuesOn(pattern, (i, j) => (i === j ? 0.01 : 0));
    const { error, method } = trial({ pattern, coordinates: square, real, imag });
    expect(error).toBeLessThan(1e-10);
    expect(method).toBe("ldlt");
  });

  test("along a rod of 200,000 cells gives the parabola", () => {
    const cells = 200_000;
    const mesh = interval(cells);
    const on = patternFor(mesh);
    const end = (i) => i === 0 || i === cells;
    const differences = valuesOn(on, (i, j) => (i === j ? 2 : -1));
    const solver = new DirectSolver(on, mesh);
    const u = mesh.points.map((_, i) => (end(i) ? 0 : 2 / cells ** 2));
    solver.factor(withFixed(on, differences, end)).solve(u);
    expect(maxNorm(mesh.points.map((x, i) => u[i] - x * (1 - x)))).toBeLessThan(1e-7);
    solver.free();
  });
});

describe("symmetry", () => {
  test("survives rounding, even in entries that cancel", () => {
    const mesh = grid(20);
    const on = patternFor(mesh);
    const random = randomSequence();
    const noisy = stiffness(mesh, on).map((a) => a + 1e-15 * (random() - 0.5));
    const real = withFixed(on, noisy, (i) => i === 0);
    expect(trial({ pattern: on, coordinates: mesh, real })).toMatchObject({ method: "ldlt", definite: true });
  });

  test("does not hide a weak coupling to a large unknown", () => {
    const matrix = dense([
      [1, 1e-20],
      [0, 1],
    ]);
    const { error, method } = trial({ ...matrix, unit: (i) => (i === 0 ? 1 : 1e20) });
    expect(error).toBeLessThan(1e-15);
    expect(method).toBe("lu");
  });

  test("of the skew kind is not taken for singularity", () => {
    const rod = patternFor(interval(99));
    expect(trial({ pattern: rod, real: valuesOn(rod, (i, j) => j - i) }).error).toBeLessThan(1e-13);
  });

  test("is lost by one entry", () => {
    const real = withFixed(pattern, laplacian, onLeft);
    real[pattern.rowStart[800]] *= 1 + 1e-10;
    expect(trial({ pattern, coordinates: square, real }).method).toBe("lu");
  });
});

describe("the interface", () => {
  const small = dense([
    [2, 1],
    [1, 3],
  ]);

  test("keeps several factors of one analysis apart", () => {
    const solver = new DirectSolver(small.pattern);
    const values = small.real.slice();
    const first = solver.factor(values);
    const second = solver.factor(values.fill(-1, 1, 3));
    const [x, y] = [Float64Array.of(4, 7), Float64Array.of(0, 5)];
    first.solve(x);
    second.solve(y);
    expect([...x, ...y]).toEqual([1, 2, 1, 2].map((a) => expect.closeTo(a, 14)));
    solver.free();
  });

  test("solves a system of no unknowns", () => {
    const empty = patternOf(0, new Int32Array(0), 1);
    for (const coordinates of [undefined, { dimension: 2, points: new Float64Array(0) }]) {
      expect(trial({ pattern: empty, coordinates, real: new Float64Array(0) }).error).toBe(0);
    }
  });

  test("calls zero singular", () => {
    expect(() => trial(dense([[0]]))).toThrow(SingularMatrixError);
    expect(() => trial({ pattern, real: laplacian.map(() => 0) })).toThrow(SingularMatrixError);
  });

  test("never returns NaN", () => {
    const solver = new DirectSolver(small.pattern);
    for (const bad of [Number.NaN, Number.POSITIVE_INFINITY]) {
      expect(() => solver.factor(small.real.with(1, bad))).toThrow(/not finite/);
      expect(() => solver.factor(small.real, small.real.with(3, bad))).toThrow(/not finite/);
      expect(() => solver.factor(small.real).solve(Float64Array.of(1, bad))).toThrow(ComputationError);
    }
    solver.free();
  });

  test("refuses arrays of the wrong length, and use after free", () => {
    const solver = new DirectSolver(small.pattern);
    const factor = solver.factor(small.real, small.real);
    const [two, three] = [new Float64Array(2), new Float64Array(3)];
    expect(() => new DirectSolver(small.pattern, { dimension: 2, points: three })).toThrow(RangeError);
    expect(() => solver.factor(three)).toThrow(RangeError);
    expect(() => factor.solve(two, three)).toThrow(RangeError);
    expect(() => factor.solve(two)).toThrow(/both parts/);
    solver.free();
    solver.free();
    factor.free();
    expect(() => factor.solve(two, two)).toThrow(/freed/);
    expect(() => solver.factor(small.real)).toThrow(/freed/);
  });

  test.each([
    ["only a lower triangle", [0, 1, 3], [0, 0, 1]],
    ["only an upper triangle", [0, 2, 3], [0, 1, 1]],
    ["no diagonal", [0, 1, 2], [1, 0]],
    ["unsorted rows", [0, 2, 4], [1, 0, 1, 0]],
    ["a column out of range", [0, 2, 3], [0, 2, 1]],
  ])("refuses a pattern with %s", (_, rowStart, columns) => {
    const faulty = { size: 2, rowStart: Int32Array.from(rowStart), columns: Int32Array.from(columns) };
    expect(() => new DirectSolver(faulty)).toThrow(RangeError);
  });
});
