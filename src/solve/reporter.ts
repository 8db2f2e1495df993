import { InputError } from "../errors.js";
import { Coefficient, type Context } from "../fem/coefficient.js";
import { maximum } from "../fem/extremes.js";
import { outsideError } from "../fem/field.js";
import type { Points } from "../fem/geometry.js";
import { integrate } from "../fem/integration.js";
import { evaluate } from "../fem/space.js";
import { negate, times } from "../formula/algebra.js";
import { compile } from "../formula/compile.js";
import { dependsOn, type Expression, namesIn } from "../formula/expression.js";
import { derivativeName, INFLOW, inRegion } from "../formula/symbols.js";
import type { Facet } from "../mesh/mesh.js";
import { boundaryNames, regionNames } from "../mesh/select.js";
import type { Quantity, Report } from "../problem/reports.js";
import { suggest } from "../spelling.js";
import type { State } from "../time/system.js";
import { facing } from "./balance.js";
import { contextOf, type Discretisation, type Inflow, type Setup } from "./discretisation.js";
import { facetsCalled } from "./meshing.js";

/** A state, with what has been worked out from it so far. */
interface Reading {
  readonly t: number;
  quantity(name: string): number;
  /** `region` is the one into which flux(u) flows; without it, the domain. */
  context(region?: string): Context;
}

type Measure = (reading: Reading) => number;

function memoised<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    const value = known.get(key) ?? make(key);
    known.set(key, value);
    return value;
  };
}

/** A formula of t and of quantities. */
function numberOf(formula: Expression, place?: Report["place"]): Measure {
  const names = namesIn(formula);
  const compiled = compile(formula, names, place);
  return (reading) =>
    compiled(Float64Array.from(names, (name) => (name === "t" ? reading.t : reading.quantity(name))));
}

/** Takes the reported numbers from states. Names and points are checked when it is made, before any solving. */
export class Reporter {
  private readonly measures = new Map<string, Measure>();
  private readonly formulas = memoised(({ formula, place }: Report) => numberOf(formula, place));

  constructor(
    private readonly setup: Setup,
    private readonly discretisation: Discretisation,
  ) {
    for (const [name, quantity] of setup.model.quantities) this.measures.set(name, this.measure(quantity));
  }

  /** The values of the formulas at a state. */
  read(state: State, reports: readonly Report[]): number[] {
    const { space, rate, inflow } = this.discretisation;
    const { unknown } = this.setup.model.equation;
    const rateOf = memoised(rate);
    const inflowInto = memoised((region?: string): Inflow => inflow(state, region));
    const reading: Reading = {
      t: state.t,
      quantity: memoised((name) => this.measures.get(name)?.(reading) ?? Number.NaN),
      context: (region) =>
        contextOf(space, unknown, state, (name, points) => {
          if (name === derivativeName(unknown, "t")) return evaluate(space, rateOf(state), points, "value");
          return name === INFLOW ? inflowInto(region)(points) : reading.quantity(name);
        }),
    };
    return reports.map((report) => this.formulas(report)(reading) + 0);
  }

  private measure(quantity: Quantity): Measure {
    const { order, geometry: own } = this.discretisation.space;
    // Of the two, the one that follows curves more closely.
    const geometry = own.element.order > this.setup.geometry.element.order ? own : this.setup.geometry;
    const { of, place } = quantity;
    if (quantity.kind === "integral") {
      const { formula, over, region } = this.support(quantity);
      const integral = { coefficient: new Coefficient(formula, geometry, place), degree: 2 * order, over };
      return (reading) => integrate(integral, reading.context(region));
    }
    const coefficient = new Coefficient(quantity.kind === "min" ? negate(of) : of, geometry, place);
    if (quantity.kind !== "point") {
      return (reading) => (quantity.kind === "min" ? -1 : 1) * maximum(coefficient, order, reading.context());
    }
    const locate = (point: number[]): Points => {
      const points = geometry.locate(point[0], point[1]);
      if (points) return points;
      throw Object.assign(outsideError(point), { place });
    };
    const still = quantity.at.flatMap((e) => (e.kind === "number" ? [e.value] : []));
    const fixed = still.length === quantity.at.length ? locate(still) : undefined;
    const coordinates = quantity.at.map((e) => numberOf(e, place));
    return (reading) =>
      coefficient.values(fixed ?? locate(coordinates.map((c) => c(reading))), reading.context())[0];
  }

  /** Where an integral is taken. */
  private support({ of, over, onBoundary }: Extract<Quantity, { kind: "integral" }>): {
    formula: Expression;
    over?: readonly Facet[];
    region?: string;
  } {
    const { mesh } = this.setup.geometry;
    if (!over && !onBoundary) return { formula: of };
    const { name = "all", at: place } = over ?? {};
    const regions = regionNames(mesh);
    if (!onBoundary && regions.includes(name)) return { formula: times(of, inRegion(name)) };
    let facets = facetsCalled(mesh, name);
    // A region without a named outline, as in a .poly file, is entered through the facets between it and others.
    if (facets.length === 0 && regions.includes(name))
      facets = mesh.facets.filter((facet) => facing(mesh, facet, name));
    if (facets.length === 0) {
      const hint = suggest(name, ["all", ...boundaryNames(mesh), ...(onBoundary ? [] : regions)]);
      throw new InputError(`no ${onBoundary ? "" : "region or "}boundary is named "${name}"`, {
        place,
        hint,
      });
    }
    const conditioned = new Set(this.setup.conditions.flatMap((condition) => condition.facets));
    const supplied = dependsOn(of, INFLOW) && facets.every((facet) => conditioned.has(facet));
    if (!onBoundary || facets[0].neighbour < 0 || supplied) return { formula: of, over: facets };
    const region = [name, name.replace(/\.[^.]*$/, "")].find((candidate) => regions.includes(candidate));
    const entries = facets.flatMap((facet) => (region && facing(mesh, facet, region)) || []);
    if (entries.length > 0) return { formula: of, over: entries, region };
    throw new InputError(`"${name}" lies inside the domain, so it has no outward side`, {
      place,
      hint: "Name a region to get the heat that enters it.",
    });
  }
}
