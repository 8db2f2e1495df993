import { InputError, type Place } from "../errors.js";
import { add, times } from "../formula/algebra.js";
import { type Call, dependsOn, type Expression, type Name, print, symbol } from "../formula/expression.js";
import { BUILTINS } from "../formula/functions.js";
import { parseFormula } from "../formula/parse.js";
import { derivativeName, NORMAL, type Variable } from "../formula/symbols.js";
import { BoundaryResolver } from "./boundary.js";
import { variesByRegion } from "./calculus.js";
import type { Formula } from "./problem.js";
import { checkArity } from "./scope.js";

/** A number taken from a field. `of` may hold the unknown, its derivatives and other quantities. */
export type Quantity = { readonly of: Expression; readonly place?: Place } & (
  | { readonly kind: "point"; readonly at: readonly Expression[] }
  | { readonly kind: "integral"; readonly over?: Name; readonly onBoundary: boolean }
  | { readonly kind: "max" | "min" }
);

/** A formula of t and of quantities. */
/** The point at which a quantity is read, if there is one and it does not move. */
export function fixedPointOf(quantity: Quantity): number[] | undefined {
  if (quantity.kind !== "point") return undefined;
  const point = quantity.at.flatMap((e) => (e.kind === "number" ? [e.value] : []));
  return point.length === quantity.at.length ? point : undefined;
}

export interface Report {
  readonly formula: Expression;
  readonly place: Place;
}

/** Leaves a name in the place of each quantity. */
export class ReportResolver extends BoundaryResolver {
  readonly quantities = new Map<string, Quantity>();
  readonly reports = new Map<string, Report>();

  /** A formula that is one number at each time. */
  number(formula: Formula, path: Place["path"]): Report {
    const written = parseFormula(formula, path);
    return { formula: this.single(written), place: { path } };
  }

  private single(written: Expression): Expression {
    const e = this.scalar(written);
    if (!dependsOn(e, ...this.axes, ...this.state, ...this.inflows) && !variesByRegion(e)) return e;
    const text = print(written);
    const point = `${this.setting.unknowns[0]}(${this.axes.map(() => 0.5).join(", ")})`;
    throw new InputError(`${text} varies from point to point, but one number is needed`, {
      place: written.at,
      hint: `Take a value such as ${point}, or integral(${text}) or max(${text}).`,
    });
  }

  protected override words(): { names: string[]; functions: string[] } {
    const { names, functions } = super.words();
    return {
      names: [...names, ...this.reports.keys()],
      functions: [...functions, "integral", ...this.setting.unknowns],
    };
  }

  protected override name(node: Name): Expression {
    const taken = this.scope.definitions.has(node.name) || [...this.state, "x", "y"].includes(node.name);
    return (!taken && this.reports.get(node.name)?.formula) || super.name(node);
  }

  protected override slope(e: Expression, variable: Variable, node: Call): Expression {
    const { caputo, powers } = this.equations[0];
    if (variable === "t" && dependsOn(e, ...this.setting.unknowns) && (powers || (caputo?.order ?? 1) < 1)) {
      throw new InputError(`${print(node)} cannot be reported for a fractional equation`, { place: node.at });
    }
    if (variable !== "t" || !dependsOn(e, ...this.quantities.keys())) return super.slope(e, variable, node);
    throw new InputError(`${print(node)} cannot be taken`, {
      place: node.at,
      hint: `Take the derivative inside, as in integral(dt(${this.setting.unknowns[0]})).`,
    });
  }

  protected override normalDerivative(unknown: string): Expression {
    return add(
      ...this.axes.map((axis, i) => times(symbol(derivativeName(unknown, axis)), symbol(NORMAL[i]))),
    );
  }

  protected override call(node: Call): Expression {
    const { name, args, at: place } = node;
    if (name === "integral") {
      checkArity(node, 1, 2);
      const [integrand, over] = args;
      if (over && over.kind !== "name") {
        throw new InputError("the second argument of integral is the name of a region or a boundary", {
          place: over.at,
          hint: "To integrate where a condition holds, multiply by it: integral(u*(x < 1)).",
        });
      }
      const of = this.scalar(integrand);
      return this.quantity(node, {
        kind: "integral",
        of,
        over,
        onBoundary: dependsOn(of, ...this.inflows, ...NORMAL),
        place,
      });
    }
    if ((name === "max" || name === "min") && args.length === 1) {
      return this.quantity(node, { kind: name, of: this.inside(args[0]), place });
    }
    const [, region] = args;
    if (
      (name === "max" || name === "min") &&
      region?.kind === "name" &&
      !this.words().names.includes(region.name) &&
      region.name !== "e"
    ) {
      throw new InputError(`unknown name "${region.name}"`, {
        place: region.at,
        hint: `With two arguments, ${name} compares them; it takes no region.`,
      });
    }
    if (this.setting.unknowns.includes(name) || this.isField(name)) {
      if (args.length !== this.axes.length) {
        throw new InputError(
          `${print(node)} has ${args.length} coordinates, but the domain has ${this.axes.length}`,
          {
            place,
            hint: `Write ${name}(${this.axes.join(", ")}). Reports are taken at the end, and at the times in time.save.`,
          },
        );
      }
      const of = this.inside({ kind: "name", name, at: place });
      return this.quantity(node, { kind: "point", of, at: args.map((arg) => this.single(arg)), place });
    }
    return super.call(node);
  }

  /** Whether the name is defined as something that varies in space, and so can be taken at a point. */
  private isField(name: string): boolean {
    if (!this.scope.definitions.has(name) || BUILTINS.has(name) || super.words().functions.includes(name))
      return false;
    const e = this.visit(symbol(name));
    return dependsOn(e, ...this.axes, ...this.state) || variesByRegion(e);
  }

  private inside(written: Expression): Expression {
    const e = this.scalar(written);
    if (!dependsOn(e, ...this.inflows, ...NORMAL)) return e;
    throw new InputError("flux and dn exist only on a boundary", {
      place: written.at,
      hint: `Write integral(flux(${this.setting.unknowns[0]}), NAME).`,
    });
  }

  private quantity(node: Call, quantity: Quantity): Expression {
    const name = print(node);
    if (!this.quantities.has(name)) this.quantities.set(name, quantity);
    return symbol(name);
  }
}
