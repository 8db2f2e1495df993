import { InputError } from "../errors.js";
import { compile } from "../formula/compile.js";
import { isZero } from "../formula/expression.js";
import { showPoint } from "../geometry/box.js";
import { cornersOf, isReentrant } from "../mesh/corners.js";
import { generateMesh } from "../mesh/generate.js";
import type { Grading } from "../mesh/grading.js";
import type { Facet, Mesh } from "../mesh/mesh.js";
import { refineMesh } from "../mesh/refine.js";
import { boundaryNames, facetMidpoint, facetsNamed, facetVertices, regionNames } from "../mesh/select.js";
import type { Foresee } from "../mesh/size.js";
import type { Condition } from "../problem/boundary.js";
import { type Domain, type Model, unknownNames } from "../problem/model.js";
import type { Selector, Where } from "../problem/selector.js";
import { suggest } from "../spelling.js";

/**
 * The mesh with its size halved `level` times. That is done by `refineMesh`, unless there are corners to grade:
 * those meshes are generated anew, and are not nested. `foresee` is told the number of cells before any halving.
 */
export function meshOf(domain: Domain, level = 0, foresee?: Foresee): Mesh {
  const grading = gradingOf(domain, level);
  if (grading) return generated(domain, grading, foresee);
  let mesh = generated(domain, undefined, foresee);
  for (let i = 0; i < level; i++) mesh = refineMesh(mesh);
  return mesh;
}

/** Undefined if no grading is asked for, or no corner needs it. */
function gradingOf(domain: Domain, level: number): Grading | undefined {
  const { gradedFor: order, dimension, selectors, cells } = domain;
  if (order === undefined || dimension === 1) return undefined;
  const rough = generated({ ...domain, size: undefined });
  const extent = extentOf(rough);
  // The mesh must not depend on the equation, so any two entries count as different kinds of condition.
  const entries = new Map<Facet, number>();
  selectors.forEach(({ names, where }, entry) => {
    const facets = where
      ? facetsWhere(rough, where, extent)
      : names.flatMap((name) => facetsCalled(rough, name));
    for (const facet of facets) if (!(names.includes("all") && entries.has(facet))) entries.set(facet, entry);
  });
  const corners = cornersOf(rough, entries);
  const reentrant = corners.find(isReentrant);
  if (!reentrant) return undefined;
  if (cells !== undefined) {
    throw new InputError(`equal cells cannot be graded towards the corner at ${showPoint(reentrant.point)}`, {
      place: { path: ["mesh", "corners"] },
      hint: "Give mesh.size in place of mesh.cells.",
    });
  }
  return { corners, order: Math.max(1, order), scale: 2 ** -level };
}

function generated({ shapes, size, cells, selectors }: Domain, grading?: Grading, foresee?: Foresee): Mesh {
  const splits = selectors.flatMap(({ where }) => (where ? [where] : []));
  if (!size || size.kind === "number")
    return generateMesh(shapes, { size: size?.value, cells, splits, grading, foresee });
  const evaluate = compile(size, ["x", "y"], { path: ["mesh", "size"] });
  const slots = new Float64Array(2);
  const sizeAt = (x: number, y: number): number => {
    [slots[0], slots[1]] = [x, y];
    return evaluate(slots);
  };
  return generateMesh(shapes, { size: sizeAt, splits, grading, foresee });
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

function facetsWhere(mesh: Mesh, where: Where, extent: number): Facet[] {
  return facetsNamed(mesh, "all").filter((facet) => where.test(...facetMidpoint(mesh, facet), extent));
}

function select(mesh: Mesh, { text, names, where, place }: Selector, extent: number): Facet[] {
  if (where) {
    const facets = facetsWhere(mesh, where, extent);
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

/** Gives each facet its strongest condition for each unknown. */
export function applyConditions(model: Model, mesh: Mesh): Applied[] {
  return unknownNames(model).flatMap((name) =>
    applied(
      model.conditions.filter(({ unknown }) => unknown === name),
      model,
      mesh,
    ),
  );
}

/** The axis of a symmetry is no boundary, so it gets none. */
function applied(conditions: readonly Condition[], { symmetry }: Model, mesh: Mesh): Applied[] {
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
    // A core that touches the boundary only on the axis is selected by its outline inside the domain.
    const cores = selector.names.filter(
      (name) => regionNames(mesh).includes(name) && facetsNamed(mesh, name).every(onAxis),
    );
    const selected = [
      ...select(mesh, selector, extent),
      ...mesh.facets.filter(({ names }) => cores.some((name) => names.includes(name))),
    ];
    const facets = selected.filter((facet) => !onAxis(facet));
    if (facets.length === 0 && (kind === "value" || !isZero(formula) || condition.reaction)) {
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
