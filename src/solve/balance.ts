import { Matrix, solve } from "ml-matrix";
import { InputError } from "../errors.js";
import type { Assembler } from "../fem/assemble.js";
import { Coefficient } from "../fem/coefficient.js";
import { Points, reversed } from "../fem/geometry.js";
import { standardRule } from "../fem/quadrature.js";
import type { LagrangeSpace, Space } from "../fem/space.js";
import { times } from "../formula/algebra.js";
import { inRegion } from "../formula/symbols.js";
import { multiply } from "../linalg/sparse.js";
import { addScaled } from "../linalg/vector.js";
import type { Facet, Mesh } from "../mesh/mesh.js";
import { wholeFormula } from "../problem/boundary.js";
import { unknownNames } from "../problem/model.js";
import type { State } from "../time/system.js";
import { orderOf, weightOfStart } from "./caputo.js";
import { blockOf, contextOf, type Discretisation, type Inflow, type Setup } from "./discretisation.js";
import { normalFlux } from "./forms.js";
import { applied } from "./projection.js";
import { applyStiffness, assembleForm, type LoadTerm, type Operators, type WeakForm } from "./weak-form.js";

// The heat that enters where no flux is given is what the discrete equations lack there: M u' + K u - F is
// ∮ q φ. This q balances the heat exactly, and its integrals converge twice as fast as those of k ∂u/∂n
// (Carey, Chow and Seager 1985).

export const facetKey = ({ cell, side }: Pick<Facet, "cell" | "side">): number => 3 * cell + side;

/** The key of the side that the points lie on. */
export const sideKey = ({ cell, rule }: Points): number => facetKey({ cell, side: rule.side });

/** The facets, and the interior ones also as their neighbours see them. */
export const bothSides = (mesh: Mesh, facets: readonly Facet[]): Facet[] =>
  facets.flatMap((facet) => (facet.neighbour < 0 ? [facet] : [facet, reversed(mesh, facet)]));

/** The interior facet as seen from inside a region, if it lies between that region and another. */
export function facing(mesh: Mesh, facet: Facet, region: string): Facet | undefined {
  if (facet.neighbour < 0) return undefined;
  const [here, there] = [facet.cell, facet.neighbour].map((cell) =>
    mesh.zoneNames[mesh.zones[cell]].includes(region),
  );
  return here === there ? undefined : here ? facet : reversed(mesh, facet);
}

/** The part of a term that lies in a region, without the heat supplied on its outline. */
const restriction =
  (mesh: Mesh, region: string) =>
  <Term extends LoadTerm>(term: Term): Term => ({
    ...term,
    formula: times(term.formula, inRegion(region)),
    over: term.over?.filter((facet) => term.test !== "value" || !facing(mesh, facet, region)),
  });

/** Spreads the residual at the nodes over the facets, as a polynomial on each that corrects k ∂u/∂n. */
function spread(
  space: LagrangeSpace,
  test: Space,
  facets: readonly Facet[],
  residual: Float64Array,
  direct: Inflow,
): Inflow {
  const { geometry, element, width } = space;
  const points = new Points(geometry);
  const degree = 2 * space.order + 2 + geometry.symmetry;
  const lengthAt = new Map<number, number>();
  const records = new Map<
    number,
    { dofs: number[]; length: number; gram: number[][]; correction?: number[] }
  >();
  for (const facet of facets) {
    const { weight, count } = points.move(
      facet.cell,
      standardRule(geometry.mesh.dimension, degree, facet.side),
    );
    const [local, dofs] = [element.onSide(facet.side), space.dofsOn(facet)];
    const values = direct(points);
    const [shapes, tests] = [space, test].map((one) => one.shapes(points, "value"));
    const integral = (f: (q: number) => number): number =>
      weight.subarray(0, count).reduce((sum, w, q) => sum + w * f(q), 0);
    const length = integral(() => 1);
    local.forEach((i, m) => {
      residual[dofs[m]] -= integral((q) => values[q] * tests[q * width + i]);
      lengthAt.set(dofs[m], (lengthAt.get(dofs[m]) ?? 0) + length);
    });
    const gram = local.map((i) =>
      local.map((j) => integral((q) => tests[q * width + i] * shapes[q * width + j]) / length),
    );
    records.set(facetKey(facet), { dofs, length, gram });
  }
  return (at) => {
    const record = records.get(sideKey(at));
    if (!record) return new Float64Array(at.count);
    // Facets that meet in a node share its residual in proportion to their lengths.
    const moments = record.dofs.map((dof) => residual[dof] / (lengthAt.get(dof) ?? 1));
    record.correction ??= solve(new Matrix(record.gram), Matrix.columnVector(moments)).to1DArray();
    const { correction } = record;
    const local = element.onSide(at.rule.side);
    const values = direct(at).slice(0, at.count);
    const shapes = space.shapes(at, "value");
    return values.map((value, q) =>
      local.reduce((sum, i, m) => sum + correction[m] * shapes[q * width + i], value),
    );
  };
}

/** `form` lacks the heat that enters where values are given. `whole` is its assembly, if that is at hand. */
export function balancer(
  { model, geometry, conditions }: Setup,
  space: LagrangeSpace,
  assembler: Assembler,
  form: WeakForm,
  whole: Operators | undefined,
  { rate, remainder, initial }: Pick<Discretisation, "rate" | "remainder" | "initial">,
): Discretisation["inflow"] {
  const { mesh } = geometry;
  const blocks = model.equations.map((equation) => {
    const own = conditions.filter(({ unknown }) => unknown === equation.unknown);
    const given = new Map<number, Coefficient>();
    for (const condition of own.filter(({ kind }) => kind === "flux")) {
      const coefficient = new Coefficient(wholeFormula(condition), geometry, condition.place);
      for (const facet of condition.facets) given.set(facetKey(facet), coefficient);
    }
    const held = own.flatMap(({ kind, facets }) => (kind === "value" ? facets : []));
    return { given, held, flux: new Coefficient(normalFlux(equation), geometry, equation.place) };
  });
  type Part = { operators: Operators; missed?: Float64Array; restrict?: ReturnType<typeof restriction> };
  const parts = new Map<string | undefined, Part>();
  const partOf = (region?: string): Part => {
    if (region === undefined) return { operators: whole ?? assembleForm(assembler, form) };
    const { place } = model.equations.find(({ nonlocal }) => nonlocal) ?? {};
    if (place)
      throw new InputError(
        "with nonlocal, heat enters a region from afar, so there is no flux through its outline",
        {
          place,
          hint: "Take flux on a part of the domain's boundary, or integral(dt(u), region).",
        },
      );
    const restrict = restriction(mesh, region);
    const own = {
      mass: form.mass.map(restrict),
      stiffness: form.stiffness.map(restrict),
      load: form.load.map(restrict),
    };
    return { operators: assembleForm(assembler, own), restrict };
  };
  const remembers =
    orderOf(model.equation) < 1 && model.space.projection === "l2" && model.equations.length === 1;
  /** The moments by which the projection exceeds the initial data. Where values are given, a memory never forgets them. */
  const missedBy = (part: Part): Float64Array => {
    const { pattern, mass } = part.operators;
    const terms = part.restrict ? form.mass.map(part.restrict) : form.mass;
    part.missed ??= addScaled(
      multiply({ pattern, values: mass.at(0) }, initial()),
      -1,
      applied(assembler, terms, model.equation.initial),
    );
    return part.missed;
  };
  /** The facets through which the heat is not given. */
  const openings = (held: readonly Facet[], region?: string): readonly Facet[] =>
    region === undefined
      ? held
      : [
          ...held.filter(
            (f) => !facing(mesh, f, region) && mesh.zoneNames[mesh.zones[f.cell]].includes(region),
          ),
          ...mesh.facets.flatMap((facet) => facing(mesh, facet, region) ?? []),
        ];

  return (state: State, region?: string, block = 0) => {
    const { given, held, flux } = blocks[block];
    const context = contextOf(space, unknownNames(model), state);
    const lacking = (): Inflow => {
      const part = parts.get(region) ?? partOf(region);
      parts.set(region, part);
      const { pattern, mass, load } = part.operators;
      const residual = applyStiffness(part.operators, state.t, state.u);
      addScaled(residual, -1, load.at(state.t));
      if (remainder) addScaled(residual, -1, remainder.load(state, part.restrict));
      if (model.time) {
        const moving = { ...state, rate: rate(state) };
        addScaled(residual, 1, multiply({ pattern, values: mass.at(state.t) }, moving.rate));
        if (remembers && state.t > 0)
          addScaled(residual, weightOfStart(model.equation, state.t), missedBy(part));
        if (remainder?.stored) addScaled(residual, 1, remainder.stored(moving, part.restrict));
      }
      const direct: Inflow = (points) => flux.values(points, context);
      return spread(space, assembler.test, openings(held, region), blockOf(space, residual, block), direct);
    };
    let balanced: Inflow | undefined;
    return (points) => {
      const condition = region === undefined && given.get(sideKey(points));
      if (condition) return condition.values(points, context);
      balanced ??= lacking();
      return balanced(points);
    };
  };
}
