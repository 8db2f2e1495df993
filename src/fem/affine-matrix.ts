/** On a straight triangle with a constant coefficient, the matrix combines those of the reference cell. */
import type { Layout } from "../linalg/layout.js";
import { addProducts } from "./cell-matrix.js";
import type { Element } from "./element.js";
import type { Rule } from "./quadrature.js";
import type { LagrangeSpace, Operator } from "./space.js";

const references = new WeakMap<readonly Float64Array[], Float64Array[]>();

/** ∫ T_a T_b over the reference cell, where T is (φ, ∂φ/∂ξ, ∂φ/∂η). */
function referenceMatrix(element: Element, rule: Rule, a: number, b: number): Float64Array {
  const tables = element.tabulate(rule);
  const known = references.get(tables) ?? [];
  references.set(tables, known);
  if (!known[3 * a + b]) {
    const { count } = rule;
    const [weight, ones] = [Float64Array.from(rule.weights), new Float64Array(count).fill(1)];
    known[3 * a + b] = new Float64Array(element.width ** 2);
    addProducts(known[3 * a + b], { count, weight }, ones, tables[a], tables[b], element.width);
  }
  return known[3 * a + b];
}

/** The cells that are straight and have a constant coefficient, and where their entries go. */
export interface AffineCells {
  readonly space: LagrangeSpace;
  /** The coefficient by zone; NaN where it varies. */
  readonly constants: Float64Array;
  readonly offsets: Layout["offsets"];
  /** Where each unknown's row starts, in the block. */
  readonly starts: Int32Array;
}

/** For each kind of term, the products T_a T_b that it combines, as 3a + b. */
const [MASS, ADVECTION, DIFFUSION] = [[0], [1, 2, 3, 6], [4, 8, 5, 7]];

export function addAffine(
  matrix: Float64Array,
  cells: AffineCells,
  rule: Rule,
  pairs: readonly (readonly [test: Operator, trial: Operator])[],
): void {
  const { element } = cells.space;
  const form = new Float64Array(9);
  for (const [a, b] of pairs.map((pair) => pair.map((name) => ["value", "dx", "dy"].indexOf(name))))
    form[3 * a + b]++;
  for (const kind of [MASS, ADVECTION, DIFFUSION]) {
    if (kind.every((product) => form[product] === 0)) continue;
    const tables = kind.map((product) => referenceMatrix(element, rule, (product / 3) | 0, product % 3));
    if (kind === MASS) addMass(matrix, cells, form[0], tables[0]);
    else
      addGradients(
        matrix,
        cells,
        Float64Array.from(kind, (product) => form[product]),
        tables,
        kind === DIFFUSION,
      );
  }
}

function addMass(matrix: Float64Array, affine: AffineCells, factor: number, table: Float64Array): void {
  const { constants, offsets, starts } = affine;
  const { geometry, dofs, width } = affine.space;
  const { curved } = geometry;
  const { points, cells, zones } = geometry.mesh;
  for (let cell = 0; cell < zones.length; cell++) {
    const coefficient = constants[zones[cell]];
    if (!coefficient || curved[cell]) continue;
    const a = 2 * cells[3 * cell];
    const b = 2 * cells[3 * cell + 1];
    const c = 2 * cells[3 * cell + 2];
    const determinant =
      (points[b] - points[a]) * (points[c + 1] - points[a + 1]) -
      (points[c] - points[a]) * (points[b + 1] - points[a + 1]);
    const share = factor * coefficient * determinant;
    for (let i = cell * width, k = 0, first = i * width; k < table.length; i++) {
      const start = starts[dofs[i]];
      for (const end = k + width; k < end; k++) matrix[(start + offsets[first + k]) | 0] += share * table[k];
    }
  }
}

/** `form` counts the pairs of operators, in the order of `ADVECTION` or `DIFFUSION`. */
function addGradients(
  matrix: Float64Array,
  affine: AffineCells,
  form: Float64Array,
  [P, Q, R, S]: readonly Float64Array[],
  diffusion: boolean,
): void {
  const { constants, offsets, starts } = affine;
  const { geometry, dofs, width } = affine.space;
  const { curved } = geometry;
  const { points, cells, zones } = geometry.mesh;
  const [f, g, h, l] = form;
  for (let cell = 0; cell < zones.length; cell++) {
    const coefficient = constants[zones[cell]];
    if (!coefficient || curved[cell]) continue;
    const a = 2 * cells[3 * cell];
    const b = 2 * cells[3 * cell + 1];
    const c = 2 * cells[3 * cell + 2];
    // The derivatives of ξ and η, times the determinant.
    const xiX = points[c + 1] - points[a + 1];
    const xiY = points[a] - points[c];
    const etaX = points[a + 1] - points[b + 1];
    const etaY = points[b] - points[a];
    const scale = diffusion ? coefficient / (etaY * xiX - xiY * etaX) : coefficient;
    let p = 0;
    let q = 0;
    let r = 0;
    let s = 0;
    if (diffusion) {
      p = scale * (xiX * (f * xiX + h * xiY) + xiY * (l * xiX + g * xiY));
      q = scale * (etaX * (f * etaX + h * etaY) + etaY * (l * etaX + g * etaY));
      r = scale * (xiX * (f * etaX + h * etaY) + xiY * (l * etaX + g * etaY));
      s = scale * (etaX * (f * xiX + h * xiY) + etaY * (l * xiX + g * xiY));
    } else {
      p = scale * (f * xiX + g * xiY);
      q = scale * (f * etaX + g * etaY);
      r = scale * (h * xiX + l * xiY);
      s = scale * (h * etaX + l * etaY);
    }
    for (let i = cell * width, k = 0, first = i * width; k < P.length; i++) {
      const start = starts[dofs[i]];
      for (const end = k + width; k < end; k++)
        matrix[(start + offsets[first + k]) | 0] += p * P[k] + q * Q[k] + (r * R[k] + s * S[k]);
    }
  }
}
