// The matrix of -(f ∫ J(|x - y|) (u(y) - u(x)) dy, φ).
import { InputError, type Place } from "../../errors.js";
import type { Assembler, Block } from "../../fem/assemble.js";
import { Coefficient } from "../../fem/coefficient.js";
import { Convolution } from "../../fem/convolution.js";
import { Points } from "../../fem/geometry.js";
import type { Rule } from "../../fem/quadrature.js";
import type { Profile } from "../../fem/radial-profile.js";
import type { LagrangeSpace } from "../../fem/space.js";
import type { Expression } from "../../formula/expression.js";
import { DenseProduct } from "../../linalg/dense-product.js";
import { entryIndex } from "../../linalg/sparse.js";
import { addScaled, scale } from "../../linalg/vector.js";
import { assembleLoad } from "../weak-form.js";

/** The most widths of the kernel across a triangle. */
const MAX_COARSENESS = 12;

export interface Term extends Required<Block> {
  readonly profile: Profile;
  /** Formulas of the place. */
  readonly factor: Expression;
  readonly density: Expression;
  readonly place?: Place;
}

/** The matrix is near - far. */
export interface Matrices {
  /** What acts within single cells, on the pattern of the system. */
  readonly near: Float64Array;
  /** A dense block, by rows. */
  readonly far: Float64Array;
}

/** What one cell takes from another. */
interface Pair {
  /** Its part of `far`. */
  readonly block: Float64Array;
  /** ∫ J dy at the points of the outer rule; or, if the pair has a rule of its own, its part of `near`. */
  readonly totals?: Float64Array;
  readonly local?: Float64Array;
}

/** By the keys of the two cells. */
export type Memo = Map<string, Map<string, Pair>>;

/** The points of a rule in a cell, with the shape functions, and those times the weights and the factor. */
interface Outer {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly shapes: Float64Array;
  readonly tests: Float64Array;
}

/** The matrix Σ tests(q) rows(q)ᵀ over the outer points. */
function tested({ tests, x }: Outer, rows: Float64Array): Float64Array {
  const width = tests.length / x.length;
  const product = new DenseProduct(width, x.length, width);
  product.left.set(tests);
  product.right.set(rows);
  product.multiplyTransposed();
  return product.result.slice();
}

function weightedMass(outer: Outer, weights: Float64Array): Float64Array {
  const width = outer.shapes.length / weights.length;
  return tested(
    outer,
    outer.shapes.map((value, k) => value * weights[Math.floor(k / width)]),
  );
}

function pairOf(convolution: Convolution, outer: Outer, source: number): Required<Omit<Pair, "local">> {
  const moments = convolution.moments(outer.x, outer.y, source);
  const totals = new Float64Array(outer.x.length);
  const width = moments.length / totals.length;
  for (let q = 0, k = 0; q < totals.length; q++) for (let j = 0; j < width; j++) totals[q] += moments[k++];
  return { block: tested(outer, moments), totals };
}

/** With both integrals taken at the nodes. A node on a jump of the kernel gets the mean, as in the trapezoid rule. */
export function nodalMatrices(assembler: Assembler, term: Term): Matrices {
  const { profile, row, column, place } = term;
  const { size, nodes, geometry } = assembler.trial;
  const [outer, inner] = [term.factor, term.density].map((formula) =>
    assembleLoad(assembler, [{ formula, test: "value", quadrature: "lumped", place }]).at(0),
  );
  const [near, far] = [new Float64Array(assembler.pattern.columns.length), new Float64Array(size * size)];
  const planar = geometry.mesh.dimension === 2;
  for (let i = 0; i < size; i++) {
    let sum = 0;
    for (let j = 0; j < size; j++) {
      if (j === i) continue;
      const r = planar
        ? Math.sqrt((nodes[2 * i] - nodes[2 * j]) ** 2 + (nodes[2 * i + 1] - nodes[2 * j + 1]) ** 2)
        : Math.abs(nodes[i] - nodes[j]);
      far[i * size + j] =
        (outer[i] * inner[j] * (profile.at(r * (1 - 1e-11)) + profile.at(r * (1 + 1e-11)))) / 2;
      sum += far[i * size + j];
    }
    near[entryIndex(assembler.pattern, row * size + i, column * size + i)] = sum;
  }
  if (
    profile.mass > 0 &&
    size > 1 &&
    near.every((value) => value === 0) &&
    outer.some((value) => value !== 0)
  ) {
    throw new InputError("the kernel of nonlocal does not reach from one node to the next", {
      place,
      hint: "Use a finer mesh, or the consistent mass.",
    });
  }
  return { near, far };
}

/** Galerkin's. `memo` holds the work done on an earlier mesh with the same elements, and is left with this one's. */
export function galerkinMatrices(
  assembler: Assembler,
  space: LagrangeSpace,
  term: Term,
  accuracy: number,
  memo?: Memo,
): Matrices {
  const { size, width, dofs, geometry } = space;
  const convolution = new Convolution(space, term.profile, accuracy);
  const factor = new Coefficient(term.factor, geometry, term.place);
  const [near, far] = [new Float64Array(assembler.pattern.columns.length), new Float64Array(size * size)];
  const points = new Points(geometry);
  const outerOf = (cell: number, rule: Rule): Outer => {
    const { x, y, weight, count } = points.move(cell, rule);
    const [shapes, values] = [space.shapes(points, "value"), factor.values(points, { t: 0 })];
    const tests = shapes.slice();
    for (let q = 0; q < count; q++) scale(tests.subarray(q * width, (q + 1) * width), weight[q] * values[q]);
    return { x: x.slice(0, count), y: y.slice(0, count), shapes, tests };
  };
  const newPair = (cell: number, usual: Outer, source: number): Pair => {
    const rule = convolution.cutRule(cell, source);
    if (!rule) return pairOf(convolution, usual, source);
    const outer = outerOf(cell, rule);
    const { block, totals } = pairOf(convolution, outer, source);
    return { block, local: weightedMass(outer, totals) };
  };
  const keys = Array.from({ length: geometry.cellCount }, (_, cell) => convolution.keyOf(cell));
  const earlier = new Map(memo);
  memo?.clear();
  keys.forEach((key, cell) => {
    if (geometry.mesh.dimension === 2 && convolution.coarseness(cell) > MAX_COARSENESS) {
      throw new InputError("the kernel of nonlocal is too narrow for the mesh", {
        place: term.place,
        hint: `Give a mesh.size below ${+(0.5 * MAX_COARSENESS * term.profile.width).toPrecision(1)}.`,
      });
    }
    const outer = outerOf(cell, convolution.outerRule(cell));
    const [local, totals] = [new Float64Array(width * width), new Float64Array(outer.x.length)];
    const [known, pairs] = [earlier.get(key), new Map<string, Pair>()];
    for (let source = 0; source < keys.length; source++) {
      if (!convolution.joins(cell, source)) continue;
      const pair = known?.get(keys[source]) ?? newPair(cell, outer, source);
      const { block } = pair;
      if (memo) pairs.set(keys[source], pair);
      if (pair.totals) addScaled(totals, 1, pair.totals);
      if (pair.local) addScaled(local, 1, pair.local);
      if (source === cell) addScaled(local, -1, block);
      for (let i = 0, k = 0; source !== cell && i < width; i++) {
        const first = dofs[cell * width + i] * size;
        for (let j = 0; j < width; j++) far[first + dofs[source * width + j]] += block[k++];
      }
    }
    memo?.set(key, pairs);
    assembler.addCell(near, cell, addScaled(local, 1, weightedMass(outer, totals)), term.row, term.column);
  });
  return { near, far };
}
