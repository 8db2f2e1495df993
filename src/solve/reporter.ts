import { ComputationError, InputError } from "../errors.js";
import { Coefficient, type Context } from "../fem/coefficient.js";
import { summit } from "../fem/extremes.js";
import { outsideError } from "../fem/field.js";
import type { Geometry, Points } from "../fem/geometry.js";
import { integrate } from "../fem/integration.js";
import { highest } from "../fem/peaks.js";
import { evaluate, LagrangeSpace } from "../fem/space.js";
import { call, negate, substitute } from "../formula/algebra.js";
import { compile, compileUnchecked } from "../formula/compile.js";
import { type Expression, isZero, namesIn } from "../formula/expression.js";
import { derivativeName, inflowName } from "../formula/symbols.js";
import { maxNorm } from "../linalg/vector.js";
import { memoised } from "../memoised.js";
import { type Model, unknownNames } from "../problem/model.js";
import { fixedPointOf, type Quantity, type Report } from "../problem/reports.js";
import type { State } from "../time/system.js";
import { planOf } from "./adaptive/plan.js";
import { cellsAtJumps } from "./adaptive/singularities.js";
import {
  blockOf,
  contextOf,
  type Discretisation,
  type Inflow,
  operatorsOf,
  type Setup,
} from "./discretisation.js";
import { derivative } from "./projection.js";
import { supportsOf } from "./supports.js";

/** A state, with what has been worked out from it so far. */
interface Reading extends State {
  quantity(name: string): number;
  /** `region` is the one into which flux(u) flows; without it, the domain. */
  context(region?: string): Context;
}

type Measure = (reading: Reading) => number;

/** A formula of t and of quantities. */
function numberOf(formula: Expression, place?: Report["place"]): Measure {
  const names = namesIn(formula);
  const compiled = compile(formula, names, place);
  const slots = new Float64Array(names.length);
  return (reading) => {
    slots.set(names.map((name) => (name === "t" ? reading.t : reading.quantity(name))));
    return compiled(slots);
  };
}

export function withInitialData({ equations }: Model, formula: Expression): Expression {
  const data = equations
    .filter(({ capacity }) => !isZero(capacity))
    .flatMap(({ unknown, initial }) =>
      [...operatorsOf(unknown)].map(
        ([name, operator]) => [name, () => derivative(initial.formula, operator)] as const,
      ),
    );
  const byName = new Map(data);
  return substitute(formula, (name) => byName.get(name)?.());
}

/** Takes the reported numbers from states. Names and points are checked when it is made, before any solving. */
export class Reporter {
  private readonly measures = new Map<string, Measure>();
  /** On a mesh that is not the user's, its projection of the initial data is of no interest. */
  private readonly atStart = memoised((name: string): Measure | undefined => {
    const { model } = this.setup;
    const quantity = model.quantities.get(name);
    if (!quantity || !model.time || planOf(model).mesh === "fixed") return this.measures.get(name);
    return this.measure({ ...quantity, of: withInitialData(model, quantity.of) });
  });
  /** Polynomials overshoot where boundary values jump. A mesh of ours has tiny cells there. */
  private readonly atJumps = memoised(({ mesh }: Geometry) =>
    planOf(this.setup.model).mesh === "fixed" ? new Set<number>() : cellsAtJumps(this.setup.model, mesh),
  );
  private readonly formulas = memoised(({ formula, place }: Report) => numberOf(formula, place));

  constructor(
    private readonly setup: Setup,
    private readonly discretisation: Discretisation,
  ) {
    for (const [name, quantity] of setup.model.quantities) this.measures.set(name, this.measure(quantity));
  }

  private reading(state: State): Reading {
    const { space, rate, inflow } = this.discretisation;
    const unknowns = unknownNames(this.setup.model);
    const rateOf = memoised(rate);
    const inflows = unknowns.map((_, block) =>
      memoised((region?: string): Inflow => inflow(state, region, block)),
    );
    const reading: Reading = {
      t: state.t,
      u: state.u,
      quantity: memoised(
        (name) => (state.t === 0 ? this.atStart(name) : this.measures.get(name))?.(reading) ?? Number.NaN,
      ),
      context: (region) =>
        contextOf(space, unknowns, state, (name, points) => {
          const moving = unknowns.findIndex((unknown) => name === derivativeName(unknown, "t"));
          if (moving >= 0) return evaluate(space, blockOf(space, rateOf(state), moving), points, "value");
          const flowing = unknowns.findIndex((unknown) => name === inflowName(unknown));
          return flowing >= 0 ? inflows[flowing](region)(points) : reading.quantity(name);
        }),
    };
    return reading;
  }

  /** The size of each quantity over the domain: the largest |f| for a value of f, and ∫|f| for its integral. At the start, derivatives may have no bound, and are left out. */
  sizes(state: State): Map<string, number> {
    const reading = this.reading(state);
    const { space } = this.discretisation;
    const sizes = [...this.setup.model.quantities].map(([name, quantity]): [string, number] => {
      if (this.setup.model.time && state.t === 0 && namesIn(quantity.of).some((used) => used.includes("(")))
        return [name, 0];
      const block =
        quantity.of.kind === "name" ? unknownNames(this.setup.model).indexOf(quantity.of.name) : -1;
      if (block >= 0 && quantity.kind !== "integral" && space instanceof LagrangeSpace)
        return [name, maxNorm(blockOf(space, state.u, block))];
      const of = call("abs", [quantity.of]);
      try {
        return [
          name,
          this.measure(
            quantity.kind === "integral" ? { ...quantity, of } : { kind: "max", of },
            true,
          )(reading),
        ];
      } catch (error) {
        if (error instanceof InputError || error instanceof ComputationError) return [name, 0];
        throw error;
      }
    });
    return new Map(sizes);
  }

  /** The values of a formula at points of the domain; NaN outside it. */
  valuesAt(state: State, formula: Expression, places: readonly (readonly number[])[]): number[] {
    const { geometry } = this.setup;
    const [coefficient, context] = [new Coefficient(formula, geometry), this.reading(state).context()];
    return places.map(([x, y]) => {
      const points = geometry.locate(x, y);
      return points ? coefficient.in(points.zone).raw(points, context)[0] : Number.NaN;
    });
  }

  /** How far each report moves when the quantities move by these amounts. */
  leeway(state: State, reports: readonly Report[], moves: ReadonlyMap<string, number>): number[] {
    const reading = this.reading(state);
    return reports.map(({ formula }) => {
      const names = namesIn(formula);
      const evaluate = compileUnchecked(formula, names);
      const values = Float64Array.from(names, (name) => (name === "t" ? state.t : reading.quantity(name)));
      const shifts = names.map(
        (name, i) => evaluate(values.with(i, values[i] + (moves.get(name) ?? 0))) - evaluate(values),
      );
      return shifts.reduce((sum, shift) => sum + (Math.abs(shift) || 0), 0);
    });
  }

  /** The values of the formulas at a state. */
  read(state: State, reports: readonly Report[]): number[] {
    const reading = this.reading(state);
    try {
      return reports.map((report) => this.formulas(report)(reading) + 0);
    } catch (error) {
      const { time } = this.setup.model;
      if (!(error instanceof InputError) || !time || state.t > 0) throw error;
      const hint = "Reports are taken at t = 0 too, when times are saved. Write if(t > 0, …, 0).";
      throw new InputError(`at the start, ${error.message}`, {
        place: error.place,
        hint: time.saved ? hint : error.hint,
      });
    }
  }

  /** The values of all reports, or none if one has no value at this state. */
  readIfPossible(state: State): number[] {
    try {
      return this.read(state, [...this.setup.model.reports.values()]);
    } catch (error) {
      if (error instanceof InputError || error instanceof ComputationError) return [];
      throw error;
    }
  }

  /** The cell in which a value or an extreme is read, unless boundary values jump there. */
  cellOf(state: State, quantity: Quantity): number | undefined {
    if (quantity.kind === "integral") return undefined;
    if (quantity.kind !== "point") return this.summitOf(quantity)(this.reading(state)).cell;
    const point = fixedPointOf(quantity);
    const cell = point && this.geometry.locate(point[0], point[1])?.cell;
    return cell === undefined || this.atJumps(this.geometry).has(cell) ? undefined : cell;
  }

  /** Of the two, the one that follows curves more closely. */
  private get geometry(): Geometry {
    const own = this.discretisation.space.geometry;
    return own.element.order > this.setup.geometry.element.order ? own : this.setup.geometry;
  }

  private summitOf({ kind, of, place }: Quantity): (reading: Reading) => ReturnType<typeof summit> {
    const coefficient = new Coefficient(kind === "min" ? negate(of) : of, this.geometry, place);
    return (reading) =>
      summit(coefficient, this.discretisation.space.order, reading.context(), this.atJumps(this.geometry));
  }

  /** A `rough` integral does not follow kinks. */
  private measure(quantity: Quantity, rough = false): Measure {
    const { order } = this.discretisation.space;
    const { geometry } = this;
    const { of, place } = quantity;
    if (quantity.kind === "integral") {
      const parts = supportsOf(this.setup, quantity).map(({ formula, ...support }) => ({
        ...support,
        ...(rough && { quadrature: undefined }),
        coefficient: new Coefficient(formula, geometry, place, rough ? () => [] : undefined),
        degree: 2 * order,
      }));
      return (reading) => parts.reduce((sum, part) => sum + integrate(part, reading.context(part.region)), 0);
    }
    const { space } = this.discretisation;
    const block = of.kind === "name" ? unknownNames(this.setup.model).indexOf(of.name) : -1;
    if (quantity.kind !== "point" && block >= 0 && order === 1 && space instanceof LagrangeSpace) {
      // The extremes of linear elements are at nodes.
      const sign = quantity.kind === "min" ? -1 : 1;
      return ({ u }) => sign * highest(space, blockOf(space, u, block), sign).value;
    }
    if (quantity.kind !== "point") {
      const find = this.summitOf(quantity);
      return (reading) => (quantity.kind === "min" ? -1 : 1) * find(reading).value;
    }
    const coefficient = new Coefficient(of, geometry, place);
    const locate = (point: number[]): Points => {
      const points = geometry.locate(point[0], point[1]);
      if (points) return points;
      throw Object.assign(outsideError(point), { place });
    };
    const still = fixedPointOf(quantity);
    const fixed = still && locate(still);
    const coordinates = quantity.at.map((e) => numberOf(e, place));
    return (reading) =>
      coefficient.values(fixed ?? locate(coordinates.map((c) => c(reading))), reading.context())[0];
  }
}
