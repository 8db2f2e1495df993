import { beforeAll, expect, test } from "vitest";
import { eliminationTree, inversePermutation } from "../src/linalg/elimination.js";
import { frontsOf } from "../src/linalg/fronts.js";
import { loadKernel } from "../src/linalg/kernel.js";
import { layoutOf } from "../src/linalg/layout.js";
import { fillReducingOrder, minimumDegreeOrder } from "../src/linalg/ordering.js";
import { patternOf } from "../src/linalg/sparse.js";
import { patternFor } from "./support/direct-matrices.js";
import {
  awkwardDomains,
  grid,
  interval,
  randomSequence,
  unstructured,
  withDegree,
} from "./support/direct-meshes.js";

beforeAll(() => loadKernel());

const entries = (pattern, order) => eliminationTree(pattern, order).counts.reduce((sum, c) => sum + c, 0);

/** The rows of each column of L, by playing out the elimination on sets. */
function eliminate({ rowStart, columns }, order) {
  const position = inversePermutation(order);
  const rowsOf = (i) => Array.from(columns.subarray(rowStart[i], rowStart[i + 1]), (j) => position[j]);
  const sets = Array.from(order, (i, p) => new Set(rowsOf(i).filter((q) => q >= p)));
  for (const [p, rows] of sets.entries()) {
    for (const q of rows) for (const r of rows) if (p < q && q < r) sets[q].add(r);
  }
  return sets;
}

test("column counts and fronts agree with elimination by hand on random graphs", () => {
  const random = randomSequence();
  for (let size = 1; size < 120; size += 3) {
    const edges = Int32Array.from({ length: 2 * Math.floor(2 * size * random()) }, () => size * random());
    const pattern = patternOf(size, edges, 2);
    const keys = Array.from({ length: size }, random);
    const given = Int32Array.from(keys.keys()).sort((i, j) => keys[i] - keys[j]);
    const tree = eliminationTree(pattern, given);
    expect([...tree.counts]).toEqual(eliminate(pattern, tree.order).map((rows) => rows.size));
    expect(entries(pattern, given)).toBe(eliminate(pattern, given).reduce((sum, rows) => sum + rows.size, 0));

    const { order, pivotStart, frontStart, frontRows } = frontsOf(pattern, tree);
    const expected = eliminate(pattern, order);
    for (let f = 0; f + 1 < pivotStart.length; f++) {
      const union = new Set(expected.slice(pivotStart[f], pivotStart[f + 1]).flatMap((rows) => [...rows]));
      expect(frontRows.slice(frontStart[f], frontStart[f + 1])).toEqual(Int32Array.from(union).sort());
    }
  }
});

test.each([2, 3, 5, 300])(
  "groups of %i, with repeats and gaps, find their entries in the pattern",
  (width) => {
    const [random, size] = [randomSequence(), 8 * width];
    const groups = Int32Array.from({ length: 6 * width }, () => size * random());
    const { pattern, offsets } = layoutOf(size, groups, width);
    const rows = Array.from({ length: size }, (_, i) => new Set([i]));
    const misplaced = offsets.filter((offset, k) => {
      const slot = Math.floor(k / width);
      const [row, column] = [groups[slot], groups[slot - (slot % width) + (k % width)]];
      rows[row].add(column);
      return pattern.columns[pattern.rowStart[row] + offset] !== column;
    });
    expect(misplaced).toHaveLength(0);
    expect(pattern.columns.join()).toBe(rows.flatMap((row) => [...row].sort((a, b) => a - b)).join());
  },
);

function withTwoUnknownsPerNode({ size, points, groups, width }) {
  return {
    size: 2 * size,
    dimension: 2,
    points: Float64Array.from([...points, ...points]),
    groups: Int32Array.from([...groups].flatMap((i) => [i, i + size])),
    width: 2 * width,
  };
}

/** A grid with one more unknown that is coupled to all the others. */
function withHub({ size, points, groups }) {
  return {
    size: size + 1,
    dimension: 2,
    points: Float64Array.from([...points, 0.5, 0.5]),
    groups: Int32Array.from([...groups].flatMap((i, k) => (k % 3 ? [i] : [size, i]))),
    width: 4,
  };
}

test.each([
  ["a grid", () => grid(150), 1.1],
  ["an unstructured mesh", () => unstructured(150), 1.15],
  ["a tiny grid far from the origin", () => grid(150, 150, (x, y) => [1e3 + 1e-6 * x, 1e-6 * y]), 1.1],
  ["P2 elements", () => withDegree(unstructured(50), 2), 1.15],
  ["P4 elements", () => withDegree(unstructured(25), 4), 1.15],
  ["P10 elements", () => withDegree(unstructured(10), 10), 1.15],
  ["two unknowns per node", () => withTwoUnknownsPerNode(unstructured(60)), 1.25],
  ["coordinates that say nothing", () => grid(100, 100, () => [1, 1]), 1.4],
  ["coordinates that are NaN", () => grid(100, 100, () => [Number.NaN, 1]), 1.4],
  ["a full row", () => withHub(grid(80)), 1.4],
  ...Object.entries(awkwardDomains).map(([name, make]) => [`a domain: ${name}`, () => make(120), 1.5]),
])("nested dissection has about the fill of minimum degree for %s", (_, make, bound) => {
  const mesh = make();
  const pattern = patternFor(mesh);
  const order = fillReducingOrder(pattern, mesh);
  expect(order.toSorted().every((i, k) => i === k)).toBe(true);
  expect(entries(pattern, order) / entries(pattern, minimumDegreeOrder(pattern))).toBeLessThan(bound);
});

test.each([1, 2, 10])("elements of degree %i on an interval make no fill", (degree) => {
  const mesh = interval(50, degree);
  const pattern = patternFor(mesh);
  expect(entries(pattern, fillReducingOrder(pattern, mesh))).toBe((pattern.columns.length + mesh.size) / 2);
});
