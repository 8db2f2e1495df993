import { InputError, type Place } from "../errors.js";
import { add, divide, negate, partial, times } from "../formula/algebra.js";
import { type Call, dependsOn, type Expression, isZero, print, symbol } from "../formula/expression.js";
import { derivativeName, INFLOW, NORMAL } from "../formula/symbols.js";
import { axesOf, Calculus, type Setting, stateNames } from "./calculus.js";
import { conductivityOf, type Equation, isAffine, isIsotropic, parseResidual, without } from "./equation.js";
import { checkArity } from "./scope.js";
import { parseSelector, type Selector } from "./selector.js";

export interface Condition {
  readonly selector: Selector;
  /** As written. */
  readonly text: string;
  /** `value`: u = formula. `flux`: the flux of the standard form, flowing in, is the formula, which may hold u. */
  readonly kind: "value" | "flux";
  readonly formula: Expression;
  /** Whether it was written with dn(u), which has no meaning inside the domain. */
  readonly normal: boolean;
  readonly place: Place;
}

const SLOPE = "@dn";

/** Resolves formulas on the boundary: they may hold flux(u) and dn(u). */
export class BoundaryResolver extends Calculus {
  constructor(
    setting: Setting,
    protected readonly equation: Equation,
  ) {
    super(setting);
  }

  protected override words(): { names: string[]; functions: string[] } {
    const { names, functions } = super.words();
    return { names, functions: [...functions, "flux", "dn"] };
  }

  protected override call(node: Call): Expression {
    if (node.name === this.setting.unknown) {
      throw new InputError(`a condition takes no point, but has ${print(node)}`, {
        place: node.at,
        hint: `The selector says where it holds: write ${node.name} alone.`,
      });
    }
    if (node.name !== "flux" && node.name !== "dn") return super.call(node);
    checkArity(node, 1);
    const { unknown } = this.setting;
    if (print(this.scalar(node.args[0])) !== unknown) {
      throw new InputError(`${print(node)} is not understood`, {
        place: node.at,
        hint: `Write ${node.name}(${unknown}).`,
      });
    }
    if (node.name === "dn") return this.normalDerivative();
    if (this.equation.powers) {
      throw new InputError(
        `with fraclap, heat does not flow through the boundary alone, so there is no flux(${unknown})`,
        {
          place: node.at,
          hint: `Use dn(${unknown}).`,
        },
      );
    }
    if (this.equation.outside.length === 0) return symbol(INFLOW);
    throw new InputError(`flux(${unknown}) has no clear meaning with a varying factor outside lap or div`, {
      place: node.at,
      hint: `Use dn(${unknown}), or write the equation with div(k*grad(${unknown})).`,
    });
  }

  protected normalDerivative(): Expression {
    return symbol(SLOPE);
  }
}

function conditionOf(
  text: string,
  path: Place["path"],
  selector: Selector,
  setting: Setting,
  equation: Equation,
): Condition {
  const { unknown } = setting;
  const residual = parseResidual(text, path, `${unknown} = 0`);
  const place = residual.at ?? selector.place;
  const e = new BoundaryResolver(setting, equation).scalar(residual);
  const refuse = (cause: string, hint: string): InputError => new InputError(cause, { place, hint });
  const forms = `Write ${unknown} = …, flux(${unknown}) = … or dn(${unknown}) = ….`;
  const given = [INFLOW, SLOPE].filter((name) => dependsOn(e, name));
  if (dependsOn(e, ...stateNames(unknown).slice(1)) || given.length > 1) {
    throw refuse(`a condition may hold one derivative, flux(${unknown}) or dn(${unknown})`, forms);
  }
  if (!isAffine(e, [unknown, ...given])) {
    throw refuse(
      `the condition is not linear in ${unknown}`,
      "In this version only a source may be nonlinear.",
    );
  }
  const [subject = unknown] = given;
  const factor = partial(e, subject);
  if (isZero(factor)) throw refuse(`the condition says nothing about ${unknown}`, forms);
  const tensor = conductivityOf(equation);
  if (tensor.flat().every(isZero)) {
    throw refuse(
      "an equation without diffusion takes no boundary condition",
      `Add a term such as lap(${unknown}).`,
    );
  }
  const formula = negate(divide(without(e, [subject]), factor));
  if (equation.powers && (!isZero(without(formula, [unknown])) || dependsOn(formula, "t"))) {
    throw refuse(
      "with fraclap, a condition must be homogeneous and must not depend on t",
      `Write ${unknown} = 0, dn(${unknown}) = 0 or dn(${unknown}) = -h*${unknown}.`,
    );
  }
  const normal = subject === SLOPE;
  if (!normal) return { selector, text, kind: subject === INFLOW ? "flux" : "value", formula, normal, place };

  if (!isIsotropic(tensor)) {
    throw refuse(
      `dn(${unknown}) needs a conductivity that is the same in all directions`,
      `Use flux(${unknown}).`,
    );
  }
  const gradient = axesOf(setting.dimension).map((axis) => derivativeName(unknown, axis));
  const carried = equation.flux.map((component, i) => times(without(component, gradient), symbol(NORMAL[i])));
  return {
    selector,
    text,
    kind: "flux",
    formula: add(times(tensor[0][0], formula), ...carried),
    normal,
    place,
  };
}

/** The conditions from the weakest to the strongest. */
export function readConditions(
  boundary: Readonly<Record<string, readonly string[]>>,
  setting: Setting,
  equation: Equation,
): Condition[] {
  const conditions = Object.entries(boundary).map(([key, texts]) => {
    const selector = parseSelector(key, setting);
    const [first, second] = texts.map((text, i) =>
      conditionOf(text, ["boundary", key, i], selector, setting, equation),
    );
    if (second) {
      throw new InputError(`there are two conditions for ${setting.unknown} on "${key}"`, {
        place: second.place,
      });
    }
    return first;
  });
  const isAll = ({ selector }: Condition): number => Number(selector.names.includes("all"));
  return conditions.sort((a, b) => isAll(b) - isAll(a));
}
