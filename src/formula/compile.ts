import { InputError, type Place, shown } from "../errors.js";
import { type Expression, namesIn, nodesOf, print } from "./expression.js";
import { BUILTINS, type Builtin } from "./functions.js";

/** A compiled formula: it reads each name from its slot of the argument. */
export type Evaluator = (slots: Float64Array) => number;

/** The name that each slot holds. */
export type Slots = readonly string[];

function builtinOf(name: string): Builtin {
  const builtin = BUILTINS.get(name);
  if (!builtin) throw new Error(`${name} was not resolved before compiling`);
  return builtin;
}

/** Straight-line code for formulas, with each repeated part taken once. */
interface Code {
  readonly lines: readonly { readonly text: string; readonly node: Expression }[];
  readonly results: readonly string[];
  /** Makes a function of the source, in which `fail` is known. */
  link<Compiled>(source: string, fail?: Evaluator): Compiled;
}

/** The code holds only numbers, slot indices and text from the table of built-ins, never the user's. */
function codeFor(formulas: readonly Expression[], slots: Slots, read: (slot: number) => string): Code {
  const functions: Builtin["value"][] = [];
  const temporaries = new Map<string, string>();
  const operands = new Map<Expression, string>();
  const lines: Code["lines"][number][] = [];
  const codeOf = (node: Expression): string => {
    if (node.kind === "number") return String(Number(node.value));
    if (node.kind === "name") {
      if (!slots.includes(node.name)) throw new Error(`${node.name} was not resolved before compiling`);
      return read(slots.indexOf(node.name));
    }
    const { code, value } = builtinOf(node.name);
    const args = node.args.map((arg) => operands.get(arg));
    if (code) return code.replace(/\b[abc]\b/g, (letter) => `${args["abc".indexOf(letter)]}`);
    if (!functions.includes(value)) functions.push(value);
    return `f${functions.indexOf(value)}(${args.join(", ")})`;
  };
  for (const node of formulas.flatMap(nodesOf)) {
    const code = codeOf(node);
    const temporary = temporaries.get(code) ?? `r${temporaries.size}`;
    if (!temporaries.has(code)) lines.push({ text: `const ${temporary} = ${code};`, node });
    temporaries.set(code, temporary);
    operands.set(node, temporary);
  }
  return {
    lines,
    results: formulas.map((e) => operands.get(e) ?? ""),
    link: (source, fail) =>
      new Function("fail", ...functions.map((_, i) => `f${i}`), `return ${source};`)(fail, ...functions),
  };
}

const textOf = (lines: Code["lines"]): string => lines.map(({ text }) => text).join("\n");

function generate(e: Expression, slots: Slots, fail?: Evaluator): Evaluator {
  const {
    lines,
    results: [result],
    link,
  } = codeFor([e], slots, (slot) => `v[${slot}]`);
  const returned = fail ? `${result} - ${result} === 0 ? ${result} : fail(v)` : result;
  return link(`(v) => {\n${textOf(lines)}\nreturn ${returned};\n}`, fail);
}

/** Fills one array for each formula from one array for each name. Tells whether all the results are finite. */
export type Batch = (inputs: readonly Float64Array[], outputs: readonly Float64Array[], t: number) => boolean;

/** Compiles formulas of t and of the names, to be taken at many points at once. */
export function compileBatch(formulas: readonly Expression[], names: Slots): Batch {
  const { lines, results, link } = codeFor(formulas, ["t", ...names], (slot) =>
    slot ? `v${slot - 1}[q]` : "t",
  );
  const varies = lines.map(({ node }) => namesIn(node).some((name) => name !== "t"));
  return link(`(v, w, t) => {
${names.map((_, i) => `const v${i} = v[${i}];`).join("")}${results.map((_, i) => `const w${i} = w[${i}];`).join("")}
${textOf(lines.filter((_, i) => !varies[i]))}
let zero = 0;
for (let q = 0; q < w0.length; q++) {
${textOf(lines.filter((_, i) => varies[i]))}
${results.map((result, i) => `w${i}[q] = ${result};`).join("\n")}
zero += ${results.map((result) => `(${result} - ${result})`).join(" + ")};
}
return zero === 0;
}`);
}

/** Compiles e as it is: the result may be NaN or infinite. */
export const compileUnchecked = (e: Expression, slots: Slots): Evaluator => generate(e, slots);

/** Compiles e so that a result which is not finite throws, naming the part at fault or else `place`. */
export function compile(e: Expression, slots: Slots, place?: Place): Evaluator {
  return generate(e, slots, (values) => {
    const evaluate = (node: Expression): number => generate(node, slots)(values);
    let culprit = e;
    let at = place;
    for (let inner: Expression | undefined = e; inner; ) {
      culprit = inner;
      at = inner.at ?? at;
      const args: readonly Expression[] = inner.kind === "call" ? inner.args : [];
      const used: readonly Expression[] =
        inner.kind === "call" && inner.name === "if" ? [args[0], args[evaluate(args[0]) ? 1 : 2]] : args;
      inner = used.find((arg) => !Number.isFinite(evaluate(arg)));
    }
    const verdict = Number.isNaN(evaluate(culprit)) ? "is not a number (NaN)" : "is infinite";
    throw new InputError(`${print(culprit)} ${verdict}${describeSlots(namesIn(culprit), slots, values)}`, {
      place: at,
      hint: "Keep roots, logarithms and divisions within their range, with if(…) where needed.",
    });
  });
}

/** " at x = 0.5, t = 2", for those of `names` that have a slot. */
function describeSlots(names: readonly string[], slots: Slots, values: Float64Array): string {
  const parts = slots.flatMap((name, i) => (names.includes(name) ? [`${name} = ${shown(values[i])}`] : []));
  return parts.length ? ` at ${parts.join(", ")}` : "";
}

/** The value of a formula without names. */
export function constantValue(e: Expression, place?: Place): number {
  return e.kind === "number" && Number.isFinite(e.value)
    ? e.value
    : compile(e, [], place)(new Float64Array());
}

/** A formula of t alone, as a function. */
export function functionOfTime(e: Expression, place?: Place): (t: number) => number {
  const evaluate = compile(e, ["t"], place);
  const slots = new Float64Array(1);
  return (t) => {
    slots[0] = t;
    return evaluate(slots);
  };
}
