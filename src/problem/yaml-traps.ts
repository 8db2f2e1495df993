// Where YAML reads something other than what was meant.
import { type Document, isPair, isScalar, type Scalar, visit, type YAMLError } from "yaml";
import { DECIMALS } from "../formula/advice.js";

export interface Trap {
  readonly cause: string;
  readonly hint?: string;
  readonly offset: number;
}

const ADVICE: Partial<Record<YAMLError["code"], string>> = {
  TAB_AS_INDENT: "Indent with spaces.",
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and put a value that holds ": " in quotes.',
  MULTILINE_IMPLICIT_KEY: 'Check the indentation, and that each key is followed by ": ".',
  UNEXPECTED_TOKEN: "Put the value in quotes if it is a formula.",
};
const QUOTES = "Put the formula in quotes.";
const CHOICE = { cause: '"? :" is not understood', hint: "Write if(condition, a, b)." };
/** What a sign at the start of a value is to YAML, and the remedy. */
const OPENINGS: Readonly<Record<string, readonly [string, string]>> = {
  "-": ["an entry of a list", "Leave out the space after a minus, or put the formula in quotes."],
  "*": ["an alias", "A formula cannot start with *, and an alias needs an anchor before it."],
  "!": ["a tag", 'Write "not".'],
  "[": ["a list", QUOTES],
  "|": ["a block of text", "Write abs(…) for an absolute value."],
};

function opening(sign: string, offset: number): Trap {
  const [meaning, hint] = OPENINGS[sign];
  return { cause: `in YAML, "${sign}" at the start of a value begins ${meaning}`, hint, offset };
}

/** An error of the YAML parser, by its likely cause. */
export function explained({ code, message, pos: [offset] }: YAMLError, text: string): Trap {
  const rest = text.slice(offset).split("\n", 1)[0];
  if (code === "DUPLICATE_KEY") {
    const key = rest.split(":", 1)[0].replace(/["']/g, "").trim();
    return {
      cause: `the key "${key}" is given twice`,
      hint: "Each key may appear once in a mapping.",
      offset,
    };
  }
  const line = (text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset) + rest).slice(0, 1000);
  if (/^[^#]*\?[^#]*:/.test(line)) return { ...CHOICE, offset };
  if (code === "BAD_DQ_ESCAPE") {
    const hint = "Write a path with /. LaTeX is not read.";
    return { cause: "in double quotes, a backslash begins an escape", hint, offset };
  }
  const [, value] = /^[^:#]*: +(- |[*!]|\|.*\||\[.*\] *[-+*/^])/.exec(line) ?? [];
  if (value) return opening(value[0], offset);
  const cause = `not valid YAML: ${message.replace(/^./, (letter) => letter.toLowerCase())}`;
  return { cause, hint: ADVICE[code], offset };
}

const isPlain = (node: unknown): node is Scalar => isScalar(node) && node.type === "PLAIN";
const wordsOf = (node: unknown): string => (isScalar(node) ? String(node.value) : "");
const offsetOf = ({ range }: { range?: readonly number[] | null }): number => range?.[0] ?? 0;

/** A comma that parts the entries of { } or [ ], but was meant as part of one. */
function splitEntry(items: readonly unknown[], text: string): Trap | undefined {
  for (let i = 0; i + 1 < items.length; i++) {
    const [item, next] = [items[i], items[i + 1]];
    const value = isPair(item) ? (item.value ?? item.key) : item;
    if (!isPlain(value)) continue;
    const [offset, end = 0] = [offsetOf(value), value.range?.[1]];
    const written = text.slice(offset, end);
    const later = items.slice(i + 1, i + 9).map((other) => wordsOf(isPair(other) ? other.key : other));
    const open = (part: string): number => part.split("(").length - part.split(")").length;
    if (open(written) > 0 && later.some((part) => open(part) < 0))
      return {
        cause: `inside { } or [ ], the comma after "${written}" ends the entry`,
        hint: QUOTES,
        offset,
      };
    if (isPair(next) && next.value === null && /^\d,\d/.test(text.slice(end - 1, end + 2)))
      return {
        cause: `inside { }, the comma in ${written},${wordsOf(next.key)} ends the entry`,
        hint: DECIMALS,
        offset,
      };
    if (isPair(item) && item.value === null && isPair(next) && next.value !== null) {
      const hint = `For one key, write "${written}, ${wordsOf(next.key)}" in quotes.`;
      return { cause: `inside { }, the comma after "${written}" ends the entry`, hint, offset };
    }
  }
  return undefined;
}

/** A line that was copied along with a problem: the fence of a Markdown block, or a comment of JavaScript. */
export function strayLine(text: string): Trap | undefined {
  const stray = /^[ \t]*(```|\/\/ |\/\*)/m.exec(text);
  if (!stray) return undefined;
  const hint = "Remove the line, or begin it with # to make it a comment.";
  return { cause: `a line cannot begin with ${stray[1].trim()}`, hint, offset: stray.index };
}

/** The first place where valid YAML is likely to be a slip. */
export function trapIn(document: Document, text: string): Trap | undefined {
  let trap: Trap | undefined;
  const anchors = new Set<string | undefined>();
  visit(document, {
    Alias(_, node) {
      if (!anchors.has(node.source)) trap ??= opening("*", offsetOf(node));
    },
    Scalar(role, node) {
      anchors.add(node.anchor);
      if (node.tag === "!") trap ??= opening("!", offsetOf(node));
      if (role === "key" && isPlain(node) && /^[^<>=]*[<>=].*\?/.test(String(node.value)))
        trap ??= { ...CHOICE, offset: offsetOf(node) };
    },
    Collection(_, node, path) {
      anchors.add(node.anchor);
      if (!node.flow) return;
      trap ??= splitEntry(node.items, text);
      // Other lists have a fixed length, which gives a decimal comma away.
      const owner = path.at(-1);
      if (!isPair(owner) || !/^save$/i.test(wordsOf(owner.key))) return;
      const written = text.slice(offsetOf(node), node.range?.[1]);
      const [, pair] = /[[ ](\d+,\d+)(?![.\d])/.exec(written) ?? [];
      if (pair && written.includes(", ") && !written.includes(".")) {
        const hint = `${DECIMALS} Between times, put a space after each comma.`;
        trap ??= { cause: `${pair} may be one time or two`, hint, offset: offsetOf(node) };
      }
    },
  });
  return trap;
}
