import type { Operator } from "../fem/space.js";
import { add, negate, partial, times } from "../formula/algebra.js";
import { type Expression, isZero, ONE, symbol } from "../formula/expression.js";
import { derivativeName, NORMAL } from "../formula/symbols.js";
import { type Equation, without } from "../problem/equation.js";
import { operatorsOf, type Setup } from "./discretisation.js";
import type { LoadTerm, MatrixTerm, WeakForm } from "./weak-form.js";

/** ∫ integrand · test(φ) on the left of the equation; the integrand is affine in the unknown and its gradient. */
export interface Residual extends Omit<LoadTerm, "formula"> {
  readonly integrand: Expression;
}

/** Sorts residuals into what multiplies the unknown and what does not. */
export function splitResiduals(
  residuals: readonly Residual[],
  unknown: string,
  operators: ReadonlyMap<string, Operator> = operatorsOf(unknown),
): { stiffness: MatrixTerm[]; load: LoadTerm[] } {
  const stiffness = residuals.flatMap(({ integrand, ...term }) =>
    [...operators].map(([name, trial]) => ({ ...term, trial, formula: partial(integrand, name) })),
  );
  const load = residuals.map(({ integrand, ...term }) => ({
    ...term,
    formula: negate(without(integrand, [...operators.keys()])),
  }));
  const present = ({ formula }: LoadTerm): boolean => !isZero(formula);
  return { stiffness: stiffness.filter(present), load: load.filter(present) };
}

/** vector · n */
export const alongNormal = (vector: readonly Expression[]): Expression =>
  add(...vector.map((component, i) => times(component, symbol(NORMAL[i]))));

/** flux · n, the heat flowing in. */
export const normalFlux = ({ flux }: Equation): Expression => alongNormal(flux);

/** The velocity with which the equation carries heat. */
export const velocityOf = ({ flux, source, unknown }: Equation): Expression[] =>
  flux.map((component, i) =>
    negate(add(partial(source, derivativeName(unknown, i === 0 ? "x" : "y")), partial(component, unknown))),
  );

/** (c u', φ). The powers of the Laplacian need a mass in a steady problem too. */
export const storage = ({ capacity, powers, place }: Equation): MatrixTerm[] => [
  { formula: powers && isZero(capacity) ? ONE : capacity, test: "value", trial: "value", place },
];

/** (c u', φ) + (flux, ∇φ) - (source, φ) - <inflow, φ> = 0 */
export function galerkinForm({ model, conditions }: Setup): WeakForm {
  const { flux, source, unknown, place } = model.equation;
  const { stiffness, load } = splitResiduals(
    [
      ...flux.map((integrand, i): Residual => ({ integrand, test: i === 0 ? "dx" : "dy", place })),
      { integrand: negate(source), test: "value", place },
      ...conditions
        .filter(({ kind }) => kind === "flux")
        .map(
          (c): Residual => ({ integrand: negate(c.formula), test: "value", over: c.facets, place: c.place }),
        ),
    ],
    unknown,
  );
  const mass = storage(model.equation);
  if (model.space.mass === "consistent") return { mass, stiffness, load };
  // Lumping takes everything without a derivative at the nodes.
  const lump = <Term extends LoadTerm & { trial?: Operator }>(term: Term): Term =>
    term.test === "value" && (term.trial ?? "value") === "value" ? { ...term, quadrature: "lumped" } : term;
  return { mass: mass.map(lump), stiffness: stiffness.map(lump), load: load.map(lump) };
}
