import { Element } from "../fem/element.js";
import { pointRule } from "../fem/quadrature.js";
import { memoised } from "../memoised.js";
import { Locator } from "../mesh/locate.js";
import type { Lattice, Layer, Still } from "./film.js";

/** The value at a place is the sum of those at `points`, times the weights. */
interface Stencil {
  readonly points: Int32Array;
  readonly weights: ArrayLike<number>;
}

/** A polynomial that is this far from the pieces of initial data of size 1 rings at a jump in them. */
const RINGING = 1e-3;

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

/** The points of a cell that are the nodes of the lattice's degree. */
function nodesOf({ dimension, divisions, degree, nodes }: Lattice, cell: number): Int32Array {
  const { indices, width } = Element.of(dimension, divisions);
  const stride = divisions / degree;
  return Int32Array.from(
    Element.of(dimension, degree).indices,
    ([, i, j]) => nodes[cell * width + indices.findIndex((n) => n[1] === stride * i && n[2] === stride * j)],
  );
}

/**
 * Reads a layer at one place from any still; undefined outside the domain. The solution is the element's own
 * polynomial. The other layers are no polynomials, and are linear on each piece, as are rough initial data.
 */
export function probeAt(
  [x, y]: readonly [number, number],
  layer: number,
  { kind, given }: Layer,
): (still: Still) => number | undefined {
  /** On the piece, and for the solution on the cell. */
  const stencilsIn = memoised((lattice: Lattice): Stencil[] => {
    const { dimension, divisions, degree, pieces } = lattice;
    const piece = pieceAt(lattice, x, y);
    if (piece < 0) return [];
    const corners = pieces.subarray((dimension + 1) * piece, (dimension + 1) * (piece + 1));
    const linear = stencilOn(lattice, corners, 1, [x, y]);
    if (kind !== "solution") return [linear];
    const cell = Math.floor(piece / divisions ** dimension);
    return [linear, stencilOn(lattice, nodesOf(lattice, cell), degree, [x, y])];
  });
  return ({ time, lattice, values }) => {
    const { base, scale, data } = values[layer];
    const stencils = stencilsIn(lattice);
    if (stencils.length === 0) return undefined;
    const [linear, own = linear] = stencils.map(({ points, weights }) =>
      points.reduce((sum, point, i) => sum + weights[i] * data[point], 0),
    );
    const flat = stencils[0].points.every((point, _, [first]) => data[point] === data[first]);
    const value = given && time === 0 && (flat || Math.abs(own - linear) > RINGING) ? linear : own;
    return Number.isFinite(value) ? base + scale * value : undefined;
  };
}
