// Our spelling for what papers and other languages write differently.
import { BUILTINS } from "./functions.js";

export const DECIMALS = "Write decimals with a point, as in 1.5.";
const DERIVATIVES = "Write derivatives as dt(u), dx(u), dx(dx(u)) and lap(u).";

/** Each is tried on the text from the sign on. */
const SIGNS: readonly [RegExp, string][] = [
  [/^&/, 'Write "and".'],
  [/^\|/, 'Write "or", or abs(…) for an absolute value.'],
  [/^!/, 'Write "not", or gamma(n + 1) for a factorial.'],
  [/^~/, 'Write "not", or != for "differs from".'],
  [/^[?:]/, "Write if(condition, a, b)."],
  [/^%/, "Write mod(a, b)."],
  [/^[{}]/, "Use round brackets."],
  [/^['′’]/, "Write dt(u) or dx(u) for a derivative."],
  [/^,/, DECIMALS],
  [/^;/, "Part arguments by commas, and give several equations or conditions as a list."],
  [/^#/, "A comment needs a space before its #, and stands outside quotes."],
  [/^[\\$]/, "LaTeX is not read: write a/b, sqrt(x), dt(u) and lap(u), and names without a backslash."],
  [/^∂/, DERIVATIVES],
  [/^(∇(²|\^2)|∆)/, "Write lap(u)."],
  [/^∇/, "Write grad(u), div(k*grad(u)) or lap(u)."],
  [/^∫/, "Write integral(f) in a report, or nonlocal(u, J) in an equation."],
  [/^[“”„‘]/, 'Use straight quotes: "…".'],
  [/^°/, "Leave units out. Angles are in radians, as in 30*pi/180."],
  [/^[₀-₉]/, "Write a name with plain digits, as in u0."],
  [/^[¼-¾⅐-⅞]/, "Write a fraction as 1/2."],
  [/^—/, "Write - for a minus."],
];

export const adviceOnSign = (rest: string): string | undefined =>
  SIGNS.find(([pattern]) => pattern.test(rest))?.[1];

const isFunction = (name = ""): boolean => BUILTINS.has(name) || /^(d[txyn]|grad|div|lap|flux)$/.test(name);

/** For two operands side by side, given the text on either side of the gap and the two words there. */
export function adviceOnGap(head: string, rest: string, before: string, after: string): string {
  const [, raised] = /([a-z]+)(?:[²³]|\^\d)\s*$/.exec(head.slice(-20)) ?? [];
  if (isFunction(raised)) return `Write the power last, as in ${raised}(x)^2.`;
  if (isFunction(before)) return `Write ${before}(${/^[([]/.test(rest) ? "…" : after}).`;
  if (after === "[") return "Use round brackets.";
  if (after === "if" && !/^if\s*\(/.test(rest)) return "Write if(condition, a, b).";
  if (/^[\d.]/.test(before)) {
    const [, exponent] = /^[de]([-+]?\d+)/i.exec(rest.replaceAll(" ", "")) ?? [];
    if (exponent) return `Write ${before}e${exponent} for a power of ten, or * for a product.`;
    if (/^[_.]?\d/.test(rest)) return "Write a number without grouping its digits, as in 1000.5.";
  }
  return `For a product, write ${before}*${after}.`;
}

const FUNCTIONS = new Map(
  Object.entries({
    log: "ln",
    log10: "lg",
    lap: "laplace laplacian δ",
    "^": "pow power",
    dt: "ddt",
    "dt(u) or dx(u)": "d diff derivative",
    integral: "avg int",
    abs: "fabs",
    sign: "sgn",
    gamma: "γ",
    "if(condition, a, b)": "where ifelse piecewise",
    "a comparison, such as (x > 0)": "heaviside step",
  }).flatMap(([ours, others]) => others.split(" ").map((other) => [other, ours])),
);

/** A name without a library's prefix, such as `np.`. */
const bare = (name: string): string => name.replace(/^.*\./, "").toLowerCase();

/** For a function that is not among the known ones. */
export function adviceOnFunction(name: string, known: readonly string[]): string | undefined {
  const word = bare(name).replace(/^arc?(?=sin|cos|tan)/, "a");
  const ours = known.includes(word) ? word : FUNCTIONS.get(word);
  return ours === undefined || ours === name ? undefined : `Use ${ours}.`;
}

/** For a name that is not among the known ones. */
export function adviceOnName(name: string, known: readonly string[]): string | undefined {
  if (/^(m_pi|.+\.pi)$/i.test(name)) return "Use pi.";
  const [, of, by] = /^(.+)_(t|x|y|xx|xy|yy)$/.exec(name) ?? [];
  if (known.includes(of))
    return `For a derivative, write ${[...by].reduce((inner, axis) => `d${axis}(${inner})`, of)}.`;
  if (name.startsWith("Δ") && known.includes(name.slice(1)) && !/^.[xyt]$/.test(name))
    return `Write lap(${name.slice(1)}).`;
  const factors = known.includes("pi") ? [...known, "π"] : known;
  const first = factors.find((a) => name.startsWith(a) && factors.includes(name.slice(a.length)));
  const second = name.slice(first?.length);
  return first && first !== second ? `For a product, write ${first}*${second}.` : undefined;
}
