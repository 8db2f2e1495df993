import { InputError, type Place } from "../errors.js";
import { add, call, divide, negate, partial, substitute, times } from "../formula/algebra.js";
import { constantValue } from "../formula/compile.js";
import {
  type Call,
  dependsOn,
  type Expression,
  isZero,
  literal,
  namesIn,
  nodesOf,
  ONE,
  print,
  symbol,
  ZERO,
} from "../formula/expression.js";
import { parseEquation } from "../formula/parse.js";
import { levelsOf } from "../formula/structure.js";
import { derivativeName } from "../formula/symbols.js";
import { axesOf, jumpsAlong, type Setting, stateNames, variesByRegion } from "./calculus.js";
import { type Caputo, TermResolver } from "./terms.js";
import { writtenSign } from "./unknowns.js";

/** The standard form: capacity · D u = div flux + source + reaction. Flux and source are affine in u and ∇u. */
export interface Equation {
  readonly unknown: string;
  /** Zero in a steady problem. */
  readonly capacity: Expression;
  readonly flux: readonly Expression[];
  readonly source: Expression;
  /** A formula of x, y, t and u that is not put into the matrices, as a rule because it is nonlinear. */
  readonly reaction?: Expression;
  /** D, if it was written as a Caputo derivative; otherwise it is ∂/∂t. */
  readonly caputo?: Caputo;
  /** With fraclap, `flux` is ∇u, and -Σ factor · (-Δ)^exponent u takes the place of its divergence. */
  readonly powers?: readonly { readonly factor: number; readonly exponent: number }[];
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

function termsOf(e: Expression): Expression[] {
  return e.kind === "call" && ["+", "-", "neg"].includes(e.name) ? e.args.flatMap(termsOf) : [e];
}

/** Terms whose sum is e; a factor that is free of the unknown is multiplied out. */
function summands(e: Expression, unknown: string): Expression[] {
  if (e.kind !== "call" || !dependsOn(e, unknown)) return [e];
  const [a, b] = e.args;
  const of = (part: Expression): Expression[] => summands(part, unknown);
  if (e.name === "+" || e.name === "-") return [...of(a), ...(e.name === "+" ? of(b) : of(b).map(negate))];
  if (e.name === "neg") return of(a).map(negate);
  if ((e.name === "*" || e.name === "/") && !dependsOn(b, unknown))
    return of(a).map((term) => call(e.name, [term, b], e.at));
  return e.name === "*" && !dependsOn(a, unknown) ? of(b).map((term) => times(a, term)) : [e];
}

/** Only a source may be nonlinear, and only in the value of the unknown. */
function checkLinearity(residual: Call, setting: Setting): void {
  const { unknown, steady } = setting;
  const state = stateNames(unknown);
  for (const term of termsOf(residual)) {
    const resolver = new TermResolver(setting);
    const e = resolver.scalar(term);
    const operators = [...state.slice(1), ...resolver.operators];
    const isSource =
      !steady && isAffine(e, operators) && operators.every((name) => !dependsOn(partial(e, name), unknown));
    const fluxes = [...resolver.fluxes.values()].flat();
    if ((isSource || isAffine(e, [unknown, ...operators])) && fluxes.every((flux) => isAffine(flux, state)))
      continue;
    throw new InputError(`the term ${print(term)} is not linear in ${unknown}`, {
      place: term.at,
      hint: `In this version only the source of a problem with time may be nonlinear, as f(x, y, t, ${unknown}).`,
    });
  }
}

/** The diffusion as div flux; `source` gains what moving factors inside leaves over. */
function diffusionOf(
  whole: Expression,
  resolver: TermResolver,
  { dimension, unknown }: Setting,
  place: Place,
): Diffusion {
  const axes = axesOf(dimension);
  const divergences = [...resolver.fluxes]
    .map(([name, flux]) => ({ factor: negate(partial(whole, name)), flux }))
    .filter(({ factor }) => !isZero(factor));
  const factors = divergences.map(({ factor }) => factor);
  const outside = factors.filter((factor) => dependsOn(factor, "x", "y") || variesByRegion(factor));
  // One varying factor is divided out, which keeps the problem symmetric. Several go inside by the product rule.
  const common = outside.length > 0 && factors.every((factor) => print(factor) === print(factors[0]));
  const leftovers = (common ? [] : divergences).flatMap(({ factor, flux }) => {
    if (!axes.some((axis) => jumpsAlong(factor, axis)))
      return axes.map((axis, i) => times(partial(factor, axis), flux[i]));
    throw new InputError("a factor that jumps stands outside only some of the diffusion terms", {
      place,
      hint: `Write div(k*grad(${unknown})).`,
    });
  });
  const flux = axes.map((_, i) => add(...divergences.map((d) => times(common ? ONE : d.factor, d.flux[i]))));
  return { flux, outside, divisor: common ? factors[0] : undefined, source: negate(add(...leftovers)) };
}

type Diffusion = Pick<Equation, "flux" | "outside" | "divisor" | "source">;

/** With `lagged`, every source that holds the unknown goes into the reaction. */
export function standardForm(residual: Call, setting: Setting, lagged = false): Equation {
  const { unknown, scope, steady } = setting;
  const place = residual.at ?? { path: ["equation"] };
  checkLinearity(residual, setting);
  const resolver = new TermResolver(setting);
  const whole = times(literal(writtenSign(residual, unknown, scope)), resolver.scalar(residual));
  const [[first, caputo] = [], [second] = []] = resolver.rates;
  if (second)
    throw new InputError(`the equation has two kinds of derivative in time, ${first} and ${second}`, {
      place,
    });
  const rate = derivativeName(unknown, "t");
  const slopes = stateNames(unknown).slice(1);
  const diffusion = diffusionOf(whole, resolver, setting, place);
  const capacity = divide(partial(whole, rate), diffusion.divisor ?? ONE);
  const sources = add(
    divide(negate(without(whole, [rate, ...resolver.operators])), diffusion.divisor ?? ONE),
    diffusion.source,
  );
  if (!steady && isZero(capacity)) throw new InputError(`the factor of dt(${unknown}) is zero`, { place });

  const local = summands(without(sources, slopes), unknown);
  const spectral = resolver.exponents.size > 0;
  const reacts = (term: Expression): boolean =>
    dependsOn(term, unknown) &&
    (lagged || !isAffine(term, [unknown]) || (spectral && partial(term, unknown).kind !== "number"));
  const advection = slopes.map((name) => times(partial(sources, name), symbol(name)));
  const reaction = local.some(reacts) ? add(...local.filter(reacts)) : undefined;
  const source = reaction ? add(...advection, ...local.filter((term) => !reacts(term))) : sources;
  const equation = { ...diffusion, unknown, capacity, source, reaction, caputo, place };
  if (spectral) {
    return spectralForm(
      equation,
      [...resolver.exponents].map(([name, exponent]) => ({ exponent, factor: partial(whole, name) })),
    );
  }
  const moves = dependsOn(source, ...slopes) || equation.flux.some((component) => !isZero(component));
  if (conductivityOf(equation).flat().every(isZero) && (steady || moves)) {
    throw new InputError("the equation has no diffusion, or its conductivity is zero", {
      place,
      hint: `A steady equation, and one with advection, needs a term such as lap(${unknown}).`,
    });
  }
  return equation;
}

/** Gathers fraclap, lap and a constant decay into one function of -Δ. */
function spectralForm(
  equation: Equation,
  terms: readonly { exponent: number; factor: Expression }[],
): Equation {
  const { unknown, capacity, source, flux, outside, reaction, place } = equation;
  const refuse = (cause: string, hint?: string): InputError => new InputError(cause, { place, hint });
  const gradient = axesOf(flux.length === 1 ? 1 : 2).map((axis) => derivativeName(unknown, axis));
  const tensor = conductivityOf(equation);
  if (
    dependsOn(source, ...gradient) ||
    !isIsotropic(tensor) ||
    flux.some((component) => !isZero(without(component, gradient)))
  ) {
    throw refuse("fraclap cannot be combined with advection or with a tensor");
  }
  if (isZero(capacity) && reaction)
    throw refuse(`in a steady equation with fraclap, the factor of ${unknown} must be constant`);
  const all = [
    ...terms,
    { exponent: 1, factor: tensor[0][0] },
    { exponent: 0, factor: negate(partial(source, unknown)) },
  ];
  if (
    outside.length > 0 ||
    [capacity, ...all.map(({ factor }) => factor)].some((e) => namesIn(e).length > 0)
  ) {
    throw refuse("with fraclap, the factors of all derivatives must be constant");
  }
  const powers = all
    .map(({ exponent, factor }) => ({ exponent, factor: constantValue(factor, place) }))
    .filter(({ factor }) => factor !== 0);
  const spreading = powers.filter(({ exponent }) => exponent > 0);
  if (spreading.length === 0 || spreading.some(({ factor }) => factor < 0)) {
    throw refuse(
      "the diffusion is zero or negative: check the sign of fraclap",
      `fraclap(${unknown}, s) is (-Δ)^s ${unknown}, so diffusion is dt(${unknown}) = -fraclap(${unknown}, s).`,
    );
  }
  return { ...equation, flux: gradient.map(symbol), source: without(source, [unknown]), powers };
}
