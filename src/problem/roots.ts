// A solution that is never negative undershoots zero in its discrete form, where u^1.5 or sqrt(u) has no value.
// So roots of the unknowns take a negative argument as zero, and the solver checks that it is no more than that.
import { dependsOn, type Expression, print, ZERO } from "../formula/expression.js";
import type { Condition } from "./boundary.js";
import type { Equation } from "./equation.js";

function isNeverNegative(e: Expression): boolean {
  if (e.kind !== "call") return e.kind === "number" && e.value >= 0;
  const [a, b] = e.args;
  if (e.name === "^") return (b.kind === "number" && b.value % 2 === 0) || isNeverNegative(a);
  if (e.name === "*" && print(a) === print(b)) return true;
  if (["+", "*", "/", "min"].includes(e.name)) return e.args.every(isNeverNegative);
  return e.name === "max" ? e.args.some(isNeverNegative) : ["abs", "exp", "sqrt", "cosh"].includes(e.name);
}

export class Roots {
  private readonly found = new Map<string, Expression>();

  constructor(private readonly unknowns: readonly string[]) {}

  /** The formulas under the roots. */
  get radicands(): Expression[] {
    return [...this.found.values()];
  }

  inEquation(equation: Equation): Equation {
    const { reaction, capacity, nonlinearFlux } = equation;
    return {
      ...equation,
      reaction: reaction && this.guarded(reaction),
      capacity: this.guarded(capacity),
      nonlinearFlux: nonlinearFlux?.map((part) => this.guarded(part)),
    };
  }

  inCondition(condition: Condition): Condition {
    return { ...condition, reaction: condition.reaction && this.guarded(condition.reaction) };
  }

  /** What stands in a branch of `if` is the user's own care. */
  private guarded(e: Expression): Expression {
    if (e.kind !== "call" || e.name === "if") return e;
    const [base, ...rest] = e.args.map((arg) => this.guarded(arg));
    const [exponent] = rest;
    const isRoot =
      e.name === "sqrt" ||
      (e.name === "^" &&
        exponent.kind === "number" &&
        exponent.value > 0 &&
        !Number.isInteger(exponent.value));
    if (!isRoot || isNeverNegative(base) || !dependsOn(base, ...this.unknowns))
      return { ...e, args: e.args.length > 0 ? [base, ...rest] : [] };
    this.found.set(print(base), base);
    return { ...e, args: [{ kind: "call", name: "max", args: [base, ZERO] }, ...rest] };
  }
}
