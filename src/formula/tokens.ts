// The words of a formula. A sign from print or from another language is taken where it has one meaning.

export interface Token {
  /** An exponent is a whole number in superscript. */
  readonly kind: "number" | "name" | "sign" | "exponent" | "end";
  readonly text: string;
  readonly offset: number;
}

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\d_]*`;
const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][-+−–]?\d+)?`;
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const TOKEN = new RegExp(
  String.raw`(${NUMBER})|(${NAME}(?:\.${NAME})*|[√∞])|"([^"]+)"|([⁺⁻]?[${RAISED}]+)|(\*\*|\.[*/^]|[<>=!]=|\S)`,
  "gu",
);
const SPELLINGS = new Map(
  Object.entries({
    "^": "** .^",
    "*": "× · ⋅ ∙ ∗ .*",
    "/": "÷ ∕ ./",
    "-": "− – ‐ ‑",
    "=": "==",
    "!=": "≠",
    "<=": "≤ ⩽",
    ">=": "≥ ⩾",
    pi: "π",
    sqrt: "√",
    inf: "∞",
  }).flatMap(([ours, others]) => others.split(" ").map((other) => [other, ours])),
);
const WORDS = ["and", "or", "not"];

export const isName = (text: string): boolean =>
  new RegExp(`^${NAME}$`, "u").test(text) && !WORDS.includes(text);

export function tokenise(text: string): Token[] {
  const tokens = [...text.matchAll(TOKEN)].map((match): Token => {
    const { 1: number, 2: name, 3: quoted, 4: raised, 5: sign, index: offset } = match;
    if (number || raised) {
      const digits = (number ?? raised.normalize("NFKC")).replace(/[−–]/, "-");
      return { kind: number ? "number" : "exponent", text: digits, offset };
    }
    const written = name ?? sign;
    const kind = sign || WORDS.includes(name) ? "sign" : "name";
    return { kind, text: quoted ?? SPELLINGS.get(written) ?? written, offset };
  });
  return [...tokens, { kind: "end", text: "", offset: text.trimEnd().length }];
}
