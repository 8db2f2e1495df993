// A mesh as plain data, which can pass between threads. A curve is a function, so it travels as points on each arc.
import { pointOn } from "../geometry/arc.js";
import type { Curve, Point } from "../geometry/curve.js";
import type { Facet, Mesh } from "./mesh.js";

/** Chebyshev's points on [0, 1]. Their polynomial follows a smooth arc as short as an edge up to rounding. */
const NODES = Array.from({ length: 21 }, (_, i) => (1 - Math.cos((Math.PI * i) / 20)) / 2);
const WEIGHTS = NODES.map((_, i) => (-1) ** i / (i % 20 === 0 ? 2 : 1));

export interface PortableMesh extends Omit<Mesh, "facets"> {
  readonly facets: readonly (Omit<Facet, "arc"> & { readonly along?: readonly Point[] })[];
}

/** By the barycentric formula. */
const through = (points: readonly Point[]): Curve => ({
  at(s) {
    let [x, y, sum] = [0, 0, 0];
    for (let i = 0; i < NODES.length; i++) {
      if (s === NODES[i]) return points[i];
      const weight = WEIGHTS[i] / (s - NODES[i]);
      x += weight * points[i][0];
      y += weight * points[i][1];
      sum += weight;
    }
    return [x / sum, y / sum];
  },
});

export const packMesh = (mesh: Mesh): PortableMesh => ({
  ...mesh,
  facets: mesh.facets.map(({ arc, ...facet }) => ({
    ...facet,
    along: arc && NODES.map((s) => pointOn(arc, s)),
  })),
});

export const unpackMesh = (mesh: PortableMesh): Mesh => ({
  ...mesh,
  facets: mesh.facets.map(({ along, ...facet }) =>
    along ? { ...facet, arc: { curve: through(along), from: 0, to: 1 } } : facet,
  ),
});
