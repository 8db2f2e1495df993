import { InputError } from "../errors.js";
import { compile } from "../formula/compile.js";
import { isZero } from "../formula/expression.js";
import { generateMesh } from "../mesh/generate.js";
import type { Facet, Mesh } from "../mesh/mesh.js";
import { refineMesh } from "../mesh/refine.js";
import { boundaryNames, facetMidpoint, facetsNamed, facetVertices, regionNames } from "../mesh/select.js";
import type { Condition } from "../problem/boundary.js";
import type { Domain, Model } from "../problem/model.js";
import type { Selector } from "../problem/selector.js";
import { suggest } from "../spelling.js";

/** The mesh with its size halved `level` times. */
export function meshOf(domain: Domain, level = 0): Mesh {
  return level > 0 ? refineMesh(meshOf(domain, level - 1)) : generated(domain);
}

function generated({ shapes, size, cells, selectors }: Domain): Mesh {
  const splits = selectors.flatMap(({ where }) => (where ? [where] : []));
  if (!size || size.kind === "number") return generateMesh(shapes, { size: size?.value, cells, splits });
  const evaluate = compile(size, ["x", "y"], { path: ["mesh", "size"] });
  const slots = new Float64Array(2);
  const sizeAt = (x: number, y: number): number => {
    [slots[0], slots[1]] = [x, y];
    return evaluate(slots);
  };
  return generateMesh(shapes, { size: sizeAt, splits });
}

/** A condition with the facets on which it wins. */
export interface Applied extends Condition {
  readonly facets: readonly Facet[];
}

/** The largest side of the bounding box. */
export function extentOf({ dimension, points }: Mesh): number {
  let extent = 0;
  for (let axis = 0; axis < dimension; axis++) {
    let [low, high] = [points[axis], points[axis]];
    for (let i = axis; i < points.length; i += dimension) {
      low = Math.min(low, points[i]);
      high = Math.max(high, points[i]);
    }
    extent = Math.max(extent, high - low);
  }
  return extent;
}

/** The facets of a name; the sides of rectangles may be in any letter case. */
export function facetsCalled(mesh: Mesh, name: string): Facet[] {
  const exact = facetsNamed(mesh, name);
  const folded = name.replace(/(^|\.)(left|right|bottom|top|all)$/i, (side) => side.toLowerCase());
  return exact.length > 0 ? exact : facetsNamed(mesh, folded);
}

function select(mesh: Mesh, { text, names, where, place }: Selector, extent: number): Facet[] {
  if (where) {
    const facets = facetsNamed(mesh, "all").filter((facet) =>
      where.test(...facetMidpoint(mesh, facet), extent),
    );
    if (facets.length > 0) return facets;
    throw new InputError(`"${text}" selects no part of the boundary`, {
      place,
      hint: "A condition is tested at the midpoints of boundary edges.",
    });
  }
  return names.flatMap((name) => {
    const facets = facetsCalled(mesh, name);
    if (facets.length > 0) return facets;
    const hint = suggest(name, ["all", ...boundaryNames(mesh)]);
    throw new InputError(`no boundary is named "${name}"`, { place, hint });
  });
}

/** Gives each facet its strongest condition. The axis of a symmetry is no boundary, so it gets none. */
export function applyConditions({ conditions, symmetry }: Model, mesh: Mesh): Applied[] {
  const extent = extentOf(mesh);
  const onAxis = (facet: Facet): boolean =>
    symmetry > 0 &&
    [
      facetMidpoint(mesh, facet)[0],
      ...facetVertices(mesh, facet).map((v) => mesh.points[v * mesh.dimension]),
    ].every((x) => x <= 1e-12 * extent);
  const winners = new Map<Facet, Condition>();
  for (const condition of conditions) {
    const { selector, kind, formula, normal, place } = condition;
    const selected = select(mesh, selector, extent);
    const facets = selected.filter((facet) => !onAxis(facet));
    if (facets.length === 0 && (kind === "value" || !isZero(formula))) {
      throw new InputError(
        `"${selector.text}" lies on the axis of symmetry, which has no area and takes no condition`,
        {
          place,
          hint: "Leave it out, or let the domain start at a positive radius.",
        },
      );
    }
    if (normal && facets.some(({ neighbour }) => neighbour >= 0)) {
      throw new InputError(`"${selector.text}" lies inside the domain, where dn has no meaning`, {
        place,
        hint: "To make the shape a hole, give it cut: true.",
      });
    }
    for (const facet of facets) winners.set(facet, condition);
  }
  return conditions
    .map((condition) => ({
      ...condition,
      facets: mesh.facets.filter((facet) => winners.get(facet) === condition),
    }))
    .filter(({ facets }) => facets.length > 0);
}

/** Checks what the problem says about regions and the axis against the mesh. */
export function checkMesh({ regionMaps, symmetry }: Model, mesh: Mesh): void {
  const known = regionNames(mesh);
  for (const { name, regions, hasDefault } of regionMaps) {
    for (const { region, key } of regions) {
      if (known.includes(region)) continue;
      const place = { path: ["define", name, key], ofKey: true };
      throw new InputError(`no region is named "${region}"`, {
        place,
        hint: suggest(region, ["all", ...known]),
      });
    }
    const bare = mesh.zoneNames.find((names) => !regions.some(({ region }) => names.includes(region)));
    if (bare && !hasDefault) {
      const where =
        bare.length > 0 ? `the region "${bare.at(-1)}"` : "the part of the domain that has no name";
      throw new InputError(`${name} has no value in ${where}`, {
        place: { path: ["define", name], ofKey: true },
        hint: 'Add one for it, or one under "all" for every region that is not listed.',
      });
    }
  }
  const limit = symmetry ? -1e-12 * extentOf(mesh) : Number.NEGATIVE_INFINITY;
  if (symmetry && mesh.points.some((x, i) => i % mesh.dimension === 0 && x < limit)) {
    throw new InputError("with a symmetry x is a radius, but the domain reaches to negative x", {
      place: { path: ["symmetry"] },
      hint: "Give only the part with x ≥ 0.",
    });
  }
}
