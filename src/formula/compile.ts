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

/** The code holds only numbers, slot indices and text from the table of built-ins, never the user's. */
function generate(e: Expression, slots: Slots, fail?: Evaluator): Evaluator {
  const functions: Builtin["value"][] = [];
  const temporaries = new Map<string, string>();
  const operands = new Map<Expression, string>();
  const codeOf = (node: Expression): string => {
    if (node.kind === "number") return String(Number(node.value));
    if (node.kind === "name") {
      if (!slots.includes(node.name)) throw new Error(`${node.name} was not resolved before compiling`);
      return `v[${slots.indexOf(node.name)}]`;
    }
    const { code, value } = builtinOf(node.name);
    const args = node.args.map((arg) => operands.get(arg));
    if (code) return code.replace(/\b[abc]\b/g, (letter) => `${args["abc".indexOf(letter)]}`);
    if (!functions.includes(value)) functions.push(value);
    return `f${functions.indexOf(value)}(${args.join(", ")})`;
  };
  for (const node of nodesOf(e)) {
    const code = codeOf(node);
    const temporary = temporaries.get(code) ?? `r${temporaries.size}`;
    temporaries.set(code, temporary);
    operands.set(node, temporary);
  }
  const body = [...temporaries].map(([code, temporary]) => `const ${temporary} = ${code};`).join("\n");
  const result = operands.get(e);
  const returned = fail ? `${result} - ${result} === 0 ? ${result} : fail(v)` : result;
  const source = `return (v) => {\n${body}\nreturn ${returned};\n};`;
  return new Function("fail", ...functions.map((_, i) => `f${i}`), source)(fail, ...functions);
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
