import { InputError, type Place } from "../errors.js";
import { add, divide, partial, substitute, subtract, times } from "../formula/algebra.js";
import { constantValue } from "../formula/compile.js";
import {
  type Call,
  dependsOn,
  type Expression,
  isZero,
  type Name,
  namesIn,
  ONE,
  print,
  symbol,
  ZERO,
} from "../formula/expression.js";
import { DISTANCE, derivativeName, laplacianName, type Variable } from "../formula/symbols.js";
import { allUnknowns, Calculus, gradientNames } from "./calculus.js";
import { checkArity, Resolver } from "./scope.js";

const ARITIES = new Map([
  ["caputo", [2, 3, 4]],
  ["fraclap", [2]],
  ["nonlocal", [2, 3]],
]);

/** (1/w) times the Caputo derivative of w·u with respect to the scale z (Agrawal 2012). */
export interface Caputo {
  /** In (0, 1]. */
  readonly order: number;
  /** Formulas of t; absent for z = t and w = 1. */
  readonly scale?: Expression;
  readonly weight?: Expression;
}

/** ∫ kernel(|x - y|) (u(y) - u(x)) density(y) dy */
export interface Nonlocal {
  readonly unknown: string;
  /** A formula of `dist`. */
  readonly kernel: Expression;
  /** A formula of the point of integration. It weights the nodes of a lumped mass, to make another rule. */
  readonly density: Expression;
  readonly place?: Place;
}

class KernelResolver extends Resolver {
  protected override words(): { names: string[]; functions: string[] } {
    const { names, functions } = super.words();
    return { names: [...names, DISTANCE], functions };
  }

  protected override name(node: Name): Expression {
    return node.name === DISTANCE && !this.scope.definitions.has(DISTANCE)
      ? symbol(DISTANCE)
      : super.name(node);
  }
}

/** Leaves a name in the place of each operator on the unknowns. */
export class TermResolver extends Calculus {
  /** What stands under each divergence. */
  readonly fluxes = new Map<string, readonly Expression[]>();
  /** The power of -Δ in each fraclap. */
  readonly exponents = new Map<string, number>();
  readonly integrals = new Map<string, Nonlocal>();
  /** Each kind of derivative in time, by its text. */
  readonly rates = new Map<string, Caputo | undefined>();
  /** The unknowns whose Laplacian was differentiated. */
  readonly fourth = new Set<string>();

  /** The names that stand for a divergence, a fraclap or an integral. */
  get operators(): string[] {
    return [...this.fluxes.keys(), ...this.exponents.keys(), ...this.integrals.keys()];
  }

  protected override words(): { names: string[]; functions: string[] } {
    const { names, functions } = super.words();
    return { names, functions: [...functions, "caputo", "fraclap", "nonlocal"] };
  }

  protected override call(node: Call): Expression {
    const counts = ARITIES.get(node.name);
    if (!counts) return super.call(node);
    checkArity(node, ...counts);
    const { unknowns } = this.setting;
    const [argument, power, ...rest] = node.args;
    const unknown = print(this.scalar(argument));
    if (!unknowns.includes(unknown)) {
      throw new InputError(`${node.name} takes the unknown itself, not ${print(argument)}`, {
        place: argument.at,
        hint: `Write ${node.name}(${unknowns[0]}, ${print(power)}), with any factor outside.`,
      });
    }
    if (node.name === "nonlocal") return this.nonlocal(unknown, node);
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
    if (node.name === "caputo") return this.caputo(unknown, order, rest);
    this.exponents.set(`@power${order}`, order);
    return symbol(`@power${order}`);
  }

  private nonlocal(unknown: string, { args: [, kernel, density = ONE], at: place }: Call): Expression {
    const name = `@nonlocal${this.integrals.size}`;
    this.integrals.set(name, {
      unknown,
      kernel: new KernelResolver(this.scope, [], `the kernel of nonlocal is a formula of ${DISTANCE}`).scalar(
        kernel,
      ),
      density: new Resolver(
        this.scope,
        this.axes,
        "the density of nonlocal is a formula of the point",
      ).scalar(density),
      place,
    });
    return symbol(name);
  }

  private caputo(unknown: string, order: number, written: readonly Expression[]): Expression {
    const [z = symbol("t"), w = ONE] = written.map((arg) => {
      const e = this.scalar(arg);
      if (namesIn(e).every((name) => name === "t")) return e;
      throw new InputError(`the scale and the weight of caputo may depend on t alone, unlike ${print(arg)}`, {
        place: arg.at,
      });
    });
    const rate = symbol(derivativeName(unknown, "t"));
    const [scale, weight] = [
      print(z) === "t" ? undefined : z,
      w.kind === "number" && w.value > 0 ? undefined : w,
    ];
    this.rates.set(
      `caputo(·, ${order}, ${print(z)}, ${print(w)})`,
      order < 1 ? { order, scale, weight } : { order },
    );
    if (order < 1) return rate;
    // Order 1 is the ordinary derivative (wu)'/(w z').
    return divide(add(rate, times(divide(partial(w, "t"), w), symbol(unknown))), partial(z, "t"));
  }

  /** Only under another derivative does a Laplacian become an unknown; see `slope`. */
  protected override laplacian(): undefined {
    return undefined;
  }

  /** The total derivative along an axis of a factor that stands outside a divergence. */
  slopeOf(e: Expression, axis: Variable, place: Place): Expression {
    return this.slope(e, axis, { kind: "call", name: `d${axis}`, args: [e], at: place });
  }

  protected override slope(e: Expression, variable: Variable, node: Call): Expression {
    return super.slope(variable === "t" ? e : this.lowered(e), variable, node);
  }

  /** e with an unknown of its own in the place of each constant multiple of a Laplacian. */
  private lowered(e: Expression): Expression {
    const { unknowns, dimension } = this.setting;
    return substitute(e, (name) => {
      const flux = this.fluxes.get(name);
      for (const unknown of flux ? unknowns : []) {
        const gradient = gradientNames(unknown, dimension);
        const factors = gradient.map((slope, i) => partial(flux?.[i] ?? ZERO, slope));
        const [factor] = factors;
        const isPlain = (component: Expression, i: number): boolean =>
          namesIn(component).join() === gradient[i] && print(factors[i]) === print(factor);
        if (factor.kind !== "number" || isZero(factor) || !flux?.every(isPlain)) continue;
        this.fourth.add(unknown);
        return times(factor, symbol(laplacianName(unknown)));
      }
      return undefined;
    });
  }

  protected override divergence(written: readonly Expression[], node: Call): Expression {
    const components = written.map((component) => this.lowered(component));
    const inner = [...this.operators, ...allUnknowns(this.setting).map((name) => derivativeName(name, "t"))];
    if (components.some((component) => dependsOn(component, ...inner))) {
      throw new InputError(`${print(node)} is of a higher order than can be solved`, {
        place: node.at,
        hint: `Beyond second order, a derivative may act on lap(${this.setting.unknowns[0]}) alone.`,
      });
    }
    if (!components.some((component) => dependsOn(component, ...this.state)))
      return super.divergence(components, node);
    const name = `@div${this.fluxes.size}`;
    this.fluxes.set(name, components);
    return symbol(name);
  }

  /** dx(k*dx(u)) is diffusion too. */
  protected override derivative(e: Expression, variable: Variable, node: Call): Expression {
    const unknowns = allUnknowns(this.setting);
    if (variable === "t" && dependsOn(e, ...unknowns)) this.rates.set("dt(·)", undefined);
    if (
      !this.axes.includes(variable) ||
      !dependsOn(e, ...this.state.filter((name) => !unknowns.includes(name)))
    )
      return this.slope(e, variable, node);
    const components = this.axes.map((axis) => (axis === variable ? e : ZERO));
    return subtract(this.divergence(components, node), this.spreading(components[0]));
  }
}
