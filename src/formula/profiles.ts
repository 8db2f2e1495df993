// The parts of a formula that could hide a narrow peak, each free of the background on which it stands.
import { call, divide, substitute, times } from "./algebra.js";
import { dependsOn, type Expression, namesIn, ONE, print } from "./expression.js";

/** A polynomial of this degree or less has no narrow peak. */
const TAME = 8;
const VARIABLES = ["x", "y", "t"];

function degreeOf(e: Expression, axes: readonly string[]): number {
  if (!dependsOn(e, ...axes)) return 0;
  if (e.kind !== "call") return 1;
  const [a, b = 0] = e.args.map((arg) => degreeOf(arg, axes));
  const exponent = e.args[1]?.kind === "number" ? e.args[1].value : -1;
  if (["+", "-", "neg"].includes(e.name)) return Math.max(a, b);
  if (e.name === "*") return a + b;
  if (e.name === "/" && b === 0) return a;
  return e.name === "^" && Number.isInteger(exponent) && exponent > 0 ? a * exponent : Infinity;
}

/** Factors whose product is e, but for its sign. */
export function factorsOf(e: Expression): Expression[] {
  if (e.kind !== "call") return [e];
  if (e.name === "*" || e.name === "neg") return e.args.flatMap(factorsOf);
  if (e.name !== "/" || e.args[0] === ONE) return [e];
  return [...factorsOf(e.args[0]), ...factorsOf(e.args[1]).map((factor) => divide(ONE, factor))];
}

/** What a formula of the unknowns is when they are 1, unless that would wipe out what it multiplies. */
function typical(e: Expression): Expression {
  const value = substitute(e, () => ONE);
  return value.kind === "number" && value.value !== 0 ? value : ONE;
}

/** The formula with a number in the place of each factor that depends on unknowns alone. */
function unscaled(formula: Expression): Expression {
  const done = new Map<Expression, Expression>();
  const visit = (e: Expression): Expression => {
    if (e.kind !== "call") return e;
    const isScale = (arg: Expression): boolean =>
      ["*", "/"].includes(e.name) && namesIn(arg).length > 0 && !dependsOn(arg, ...VARIABLES);
    const result =
      done.get(e) ??
      call(
        e.name,
        e.args.map((arg) => (isScale(arg) ? typical(arg) : visit(arg))),
      );
    done.set(e, result);
    return result;
  };
  return visit(formula);
}

/**
 * The terms and arguments at every depth of e, as formulas of x, y and t that vary along `axes`. A product stays
 * whole, since two ridges may make one spot, but it loses the factors that only scale it.
 */
export function profilesOf(formula: Expression, axes: readonly string[]): Expression[] {
  const found = new Map<string, Expression>();
  const seen = new Set<Expression>();
  const isData = (e: Expression): boolean => namesIn(e).every((name) => VARIABLES.includes(name));
  const descend = (e: Expression): void => {
    if (e.kind !== "call") return;
    if (e.name === "and") e.args.forEach(descend);
    else if (e.name === "/") descend(e.args[1]);
    else e.args.forEach(visit);
  };
  const visit = (e: Expression): void => {
    if (seen.has(e) || !dependsOn(e, ...axes)) return;
    seen.add(e);
    const factors = factorsOf(e);
    const shaping = factors.filter((factor) => isData(factor) && dependsOn(factor, ...axes));
    const profile = shaping.reduce(times, ONE);
    // What moves is needed only while it is switched on.
    const signals = dependsOn(profile, "t")
      ? factors.filter((factor) => namesIn(factor).join() === "t" && !shaping.includes(factor))
      : [];
    const whole = signals.reduce(times, profile);
    if (degreeOf(profile, axes) > TAME) found.set(print(whole), whole);
    factors.forEach(descend);
  };
  visit(unscaled(formula));
  return [...found.values()];
}
