import { InputError } from "../errors.js";
import { add, call, times } from "../formula/algebra.js";
import { type Call, type Expression, isZero, print, ZERO } from "../formula/expression.js";

// A vector is a call of "list", and a tensor is a list of its rows.

export const vector = (components: readonly Expression[]): Expression => ({
  kind: "call",
  name: "list",
  args: components,
});

export const componentsOf = (e: Expression): readonly Expression[] | undefined =>
  e.kind === "call" && e.name === "list" ? e.args : undefined;

/** `value`, unless it is a vector. `written` is the formula that it came from. */
export function scalar(value: Expression, written: Expression): Expression {
  if (!componentsOf(value)) return value;
  throw new InputError(`${print(written)} is a vector, but a number is needed`, {
    place: written.at,
    hint: "Use dx(u) and dy(u) for components, or dot(a, b).",
  });
}

const CONDITIONS = ["<", "<=", ">", ">=", "=", "!=", "and", "or", "not"];

/** A condition as a factor switches the other factor off altogether, so (t > 1)*sqrt(t - 1) has a value. */
function switched(factor: Expression, other: Expression): Expression | undefined {
  if (factor.kind !== "call" || other.kind === "number") return undefined;
  if (CONDITIONS.includes(factor.name)) return call("if", [factor, other, ZERO]);
  const [a, b, c] = factor.args;
  if (factor.name === "if" && isZero(c)) return call("if", [a, times(b, other), ZERO]);
  return factor.name === "*" && a.kind === "number" ? switched(b, times(a, other)) : undefined;
}

/** Applies an operator or function to arguments that may be vectors. Between two of them, * is the dot or matrix product. */
export function arithmetic(node: Call, args: readonly Expression[]): Expression {
  const { name, at } = node;
  const [a, b, c] = args.map(componentsOf);
  if (!a && !b && !c)
    return (
      (name === "*" && (switched(args[0], args[1]) ?? switched(args[1], args[0]))) || call(name, args, at)
    );
  const apply = (...parts: Expression[]): Expression => arithmetic(node, parts);
  if (name === "neg" && a) return vector(a.map((part) => apply(part)));
  if ((name === "*" || name === "/") && a && !b) return vector(a.map((part) => apply(part, args[1])));
  if (name === "*" && b && !a) return vector(b.map((part) => apply(args[0], part)));
  if (name === "if" && !a && (!b || !c || b.length === c.length)) {
    const rows = b ?? c ?? [];
    // Beside a tensor, a number stands for that multiple of the identity.
    const isTensor = rows.every(componentsOf);
    const widen = (value: Expression): readonly Expression[] | undefined =>
      componentsOf(value) ??
      (isTensor ? rows.map((_, i) => vector(rows.map((_, j) => (i === j ? value : add())))) : undefined) ??
      (isZero(value) ? rows.map(() => value) : undefined);
    const [then, otherwise] = [widen(args[1]), widen(args[2])];
    if (then && otherwise) return vector(then.map((part, i) => apply(args[0], part, otherwise[i])));
  }
  if (a && b && a.length === b.length) {
    if (name === "+" || name === "-") return vector(a.map((part, i) => apply(part, b[i])));
    if (name === "*" && !b.some(componentsOf)) {
      if (a.every(componentsOf)) return vector(a.map((row) => apply(row, args[1])));
      if (!a.some(componentsOf)) return add(...a.map((part, i) => apply(part, b[i])));
    }
    const rows = b.map((row) => componentsOf(row) ?? []);
    if (name === "*" && a.every(componentsOf) && rows.every((row) => row.length === b.length)) {
      const columns = rows.map((_, j) => vector(rows.map((row) => row[j])));
      return vector(a.map((row) => vector(columns.map((column) => apply(row, column)))));
    }
  }
  throw new InputError(`${print(node)} mixes numbers and vectors, or vectors of different lengths`, {
    place: at,
    hint: "A gradient is a vector: take div(…) of it, or write dx(u) for one component.",
  });
}
