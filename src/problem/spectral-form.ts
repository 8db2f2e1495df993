import { InputError } from "../errors.js";
import { negate, partial } from "../formula/algebra.js";
import { constantValue } from "../formula/compile.js";
import { dependsOn, type Expression, isZero, namesIn, symbol } from "../formula/expression.js";
import { derivativeName } from "../formula/symbols.js";
import { axesOf } from "./calculus.js";
import { conductivityOf, type Equation, isIsotropic, without } from "./equation.js";

/** Gathers fraclap, lap and a constant decay into one function of -Δ. */
export function spectralForm(
  equation: Equation,
  terms: readonly { exponent: number; factor: Expression }[],
): Equation {
  const { unknown, capacity, source, flux, outside, reaction, place } = equation;
  const refuse = (cause: string, hint?: string): InputError => new InputError(cause, { place, hint });
  if (equation.nonlinearFlux || equation.nonlocal)
    throw refuse("fraclap cannot be combined with nonlinear diffusion or with nonlocal");
  const gradient = axesOf(flux.length === 1 ? 1 : 2).map((axis) => derivativeName(unknown, axis));
  const tensor = conductivityOf(equation);
  if (
    dependsOn(source, ...gradient) ||
    (reaction && dependsOn(reaction, ...gradient)) ||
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
