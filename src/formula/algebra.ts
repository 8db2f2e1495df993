import { InputError, type Place } from "../errors.js";
import { type Call, type Expression, isValue, isZero, literal, ONE, print, ZERO } from "./expression.js";
import { BUILTINS } from "./functions.js";
import { parseFormula } from "./parse.js";

/** A call, with constants folded and zeros and ones dropped. What is not a number stays, to be reported. */
export function call(name: string, args: readonly Expression[], at?: Place): Expression {
  const builtin = BUILTINS.get(name);
  const values = args.flatMap((arg) => (arg.kind === "number" ? [arg.value] : []));
  if (builtin && values.length === args.length) {
    const value = builtin.value(...values);
    return Number.isFinite(value) ? literal(value) : { kind: "call", name, args, at };
  }
  return shortcut(name, args) ?? { kind: "call", name, args, at };
}

function shortcut(name: string, [a, b, c]: readonly Expression[]): Expression | undefined {
  switch (name) {
    case "+":
      return isZero(a) ? b : isZero(b) ? a : undefined;
    case "-":
      return isZero(b) ? a : isZero(a) ? negate(b) : undefined;
    case "*":
      if (isZero(a) || isZero(b)) return ZERO;
      if (isValue(a, -1) || isValue(b, -1)) return negate(isValue(a, -1) ? b : a);
      return isValue(a, 1) ? b : isValue(b, 1) ? a : undefined;
    case "/":
      return isZero(a) || isValue(b, 1) ? a : undefined;
    case "^":
      return isZero(b) ? ONE : isValue(b, 1) ? a : undefined;
    case "neg":
      return a.kind === "call" && a.name === "neg" ? a.args[0] : undefined;
    case "if":
      if (a.kind === "number") return a.value ? b : c;
      return b.kind === "number" && isValue(c, b.value) ? b : undefined;
    default:
      return undefined;
  }
}

export const add = (...terms: Expression[]): Expression => terms.reduce((a, b) => call("+", [a, b]), ZERO);
export const subtract = (a: Expression, b: Expression): Expression => call("-", [a, b]);
export const times = (a: Expression, b: Expression): Expression => call("*", [a, b]);
export const square = (a: Expression): Expression => times(a, a);
export const divide = (a: Expression, b: Expression): Expression => call("/", [a, b]);
export const negate = (a: Expression): Expression => call("neg", [a]);

/** Replaces the names for which `lookup` has a formula, and simplifies. */
export function substitute(e: Expression, lookup: (name: string) => Expression | undefined): Expression {
  const done = new Map<Expression, Expression>();
  const visit = (node: Expression): Expression => {
    if (node.kind !== "call") return (node.kind === "name" && lookup(node.name)) || node;
    const result = done.get(node) ?? call(node.name, node.args.map(visit), node.at);
    done.set(node, result);
    return result;
  };
  return visit(e);
}

const templates = new Map<string, Expression>();

/** A formula in a, b, c from the table of built-ins, applied to the arguments of `node`. */
export function instantiate(template: string, node: Pick<Call, "args" | "at">): Expression {
  const parsed = templates.get(template) ?? parseFormula(template, []);
  templates.set(template, parsed);
  const visit = (e: Expression): Expression => {
    if (e.kind === "call") return call(e.name, e.args.map(visit), node.at);
    return e.kind === "name" ? node.args["abc".indexOf(e.name)] : literal(e.value);
  };
  return visit(parsed);
}

/** The derivative of e, away from its jumps, given that of each name. */
export function differentiate(e: Expression, ofName: (name: string) => Expression): Expression {
  const done = new Map<Expression, Expression>();
  const ofCall = (node: Call): Expression => {
    const [a, b, c] = node.args;
    if (node.name === "if") return call("if", [a, visit(b), visit(c)]);
    if (node.name === "min") return call("if", [call("<", [a, b]), visit(a), visit(b)]);
    if (node.name === "max") return call("if", [call(">", [a, b]), visit(a), visit(b)]);
    const terms = node.args.map((arg, i) => {
      const inner = visit(arg);
      if (isZero(inner)) return ZERO;
      const slope = BUILTINS.get(node.name)?.slopes?.[i];
      if (slope) return times(instantiate(slope, node), inner);
      throw new InputError(`the derivative of ${print(node)} is needed, and is not known`, {
        place: node.at,
      });
    });
    return add(...terms);
  };
  const visit = (node: Expression): Expression => {
    if (node.kind !== "call") return node.kind === "name" ? ofName(node.name) : ZERO;
    const result = done.get(node) ?? ofCall(node);
    done.set(node, result);
    return result;
  };
  return visit(e);
}

/** ∂e/∂name, with all other names held fixed. */
export const partial = (e: Expression, name: string): Expression =>
  differentiate(e, (other) => (other === name ? ONE : ZERO));
