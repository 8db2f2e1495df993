import { InputError, type Place } from "../errors.js";
import { adviceOnFunction, adviceOnName } from "../formula/advice.js";
import { call } from "../formula/algebra.js";
import { constantValue } from "../formula/compile.js";
import { type Call, type Expression, literal, type Name, symbol, ZERO } from "../formula/expression.js";
import { BUILTINS } from "../formula/functions.js";
import { parseFormula } from "../formula/parse.js";
import { inRegion, type Variable } from "../formula/symbols.js";
import { isName } from "../formula/tokens.js";
import { didYouMean } from "../spelling.js";
import type { Definition, Formula } from "./problem.js";
import { isMapping } from "./schema.js";
import { arithmetic, scalar } from "./vectors.js";

type Path = Place["path"];

export const RESERVED = ["all", "x", "y", "t", "__proto__"];
const CONSTANTS = new Map([
  ["pi", Math.PI],
  ["e", Math.E],
]);
/** The most operations in a formula once all defined names are written out. */
const MAX_SIZE = 200_000;
const [MAX_DEPTH, NAME_DEPTH] = [1000, 4];

/** A defined name with a value per region; the mesh must have the regions, and they must cover it. */
export interface RegionMap {
  readonly name: string;
  readonly regions: readonly { readonly region: string; readonly key: string }[];
  readonly hasDefault: boolean;
}

export function checkName(name: string, place: Place): void {
  if (RESERVED.includes(name)) {
    throw new InputError(`the name "${name}" is reserved`, { place, hint: "Choose another name." });
  }
}

function parseDefinition(value: Definition, path: Path): Expression {
  if (typeof value !== "object") return parseFormula(value, path);
  return {
    kind: "call",
    name: "list",
    args: value.map((v, i) => parseDefinition(v, [...path, i])),
    at: { path },
  };
}

/** Refuses definitions too deep for code that recurses. A cycle is left to the resolver, which names it. */
function checkDepths(definitions: ReadonlyMap<string, Expression>): void {
  const heights = new Map<string, number>();
  const heightOf = (e: Expression, depth: number, top: string): number => {
    const known = e.kind === "name" ? (heights.get(e.name) ?? 0) : 0;
    if (depth + known > MAX_DEPTH) {
      throw new InputError(`${top} is more than ${MAX_DEPTH} operations deep when written out`, {
        place: { path: ["define", top], ofKey: true },
      });
    }
    let height = known;
    if (e.kind === "call")
      for (const arg of e.args) height = Math.max(height, 1 + heightOf(arg, depth + 1, top));
    const definition = e.kind === "name" && !heights.has(e.name) && definitions.get(e.name);
    if (!definition) return height;
    heights.set(e.name, 0);
    // Following a name takes more of the stack than an operation does.
    height = NAME_DEPTH + heightOf(definition, depth + NAME_DEPTH, top);
    heights.set(e.name, height);
    return height;
  };
  for (const name of definitions.keys()) heightOf(symbol(name), 0, name);
}

/** The defined names of a problem. */
export class Scope {
  readonly definitions = new Map<string, Expression>();
  readonly regionMaps: RegionMap[] = [];
  readonly used = new Set<string>();
  /** The names in the domain's files, which may hold signs that otherwise make a selector a condition. */
  readonly imported = new Set<string>();

  constructor(define: Readonly<Record<string, Definition | Readonly<Record<string, Definition>>>> = {}) {
    for (const [name, value] of Object.entries(define)) {
      const path = ["define", name];
      const place = { path, ofKey: true };
      checkName(name, place);
      if (!isName(name)) {
        throw new InputError(`"${name}" cannot be a name`, {
          place,
          hint: "Use letters, digits and _ only.",
        });
      }
      this.definitions.set(
        name,
        isMapping(value) ? this.perRegion(name, value) : parseDefinition(value, path),
      );
    }
    checkDepths(this.definitions);
  }

  /** Later regions win, and `all` is the weakest. */
  private perRegion(name: string, values: Readonly<Record<string, Definition>>): Expression {
    const keys = Object.keys(values);
    const fallback = keys.find((key) => key.toLowerCase() === "all");
    const regions = keys
      .filter((key) => key !== fallback)
      .flatMap((key) => key.split(",").map((region) => ({ region: region.trim(), key })));
    this.regionMaps.push({ name, regions, hasDefault: fallback !== undefined });
    const parsed = (key: string): Expression => parseDefinition(values[key], ["define", name, key]);
    return regions.reduce<Expression>(
      (rest, { region, key }) => ({ kind: "call", name: "if", args: [inRegion(region), parsed(key), rest] }),
      keys.length > 0 ? parsed(fallback ?? keys[0]) : ZERO,
    );
  }

  /** The value of a formula of defined constants. */
  number(formula: Formula, path: Path): number {
    const e = new Resolver(this, [], "a constant is needed here").formula(formula, path);
    return constantValue(e, { path });
  }

  /** A number that must pass a test; `wanted` completes "… must be". */
  numberThat(formula: Formula, path: Path, wanted: string, test: (value: number) => boolean): number {
    const value = this.number(formula, path);
    if (test(value)) return value;
    throw new InputError(
      `${path.findLast((key) => typeof key === "string")} must be ${wanted}, not ${value}`,
      {
        place: { path },
      },
    );
  }

  positive(formula: Formula, path: Path): number {
    return this.numberThat(formula, path, "positive", (value) => value > 0);
  }

  integer(formula: Formula, path: Path, least: number, most: number): number {
    const whole = (value: number): boolean => Math.abs(value - Math.round(value)) <= 1e-12 * Math.abs(value);
    const wanted = `a whole number from ${least} to ${most}`;
    return Math.round(
      this.numberThat(
        formula,
        path,
        wanted,
        (v) => whole(v) && Math.round(v) >= least && Math.round(v) <= most,
      ),
    );
  }
}

export function checkArity({ name, args, at }: Call, ...counts: number[]): void {
  if (counts.includes(args.length)) return;
  const wanted = `${counts.join(" or ")} argument${counts.at(-1) === 1 ? "" : "s"}`;
  throw new InputError(`${name} takes ${wanted}, not ${args.length}`, { place: at });
}

/** Checks the names and functions of a formula, and writes out the defined names. Subclasses know more words. */
export class Resolver {
  private readonly done = new Map<string, Expression>();
  private readonly open: string[] = [];
  private readonly sizes = new Map<Expression, number>();

  /** `limit` says why the variables that are not in `variables` cannot be used. */
  constructor(
    protected readonly scope: Scope,
    protected readonly variables: readonly Variable[],
    private readonly limit?: string,
  ) {}

  formula(formula: Formula, path: Path): Expression {
    return this.scalar(parseFormula(formula, path));
  }

  scalar(e: Expression): Expression {
    return scalar(this.visit(e), e);
  }

  visit(e: Expression): Expression {
    if (e.kind === "number") return e;
    const result = e.kind === "name" ? this.name(e) : this.call(e);
    if (this.sizeOf(result) > MAX_SIZE) {
      throw new InputError(`the formula has more than ${MAX_SIZE} parts when written out`, { place: e.at });
    }
    return result;
  }

  private sizeOf(e: Expression): number {
    if (e.kind !== "call") return 1;
    const size = this.sizes.get(e) ?? e.args.reduce((sum, arg) => sum + this.sizeOf(arg), 1);
    this.sizes.set(e, size);
    return size;
  }

  /** The names and the functions that a misspelt one may stand for. */
  protected words(): { names: string[]; functions: string[] } {
    return {
      names: [...this.scope.definitions.keys(), ...this.variables, "pi"],
      functions: [...BUILTINS.keys()].filter((name) => name !== "neg" && isName(name)),
    };
  }

  protected name(node: Name): Expression {
    const { name, at: place } = node;
    if (this.scope.definitions.has(name)) return this.defined(node);
    const constant = CONSTANTS.get(name);
    if (constant !== undefined) return literal(constant);
    if (this.variables.some((variable) => variable === name)) return symbol(name);
    if (name.startsWith("@") && !place && this.variables.includes("x")) return node;
    if (name.startsWith("@") && !place) {
      const path = ["define", this.open.at(-1) ?? ""];
      throw new InputError(`${path[1]} has a value per region, but ${this.limit}`, { place: { path } });
    }
    if (["x", "y", "t"].includes(name)) {
      const reason = name === "t" ? "the problem is steady" : "the domain is an interval";
      throw new InputError(`${name} cannot be used: ${this.limit ?? reason}`, { place });
    }
    const { names, functions } = this.words();
    const hint = functions.includes(name)
      ? `${name} is a function: write ${name}(…).`
      : (adviceOnName(name, names) ?? didYouMean(name, names) ?? `Give it a value under "define".`);
    throw new InputError(`unknown name "${name}"`, { place, hint });
  }

  private defined({ name, at }: Name): Expression {
    const known = this.done.get(name);
    if (known) return known;
    if (this.open.includes(name)) {
      const cycle = [...this.open.slice(this.open.indexOf(name)), name].join(" → ");
      throw new InputError(`${name} is defined in terms of itself: ${cycle}`, { place: at });
    }
    this.open.push(name);
    const value = this.visit(this.scope.definitions.get(name) ?? ZERO);
    this.open.pop();
    this.scope.used.add(name);
    this.done.set(name, value);
    return value;
  }

  protected call(node: Call): Expression {
    const { name, at: place } = node;
    const builtin = BUILTINS.get(name);
    if (name === "list") return { ...node, args: node.args.map((arg) => this.visit(arg)) };
    if (!builtin || (name === "neg" && node.args.length !== 1)) {
      const { names, functions } = this.words();
      const hint = names.includes(name)
        ? `For a product, write ${name}*(…).`
        : (adviceOnFunction(name, functions) ?? didYouMean(name, functions));
      const cause = names.includes(name) ? `${name} is not a function` : `unknown function "${name}"`;
      throw new InputError(cause, { place, hint });
    }
    if ((name === "min" || name === "max") && node.args.length > 2) {
      return node.args.map((arg) => this.scalar(arg)).reduce((a, b) => call(name, [a, b], place));
    }
    checkArity(node, builtin.arity);
    return arithmetic(
      node,
      node.args.map((arg) => this.visit(arg)),
    );
  }
}
