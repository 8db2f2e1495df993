import { InputError, type Place } from "../errors.js";
import { add, divide, negate, partial, substitute, subtract, times } from "../formula/algebra.js";
import {
  type Call,
  dependsOn,
  type Expression,
  isZero,
  literal,
  nodesOf,
  ONE,
  print,
  symbol,
  ZERO,
} from "../formula/expression.js";
import { parseEquation } from "../formula/parse.js";
import { levelsOf } from "../formula/structure.js";
import { derivativeName, type Variable } from "../formula/symbols.js";
import { axesOf, Calculus, jumpsAlong, type Setting, stateNames, variesByRegion } from "./calculus.js";
import { writtenSign } from "./unknowns.js";

/** The standard form: capacity · ∂u/∂t = div flux + source. Flux and source may depend on u and ∇u. */
export interface Equation {
  readonly unknown: string;
  /** Zero in a steady problem. */
  readonly capacity: Expression;
  readonly flux: readonly Expression[];
  readonly source: Expression;
  /** Factors that stood outside a divergence and vary in space; `flux` is then not that of the user's equation. */
  readonly outside: readonly Expression[];
  /** The one such factor, if the equation was divided by it. */
  readonly divisor?: Expression;
  readonly place: Place;
}

/** Left side less right side, as written. */
export function parseResidual(text: string, path: Place["path"], example: string): Call {
  return { kind: "call", name: "-", args: parseEquation(text, path, example), at: { path } };
}

/** Whether e is a sum of multiples of the names, and of something that does not depend on them. */
export function isAffine(e: Expression, names: readonly string[]): boolean {
  if (levelsOf(e).some((level) => dependsOn(level, ...names))) return false;
  const steered = (node: Expression): boolean =>
    node.kind === "call" &&
    ["if", "and", "or", "not"].includes(node.name) &&
    node.args.some((arg, i) => (i === 0 || node.name !== "if") && dependsOn(arg, ...names));
  return !nodesOf(e).some(steered) && names.every((name) => !dependsOn(partial(e, name), ...names));
}

/** e with the names set to zero. */
export const without = (e: Expression, names: readonly string[]): Expression =>
  substitute(e, (name) => (names.includes(name) ? ZERO : undefined));

/** The diffusion tensor ∂flux/∂∇u. */
export function conductivityOf({ flux, unknown }: Equation): Expression[][] {
  const axes = axesOf(flux.length === 1 ? 1 : 2);
  return flux.map((component) => axes.map((axis) => partial(component, derivativeName(unknown, axis))));
}

export function isIsotropic(tensor: readonly (readonly Expression[])[]): boolean {
  return tensor.every((row, i) =>
    row.every((k, j) => (i === j ? print(k) === print(tensor[0][0]) : isZero(k))),
  );
}

/** Leaves a name in the place of each divergence that holds the unknown. */
class EquationResolver extends Calculus {
  readonly fluxes = new Map<string, readonly Expression[]>();

  protected override divergence(components: readonly Expression[], node: Call): Expression {
    const inner = [...this.fluxes.keys(), derivativeName(this.setting.unknown, "t")];
    if (components.some((component) => dependsOn(component, ...inner))) {
      throw new InputError(`${print(node)} is of higher order than the heat equation`, { place: node.at });
    }
    if (!components.some((component) => dependsOn(component, ...this.state)))
      return super.divergence(components, node);
    const name = `@div${this.fluxes.size}`;
    this.fluxes.set(name, components);
    return symbol(name);
  }

  /** dx(k*dx(u)) is diffusion too. */
  protected override derivative(e: Expression, variable: Variable, node: Call): Expression {
    if (!this.axes.includes(variable) || !dependsOn(e, ...this.state.slice(1)))
      return this.slope(e, variable, node);
    const components = this.axes.map((axis) => (axis === variable ? e : ZERO));
    return subtract(this.divergence(components, node), this.spreading(components[0]));
  }
}

function termsOf(e: Expression): Expression[] {
  return e.kind === "call" && ["+", "-", "neg"].includes(e.name) ? e.args.flatMap(termsOf) : [e];
}

export function standardForm(residual: Call, setting: Setting): Equation {
  const { unknown, scope, dimension, steady } = setting;
  const place = residual.at ?? { path: ["equation"] };
  const state = stateNames(unknown);
  for (const term of termsOf(residual)) {
    const resolver = new EquationResolver(setting);
    const parts = [resolver.scalar(term), ...[...resolver.fluxes.values()].flat()];
    if (!parts.every((part) => isAffine(part, [...state, ...resolver.fluxes.keys()]))) {
      throw new InputError(`the term ${print(term)} is not linear in ${unknown}`, {
        place: term.at,
        hint: "This version solves linear equations only.",
      });
    }
  }

  const resolver = new EquationResolver(setting);
  const whole = times(literal(writtenSign(residual, unknown, scope)), resolver.scalar(residual));
  const rate = derivativeName(unknown, "t");
  const axes = axesOf(dimension);
  const divergences = [...resolver.fluxes]
    .map(([name, flux]) => ({ factor: negate(partial(whole, name)), flux }))
    .filter(({ factor }) => !isZero(factor));
  let capacity = partial(whole, rate);
  let source = negate(without(whole, [rate, ...resolver.fluxes.keys()]));
  const factors = divergences.map(({ factor }) => factor);
  const outside = factors.filter((factor) => dependsOn(factor, "x", "y") || variesByRegion(factor));
  // One varying factor is divided out, which keeps the problem symmetric. Several go inside by the product rule.
  const common = outside.length > 0 && factors.every((factor) => print(factor) === print(factors[0]));
  if (common) [capacity, source] = [divide(capacity, factors[0]), divide(source, factors[0])];
  for (const { factor, flux } of common ? [] : divergences) {
    if (axes.some((axis) => jumpsAlong(factor, axis))) {
      throw new InputError("a factor that jumps stands outside only some of the diffusion terms", {
        place,
        hint: `Write div(k*grad(${unknown})).`,
      });
    }
    source = subtract(source, add(...axes.map((axis, i) => times(partial(factor, axis), flux[i]))));
  }
  const flux = axes.map((_, i) => add(...divergences.map((d) => times(common ? ONE : d.factor, d.flux[i]))));
  const equation = {
    unknown,
    capacity,
    flux,
    source,
    outside,
    divisor: common ? factors[0] : undefined,
    place,
  };

  if (!steady && isZero(capacity)) throw new InputError(`the factor of dt(${unknown}) is zero`, { place });
  const moves = dependsOn(source, ...state.slice(1)) || flux.some((component) => !isZero(component));
  if (conductivityOf(equation).flat().every(isZero) && (steady || moves)) {
    throw new InputError("the equation has no diffusion, or its conductivity is zero", {
      place,
      hint: `A steady equation, and one with advection, needs a term such as lap(${unknown}).`,
    });
  }
  return equation;
}
