import { InputError, type Place } from "../errors.js";
import { add, call, divide, negate, partial, times } from "../formula/algebra.js";
import {
  type Call,
  dependsOn,
  type Expression,
  isZero,
  literal,
  ONE,
  print,
  symbol,
  ZERO,
} from "../formula/expression.js";
import { derivativeName, laplacianName } from "../formula/symbols.js";
import { allUnknowns, axesOf, gradientNames, jumpsAlong, type Setting, variesByRegion } from "./calculus.js";
import { conductivityOf, type Equation, isAffine, without } from "./equation.js";
import { spectralForm } from "./spectral-form.js";
import { TermResolver } from "./terms.js";
import { writtenSign } from "./unknowns.js";

/** The names of the unknowns and of their gradients. */
export const fieldNames = (setting: Setting): string[] =>
  allUnknowns(setting).flatMap((unknown) => [unknown, ...gradientNames(unknown, 2)]);

function termsOf(e: Expression): Expression[] {
  return e.kind === "call" && ["+", "-", "neg"].includes(e.name) ? e.args.flatMap(termsOf) : [e];
}

/** Terms whose sum is e; a factor that is free of the names is multiplied out. */
function summands(e: Expression, names: readonly string[]): Expression[] {
  if (e.kind !== "call" || !dependsOn(e, ...names)) return [e];
  const [a, b] = e.args;
  const of = (part: Expression): Expression[] => summands(part, names);
  if (e.name === "+" || e.name === "-") return [...of(a), ...(e.name === "+" ? of(b) : of(b).map(negate))];
  if (e.name === "neg") return of(a).map(negate);
  if ((e.name === "*" || e.name === "/") && !dependsOn(b, ...names))
    return of(a).map((term) => call(e.name, [term, b], e.at));
  return e.name === "*" && !dependsOn(a, ...names) ? of(b).map((term) => times(a, term)) : [e];
}

/** e as an affine part and the rest. `apart` sends affine terms to the rest too. */
export function splitAffine(
  e: Expression,
  names: readonly string[],
  apart: (term: Expression) => boolean = () => false,
): [affine: Expression, rest?: Expression] {
  const terms = summands(e, names);
  const isRest = terms.map((term) => dependsOn(term, ...names) && (!isAffine(term, names) || apart(term)));
  if (!isRest.includes(true)) return [e];
  return [add(...terms.filter((_, i) => !isRest[i])), add(...terms.filter((_, i) => isRest[i]))];
}

/** Each term must be linear in the highest derivatives, with a factor that the method can take. */
function checkTerms(residual: Call, setting: Setting): void {
  const unknowns = allUnknowns(setting);
  const rates = unknowns.map((unknown) => derivativeName(unknown, "t"));
  const slopes = unknowns.flatMap((unknown) => gradientNames(unknown, 2));
  for (const term of termsOf(residual)) {
    const resolver = new TermResolver(setting);
    const e = resolver.scalar(term);
    const refuse = (cause: string, hint: string): InputError =>
      new InputError(`the term ${print(term)} ${cause}`, { place: term.at, hint });
    if (!isAffine(e, [...rates, ...resolver.operators])) {
      throw refuse(
        "is not linear in the highest derivatives",
        "Write nonlinear diffusion as div(k*grad(u)), with k a formula of u.",
      );
    }
    const hasFactor = (names: Iterable<string>, held: readonly string[]): boolean =>
      [...names].some((name) => dependsOn(partial(e, name), ...held));
    if (hasFactor(resolver.fluxes.keys(), slopes))
      throw refuse("has a gradient outside the divergence", "Write it as div(k*grad(u)).");
    if (hasFactor([...resolver.exponents.keys(), ...resolver.integrals.keys()], [...unknowns, ...slopes]))
      throw refuse("is not linear", "The factor of fraclap or nonlocal cannot hold an unknown.");
    const fractional = [...resolver.rates.values()].some((caputo) => caputo && caputo.order < 1);
    if (fractional && hasFactor(rates, [...unknowns, ...slopes]))
      throw refuse("is not linear", "The factor of caputo cannot hold an unknown.");
  }
}

type Diffusion = Pick<Equation, "flux" | "outside" | "divisor" | "source">;

/** The diffusion as div flux; `source` gains what moving factors inside leaves over. */
function diffusionOf(whole: Expression, resolver: TermResolver, setting: Setting, place: Place): Diffusion {
  const axes = axesOf(setting.dimension);
  const unknowns = allUnknowns(setting);
  const divergences = [...resolver.fluxes]
    .map(([name, flux]) => ({ factor: negate(partial(whole, name)), flux }))
    .filter(({ factor }) => !isZero(factor));
  const factors = divergences.map(({ factor }) => factor);
  const outside = factors.filter(
    (factor) => dependsOn(factor, "x", "y", ...unknowns) || variesByRegion(factor),
  );
  // One varying factor is divided out, which keeps the problem symmetric. Others go inside by the product rule.
  const common =
    outside.length > 0 &&
    factors.every((factor) => print(factor) === print(factors[0]) && !dependsOn(factor, ...unknowns));
  const leftovers = (common ? [] : divergences).flatMap(({ factor, flux }) => {
    if (!axes.some((axis) => jumpsAlong(factor, axis)))
      return axes.map((axis, i) => times(resolver.slopeOf(factor, axis, place), flux[i]));
    throw new InputError("a factor that jumps stands outside only some of the diffusion terms", {
      place,
      hint: `Write div(k*grad(${unknowns[0]})).`,
    });
  });
  const flux = axes.map((_, i) => add(...divergences.map((d) => times(common ? ONE : d.factor, d.flux[i]))));
  return { flux, outside, divisor: common ? factors[0] : undefined, source: negate(add(...leftovers)) };
}

function leadingOf(unknown: string, flux: readonly Expression[], setting: Setting): string {
  const drives = (name: string): boolean => flux.some((part) => dependsOn(part, ...gradientNames(name, 2)));
  return [laplacianName(unknown), unknown, ...allUnknowns(setting)].find(drives) ?? unknown;
}

function formOf(residual: Call, unknown: string, setting: Setting, lagged: boolean): Equation {
  const { scope, steady } = setting;
  const place = residual.at ?? { path: ["equation"] };
  checkTerms(residual, setting);
  const resolver = new TermResolver(setting);
  const whole = times(literal(writtenSign(residual, unknown, scope)), resolver.scalar(residual));
  const [[first, caputo] = [], [second] = []] = resolver.rates;
  if (first && second) {
    const [a, b] = [first, second].map((kind) => kind.replace("·", unknown));
    throw new InputError(`the equation has two kinds of derivative in time, ${a} and ${b}`, { place });
  }
  const unknowns = allUnknowns(setting);
  const fields = fieldNames(setting);
  const rates = unknowns.map((name) => derivativeName(name, "t"));
  const { source: leftover, ...diffusion } = diffusionOf(whole, resolver, setting, place);
  const factorOf = (name: string): Expression => divide(partial(whole, name), diffusion.divisor ?? ONE);
  const capacity = factorOf(derivativeName(unknown, "t"));
  if (first && isZero(capacity)) throw new InputError(`the factor of dt(${unknown}) is zero`, { place });
  const coupled = unknowns
    .map((name, i) => ({ unknown: name, capacity: factorOf(rates[i]) }))
    .filter((other) => other.unknown !== unknown && !isZero(other.capacity));
  const nonlocal = [...resolver.integrals]
    .map(([name, integral]) => ({ ...integral, factor: negate(factorOf(name)) }))
    .filter(({ factor }) => !isZero(factor));

  const spectral = resolver.exponents.size > 0;
  const sources = add(
    divide(negate(without(whole, [...rates, ...resolver.operators])), diffusion.divisor ?? ONE),
    leftover,
  );
  const [source, reaction] = splitAffine(
    sources,
    fields,
    (term) =>
      dependsOn(term, ...unknowns) && (lagged || (spectral && partial(term, unknown).kind !== "number")),
  );
  const parts = diffusion.flux.map((component) => splitAffine(component, fields));
  const equation: Equation = {
    ...diffusion,
    unknown,
    capacity,
    coupled: coupled.length > 0 ? coupled : undefined,
    flux: parts.map(([affine]) => affine),
    nonlinearFlux: parts.some(([, rest]) => rest) ? parts.map(([, rest]) => rest ?? ZERO) : undefined,
    source,
    reaction,
    nonlocal: nonlocal.length > 0 ? nonlocal : undefined,
    leading: leadingOf(unknown, diffusion.flux, setting),
    caputo,
    place,
  };
  if (spectral) {
    if (unknowns.length > 1)
      throw new InputError("fraclap cannot stand in a system, or beside lap(lap(…))", { place });
    if (dependsOn(capacity, unknown))
      throw new InputError("with fraclap, the factors of all derivatives must be constant", { place });
    return spectralForm(
      equation,
      [...resolver.exponents].map(([name, exponent]) => ({ exponent, factor: partial(whole, name) })),
    );
  }
  const moves = [sources, ...diffusion.flux].some((e, i) =>
    i === 0
      ? dependsOn(e, ...gradientNames(unknown, 2))
      : unknowns.length === 1
        ? !isZero(e)
        : dependsOn(e, unknown),
  );
  const alone = steady && unknowns.length === 1 && !equation.nonlocal;
  if (conductivityOf(equation).flat().every(isZero) && (alone || moves)) {
    throw new InputError("the equation has no diffusion, or its conductivity is zero", {
      place,
      hint: `A steady equation, and one with advection, needs a term such as lap(${unknown}).`,
    });
  }
  return equation;
}

/**
 * 0 = a (Δu - z) (Ciarlet and Raviart 1974). With the factor a of Δz in the equation of u, where that is a
 * number, the matrices are symmetric.
 */
function auxiliaryOf(equation: Equation, { dimension }: Setting): Equation {
  const { unknown, leading, place } = equation;
  const [[factor]] = conductivityOf(equation);
  const a = factor.kind === "number" && !isZero(factor) ? factor : literal(-1);
  return {
    unknown: leading,
    auxiliary: true,
    capacity: ZERO,
    flux: gradientNames(unknown, dimension).map((name) => times(a, symbol(name))),
    source: negate(times(a, symbol(leading))),
    leading: unknown,
    outside: [],
    place,
  };
}

/** The unknowns whose Laplacian stands under a derivative. */
export function fourthOrder(residuals: readonly Call[], setting: Setting): string[] {
  const resolver = new TermResolver({ ...setting, fourth: setting.unknowns });
  for (const residual of residuals) resolver.scalar(residual);
  return setting.unknowns.filter((unknown) => resolver.fourth.has(unknown));
}

/**
 * The equations: first those with D, then the other ones, then those for Laplacians. With `lagged`, every source
 * that holds an unknown goes into the reaction.
 */
export function standardForms(residuals: readonly Call[], setting: Setting, lagged: boolean): Equation[] {
  const written = residuals.map((residual, i) => formOf(residual, setting.unknowns[i], setting, lagged));
  const auxiliary = setting.fourth.map((unknown) => {
    const own = written[setting.unknowns.indexOf(unknown)];
    if (own.leading === laplacianName(unknown)) return auxiliaryOf(own, setting);
    throw new InputError(
      `lap(${unknown}) is differentiated, but the equation of ${unknown} is not of fourth order`,
      {
        place: own.place,
        hint: `Only lap(lap(${unknown})) and div(k*grad(lap(${unknown}))) in its own equation make it so.`,
      },
    );
  });
  const evolving = written.filter(({ capacity }) => !isZero(capacity));
  const kindOf = ({ caputo }: Equation): string =>
    [caputo?.order ?? 1, print(caputo?.scale ?? ZERO), print(caputo?.weight ?? ZERO)].join();
  for (const equation of evolving) {
    const { place, coupled = [] } = equation;
    if (kindOf(equation) !== kindOf(evolving[0]))
      throw new InputError("the equations of a system must have the same kind of derivative in time", {
        place,
      });
    const other = coupled.find(({ unknown }) => !evolving.some((own) => own.unknown === unknown));
    if (other)
      throw new InputError(`dt(${other.unknown}) stands here, but not in the equation of ${other.unknown}`, {
        place,
      });
  }
  return [...evolving, ...written.filter((equation) => !evolving.includes(equation)), ...auxiliary];
}
