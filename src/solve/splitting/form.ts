// Brings the equations to the form dt(u) = lap((c + D(u)) u) + f, or says why they do not have it.
import { add, divide, partial, substitute, subtract, times } from "../../formula/algebra.js";
import { constantValue } from "../../formula/compile.js";
import {
  dependsOn,
  type Expression,
  isZero,
  literal,
  namesIn,
  symbol,
  ZERO,
} from "../../formula/expression.js";
import { levelsOf } from "../../formula/structure.js";
import { gauss } from "../../linalg/legendre.js";
import { wholeFormula } from "../../problem/boundary.js";
import { gradientNames } from "../../problem/calculus.js";
import { conductivityOf, isIsotropic, wholeFlux, without } from "../../problem/equation.js";
import { type Model, type Unknown, unknownNames } from "../../problem/model.js";
import { refusal } from "../choice.js";

/** Φ of up to this degree is taken apart exactly. */
const MAX_DEGREE = 8;

export interface SplitForm {
  readonly linear: number;
  /** D(u) and u D'(u) */
  readonly ratio: Expression;
  readonly excess: Expression;
  readonly source: Expression;
}

const refuse = (reason: string, other = "auto, or extrapolated-cn"): Error =>
  refusal("splitting", reason, other);

function degreeOf(e: Expression, name: string): number {
  let degree = 0;
  for (let slope = e; degree < MAX_DEGREE && dependsOn(slope, name); degree++) slope = partial(slope, name);
  return degree;
}

function formOf(equation: Unknown, unknowns: readonly string[]): SplitForm {
  const { unknown, capacity, coupled, caputo, powers, nonlocal, leading, source, reaction = ZERO } = equation;
  if (caputo || powers || nonlocal) throw refuse("the equation is fractional or nonlocal", "auto");
  if (isZero(capacity) || coupled || namesIn(capacity).length > 0 || leading !== unknown)
    throw refuse(
      `the equation of ${unknown} is not of second order with a constant factor of dt(${unknown})`,
    );
  const tensor = conductivityOf(equation);
  const slope = divide(tensor[0][0], capacity);
  const hasRest = wholeFlux(equation).some((part) => !isZero(without(part, gradientNames(unknown, 2))));
  if (!isIsotropic(tensor) || hasRest || namesIn(slope).some((name) => name !== unknown))
    throw refuse(`the diffusion of ${unknown} is not lap(Φ), with Φ a formula of ${unknown} alone`);
  const degree = degreeOf(slope, unknown);
  if (degree === MAX_DEGREE || levelsOf(slope).length > 0)
    throw refuse(`what stands under lap is not a polynomial in ${unknown} of degree ${MAX_DEGREE} or less`);
  const whole = divide(add(source, reaction), capacity);
  if (namesIn(whole).some((name) => ![...unknowns, "x", "y", "t"].includes(name)))
    throw refuse(`the source of ${unknown} holds a gradient, or differs by region`);
  const linear = constantValue(without(slope, [unknown]), equation.place);
  if (degree === 0) return { linear, ratio: ZERO, excess: ZERO, source: whole };
  // Φ(u)/u is the mean of Φ' from 0 to u.
  const varying = subtract(slope, literal(linear));
  const { nodes, weights } = gauss((degree >> 1) + 1);
  const at = (s: number): Expression =>
    substitute(varying, (name) => (name === unknown ? times(literal(s), symbol(name)) : undefined));
  const ratio = add(...nodes.map((s, q) => times(literal(weights[q]), at(s))));
  return { linear, ratio, excess: subtract(varying, ratio), source: whole };
}

export function splitForms(model: Model): SplitForm[] {
  const { domain, space, symmetry, time, conditions } = model;
  const { shapes, cells } = domain;
  if (shapes.length > 1 || shapes[0].kind !== "rectangle" || symmetry)
    throw refuse("the domain is not one rectangle in the plane");
  if (cells === undefined || space.mass !== "lumped" || space.method !== "galerkin")
    throw refuse("it works on the five-point grid", "mesh.cells: [nx, ny] with space.mass: lumped");
  if (time?.steps === undefined && !time?.step)
    throw refuse("it does not choose its steps", "time.step or time.steps");
  if (time?.solver === "multigrid" || time?.cycles !== undefined)
    throw refuse("its solves are tridiagonal, and take no multigrid", "time.solver: auto");
  const forms = model.equations.map((equation) => formOf(equation, unknownNames(model)));
  if (conditions.some((condition) => condition.kind !== "value" && !isZero(wholeFormula(condition))))
    throw refuse("a part of the boundary is neither held at a value nor insulated");
  return forms;
}
