import { shown } from "../errors.js";
import { LagrangeSpace } from "../fem/space.js";
import type { Extent } from "../time/run.js";
import type { Snapshot } from "./prepare.js";

/** The share of the solution's variation above which the highest mode of a cell shows an unresolved layer. */
const VISIBLE = 1e-3;

/**
 * A warning if the default mesh of an interval does not resolve a state. In two dimensions corners would set
 * this test off where the results are sound. `extent` holds the size of the solution so far.
 */
export function resolutionWarning({ t, u, on }: Snapshot, extent: Extent): string | undefined {
  const { domain, time } = on.setup.model;
  const { space } = on.discretisation;
  const chosen = domain.size !== undefined || domain.cells !== undefined;
  if (
    chosen ||
    domain.dimension > 1 ||
    !(space instanceof LagrangeSpace) ||
    space.order < 3 ||
    (time && t === 0)
  )
    return undefined;
  const { order, width, dofs, element } = space;
  const visible = Math.max(extent.include(u).allowed(VISIBLE), 1e-9 * Math.abs(u[0]));
  // The k-th difference of the nodal values, over 2^k.
  const weights = element.indices.map(([, m]) => {
    let weight = (-1) ** m / 2 ** order;
    for (let j = 0; j < m; j++) weight *= (order - j) / (j + 1);
    return weight;
  });
  for (let first = 0; first < dofs.length; first += width) {
    if (Math.abs(weights.reduce((sum, weight, i) => sum + weight * u[dofs[first + i]], 0)) <= visible)
      continue;
    return `The default mesh does not resolve the solution near x = ${shown(space.nodes[dofs[first]])}${time ? ` at t = ${shown(t)}` : ""}. Give a mesh.size that is smaller there.`;
  }
  return undefined;
}
