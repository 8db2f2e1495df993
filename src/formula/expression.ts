import type { Place } from "../errors.js";

/** A formula. Operators are calls too: "+", "neg", "<=", "and", "list". `at` is where it was written. */
export type Expression = Literal | Name | Call;

export interface Literal {
  readonly kind: "number";
  readonly value: number;
  readonly at?: Place;
}

export interface Name {
  readonly kind: "name";
  readonly name: string;
  readonly at?: Place;
}

export interface Call {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly Expression[];
  readonly at?: Place;
}

export const literal = (value: number): Literal => ({ kind: "number", value });
export const symbol = (name: string): Name => ({ kind: "name", name });
export const ZERO = literal(0);
export const ONE = literal(1);

export const isValue = (e: Expression, value: number): boolean => e.kind === "number" && e.value === value;
export const isZero = (e: Expression): boolean => isValue(e, 0);
export const isCall = (e: Expression, name: string): boolean => e.kind === "call" && e.name === name;

/** Every node, each after its arguments. */
export function nodesOf(e: Expression): Expression[] {
  const seen = new Set<Expression>();
  const visit = (node: Expression): void => {
    if (seen.has(node)) return;
    if (node.kind === "call") node.args.forEach(visit);
    seen.add(node);
  };
  visit(e);
  return [...seen];
}

export function namesIn(e: Expression): string[] {
  return [...new Set(nodesOf(e).flatMap((node) => (node.kind === "name" ? [node.name] : [])))];
}

export function dependsOn(e: Expression, ...names: readonly string[]): boolean {
  return namesIn(e).some((name) => names.includes(name));
}

/** How tightly each operator binds. */
const BINDING = new Map<string, number>([
  ["or", 1],
  ["and", 2],
  ...["<", "<=", ">", ">=", "=", "!="].map((name): [string, number] => [name, 4]),
  ["+", 5],
  ["-", 5],
  ["*", 7],
  ["/", 7],
  ["^", 9],
]);

/** The formula as a user would type it. Equal text means equal formulas. */
export function print(e: Expression, context = 0): string {
  const wrap = (text: string, binding: number): string => (binding < context ? `(${text})` : text);
  if (e.kind === "number") return wrap(String(e.value), e.value < 0 ? 6 : 10);
  if (e.kind === "name") return e.name;
  const [a, b] = e.args;
  if (e.name === "neg") return wrap(`-${print(a, 7)}`, 6);
  if (e.name === "not") return wrap(`not ${print(a, 3)}`, 3);
  const binding = BINDING.get(e.name);
  if (binding !== undefined) {
    const gap = binding < 7 ? " " : "";
    const left = print(a, binding + Number(e.name === "^" || binding === 4));
    return wrap(`${left}${gap}${e.name}${gap}${print(b, binding + 1)}`, binding);
  }
  const args = e.args.map((arg) => print(arg)).join(", ");
  return e.name === "list" ? `[${args}]` : `${e.name}(${args})`;
}
