import { InputError, type Place } from "../errors.js";
import { add, divide, negate, partial, times } from "../formula/algebra.js";
import { type Call, dependsOn, type Expression, isZero, print, symbol } from "../formula/expression.js";
import { derivativeName, inflowName, laplacianName, NORMAL } from "../formula/symbols.js";
import { allUnknowns, Calculus, gradientNames, type Setting } from "./calculus.js";
import {
  conductivityOf,
  type Equation,
  isAffine,
  isIsotropic,
  parseResidual,
  wholeFlux,
  without,
} from "./equation.js";
import { checkArity } from "./scope.js";
import { parseSelector, type Selector } from "./selector.js";
import { fieldNames, splitAffine } from "./standard-form.js";

export interface Condition {
  readonly selector: Selector;
  /** As written. */
  readonly text: string;
  /** The unknown to whose equation it belongs. */
  readonly unknown: string;
  /** `value`: u = formula. `flux`: the flux of the standard form, flowing in, is formula + reaction. */
  readonly kind: "value" | "flux";
  /** For a flux, it is affine in the unknowns. */
  readonly formula: Expression;
  readonly reaction?: Expression;
  /** Whether it was written with dn(u), which has no meaning inside the domain. */
  readonly normal: boolean;
  readonly place: Place;
}

export const wholeFormula = ({ formula, reaction }: Condition): Expression =>
  reaction ? add(formula, reaction) : formula;

const slopeName = (unknown: string): string => `@dn(${unknown})`;

/** Resolves formulas on the boundary: they may hold flux(u) and dn(u). */
export class BoundaryResolver extends Calculus {
  protected readonly inflows: readonly string[];

  constructor(
    setting: Setting,
    protected readonly equations: readonly Equation[],
  ) {
    super(setting);
    this.inflows = setting.unknowns.map(inflowName);
  }

  protected override words(): { names: string[]; functions: string[] } {
    const { names, functions } = super.words();
    return { names, functions: [...functions, "flux", "dn"] };
  }

  protected override call(node: Call): Expression {
    const place = node.at;
    if (this.setting.unknowns.includes(node.name)) {
      throw new InputError(`a condition takes no point, but has ${print(node)}`, {
        place,
        hint: `The selector says where it holds: write ${node.name} alone.`,
      });
    }
    if (node.name !== "flux" && node.name !== "dn") return super.call(node);
    checkArity(node, 1);
    const unknown = print(this.scalar(node.args[0]));
    const equation = this.equations.find((other) => other.unknown === unknown);
    if (!equation) {
      throw new InputError(`${print(node)} is not understood`, {
        place,
        hint: `Write ${node.name}(${this.setting.unknowns[0]}).`,
      });
    }
    if (node.name === "dn") return this.normalDerivative(unknown);
    const refuse = (cause: string, more = ""): InputError =>
      new InputError(cause, { place, hint: `Use dn(${unknown})${more}.` });
    if (equation.powers)
      throw refuse(
        `with fraclap, heat does not flow through the boundary alone, so there is no flux(${unknown})`,
      );
    if (equation.auxiliary || this.setting.fourth.includes(unknown))
      throw refuse(`flux(${unknown}) has no clear meaning in an equation of fourth order`);
    if (equation.outside.length === 0) return symbol(inflowName(unknown));
    throw refuse(
      `flux(${unknown}) has no clear meaning with a varying factor outside lap or div`,
      `, or write the equation with div(k*grad(${unknown}))`,
    );
  }

  protected normalDerivative(unknown: string): Expression {
    return symbol(slopeName(unknown));
  }
}

/** A condition as it was written: the value, the flux or the normal derivative of `subject` is the formula. */
interface Statement extends Pick<Condition, "text" | "formula" | "place"> {
  readonly what: "value" | "flux" | "dn";
  readonly subject: string;
}

function statementOf(
  text: string,
  path: Place["path"],
  setting: Setting,
  equations: readonly Equation[],
): Statement {
  const unknowns = allUnknowns(setting);
  const residual = parseResidual(text, path, `${unknowns[0]} = 0`);
  const place = { path };
  const e = new BoundaryResolver(setting, equations).scalar(residual);
  const held = unknowns.filter((name) => dependsOn(e, name));
  const given = unknowns
    .flatMap((subject) => [
      { what: "flux" as const, subject, name: inflowName(subject) },
      { what: "dn" as const, subject, name: slopeName(subject) },
    ])
    .filter(({ name }) => dependsOn(e, name));
  const [
    { what, subject, name } = {
      what: "value" as const,
      subject: held[0] ?? unknowns[0],
      name: held[0] ?? unknowns[0],
    },
  ] = given;
  const forms = `Write ${subject} = …, flux(${subject}) = … or dn(${subject}) = ….`;
  const refuse = (cause: string, hint = forms): InputError => new InputError(cause, { place, hint });
  const derivatives = unknowns.flatMap((unknown) => [
    ...gradientNames(unknown, 2),
    derivativeName(unknown, "t"),
  ]);
  if (dependsOn(e, ...derivatives) || given.length > 1)
    throw refuse(`a condition may hold one derivative, flux(${subject}) or dn(${subject})`);
  if (what === "value" && held.length > 1)
    throw refuse(
      `a value on the boundary cannot depend on another unknown, but this holds ${held.join(" and ")}`,
      `A flux may, as in flux(${held[0]}) = h*(${held[1]} - ${held[0]}).`,
    );
  if (!isAffine(e, [name]))
    throw refuse(`the condition is not linear in ${what === "value" ? subject : `${what}(${subject})`}`);
  const factor = partial(e, name);
  if (isZero(factor)) throw refuse(`the condition says nothing about ${subject}`);
  return { text, what, subject, formula: negate(divide(without(e, [name]), factor)), place };
}

/** flux · n, where the normal derivatives of the statements are given. */
function inflowOf(
  equation: Equation,
  own: Statement,
  all: readonly Statement[],
  { dimension }: Setting,
): Expression {
  const slopes = all.filter(
    ({ what, subject }) => what === "dn" && isIsotropic(conductivityOf({ ...equation, leading: subject })),
  );
  if (!slopes.includes(own) || dependsOn(conductivityOf(equation)[0][0], ...gradientNames(own.subject, 2))) {
    throw new InputError(`dn(${own.subject}) needs a conductivity that is the same in all directions`, {
      place: own.place,
      hint: `Use flux(${own.subject}).`,
    });
  }
  // In an isotropic flux only the normal part of a gradient counts.
  const names = slopes.flatMap(({ subject }) => gradientNames(subject, dimension));
  const conducted = slopes.map(({ subject, formula }) =>
    times(conductivityOf({ ...equation, leading: subject })[0][0], formula),
  );
  return add(
    ...conducted,
    ...wholeFlux(equation).map((component, i) => times(without(component, names), symbol(NORMAL[i]))),
  );
}

function conditionOf(
  statement: Statement,
  all: readonly Statement[],
  setting: Setting,
  equations: readonly Equation[],
): Omit<Condition, "selector"> {
  const { text, what, subject, formula, place } = statement;
  const refuse = (cause: string, hint: string): InputError => new InputError(cause, { place, hint });
  const conducting = equations.filter((other) => !conductivityOf(other).flat().every(isZero));
  const own = conducting.find(({ unknown }) => unknown === subject);
  const equation =
    what !== "dn" || own?.leading === subject ? own : conducting.find(({ leading }) => leading === subject);
  if (!equation)
    throw refuse(
      "an equation without diffusion takes no boundary condition",
      `Add a term such as lap(${subject}).`,
    );
  if (
    equation.powers &&
    (!isAffine(formula, [subject]) || !isZero(without(formula, [subject])) || dependsOn(formula, "t"))
  ) {
    throw refuse(
      "with fraclap, a condition must be homogeneous and must not depend on t",
      `Write ${subject} = 0, dn(${subject}) = 0 or dn(${subject}) = -h*${subject}.`,
    );
  }
  const common = { text, unknown: equation.unknown, normal: what === "dn", place };
  if (what === "value") return { ...common, kind: "value", formula };
  const inflow = what === "dn" ? inflowOf(equation, statement, all, setting) : formula;
  const [affine, reaction] = splitAffine(inflow, fieldNames(setting));
  return { ...common, kind: "flux", formula: affine, reaction };
}

/** The conditions from the weakest to the strongest. */
export function readConditions(
  boundary: Readonly<Record<string, readonly string[]>>,
  setting: Setting,
  equations: readonly Equation[],
): Condition[] {
  const conditions = Object.entries(boundary).flatMap(([key, texts]) => {
    const selector = parseSelector(key, setting);
    const statements = texts.map((text, i) => statementOf(text, ["boundary", key, i], setting, equations));
    const own = statements.map((statement) => ({
      selector,
      ...conditionOf(statement, statements, setting, equations),
    }));
    own.forEach(({ unknown, text, place }, i) => {
      const earlier = own.slice(0, i).find((other) => other.unknown === unknown);
      if (!earlier) return;
      const fourth = setting.fourth.find((name) => [name, laplacianName(name)].includes(unknown));
      if (!fourth) throw new InputError(`there are two conditions for ${unknown} on "${key}"`, { place });
      throw new InputError(`${earlier.text} and ${text} cannot both hold on "${key}"`, {
        place,
        hint: `Give ${fourth} or dn(lap(${fourth})), and with it dn(${fourth}) or lap(${fourth}).`,
      });
    });
    return own;
  });
  const isAll = ({ selector }: Condition): number => Number(selector.names.includes("all"));
  return conditions.sort((a, b) => isAll(b) - isAll(a));
}
