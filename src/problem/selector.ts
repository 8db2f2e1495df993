import { InputError, type Place } from "../errors.js";
import { add, call, negate, partial, subtract, times } from "../formula/algebra.js";
import { compile, compileUnchecked } from "../formula/compile.js";
import { type Expression, literal, namesIn, symbol } from "../formula/expression.js";
import { parseFormula } from "../formula/parse.js";
import { levelsOf } from "../formula/structure.js";
import { axesOf, variesByRegion } from "./calculus.js";
import { Resolver, type Scope } from "./scope.js";

/** A condition on the coordinates. */
export interface Where {
  /** `extent`, the size of the domain, sets what counts as rounding. */
  test(x: number, y: number, extent?: number): boolean;
  /** Functions whose zeros include the points where the answer changes. */
  readonly levels: readonly ((x: number, y: number) => number)[];
}

/** A part of the boundary: either names or a condition. */
export interface Selector {
  readonly text: string;
  readonly names: readonly string[];
  readonly where?: Where;
  readonly place: Place;
}

const SLOTS = ["x", "y", "@extent"];

/** Makes comparisons treat two sides as equal when they differ by no more than the coordinates' rounding. */
function tolerant(e: Expression): Expression {
  if (e.kind !== "call") return e;
  const args = e.args.map(tolerant);
  if (!["<", "<=", ">", ">=", "=", "!="].includes(e.name)) return { ...e, args };
  const abs = (value: Expression): Expression => call("abs", [value]);
  const gap = subtract(args[0], args[1]);
  const steepness = add(abs(partial(gap, "x")), abs(partial(gap, "y")));
  const rounding = times(literal(1e-12), times(add(...SLOTS.map((name) => abs(symbol(name)))), steepness));
  // At a point where the slope is infinite or undefined, the comparison is exact.
  const slack = call("if", [call("@finite", [rounding]), rounding, literal(0)]);
  if (e.name === "=" || e.name === "!=") return call(e.name === "=" ? "<=" : ">", [abs(gap), slack], e.at);
  return call(e.name, [gap, e.name === "<=" || e.name === ">" ? slack : negate(slack)], e.at);
}

export function parseSelector(
  text: string,
  { scope, dimension }: { scope: Scope; dimension: 1 | 2 },
): Selector {
  const place = { path: ["boundary", text], ofKey: true };
  const names = text.split(",").map((name) => name.trim().replace(/^"(.*)"$/, "$1"));
  if (names.every((name) => scope.imported.has(name) || !/[<>=≠≤≥⩽⩾(]/.test(name))) {
    return { text, names: names.map((name) => (name.toLowerCase() === "all" ? "all" : name)), place };
  }
  const limit = `a selector is a condition on ${axesOf(dimension).join(" and ")}`;
  const written = parseFormula(text, place.path, true);
  const side = namesIn(written).find(
    (name) => /(^|\.)(left|right|top|bottom)$/.test(name) && !scope.definitions.has(name),
  );
  if (side)
    throw new InputError(`${limit}, and cannot hold the name "${side}"`, {
      place,
      hint: "Give the side by its coordinate, as in y = 1 and x < 0.5.",
    });
  const e = new Resolver(scope, axesOf(dimension), limit).scalar(written);
  if (variesByRegion(e)) throw new InputError(`${limit}, and cannot differ by region`, { place });
  const slots = new Float64Array(SLOTS.length);
  const bound =
    (evaluate: (slots: Float64Array) => number) =>
    (x: number, y: number, extent = 0): number => {
      [slots[0], slots[1], slots[2]] = [x, y, extent];
      return evaluate(slots);
    };
  const holds = bound(compile(tolerant(e), SLOTS, place));
  const levels = levelsOf(e).map((level) => bound(compileUnchecked(level, SLOTS)));
  return { text, names: [], place, where: { test: (x, y, extent) => holds(x, y, extent) !== 0, levels } };
}
