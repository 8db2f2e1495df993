import type { Place } from "../errors.js";
import { add, partial, substitute } from "../formula/algebra.js";
import {
  type Call,
  dependsOn,
  type Expression,
  isZero,
  nodesOf,
  print,
  ZERO,
} from "../formula/expression.js";
import { parseEquation } from "../formula/parse.js";
import { levelsOf } from "../formula/structure.js";
import { gradientNames } from "./calculus.js";
import type { Caputo, Nonlocal } from "./terms.js";

/**
 * The standard form: capacity · D u = div (flux + nonlinearFlux) + source + reaction. `flux` and `source` are
 * affine in the unknowns and their gradients, so they go into matrices.
 */
export interface Equation {
  readonly unknown: string;
  /** Zero in an equation without D. It may hold the unknowns. */
  readonly capacity: Expression;
  /** More terms capacity · D v on the left, for other unknowns v. */
  readonly coupled?: readonly { readonly unknown: string; readonly capacity: Expression }[];
  readonly flux: readonly Expression[];
  readonly nonlinearFlux?: readonly Expression[];
  readonly source: Expression;
  /** The part of the source that is not put into the matrices, as a rule because it is nonlinear. */
  readonly reaction?: Expression;
  /** More terms on the right, each with a factor that is a formula of x, y and t. */
  readonly nonlocal?: readonly (Nonlocal & { readonly factor: Expression })[];
  /** The unknown whose gradient drives the flux. At fourth order that of u is Δu, and that of Δu is u. */
  readonly leading: string;
  /** Whether the unknown is the Laplacian of another, and so none of the user's. */
  readonly auxiliary?: boolean;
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

export const wholeFlux = ({ flux, nonlinearFlux }: Pick<Equation, "flux" | "nonlinearFlux">): Expression[] =>
  flux.map((component, i) => add(component, nonlinearFlux?.[i] ?? ZERO));

/** Every coefficient, source and flux of an equation. */
export function formulasOf(equation: Equation): Expression[] {
  const { source, reaction = ZERO, caputo, coupled = [], nonlocal = [] } = equation;
  return [
    ...[equation, ...coupled].map(({ capacity }) => capacity),
    ...nonlocal.map(({ factor }) => factor),
    source,
    reaction,
    caputo?.weight ?? ZERO,
    caputo?.scale ?? ZERO,
    ...wholeFlux(equation),
  ];
}

/** The diffusion tensor ∂flux/∂∇u, for the leading unknown. */
export function conductivityOf(
  equation: Pick<Equation, "flux" | "nonlinearFlux" | "leading">,
): Expression[][] {
  const flux = wholeFlux(equation);
  const gradient = gradientNames(equation.leading, flux.length === 1 ? 1 : 2);
  return flux.map((component) => gradient.map((name) => partial(component, name)));
}

export function isIsotropic(tensor: readonly (readonly Expression[])[]): boolean {
  return tensor.every((row, i) =>
    row.every((k, j) => (i === j ? print(k) === print(tensor[0][0]) : isZero(k))),
  );
}
