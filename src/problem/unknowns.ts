import { InputError } from "../errors.js";
import { type Expression, nodesOf, print } from "../formula/expression.js";
import type { Scope } from "./scope.js";

// Readings of an equation as it is written, before the defined names get their values.

const IN_TIME = ["dt", "caputo"];
const DIFFUSION = ["grad", "lap", "fraclap", "nonlocal"];
const IN_SPACE = ["dx", "dy"];
const ORDERS = { dx: 1, dy: 1, grad: 1, div: 1, lap: 2 };

/** The undefined names under any of the derivatives; those that stand alone there come first. */
function namesUnder(e: Expression, derivatives: readonly string[], scope: Scope): string[] {
  const [alone, others]: string[][] = [[], []];
  const seen = new Set<string>();
  const visit = (node: Expression, found: string[] | undefined): void => {
    if (node.kind === "call") {
      const isDerivative = derivatives.includes(node.name);
      // The kernel of nonlocal has a name of its own.
      node.args.slice(0, node.name === "nonlocal" ? 1 : undefined).forEach((arg, i) => {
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

function refuseQuotients(residual: Expression, scope: Scope): void {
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
}

/** The unknown of each equation, and whether any has a time derivative. */
export function unknownsOf(
  residuals: readonly Expression[],
  scope: Scope,
): { unknowns: string[]; steady: boolean } {
  for (const residual of residuals) refuseQuotients(residual, scope);
  const inTime = residuals.map((residual) => namesUnder(residual, IN_TIME, scope));
  const inSpace = residuals.map((residual) => namesUnder(residual, [...DIFFUSION, ...IN_SPACE], scope));
  const all = [...new Set([...inTime.flat(), ...inSpace.flat()])];
  // An equation with a time derivative is for one of those unknowns; another may be for any that it holds.
  const choices = residuals.map((residual, i) => {
    const held = namesUnder({ kind: "call", name: "·", args: [residual] }, ["·"], scope);
    return inTime[i].length > 0 ? inTime[i] : [...inSpace[i], ...held.filter((name) => all.includes(name))];
  });
  const owners = new Map<string, number>();
  /** A matching by augmenting paths. */
  const assign = (i: number, tried: Set<string>): boolean => {
    const name =
      choices[i].find((other) => !owners.has(other)) ??
      choices[i].find((other) => !tried.has(other) && assign(owners.get(other) ?? i, tried.add(other)));
    return name !== undefined && owners.set(name, i).has(name);
  };
  for (const i of [...residuals.keys()].sort(
    (a, b) => Math.sign(inTime[b].length) - Math.sign(inTime[a].length),
  )) {
    if (assign(i, new Set())) continue;
    const place = residuals[i].at;
    if (choices[i].length === 0) {
      throw new InputError("the equation has no unknown: a name under a derivative that is not defined", {
        place,
        hint: 'Write derivatives as dt(u), dx(u) and lap(u), and leave u out of "define".',
      });
    }
    throw new InputError(`there is another equation for ${[...new Set(choices[i])].join(" and for ")}`, {
      place,
      hint: 'Give one equation per unknown. A name that is under no derivative belongs under "define".',
    });
  }
  const unknowns = [...owners].sort(([, a], [, b]) => a - b).map(([name]) => name);
  return { unknowns, steady: inTime.flat().length === 0 };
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
    search(ORDERS, 4) ||
    -search(ORDERS, 2) ||
    -search({ nonlocal: 1 }, 1) ||
    1
  );
}
