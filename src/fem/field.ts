import { InputError } from "../errors.js";
import type { Expression } from "../formula/expression.js";
import type { Mesh } from "../mesh/mesh.js";
import { Points } from "./geometry.js";
import { confine, formulaReader, type Reader } from "./reader.js";
import type { Sampled } from "./sampled.js";
import { evaluate, LagrangeSpace, type Space } from "./space.js";

/** A computed function on the domain. */
export interface Field {
  readonly mesh: Mesh;
  /** The value at a point of the closed domain. Throws an `InputError` for a point outside. */
  at(x: number, y?: number): number;
  /** The field as a piecewise linear function, with each edge cut into `divisions` parts (default: the order). */
  sample(divisions?: number): Sampled;
}

export function outsideError(point: readonly number[]): InputError {
  return new InputError(`the point (${point.join(", ")}) is outside the domain`, {
    hint: "A point may lie on the boundary, but not beyond it or in a hole.",
  });
}

/** Where a field differs from its polynomials. */
interface Retouching {
  /** A formula of space that takes their place. */
  readonly given?: Expression;
  /** The cells whose samples are kept within the range of the others. */
  overshooting?(): ReadonlySet<number>;
}

function readerOf(space: Space, u: Float64Array, given: Expression | undefined, inner: boolean): Reader {
  const read: Reader = (points, out) => void evaluate(space, u, points, "value", out);
  return given ? formulaReader(given, space.geometry, read, inner) : read;
}

/** The function at the nodes of a lattice. Where cells disagree, as on a jump of a formula, it is their mean. */
function valuesOn({ geometry, element, dofs, width, size }: LagrangeSpace, read: Reader): Float64Array {
  const [values, shares, local] = [size, size, width].map((length) => new Float64Array(length));
  const points = new Points(geometry);
  for (let cell = 0; cell < geometry.cellCount; cell++) {
    read(points.move(cell, element.nodes), local);
    for (let i = 0; i < width; i++) {
      const node = dofs[cell * width + i];
      values[node] += (local[i] - values[node]) / ++shares[node];
    }
  }
  return values;
}

/** The nodes of a Lagrange space, joined into small cells, with the function's values there. */
function sample(
  space: Space,
  u: Float64Array,
  divisions: number,
  { given, overshooting }: Retouching,
): Sampled {
  const { geometry } = space;
  const { dimension, zones } = geometry.mesh;
  const nodal = space instanceof LagrangeSpace && divisions === space.order;
  const lattice = nodal ? space : new LagrangeSpace(geometry, divisions, space.continuous);
  const { width } = lattice;
  const pieces = lattice.element.pieces();
  const perCell = pieces.length / (dimension + 1);
  const cells = new Int32Array(geometry.cellCount * pieces.length).map(
    (_, i) => lattice.dofs[Math.floor(i / pieces.length) * width + pieces[i % pieces.length]],
  );
  const values = nodal && !given ? u.slice() : valuesOn(lattice, readerOf(space, u, given, true));
  if (overshooting) confine(values, lattice.dofs, width, overshooting());
  const pieceZones = new Int32Array(geometry.cellCount * perCell).map(
    (_, i) => zones[Math.floor(i / perCell)],
  );
  return { dimension, points: lattice.nodes, cells, zones: pieceZones, values };
}

export function fieldOf(space: Space, u: Float64Array, retouching: Retouching = {}): Field {
  const { geometry } = space;
  const [read, value] = [readerOf(space, u, retouching.given, false), new Float64Array(1)];
  return {
    mesh: geometry.mesh,
    at(...point: [number, number?]): number {
      const [x, y] = point;
      if ((y === undefined) !== (geometry.mesh.dimension === 1)) {
        throw new InputError(`a point of this domain has ${y === undefined ? "x and y" : "x alone"}`);
      }
      const points = geometry.locate(x, y);
      if (!points) throw outsideError(y === undefined ? [x] : [x, y]);
      read(points, value);
      return value[0];
    },
    sample(divisions = Math.max(1, space.order)): Sampled {
      if (!Number.isInteger(divisions) || divisions < 1) throw new InputError("divisions must be 1, 2, 3, …");
      return sample(space, u, divisions, retouching);
    },
  };
}
