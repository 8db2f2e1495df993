import { InputError } from "../errors.js";
import { add, differentiate, divide, times } from "../formula/algebra.js";
import {
  type Call,
  dependsOn,
  type Expression,
  literal,
  type Name,
  namesIn,
  ONE,
  print,
  symbol,
  ZERO,
} from "../formula/expression.js";
import { levelsOf } from "../formula/structure.js";
import { derivativeName, laplacianName, regionOf, type Variable } from "../formula/symbols.js";
import { checkArity, Resolver, type Scope } from "./scope.js";
import { arithmetic, componentsOf, vector } from "./vectors.js";

/** What all formulas of a problem share. */
export interface Setting {
  readonly scope: Scope;
  readonly dimension: 1 | 2;
  /** The power of x in the measure. */
  readonly symmetry: 0 | 1 | 2;
  /** Those that the user wrote. */
  readonly unknowns: readonly string[];
  /** Those whose equation is of fourth order; the Laplacian of each is an unknown too. */
  readonly fourth: readonly string[];
  readonly steady: boolean;
}

export const axesOf = (dimension: 1 | 2): Variable[] => (dimension === 1 ? ["x"] : ["x", "y"]);

/** The names of the unknown and of its first derivatives. */
export const stateNames = (unknown: string): string[] => [
  unknown,
  ...(["x", "y", "t"] as const).map((variable) => derivativeName(unknown, variable)),
];

export const gradientNames = (unknown: string, dimension: 1 | 2): string[] =>
  axesOf(dimension).map((axis) => derivativeName(unknown, axis));

export const allUnknowns = ({ unknowns, fourth }: Setting): string[] => [
  ...unknowns,
  ...fourth.map(laplacianName),
];

export const variesByRegion = (e: Expression): boolean =>
  namesIn(e).some((name) => regionOf(name) !== undefined);

/** Whether e may jump as the variable changes. */
export const jumpsAlong = (e: Expression, variable: Variable): boolean =>
  (variable !== "t" && variesByRegion(e)) || levelsOf(e, true).some((level) => dependsOn(level, variable));

const OPERATORS = ["dt", "dx", "dy", "grad", "div", "lap", "dot"];

/** Resolves formulas with derivatives, and with the unknowns unless `withUnknown` is false. */
export class Calculus extends Resolver {
  protected readonly axes: readonly Variable[];
  protected readonly state: readonly string[];

  constructor(
    protected readonly setting: Setting,
    private readonly withUnknown = true,
  ) {
    super(setting.scope, [...axesOf(setting.dimension), ...(setting.steady ? [] : ["t" as const])]);
    this.axes = axesOf(setting.dimension);
    this.state = allUnknowns(setting).flatMap(stateNames);
  }

  protected override words(): { names: string[]; functions: string[] } {
    const { names, functions } = super.words();
    return { names: [...names, ...this.setting.unknowns], functions: [...functions, ...OPERATORS] };
  }

  protected override name(node: Name): Expression {
    if (!this.setting.unknowns.includes(node.name)) return super.name(node);
    if (this.withUnknown) return symbol(node.name);
    throw new InputError(`this formula cannot depend on the unknown ${node.name}`, { place: node.at });
  }

  protected override call(node: Call): Expression {
    const { name, args, at } = node;
    if (name === "caputo" || name === "fraclap" || name === "nonlocal") {
      throw new InputError(`${name} can stand only in the equation`, { place: at });
    }
    if (!OPERATORS.includes(name)) return super.call(node);
    checkArity(node, name === "dot" ? 2 : 1);
    if (name === "dot") return arithmetic({ ...node, name: "*" }, [this.visit(args[0]), this.visit(args[1])]);
    if (name === "div") return this.divergence(this.vector(args[0]), node);
    const inner = this.scalar(args[0]);
    if (name === "lap" && inner.kind === "name" && this.setting.fourth.includes(inner.name)) {
      const known = this.laplacian(inner.name);
      if (known) return known;
    }
    if (name !== "grad" && name !== "lap") return this.derivative(inner, name[1] as Variable, node);
    const gradient = this.axes.map((axis) => this.slope(inner, axis, node));
    if (name === "lap") return this.divergence(gradient, node);
    return gradient.length === 1 ? gradient[0] : vector(gradient);
  }

  /** What stands for the Laplacian of an unknown of fourth order, if it is not to be taken as any other. */
  protected laplacian(unknown: string): Expression | undefined {
    return symbol(laplacianName(unknown));
  }

  private vector(e: Expression): readonly Expression[] {
    const value = this.visit(e);
    const components = componentsOf(value) ?? [value];
    if (components.length === this.axes.length && !components.some(componentsOf)) return components;
    throw new InputError(`div needs a vector with ${this.axes.length} components, not ${print(e)}`, {
      place: e.at,
      hint: `Write div(k*grad(${this.setting.unknowns[0]})).`,
    });
  }

  /** `node` is the call that asks for it. */
  protected derivative(e: Expression, variable: Variable, node: Call): Expression {
    return this.slope(e, variable, node);
  }

  protected divergence(components: readonly Expression[], node: Call): Expression {
    const slopes = components.map((component, i) => this.slope(component, this.axes[i], node));
    return add(...slopes, this.spreading(components[0]));
  }

  /** What a symmetry adds to the divergence of a vector with this x component. */
  protected spreading(component: Expression): Expression {
    return divide(times(literal(this.setting.symmetry), component), symbol("x"));
  }

  /** The total derivative, by the chain rule. */
  protected slope(e: Expression, variable: Variable, node: Call): Expression {
    const unknowns = allUnknowns(this.setting);
    const place = node.at;
    // The variable itself must exist here.
    super.name({ kind: "name", name: variable, at: place });
    if (jumpsAlong(e, variable)) {
      throw new InputError(`${print(node)} differentiates a formula that may jump`, {
        place,
        hint: `Keep such a factor outside the derivative, or write div(k*grad(${unknowns[0]})).`,
      });
    }
    return differentiate(e, (name) => {
      if (name === variable) return ONE;
      if (unknowns.includes(name)) return symbol(derivativeName(name, variable));
      const isDerivative = this.state.includes(name) || (name.startsWith("@") && !regionOf(name));
      if (!isDerivative) return ZERO;
      throw new InputError(`${print(node)} is a derivative of higher order than can be taken here`, {
        place,
      });
    });
  }
}
