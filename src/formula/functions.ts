import { mlf } from "./mittag-leffler.js";
import { besselj, erf, erfc, gamma } from "./special.js";

/** Everything that the formula language knows about one operator or function. */
export interface Builtin {
  /** The number of arguments; `min` and `max` are brought to two. */
  readonly arity: number;
  readonly value: (...args: number[]) => number;
  /** The same as JavaScript in a, b, c, where a call would be slow. */
  readonly code?: string;
  /** The derivative by each argument, as a formula in a, b, c; absent or empty where none is known. */
  readonly slopes?: readonly string[];
  /** A formula in a, b, c away from whose zeros the function is smooth. */
  readonly level?: string;
  /** Whether the value jumps at the level, rather than just the slope. */
  readonly jumps?: boolean;
}

const smooth = (value: (a: number) => number, slope: string): Builtin => ({
  arity: 1,
  value,
  slopes: [slope],
});
const binary = (value: Builtin["value"], code: string, ...slopes: string[]): Builtin => ({
  arity: 2,
  value,
  code,
  slopes,
});
/** A comparison with NaN is NaN, so that a faulty condition cannot pass as a false one. */
const comparison = (test: (a: number, b: number) => boolean, sign: string): Builtin => ({
  ...binary(
    (a, b) => (Number.isNaN(a) || Number.isNaN(b) ? Number.NaN : Number(test(a, b))),
    `a !== a || b !== b ? NaN : +(a ${sign} b)`,
    "0",
    "0",
  ),
  level: "a - b",
  jumps: true,
});
/** 0 decides a conjunction, and any other number a disjunction, even beside NaN. */
const junction = (decisive: boolean): Builtin => {
  const decides = (v: number): boolean => !Number.isNaN(v) && (v !== 0) === decisive;
  const value = (a: number, b: number): number =>
    decides(a) || decides(b) ? Number(decisive) : Number.isNaN(a + b) ? Number.NaN : Number(!decisive);
  return { arity: 2, value, slopes: ["0", "0"] };
};

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(
  Object.entries<Builtin>({
    "+": binary((a, b) => a + b, "a + b", "1", "1"),
    "-": binary((a, b) => a - b, "a - b", "1", "-1"),
    "*": binary((a, b) => a * b, "a * b", "b", "a"),
    "/": binary((a, b) => a / b, "a / b", "1/b", "-a/b^2"),
    "^": binary(
      (a, b) => a ** b,
      "b === 2 ? a * a : b === 3 ? a * a * a : b === 4 ? a * a * (a * a) : b === -1 ? 1 / a : b === -2 ? 1 / (a * a) : b === -3 ? 1 / (a * a * a) : a ** b",
      "b*a^(b - 1)",
      "a^b*log(a)",
    ),
    neg: { ...smooth((a) => -a, "-1"), code: "-a" },
    "<": comparison((a, b) => a < b, "<"),
    "<=": comparison((a, b) => a <= b, "<="),
    ">": comparison((a, b) => a > b, ">"),
    ">=": comparison((a, b) => a >= b, ">="),
    "=": comparison((a, b) => a === b, "==="),
    "!=": comparison((a, b) => a !== b, "!=="),
    and: junction(false),
    or: junction(true),
    not: smooth((a) => (Number.isNaN(a) ? a : Number(a === 0)), "0"),
    if: { arity: 3, value: (a, b, c) => (a ? b : a === 0 ? c : a), code: "a ? b : a === 0 ? c : a" },
    "@finite": smooth((a) => Number(Number.isFinite(a)), "0"),
    sin: smooth(Math.sin, "cos(a)"),
    cos: smooth(Math.cos, "-sin(a)"),
    tan: smooth(Math.tan, "1/cos(a)^2"),
    cot: smooth((a) => 1 / Math.tan(a), "-1/sin(a)^2"),
    sec: smooth((a) => 1 / Math.cos(a), "sec(a)*tan(a)"),
    csc: smooth((a) => 1 / Math.sin(a), "-csc(a)*cot(a)"),
    asin: smooth(Math.asin, "1/sqrt(1 - a^2)"),
    acos: smooth(Math.acos, "-1/sqrt(1 - a^2)"),
    atan: smooth(Math.atan, "1/(1 + a^2)"),
    sinh: smooth(Math.sinh, "cosh(a)"),
    cosh: smooth(Math.cosh, "sinh(a)"),
    tanh: smooth(Math.tanh, "sech(a)^2"),
    coth: smooth((a) => 1 / Math.tanh(a), "-csch(a)^2"),
    sech: smooth((a) => 1 / Math.cosh(a), "-sech(a)*tanh(a)"),
    csch: smooth((a) => 1 / Math.sinh(a), "-csch(a)*coth(a)"),
    asinh: smooth(Math.asinh, "1/sqrt(a^2 + 1)"),
    acosh: smooth(Math.acosh, "1/sqrt(a^2 - 1)"),
    atanh: smooth(Math.atanh, "1/(1 - a^2)"),
    atan2: { arity: 2, value: Math.atan2, slopes: ["b/(a^2 + b^2)", "-a/(a^2 + b^2)"], level: "a" },
    exp: smooth(Math.exp, "exp(a)"),
    log: smooth(Math.log, "1/a"),
    log10: smooth(Math.log10, `${Math.LOG10E}/a`),
    sqrt: smooth(Math.sqrt, "0.5/sqrt(a)"),
    abs: { ...smooth(Math.abs, "sign(a)"), level: "a" },
    sign: { ...smooth(Math.sign, "0"), level: "a", jumps: true },
    floor: { ...smooth(Math.floor, "0"), level: `sin(${Math.PI}*a)`, jumps: true },
    mod: {
      arity: 2,
      value: (a, b) => a - b * Math.floor(a / b),
      slopes: ["1", "-floor(a/b)"],
      level: `sin(${Math.PI}*a/b)`,
      jumps: true,
    },
    min: { arity: 2, value: Math.min, level: "a - b" },
    max: { arity: 2, value: Math.max, level: "a - b" },
    gamma: { arity: 1, value: gamma },
    erf: smooth(erf, `${2 / Math.sqrt(Math.PI)}*exp(-a^2)`),
    erfc: smooth(erfc, `-${2 / Math.sqrt(Math.PI)}*exp(-a^2)`),
    besselj: {
      arity: 2,
      value: besselj,
      slopes: [
        "",
        "if(a >= 1, (besselj(a - 1, b) - besselj(a + 1, b))/2, a*besselj(a, b)/b - besselj(a + 1, b))",
      ],
    },
    mlf: {
      arity: 3,
      value: mlf,
      slopes: ["", "", "if(abs(c) < 1e-8, 1/gamma(a + b), (mlf(a, b - 1, c) - (b - 1)*mlf(a, b, c))/(a*c))"],
    },
  }),
);
