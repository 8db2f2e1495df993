import { InputError } from "../errors.js";
import type { Integral } from "../fem/integration.js";
import { substitute, times } from "../formula/algebra.js";
import { dependsOn, type Expression, namesIn } from "../formula/expression.js";
import { inflowName, inRegion, isInflow, regionOf } from "../formula/symbols.js";
import type { Facet } from "../mesh/mesh.js";
import { boundaryNames, regionNames } from "../mesh/select.js";
import { wholeFormula } from "../problem/boundary.js";
import type { Quantity } from "../problem/reports.js";
import { suggest } from "../spelling.js";
import { facing } from "./balance.js";
import type { Setup } from "./discretisation.js";
import { facetsCalled } from "./meshing.js";

/** A part of a reported integral. */
export interface Support extends Pick<Integral, "over" | "quadrature"> {
  readonly formula: Expression;
  /** The region into which flux(u) flows; without it, the domain. */
  readonly region?: string;
}

/** A formula of the data alone is integrated as the load is, so that the two agree. */
function part(formula: Expression, over?: readonly Facet[], region?: string): Support {
  const ofData = namesIn(formula).every(
    (name) => ["x", "y", "t"].includes(name) || regionOf(name) !== undefined,
  );
  const quadrature = !dependsOn(formula, "x", "y") ? undefined : ofData || over ? "adaptive" : "guarded";
  return { formula, over, region, quadrature };
}

/** Where a flux is given, its formula stands for flux(u), so that the quadrature sees its jumps and peaks. */
function withGivenFluxes(
  { model, conditions }: Setup,
  formula: Expression,
  facets: readonly Facet[],
): Support[] {
  const inflows = namesIn(formula).filter(isInflow);
  if (inflows.length !== 1) return [part(formula, facets)];
  const { method, mass } = model.space;
  const rest = new Set(facets);
  const given = conditions.flatMap((condition): Support[] => {
    const { kind, unknown, facets: own } = condition;
    const flux = wholeFormula(condition);
    if (inflowName(unknown) !== inflows[0]) return [];
    // Discontinuous spaces have their own value of u on the boundary.
    if (kind !== "flux" || (["mixed", "h-1"].includes(method) && dependsOn(flux, unknown))) return [];
    const support = part(
      substitute(formula, (name) => (name === inflows[0] ? flux : undefined)),
      own.filter((facet) => rest.delete(facet)),
    );
    return [mass === "lumped" ? { ...support, quadrature: "lumped" } : support];
  });
  return [...given, part(formula, [...rest])];
}

/** Where an integral is taken. */
export function supportsOf(
  setup: Setup,
  { of, over, onBoundary }: Extract<Quantity, { kind: "integral" }>,
): Support[] {
  const { mesh } = setup.geometry;
  if (!over && !onBoundary) return [part(of)];
  const { name = "all", at: place } = over ?? {};
  const regions = regionNames(mesh);
  const isRegion = regions.includes(name);
  if (isRegion && !onBoundary) return [part(times(of, inRegion(name)))];
  // A region is entered through its whole outline. One from a file has no named outline but what is around it.
  let facets = isRegion
    ? mesh.facets.filter((facet) => facet.names.includes(name))
    : facetsCalled(mesh, name);
  if (isRegion && facets.length === 0) {
    const holds = ({ cell }: Facet): boolean => mesh.zoneNames[mesh.zones[cell]].includes(name);
    facets = mesh.facets.filter((facet) => (facet.neighbour < 0 ? holds(facet) : facing(mesh, facet, name)));
  }
  if (facets.length === 0) {
    const hint = suggest(name, ["all", ...boundaryNames(mesh), ...regions]);
    throw new InputError(`no region or boundary is named "${name}"`, { place, hint });
  }
  if (!onBoundary) return [part(of, facets)];

  // Through an inner line with a condition, heat comes from outside as it does through the boundary.
  const conditioned = new Set(
    setup.conditions.flatMap(({ unknown, facets }) => (dependsOn(of, inflowName(unknown)) ? facets : [])),
  );
  const isOpen = (facet: Facet): boolean => facet.neighbour < 0 || conditioned.has(facet);
  const region = [name, name.replace(/\.[^.]*$/, "")].find((candidate) => regions.includes(candidate));
  const open = facets.filter(isOpen);
  const entries = facets.flatMap((facet) => (region && !isOpen(facet) && facing(mesh, facet, region)) || []);
  if (open.length + entries.length > 0)
    return [...withGivenFluxes(setup, of, open), part(of, entries, region)];
  throw new InputError(`"${name}" lies inside the domain, so it has no outward side`, {
    place,
    hint: "Name a region to get the heat that enters it.",
  });
}
