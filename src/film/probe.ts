import { Element } from "../fem/element.js";
import { pointRule } from "../fem/quadrature.js";
import { Locator } from "../mesh/locate.js";
import type { Lattice, Layer, Still } from "./film.js";

/** The value at a place is the sum of those at `points`, times the weights. */
interface Stencil {
  readonly points: Int32Array;
  readonly weights: ArrayLike<number>;
}

const locators = new WeakMap<Lattice, Locator>();

function pieceAt(lattice: Lattice, x: number, y: number): number {
  const { dimension, points, pieces } = lattice;
  let locator = locators.get(lattice);
  if (!locator) {
    const zones = new Int32Array(pieces.length / (dimension + 1));
    locator = new Locator({ dimension, points, cells: pieces, zones, zoneNames: [[]], facets: [] });
    locators.set(lattice, locator);
  }
  return locator.find(x, y);
}

/** Interpolation in the Lagrange element on the points; Newton's method inverts its map. */
function stencilOn(lattice: Lattice, points: Int32Array, order: number, place: readonly number[]): Stencil {
  const { dimension, points: coordinates } = lattice;
  const element = Element.of(dimension, order);
  const offset = (i: number, axis: number): number =>
    axis < dimension ? coordinates[dimension * points[i] + axis] - place[axis] : 0;
  const sum = (table: Float64Array, axis: number): number =>
    table.reduce((total, weight, i) => total + weight * offset(i, axis), 0);
  let [xi, eta] = dimension === 1 ? [1 / 2, 0] : [1 / 3, 1 / 3];
  for (let iteration = 0; iteration < 6; iteration++) {
    const [value, dXi, dEta] = element.tabulate(pointRule(xi, eta));
    const [x, y, xXi, yXi] = [sum(value, 0), sum(value, 1), sum(dXi, 0), sum(dXi, 1)];
    const [xEta, yEta] = dimension === 1 ? [0, 1] : [sum(dEta, 0), sum(dEta, 1)];
    const determinant = xXi * yEta - xEta * yXi;
    xi -= (yEta * x - xEta * y) / determinant;
    eta -= (xXi * y - yXi * x) / determinant;
  }
  return { points, weights: element.tabulate(pointRule(xi, eta))[0] };
}

/**
 * Reads a layer at one place from any still; undefined outside the domain. The solution is the element's own
 * polynomial. The other layers are no polynomials, and are linear on each piece.
 */
export function probeAt(
  [x, y]: readonly [number, number],
  layer: number,
  { kind }: Layer,
): (still: Still) => number | undefined {
  const stencils = new Map<Lattice, Stencil | undefined>();
  const stencilIn = (lattice: Lattice): Stencil | undefined => {
    const { dimension, divisions, nodes, pieces } = lattice;
    const piece = pieceAt(lattice, x, y);
    if (piece < 0) return undefined;
    const [order, list, index] =
      kind === "solution"
        ? [divisions, nodes, Math.floor(piece / divisions ** dimension)]
        : [1, pieces, piece];
    const { width } = Element.of(dimension, order);
    return stencilOn(lattice, list.subarray(index * width, (index + 1) * width), order, [x, y]);
  };
  return ({ lattice, values }) => {
    if (!stencils.has(lattice)) stencils.set(lattice, stencilIn(lattice));
    const stencil = stencils.get(lattice);
    if (!stencil) return undefined;
    const { base, scale, data } = values[layer];
    const value = stencil.points.reduce((sum, point, i) => sum + stencil.weights[i] * data[point], 0);
    return Number.isFinite(value) ? base + scale * value : undefined;
  };
}
