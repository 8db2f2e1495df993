import { add, call, divide, instantiate, negate, times } from "./algebra.js";
import { dependsOn, type Expression, isZero, namesIn, nodesOf, ONE, print, ZERO } from "./expression.js";
import { BUILTINS } from "./functions.js";

/** Whether e is constant between the zeros of its own levels. */
function isStepwise(e: Expression): boolean {
  if (e.kind !== "call") return e.kind === "number";
  if (BUILTINS.get(e.name)?.slopes?.every((slope) => slope === "0")) return true;
  return e.args.slice(e.name === "if" ? 1 : 0).every(isStepwise);
}

/** Formulas, inner ones first, away from whose zeros e is smooth (or, with `jumpsOnly`, continuous). */
export function levelsOf(e: Expression, jumpsOnly = false): Expression[] {
  const levels = new Map<string, Expression>();
  for (const node of nodesOf(e)) {
    if (node.kind !== "call") continue;
    const builtin = BUILTINS.get(node.name);
    if (!builtin?.level || (jumpsOnly && !builtin.jumps)) continue;
    const level = instantiate(builtin.level, node);
    if (!isStepwise(level)) levels.set(print(level), level);
  }
  return [...levels.values()];
}

/** The largest parts of e that depend on t and on nothing else. */
export function signalsOf(e: Expression): Expression[] {
  if (!dependsOn(e, "t")) return [];
  if (namesIn(e).length === 1) return [e];
  return e.kind === "call" ? e.args.flatMap(signalsOf) : [];
}

/** `time` depends on t alone; `rest` depends on t only where the two cannot be told apart. */
export interface Product {
  readonly time: Expression;
  readonly rest: Expression;
}

const MAX_PRODUCTS = 16;

/** Writes e as Σ time·rest with distinct time factors, so that each `rest` is integrated only once. */
export function separate(e: Expression): Product[] {
  const merged = new Map<string, Product>();
  for (const { time, rest } of productsOf(e)) {
    if (isZero(time) || isZero(rest)) continue;
    const moving = dependsOn(rest, "t");
    const key = moving ? "" : print(time);
    const sum = add(merged.get(key)?.rest ?? ZERO, moving ? times(time, rest) : rest);
    merged.set(key, { time: moving ? ONE : time, rest: sum });
  }
  return [...merged.values()];
}

function productsOf(e: Expression): Product[] {
  const whole = [{ time: ONE, rest: e }];
  if (!dependsOn(e, "t")) return whole;
  if (namesIn(e).length === 1 || e.kind !== "call") return [{ time: e, rest: ONE }];
  const [a, b, c] = e.args;
  const negated = (x: Expression): Product[] => separate(x).map((p) => ({ ...p, rest: negate(p.rest) }));
  const pairs = (right: Product[], join: typeof times): Product[] =>
    separate(a).flatMap((p) =>
      right.map((q) => ({ time: join(p.time, q.time), rest: join(p.rest, q.rest) })),
    );
  switch (e.name) {
    case "neg":
      return negated(a);
    case "+":
      return [...separate(a), ...separate(b)];
    case "-":
      return [...separate(a), ...negated(b)];
    case "*": {
      const products = pairs(separate(b), times);
      return products.length <= MAX_PRODUCTS ? products : whole;
    }
    case "/": {
      const below = separate(b);
      return below.length === 1 ? pairs(below, divide) : whole;
    }
    case "and":
      return productsOf(call("if", [a, call("if", [b, ONE, ZERO]), ZERO]));
    case "if": {
      if (a.kind === "call" && a.name === "and" && isZero(c)) {
        return productsOf(call("if", [a.args[0], call("if", [a.args[1], b, ZERO]), ZERO]));
      }
      const side = !dependsOn(a, "t") ? "rest" : namesIn(a).length === 1 ? "time" : undefined;
      if (!side) return whole;
      return [
        ...separate(b).map((p) => ({ ...p, [side]: call("if", [a, p[side], ZERO]) })),
        ...separate(c).map((p) => ({ ...p, [side]: call("if", [a, ZERO, p[side]]) })),
      ];
    }
    default:
      return whole;
  }
}
