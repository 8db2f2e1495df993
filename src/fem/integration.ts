import type { Facet } from "../mesh/mesh.js";
import type { Coefficient, Context, Piece } from "./coefficient.js";
import { cutLineRule, cutTriangleRule, type Level } from "./cut.js";
import { Element } from "./element.js";
import { Points } from "./geometry.js";
import { lumpedRule, pointRule, type Rule, shrunk, standardRule } from "./quadrature.js";
import { subdivider } from "./subdivide.js";

/** An integral of a coefficient times polynomials. */
export interface Integral {
  readonly coefficient: Coefficient;
  /** The degree of the polynomials. */
  readonly degree: number;
  /** The facets to integrate over; without them, the cells. */
  readonly over?: readonly Facet[];
  /**
   * `lumped` samples the vertices. `adaptive` subdivides where the coefficient is singular or steep, and
   * `guarded`, for what is integrated again and again, only where the error would be gross.
   */
  readonly quadrature?: "lumped" | "adaptive" | "guarded";
  /** Whether the i-th cell or facet counts. By default all do. */
  readonly counts?: (i: number) => boolean;
}

/** Degrees added for a coefficient that varies, and for a curved cell. */
const VARYING = 4;
const CURVED = 2;

const PROBES = ([1, 2] as const).map((d) => shrunk(Element.of(d, d === 1 ? 8 : 3).nodes, d, 1e-10));

/** Whether the samples of a level come near enough to zero for it to vanish in the cell. */
function mayVanish(values: Float64Array, count: number): boolean {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (let q = 0; q < count; q++) {
    if (values[q] < low) low = values[q];
    if (values[q] > high) high = values[q];
  }
  return high > low && Math.max(low, -high) < (high - low) / 2;
}

/**
 * Whether the level runs along a side of a curved cell, and has one sign at its other nodes. Between its nodes the
 * side strays from the curve, but the slivers so cut off belong to the cell's own side of the level.
 */
function linesSide(values: Float64Array, { indices }: Element): boolean {
  const own = values.subarray(0, indices.length);
  const noise = 1e-7 * own.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (own.some((value) => value > noise) && own.some((value) => value < -noise)) return false;
  return [0, 1, 2].some((side) => indices.every((index, i) => index[side] > 0 || Math.abs(own[i]) <= noise));
}

function cutRule(
  piece: Piece,
  probe: Points,
  cell: number,
  side: number,
  degree: number,
  context: Context,
): Rule | undefined {
  const { geometry } = probe;
  const { dimension } = geometry.mesh;
  probe.move(cell, side < 0 ? PROBES[dimension - 1] : standardRule(dimension, 15, side));
  const near = piece.levels.filter((level) => mayVanish(level.raw(probe, context), probe.count));
  if (near.length === 0) return undefined;
  const { element, curved } = geometry;
  const nodes = side < 0 && curved[cell] && probe.move(cell, element.nodes);
  const lining = nodes ? near.filter((level) => linesSide(level.raw(nodes, context), element)) : [];
  if (lining.length === near.length) return undefined;
  // A jump in an inner level can hide the zeros of an outer one from the probe, so all are kept.
  const single = new Points(geometry);
  const levels = piece.levels
    .filter((level) => !lining.includes(level))
    .map(
      (level): Level =>
        (xi, eta) =>
          level.raw(single.move(cell, pointRule(xi, eta, side)), context)[0],
    );
  return dimension === 2 && side < 0 ? cutTriangleRule(levels, degree) : cutLineRule(levels, degree, side);
}

/**
 * Visits each cell or facet where the coefficient is not zero, with the points of a suitable rule and the
 * coefficient's values at them. Jumps and kinks of the coefficient are followed inside the cells.
 */
export function forEachRule(
  { coefficient, degree, over, quadrature, counts }: Integral,
  context: Context,
  visit: (points: Points, values: Float64Array) => void,
): void {
  const { geometry } = coefficient;
  const { dimension, zones } = geometry.mesh;
  const [points, probe] = [new Points(geometry), new Points(geometry)];
  const bent = CURVED + 2 * (geometry.element.order - 1);
  const refine =
    quadrature && quadrature !== "lumped" ? subdivider(coefficient, context, quadrature, over) : undefined;
  const count = over ? over.length : geometry.cellCount;
  let kept = new Float64Array(0);
  for (let i = 0; i < count; i++) {
    const cell = over ? over[i].cell : i;
    const side = over ? over[i].side : -1;
    const piece = coefficient.in(zones[cell]);
    if (piece.constant === 0 || counts?.(i) === false) continue;
    const varies = piece.constant === undefined;
    const exact = degree + geometry.symmetry + (varies ? VARYING : 0) + (geometry.curved[cell] ? bent : 0);
    const usual =
      quadrature === "lumped" ? lumpedRule(dimension, side) : standardRule(dimension, exact, side);
    const fits = varies && quadrature !== "lumped" && usual.count > 1;
    const cut =
      fits && piece.levels.length > 0 ? cutRule(piece, probe, cell, side, exact, context) : undefined;
    const values = piece.values(points.move(cell, cut ?? usual), context);
    if (fits && !cut && refine) {
      // The subdivider evaluates the same piece, and so overwrites its values.
      if (kept.length < points.count) kept = new Float64Array(points.count);
      for (let q = 0; q < points.count; q++) kept[q] = values[q];
      const finer = refine(points, kept, exact);
      visit(points, finer ? piece.values(points.move(cell, finer), context) : kept);
    } else visit(points, values);
  }
}

/** The integral of the coefficient alone; `degree` is that of the fields which it reads. */
export function integrate(integral: Integral, context: Context): number {
  let total = 0;
  forEachRule(integral, context, ({ count, weight }, values) => {
    let sum = 0;
    for (let q = 0; q < count; q++) sum += weight[q] * values[q];
    total += sum;
  });
  return total;
}
