import { InputError } from "../errors.js";
import { type Expression, nodesOf, print } from "../formula/expression.js";
import type { Scope } from "./scope.js";

// Readings of an equation as it is written, before the defined names get their values.

const IN_TIME = ["dt", "caputo"];
const DIFFUSION = ["grad", "lap", "fraclap", "nonlocal"];
const IN_SPACE = ["dx", "dy"];

/** The undefined names under any of the derivatives; those that stand alone there come first. */
function namesUnder(e: Expression, derivatives: readonly string[], scope: Scope): string[] {
  const [alone, others]: string[][] = [[], []];
  const seen = new Set<string>();
  const visit = (node: Expression, found: string[] | undefined): void => {
    if (node.kind === "call") {
      const isDerivative = derivatives.includes(node.name);
      node.args.forEach((arg, i) => {
        visit(arg, isDerivative && i === 0 ? alone : found && others);
      });
    } else if (node.kind === "name") {
      const definition = scope.definitions.get(node.name);
      const key = `${node.name} ${found === undefined}`;
      if (definition && !seen.has(key)) {
        seen.add(key);
        visit(definition, found);
      } else if (!definition && !/^([xyte]|pi|@.*)$/.test(node.name)) found?.push(node.name);
    }
  };
  visit(e, undefined);
  return [...alone, ...others];
}

/** The unknown of one equation, and whether it has a time derivative. */
export function unknownOf(residual: Expression, scope: Scope): { unknown: string; steady: boolean } {
  const quotient = nodesOf(residual).find(
    (e) =>
      e.kind === "call" &&
      e.name === "/" &&
      /^[d∂]\w+\/[d∂][txy]$/.test(print(e)) &&
      !scope.definitions.has(print(e.args[0])),
  );
  if (quotient) {
    const [top, bottom] = print(quotient).split("/");
    throw new InputError(`${top}/${bottom} is not a derivative here`, {
      place: quotient.at,
      hint: `Write ${bottom}(${top.slice(1)}).`,
    });
  }
  const [inTime] = namesUnder(residual, IN_TIME, scope);
  const unknown = inTime ?? namesUnder(residual, [...DIFFUSION, ...IN_SPACE], scope)[0];
  if (unknown !== undefined) return { unknown, steady: inTime === undefined };
  throw new InputError("the equation has no unknown: a name under a derivative that is not defined", {
    place: residual.at,
    hint: 'Write derivatives as dt(u), dx(u) and lap(u), and leave u out of "define".',
  });
}

/**
 * The sign written before the time derivative, or else before the diffusion. It tells -lap(u) = f, which is
 * sound, from k*lap(u) = f with a negative k, which is a mistake.
 */
export function writtenSign(residual: Expression, unknown: string, scope: Scope): number {
  const signOfFactor = (e: Expression): number => {
    if (e.kind !== "call") return 1;
    if (e.name === "neg" && e.args[0]) return -signOfFactor(e.args[0]);
    return e.name === "*" || e.name === "/" ? signOfFactor(e.args[0]) * signOfFactor(e.args[1]) : 1;
  };
  /** The sign of the first derivative of the unknown that lies under `depth` derivatives of these kinds. */
  const search = (orders: Readonly<Record<string, number>>, depth: number): number => {
    const known = new Map<string, number>();
    const visit = (e: Expression, left: number): number => {
      if (e.kind === "number") return 0;
      if (e.kind === "name") {
        const definition = scope.definitions.get(e.name);
        if (!definition) return Number(e.name === unknown && left <= 0);
        const key = `${e.name} ${left}`;
        if (!known.has(key)) known.set(key, 0).set(key, visit(definition, left));
        return known.get(key) ?? 0;
      }
      const rest = Math.max(0, left - (Object.hasOwn(orders, e.name) ? orders[e.name] : 0));
      const [a, b] = e.args;
      if (e.name === "neg" && a) return -visit(a, rest);
      if (e.name === "-") return visit(a, rest) || -visit(b, rest);
      if (e.name === "*" || e.name === "/") {
        return visit(a, rest) * signOfFactor(b) || visit(b, rest) * signOfFactor(a);
      }
      return e.args.reduce((sign, arg) => sign || visit(arg, rest), 0);
    };
    return visit(residual, depth);
  };
  return (
    search({ dt: 1, caputo: 1 }, 1) ||
    search({ fraclap: 1 }, 1) ||
    -search({ dx: 1, dy: 1, grad: 1, div: 1, lap: 2 }, 2) ||
    1
  );
}
