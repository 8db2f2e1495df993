import * as z from "zod";
import { InputError } from "../errors.js";
import { DECIMALS } from "../formula/advice.js";
import { suggest } from "../spelling.js";
import { tidyProblem } from "./tidy.js";

export const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** zod would drop this key in silence. The user's names go two levels deep. */
const holdsProto = (value: unknown): boolean =>
  isMapping(value) &&
  [value, ...Object.values(value)].some((inner) => isMapping(inner) && Object.hasOwn(inner, "__proto__"));

/** A mapping with known keys in any letter case. A key without a value counts as absent. */
function mapping<Shape extends z.ZodRawShape>(shape: Shape, example: string) {
  const fold = (value: unknown, context: z.RefinementCtx): unknown => {
    if (!isMapping(value)) return value;
    // A later format may have keys that are unknown here, so its version is the fault to tell.
    if ("version" in shape && Number(value.version) > 1) return { version: value.version };
    const folded = new Map<string, unknown>();
    for (const [written, entry] of Object.entries(value)) {
      const key = written.toLowerCase();
      const refuse = (message: string, hint?: string): void =>
        context.addIssue({ code: "custom", path: [written], message, params: { hint, ofKey: true } });
      if (!Object.hasOwn(shape, key))
        refuse(`unknown key "${written}"`, suggest(written, Object.keys(shape)));
      else if (folded.has(key)) refuse(`the key "${key}" is given twice`);
      else if (holdsProto(entry)) refuse('the name "__proto__" is reserved', "Choose another name.");
      else if (entry !== null) folded.set(key, entry);
    }
    return Object.fromEntries(folded);
  };
  return z.preprocess(fold, z.object(shape, { error: `a mapping, such as ${example}` }));
}

const listed = <Item extends z.ZodType>(item: Item) =>
  z.preprocess(
    (value) => (Array.isArray(value) || value === undefined ? value : [value]),
    z.array(item, { error: "a value" }).min(1, { error: "at least one entry" }).meta({ orOne: true }),
  );
const choice = <const Word extends string>(...words: [Word, ...Word[]]) =>
  z.preprocess(
    (value) => (typeof value === "string" ? value.toLowerCase() : value),
    z.enum(words, { error: words.map((word) => `"${word}"`).join(" or ") }),
  );
const named = <Value extends z.ZodType>(value: Value, example: string) =>
  z.record(z.string(), value, { error: `a mapping, such as ${example}` });

const formula = z.union([z.number(), z.string()], { error: "a number or a formula" });
const numbers = (...names: string[]) => {
  const error = `the list [${names.join(", ")}]`;
  return z.array(formula, { error }).length(names.length, { error });
};
const oneOrMore = z.union([formula, z.array(formula)], { error: "a number or a list of numbers" });
const definition = z.union([formula, z.array(formula), z.array(z.array(formula))]);
const perUnknown = z.union([formula, z.record(z.string(), formula)], { error: "a number or a formula" });

const shape = mapping(
  {
    interval: numbers("a", "b").optional(),
    rectangle: numbers("x0", "y0", "x1", "y1").optional(),
    circle: numbers("x", "y", "radius").optional(),
    ellipse: numbers("x", "y", "a", "b").optional(),
    polygon: z.array(numbers("x", "y"), { error: "the list [[x, y], ...]" }).optional(),
    path: z.string({ error: "SVG path data, such as M 0 0 H 2 V 1 Z" }).optional(),
    file: z.string({ error: "the name of a file" }).optional(),
    name: z.string({ error: "a name" }).optional(),
    cut: z.boolean({ error: "true or false" }).optional(),
    scale: formula.optional(),
  },
  "rectangle: [0, 0, 1, 1]",
);

const time = mapping(
  {
    end: formula.optional(),
    method: z.string({ error: "the name of a method" }).optional(),
    steps: formula.optional(),
    grading: formula.optional(),
    step: formula.optional(),
    adapt: choice("arc-length").optional(),
    save: oneOrMore.optional(),
    solver: choice("auto", "direct", "multigrid").optional(),
    cycles: formula.optional(),
  },
  "{ end: 1, steps: 100 }",
);

/** `scripts/schema.js` makes the JSON Schema of this. */
export const schema = mapping(
  {
    $schema: z.string({ error: "the address of a JSON Schema" }).optional(),
    version: z.literal(1, { error: "1, the only format that this version of Caloric reads" }).optional(),
    domain: listed(shape),
    symmetry: choice("cylindrical", "spherical").optional(),
    define: named(
      z.union([definition, z.record(z.string(), definition)], {
        error: "a number, a formula, or a mapping from regions to these",
      }),
      "k: 0.1",
    ).optional(),
    equation: listed(z.string({ error: "an equation, such as dt(u) = lap(u)" })).optional(),
    initial: perUnknown.optional(),
    boundary: named(listed(z.string({ error: "a condition, such as u = 0" })), "left: u = 0").optional(),
    time: z.preprocess((value) => (isMapping(value) ? value : { end: value }), time).optional(),
    until: listed(z.string({ error: "a level, such as u = 1 or u = inf" })).optional(),
    mesh: mapping(
      {
        size: formula.optional(),
        cells: oneOrMore.optional(),
        adapt: choice("arc-length").optional(),
        corners: choice("graded", "uniform").optional(),
      },
      "{ size: 0.1 }",
    ).optional(),
    space: mapping(
      {
        order: formula.optional(),
        mass: choice("consistent", "lumped").optional(),
        projection: choice("l2", "ritz", "nodal").optional(),
        method: choice("galerkin", "nitsche", "mixed", "h1", "h-1", "nonsymmetric").optional(),
        penalty: formula.optional(),
      },
      "{ order: 2 }",
    ).optional(),
    tolerance: formula.optional(),
    exact: perUnknown.optional(),
    report: named(formula, "centre: u(0.5, 0.5)").optional(),
  },
  "a problem with domain, equation and time",
);

/** A problem of the right shape, with keys in lower case and the short forms written out. */
export type Checked = z.output<typeof schema>;

function describe(value: unknown): string {
  if (value === null) return "nothing";
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return isMapping(value) ? "a mapping" : typeof value === "string" ? `"${value}"` : String(value);
}

/** The habit of YAML that may be behind a value of the wrong kind. */
function adviceOn(issue: z.core.$ZodIssue, key: string): string | undefined {
  const { input } = issue;
  if (input === null && /[)\]]$/.test(key))
    return "Inside { } or [ ], a comma ends the entry: put the formula in quotes.";
  if (input === null && issue.path.length > 0) return 'Give it a value. After a space, "#" begins a comment.';
  if (issue.code === "too_big") return `Each comma parts two entries. ${DECIMALS}`;
  if (issue.code !== "invalid_type") return undefined;
  if (issue.expected === "boolean") return "Words such as yes, no, on and off are only text here.";
  const isWord = typeof input === "number" || typeof input === "boolean";
  return isWord && ["name", "file"].includes(key) ? "Put it in quotes." : undefined;
}

export function checkShape(problem: unknown): Checked {
  const result = schema.safeParse(tidyProblem(problem), { reportInput: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const path = issue.path.map((key) => (typeof key === "number" ? key : String(key)));
  if (issue.code === "custom") {
    throw new InputError(issue.message, { hint: issue.params?.hint, place: { path, ofKey: true } });
  }
  const cause =
    issue.input === undefined && path.length > 0
      ? `"${path.at(-1)}" is missing`
      : `expected ${issue.message}, but found ${describe(issue.input)}`;
  throw new InputError(cause, { place: { path }, hint: adviceOn(issue, String(path.at(-1))) });
}
