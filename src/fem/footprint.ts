import { namesIn } from "../formula/expression.js";
import type { Facet } from "../mesh/mesh.js";
import type { Coefficient } from "./coefficient.js";
import { Points } from "./geometry.js";
import { Profile, patchOf } from "./profile.js";

/** Values below this part of the largest are lost in rounding. */
const NEGLIGIBLE = 1e-15;

/**
 * For a source that moves: at each time, tells whether it is felt in the i-th cell, or on the i-th facet. A spot
 * is then integrated only where it is. Undefined if the coefficient reads more than x, y and t.
 */
export function footprintOf(
  coefficient: Coefficient,
  over?: readonly Facet[],
): ((t: number) => (i: number) => boolean) | undefined {
  const { geometry } = coefficient;
  const { zones, zoneNames } = geometry.mesh;
  const formulas = zoneNames.map((_, zone) => coefficient.in(zone).formula);
  if (formulas.flatMap(namesIn).some((name) => !["x", "y", "t"].includes(name))) return undefined;
  const profiles = formulas.map((formula) => new Profile(formula));
  const points = new Points(geometry);
  const sites = (over ?? Array.from(zones, (_, cell) => ({ cell, side: -1 }))).map((site) => ({
    patch: patchOf(points, site),
    profile: profiles[zones[site.cell]],
  }));
  return (t) => {
    let largest = 0;
    for (const { patch, profile } of sites) {
      const size = Math.abs(profile.at(patch.middle[0], patch.middle[1], t));
      // What is out of range is left to the quadrature, which names it.
      if (!Number.isFinite(size)) return () => true;
      largest = Math.max(largest, size);
    }
    return (i) => {
      const [low, high] = sites[i].profile.bounds(sites[i].patch, [t, t]);
      return Math.max(-low, high) > NEGLIGIBLE * largest;
    };
  };
}
