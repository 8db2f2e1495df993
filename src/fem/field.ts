import { InputError } from "../errors.js";
import type { Mesh } from "../mesh/mesh.js";
import { Element } from "./element.js";
import { Points } from "./geometry.js";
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

/** The nodes of a Lagrange space, joined into small cells, with the function's values there. */
function sample(space: Space, u: Float64Array, divisions: number): Sampled {
  const { geometry } = space;
  const { dimension, zones } = geometry.mesh;
  const nodal = space instanceof LagrangeSpace && divisions === space.order;
  const lattice = nodal ? space : new LagrangeSpace(geometry, divisions, space.continuous);
  const { nodes, width } = Element.of(dimension, divisions);
  const pieces = lattice.element.pieces();
  const perCell = pieces.length / (dimension + 1);
  const cells = new Int32Array(geometry.cellCount * pieces.length).map(
    (_, i) => lattice.dofs[Math.floor(i / pieces.length) * width + pieces[i % pieces.length]],
  );
  const values = lattice === space ? u.slice() : new Float64Array(lattice.size);
  const points = new Points(geometry);
  const local = new Float64Array(width);
  for (let cell = 0; lattice !== space && cell < geometry.cellCount; cell++) {
    evaluate(space, u, points.move(cell, nodes), "value", local);
    for (let i = 0; i < width; i++) values[lattice.dofs[cell * width + i]] = local[i];
  }
  const pieceZones = new Int32Array(geometry.cellCount * perCell).map(
    (_, i) => zones[Math.floor(i / perCell)],
  );
  return { dimension, points: lattice.nodes, cells, zones: pieceZones, values };
}

export function fieldOf(space: Space, u: Float64Array): Field {
  const { geometry } = space;
  return {
    mesh: geometry.mesh,
    at(...point: [number, number?]): number {
      const [x, y] = point;
      if ((y === undefined) !== (geometry.mesh.dimension === 1)) {
        throw new InputError(`a point of this domain has ${y === undefined ? "x and y" : "x alone"}`);
      }
      const points = geometry.locate(x, y);
      if (!points) throw outsideError(y === undefined ? [x] : [x, y]);
      return evaluate(space, u, points, "value")[0];
    },
    sample(divisions = Math.max(1, space.order)): Sampled {
      if (!Number.isInteger(divisions) || divisions < 1) throw new InputError("divisions must be 1, 2, 3, …");
      return sample(space, u, divisions);
    },
  };
}
