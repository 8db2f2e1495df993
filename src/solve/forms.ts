import type { Operator } from "../fem/space.js";
import { add, negate, partial, times } from "../formula/algebra.js";
import { dependsOn, type Expression, isZero, ONE, symbol } from "../formula/expression.js";
import { derivativeName, NORMAL } from "../formula/symbols.js";
import { stateNames } from "../problem/calculus.js";
import { type Equation, wholeFlux, without } from "../problem/equation.js";
import { isLinear, type Model, unknownNames } from "../problem/model.js";
import { operatorsOf, type Setup } from "./discretisation.js";
import type { LoadTerm, MatrixTerm, WeakForm } from "./weak-form.js";

/** ∫ integrand · test(φ) on the left of the equation; the integrand is affine in the unknown and its gradient. */
export interface Residual extends Omit<LoadTerm, "formula"> {
  readonly integrand: Expression;
}

/** Sorts residuals into what multiplies the unknown and what does not. */
export function splitResiduals(
  residuals: readonly Residual[],
  unknowns: string | readonly string[],
  operators?: ReadonlyMap<string, Operator>,
): { stiffness: MatrixTerm[]; load: LoadTerm[] } {
  const fields = [unknowns]
    .flat()
    .flatMap((unknown, column) =>
      [...(operators ?? operatorsOf(unknown))].map(([name, trial]) => ({ name, trial, column })),
    );
  const stiffness = residuals.flatMap(({ integrand, ...term }) =>
    fields.map(({ name, ...field }) => ({ ...term, ...field, formula: partial(integrand, name) })),
  );
  const load = residuals.map(({ integrand, ...term }) => ({
    ...term,
    formula: negate(
      without(
        integrand,
        fields.map(({ name }) => name),
      ),
    ),
  }));
  const present = ({ formula }: LoadTerm): boolean => !isZero(formula);
  return { stiffness: stiffness.filter(present), load: load.filter(present) };
}

/** vector · n */
export const alongNormal = (vector: readonly Expression[]): Expression =>
  add(...vector.map((component, i) => times(component, symbol(NORMAL[i]))));

/** flux · n, the heat flowing in. */
export const normalFlux = (equation: Equation): Expression => alongNormal(wholeFlux(equation));

/** The velocity with which the equation carries heat. */
export const velocityOf = ({ flux, source, unknown }: Equation): Expression[] =>
  flux.map((component, i) =>
    negate(add(partial(source, derivativeName(unknown, i === 0 ? "x" : "y")), partial(component, unknown))),
  );

/** (c u', φ). The powers of the Laplacian need a mass in a steady problem too. */
export const storage = ({ capacity, powers, place }: Equation): MatrixTerm[] => [
  { formula: powers && isZero(capacity) ? ONE : capacity, test: "value", trial: "value", place },
];

/** (c v', φ) for each v in each equation. A nonlinear steady problem gets a mass, to be followed in a false time. */
export function storageTerms(model: Model): MatrixTerm[] {
  const names = unknownNames(model);
  const lent = !model.time && !isLinear(model);
  return model.equations.flatMap((equation, row) => {
    const [own] = storage(lent && !equation.auxiliary ? { ...equation, capacity: ONE } : equation);
    const others = (equation.coupled ?? []).map(({ unknown, capacity }) => ({
      formula: capacity,
      column: names.indexOf(unknown),
    }));
    return [{ column: row }, ...others].map((term) => ({ ...own, ...term, row }));
  });
}

export const holdsState = (model: Model, formula: Expression): boolean =>
  dependsOn(formula, ...unknownNames(model).flatMap(stateNames));

/** Lumping takes everything without a derivative at the nodes. */
export const lumpedAs = <Term extends LoadTerm & { trial?: Operator }>({ space }: Model, term: Term): Term =>
  space.mass === "lumped" && term.test === "value" && (term.trial ?? "value") === "value"
    ? { ...term, quadrature: "lumped" }
    : term;

/** (c u', φ) + (flux, ∇φ) - (source, φ) - <inflow, φ> = 0, as far as it is linear. */
export function galerkinForm({ model, conditions }: Setup): WeakForm {
  const residuals = model.equations.flatMap(({ flux, source, unknown, place }, row): Residual[] => [
    ...flux.map((integrand, i): Residual => ({ integrand, test: i === 0 ? "dx" : "dy", place, row })),
    { integrand: negate(source), test: "value", place, row },
    ...conditions
      .filter((c) => c.kind === "flux" && c.unknown === unknown)
      .map(
        (c): Residual => ({
          integrand: negate(c.formula),
          test: "value",
          over: c.facets,
          place: c.place,
          row,
        }),
      ),
  ]);
  const { stiffness, load } = splitResiduals(residuals, unknownNames(model));
  const mass = storageTerms(model).filter(({ formula }) => !holdsState(model, formula));
  const lump = <Term extends LoadTerm>(term: Term): Term => lumpedAs(model, term);
  return { mass: mass.map(lump), stiffness: stiffness.map(lump), load: load.map(lump) };
}
