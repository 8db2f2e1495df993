import { add, call, negate, subtract, times } from "./algebra.js";
import { type Expression, literal, nodesOf } from "./expression.js";
import { BUILTINS } from "./functions.js";

/** Constant between their levels. */
const STEPS = new Set(["<", "<=", ">", ">=", "=", "!=", "and", "or", "not", "sign", "floor"]);

/**
 * The smooth formula that e equals near the point: each comparison, `abs`, `min` and the like takes the branch that
 * it has there. Those that x and y do not decide stay as they are.
 */
export function branchAt(e: Expression, x: number, y: number): Expression {
  const done = new Map<Expression, { value: number; form: Expression }>();
  for (const node of nodesOf(e)) {
    if (node.kind === "call") {
      const args = node.args.flatMap((arg) => done.get(arg) ?? []);
      const [values, forms] = [args.map(({ value }) => value), args.map(({ form }) => form)];
      const value = BUILTINS.get(node.name)?.value(...values) ?? Number.NaN;
      const chosen = Number.isFinite(value) ? choose(node.name, value, values, forms) : undefined;
      done.set(node, { value, form: chosen ?? call(node.name, forms) });
    } else {
      const value =
        node.kind === "number" ? node.value : node.name === "x" ? x : node.name === "y" ? y : Number.NaN;
      done.set(node, { value, form: node });
    }
  }
  return done.get(e)?.form ?? e;
}

function choose(name: string, value: number, [p, q]: number[], [a, b]: Expression[]): Expression | undefined {
  switch (name) {
    case "abs":
      return p < 0 ? negate(a) : a;
    case "min":
    case "max":
      return value === p ? a : b;
    case "mod":
      return subtract(a, times(b, literal(Math.floor(p / q))));
    case "atan2":
      return q < 0 ? add(call(name, [negate(a), negate(b)]), literal(p < 0 ? -Math.PI : Math.PI)) : undefined;
    default:
      return STEPS.has(name) ? literal(value) : undefined;
  }
}
