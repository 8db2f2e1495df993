import type { Expression } from "../formula/expression.js";
import { memoised } from "../memoised.js";
import { Coefficient } from "./coefficient.js";
import { type Geometry, Points } from "./geometry.js";
import { type Rule, shrunk } from "./quadrature.js";

/** Writes the values of a function at the points of one cell. */
export type Reader = (points: Points, out: Float64Array) => void;

/**
 * Reads a formula of space at t = 0, and `otherwise` where it has no value. With `inner`, it is read just inside
 * the cell, so that rounding does not choose the side of a jump along an edge.
 */
export function formulaReader(
  formula: Expression,
  geometry: Geometry,
  otherwise: Reader,
  inner: boolean,
): Reader {
  const [coefficient, moved] = [new Coefficient(formula, geometry), new Points(geometry)];
  const inside = memoised((rule: Rule) => shrunk(rule, geometry.mesh.dimension, 1e-9));
  const raw = (points: Points): Float64Array => coefficient.in(points.zone).raw(points, { t: 0 });
  return (points, out) => {
    const exact = raw(points).slice(0, points.count);
    if (!exact.every(Number.isFinite)) otherwise(points, out);
    const values = inner ? raw(moved.move(points.cell, inside(points.rule))) : exact;
    for (let q = 0; q < exact.length; q++) if (Number.isFinite(exact[q] + values[q])) out[q] = values[q];
  };
}

/** Cuts the values at the nodes of some cells back to the range of all others. Each cell has `width` nodes. */
export function confine(
  values: Float64Array,
  nodes: Int32Array,
  width: number,
  cells: ReadonlySet<number>,
): void {
  if (cells.size === 0) return;
  let [low, high] = [Infinity, -Infinity];
  for (let first = 0; first < nodes.length; first += width) {
    if (cells.has(first / width)) continue;
    for (let i = first; i < first + width; i++) {
      low = Math.min(low, values[nodes[i]]);
      high = Math.max(high, values[nodes[i]]);
    }
  }
  if (!(low < high)) return;
  for (const cell of cells)
    for (const node of nodes.subarray(cell * width, (cell + 1) * width))
      values[node] = Math.min(high, Math.max(low, values[node]));
}
