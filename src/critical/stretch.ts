import { Geometry } from "../fem/geometry.js";
import { LagrangeSpace } from "../fem/space.js";
import { transferBlocks } from "../fem/transfer.js";
import type { Point } from "../geometry/curve.js";
import type { Mesh } from "../mesh/mesh.js";
import { lagrangeSpaceOf } from "../solve/lookout.js";
import type { Snapshot } from "../solve/prepare.js";

const ARC_SAMPLES = 32;

/** The least and the largest coordinate along an axis, curves included. */
function rangeOf({ dimension, points, facets }: Mesh, axis: number): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  const include = (x: number): void => {
    [low, high] = [Math.min(low, x), Math.max(high, x)];
  };
  for (let i = axis; i < points.length; i += dimension) include(points[i]);
  for (const { arc } of facets) {
    for (let i = 1; arc && i < ARC_SAMPLES; i++)
      include(arc.curve.at(arc.from + (i / ARC_SAMPLES) * (arc.to - arc.from))[axis]);
  }
  return [low, high];
}

/** A mesh, stretched along the axes to the bounding box of another. */
function stretched(mesh: Mesh, to: Mesh): Mesh {
  const maps = Array.from({ length: mesh.dimension }, (_, axis) => {
    const [[a, b], [c, d]] = [rangeOf(mesh, axis), rangeOf(to, axis)];
    return (x: number): number => c + (x - a) * ((d - c) / (b - a));
  });
  const moved = ([x, y]: Point): Point => [maps[0](x), maps[1](y)];
  return {
    ...mesh,
    points: mesh.points.map((x, i) => maps[i % mesh.dimension](x)),
    facets: mesh.facets.map(({ arc, ...facet }) => ({
      ...facet,
      arc: arc && { ...arc, curve: { at: (s) => moved(arc.curve.at(s)) } },
    })),
  };
}

/** A state as a guess in another space, whose domain may differ a little. */
export function guessFrom({ u, on }: Snapshot, to: LagrangeSpace): Float64Array {
  const { symmetry } = on.setup.model;
  const { geometry, order } = lagrangeSpaceOf(on);
  const mesh = stretched(geometry.mesh, to.geometry.mesh);
  const from = new LagrangeSpace(new Geometry(mesh, order, symmetry), order);
  return transferBlocks(from, to, u);
}
