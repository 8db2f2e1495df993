import { InputError } from "../errors.js";
import { add, divide, partial, subtract, times } from "../formula/algebra.js";
import { constantValue } from "../formula/compile.js";
import {
  type Call,
  dependsOn,
  type Expression,
  namesIn,
  ONE,
  print,
  symbol,
  ZERO,
} from "../formula/expression.js";
import { derivativeName, type Variable } from "../formula/symbols.js";
import { Calculus } from "./calculus.js";
import { checkArity } from "./scope.js";

/** (1/w) times the Caputo derivative of w·u with respect to the scale z (Agrawal 2012). */
export interface Caputo {
  /** In (0, 1]. */
  readonly order: number;
  /** Formulas of t; absent for z = t and w = 1. */
  readonly scale?: Expression;
  readonly weight?: Expression;
}

/** Leaves a name in the place of each operator on the unknown. */
export class TermResolver extends Calculus {
  /** What stands under each divergence. */
  readonly fluxes = new Map<string, readonly Expression[]>();
  /** The power of -Δ in each fraclap. */
  readonly exponents = new Map<string, number>();
  /** Each kind of derivative in time, by its text. */
  readonly rates = new Map<string, Caputo | undefined>();

  /** The names that stand for a divergence or a fraclap. */
  get operators(): string[] {
    return [...this.fluxes.keys(), ...this.exponents.keys()];
  }

  protected override words(): { names: string[]; functions: string[] } {
    const { names, functions } = super.words();
    return { names, functions: [...functions, "caputo", "fraclap"] };
  }

  protected override call(node: Call): Expression {
    if (node.name !== "caputo" && node.name !== "fraclap") return super.call(node);
    checkArity(node, ...(node.name === "caputo" ? [2, 3, 4] : [2]));
    const { unknown } = this.setting;
    const [argument, power, ...rest] = node.args;
    if (print(this.scalar(argument)) !== unknown) {
      throw new InputError(`${node.name} takes the unknown itself, not ${print(argument)}`, {
        place: argument.at,
        hint: `Write ${node.name}(${unknown}, ${print(power)}), with any factor outside.`,
      });
    }
    const written = this.scalar(power);
    const order = namesIn(written).length === 0 ? constantValue(written, power.at) : undefined;
    if (order === undefined || !(order > 0 && order <= 1)) {
      throw new InputError(
        `the order of ${node.name} must be a constant above 0 and at most 1, not ${order ?? print(power)}`,
        {
          place: power.at,
          hint: node.name === "fraclap" ? "fraclap(u, s) is (-Δ)^s u, so an exponent β/2 is s." : undefined,
        },
      );
    }
    if (node.name === "caputo") return this.caputo(order, rest);
    this.exponents.set(`@power${order}`, order);
    return symbol(`@power${order}`);
  }

  private caputo(order: number, written: readonly Expression[]): Expression {
    const [z = symbol("t"), w = ONE] = written.map((arg) => {
      const e = this.scalar(arg);
      if (namesIn(e).every((name) => name === "t")) return e;
      throw new InputError(`the scale and the weight of caputo may depend on t alone, unlike ${print(arg)}`, {
        place: arg.at,
      });
    });
    const { unknown } = this.setting;
    const rate = symbol(derivativeName(unknown, "t"));
    const [scale, weight] = [
      print(z) === "t" ? undefined : z,
      w.kind === "number" && w.value > 0 ? undefined : w,
    ];
    this.rates.set(
      `caputo(${unknown}, ${order}, ${print(z)}, ${print(w)})`,
      order < 1 ? { order, scale, weight } : { order },
    );
    if (order < 1) return rate;
    // Order 1 is the ordinary derivative (wu)'/(w z').
    return divide(add(rate, times(divide(partial(w, "t"), w), symbol(unknown))), partial(z, "t"));
  }

  protected override divergence(components: readonly Expression[], node: Call): Expression {
    const inner = [...this.operators, derivativeName(this.setting.unknown, "t")];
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
    const { unknown } = this.setting;
    if (variable === "t" && dependsOn(e, unknown)) this.rates.set(`dt(${unknown})`, undefined);
    if (!this.axes.includes(variable) || !dependsOn(e, ...this.state.slice(1)))
      return this.slope(e, variable, node);
    const components = this.axes.map((axis) => (axis === variable ? e : ZERO));
    return subtract(this.divergence(components, node), this.spreading(components[0]));
  }
}
