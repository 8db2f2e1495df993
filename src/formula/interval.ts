// Interval arithmetic (Moore 1966). Rounding is not directed, so a bound may be off in its last digits.
import { type Expression, namesIn, nodesOf, print } from "./expression.js";
import { BUILTINS } from "./functions.js";

export type Interval = readonly [low: number, high: number];

type Bound = (a: Interval, b: Interval, c: Interval) => Interval;

const ALL: Interval = [-Infinity, Infinity];
const UNIT: Interval = [1, 1];
const EITHER: Interval = [0, 1];
/** Where Γ is least on the positive axis. */
const GAMMA_DIP = 1.461632144968362;

const ordered = (p: number, q: number): Interval => (p <= q ? [p, q] : [q, p]);
const holdsZero = (a: Interval): boolean => a[0] <= 0 && a[1] >= 0;
const isPoint = (a: Interval): boolean => a[0] === a[1];
const negated = (a: Interval): Interval => [-a[1], -a[0]];
const size = (a: Interval): Interval =>
  holdsZero(a) ? [0, Math.max(-a[0], a[1])] : ordered(Math.abs(a[0]), Math.abs(a[1]));
const hull = (a: Interval, b: Interval): Interval => [Math.min(a[0], b[0]), Math.max(a[1], b[1])];
const difference = (a: Interval, b: Interval): Interval => [a[0] - b[1], a[1] - b[0]];

function product(a: Interval, b: Interval): Interval {
  // An infinite bound is never reached, so 0 · ∞ is 0.
  const [p, q, r, s] = [a[0] * b[0] || 0, a[0] * b[1] || 0, a[1] * b[0] || 0, a[1] * b[1] || 0];
  return [Math.min(p, q, r, s), Math.max(p, q, r, s)];
}

function reciprocal(a: Interval): Interval {
  if (!holdsZero(a)) return [1 / a[1], 1 / a[0]];
  return [a[0] === 0 && a[1] > 0 ? 1 / a[1] : -Infinity, a[1] === 0 && a[0] < 0 ? 1 / a[0] : Infinity];
}

const quotient = (a: Interval, b: Interval): Interval => product(a, reciprocal(b));

/** For a function that is monotone between `from` and `to`, and has no values elsewhere. */
function monotone(name: string, from = -Infinity, to = Infinity): (a: Interval) => Interval {
  const value = BUILTINS.get(name)?.value ?? Number;
  const at = (x: number): number => value(Math.min(to, Math.max(from, x)));
  return (a) => ordered(at(a[0]), at(a[1]));
}

const exp = monotone("exp");
const log = monotone("log", 0);
const cosh = monotone("cosh");
const sinh = monotone("sinh");
const tanh = monotone("tanh");
const floor = monotone("floor");
const gamma = monotone("gamma");

function power(a: Interval, b: Interval): Interval {
  const n = b[0];
  if (!isPoint(b)) return a[0] < 0 ? ALL : exp(product(b, log(a)));
  if (n < 0) return reciprocal(power(a, [-n, -n]));
  const base = n % 2 === 0 ? size(a) : n % 2 === 1 ? a : [Math.max(0, a[0]), Math.max(0, a[1])];
  return n === 2 ? [base[0] * base[0], base[1] * base[1]] : [base[0] ** n, base[1] ** n];
}

/** Whether a holds `phase` plus a multiple of `period`. */
const meets = (a: Interval, phase: number, period: number): boolean =>
  Math.ceil((a[0] - phase) / period) <= Math.floor((a[1] - phase) / period);

const wave =
  (value: (x: number) => number, crest: number) =>
  (a: Interval): Interval => {
    const ends = ordered(value(a[0]), value(a[1]));
    return [
      meets(a, crest + Math.PI, 2 * Math.PI) ? -1 : ends[0],
      meets(a, crest, 2 * Math.PI) ? 1 : ends[1],
    ];
  };
const sin = wave(Math.sin, Math.PI / 2);
const cos = wave(Math.cos, 0);
const tan = (a: Interval): Interval =>
  meets(a, Math.PI / 2, Math.PI) ? ALL : ordered(Math.tan(a[0]), Math.tan(a[1]));

const truth = (a: Interval): Interval => [Number(!holdsZero(a)), Number(a[0] !== 0 || a[1] !== 0)];
const not = (a: Interval): Interval => difference(UNIT, truth(a));
const less = (a: Interval, b: Interval): Interval => [Number(a[1] < b[0]), Number(a[0] < b[1])];
const least = (a: Interval, b: Interval): Interval => [Math.min(a[0], b[0]), Math.min(a[1], b[1])];
const greatest = (a: Interval, b: Interval): Interval => [Math.max(a[0], b[0]), Math.max(a[1], b[1])];

function atan2(a: Interval, b: Interval): Interval {
  if (holdsZero(a) && b[0] <= 0) return [-Math.PI, Math.PI];
  const angles = a.flatMap((y) => b.map((x) => Math.atan2(y, x)));
  return [Math.min(...angles), Math.max(...angles)];
}

function mod(a: Interval, b: Interval): Interval {
  const whole = floor(quotient(a, b));
  return isPoint(whole) ? difference(a, product(b, whole)) : product(b, EITHER);
}

/** |J| ≤ 1, and from order 1 on, or at 0, |J'| ≤ 1. Landau (2000) gives the decay. */
function besselj(a: Interval, b: Interval): Interval {
  const top = Math.min(1, 0.786 / Math.cbrt(size(b)[0]));
  const middle = BUILTINS.get("besselj")?.value(a[0], (b[0] + b[1]) / 2) ?? Number.NaN;
  const gentle = isPoint(a) && (a[0] === 0 || a[0] >= 1 || b[0] >= 1) && Number.isFinite(middle);
  const reach = (b[1] - b[0]) / 2;
  return gentle ? [Math.max(-top, middle - reach), Math.min(top, middle + reach)] : [-top, top];
}

/** E_{a,b} rises everywhere if a ≤ 1 and b ≥ a (Schneider 1996), and always on the positive axis, which bounds it. */
function mlf(a: Interval, b: Interval, z: Interval): Interval {
  if (!isPoint(a) || !isPoint(b) || b[0] <= 0) return ALL;
  const at = (x: number): number => BUILTINS.get("mlf")?.value(a[0], b[0], x) ?? Number.NaN;
  if (z[0] >= 0 || (a[0] <= 1 && b[0] >= a[0])) return [at(z[0]), at(z[1])];
  return product([-1, 1], [0, at(size(z)[1])]);
}

const BOUNDS: Readonly<Record<string, Bound>> = {
  "+": (a, b) => [a[0] + b[0], a[1] + b[1]],
  "-": difference,
  // The same interval twice is the same formula twice.
  "*": (a, b) => (a === b ? power(a, [2, 2]) : product(a, b)),
  "/": quotient,
  "^": power,
  neg: negated,
  "<": less,
  ">": (a, b) => less(b, a),
  "<=": (a, b) => not(less(b, a)),
  ">=": (a, b) => not(less(a, b)),
  "=": (a, b) => not(difference(a, b)),
  "!=": (a, b) => truth(difference(a, b)),
  and: (a, b) => least(truth(a), truth(b)),
  or: (a, b) => greatest(truth(a), truth(b)),
  not,
  if: (a, b, c) => hull(holdsZero(a) ? c : b, holdsZero(a) && isPoint(a) ? c : b),
  "@finite": () => EITHER,
  sin,
  cos,
  tan,
  cot: (a) => tan(difference([Math.PI / 2, Math.PI / 2], a)),
  sec: (a) => reciprocal(cos(a)),
  csc: (a) => reciprocal(sin(a)),
  ...Object.fromEntries(["atan", "asinh", "sign", "erf", "erfc"].map((name) => [name, monotone(name)])),
  ...Object.fromEntries(["asin", "acos", "atanh"].map((name) => [name, monotone(name, -1, 1)])),
  ...Object.fromEntries(["sqrt", "log10"].map((name) => [name, monotone(name, 0)])),
  acosh: monotone("acosh", 1),
  sinh,
  cosh: (a) => cosh(size(a)),
  tanh,
  coth: (a) => reciprocal(tanh(a)),
  sech: (a) => reciprocal(cosh(size(a))),
  csch: (a) => reciprocal(sinh(a)),
  atan2,
  exp,
  log,
  abs: size,
  floor,
  mod,
  min: least,
  max: greatest,
  gamma: (a) => (a[0] <= 0 ? ALL : a[0] < GAMMA_DIP && GAMMA_DIP < a[1] ? [0.8856, gamma(a)[1]] : gamma(a)),
  besselj,
  mlf,
};

/** Bounds a formula over boxes, which have an interval for each of `names`. Any other name may have any value. */
export class Enclosure {
  /** The distinct parts of the formula, each after its arguments. */
  readonly parts: Expression[] = [];
  /** The bounds of each part over the last box. */
  readonly bounds: Interval[] = [];
  private readonly steps: ((box: readonly Interval[]) => Interval)[] = [];

  constructor(formula: Expression, names: readonly string[]) {
    const places = new Map<string, number>();
    for (const node of nodesOf(formula)) {
      if (places.has(print(node))) continue;
      places.set(print(node), this.parts.length);
      this.parts.push(node);
      if (node.kind === "call") {
        const [i, j = i, k = i] = node.args.map((arg) => places.get(print(arg)) ?? 0);
        const { bounds } = this;
        const bound = BOUNDS[node.name];
        this.steps.push(() => bound(bounds[i], bounds[j], bounds[k]));
      } else {
        const slot = names.indexOf(namesIn(node)[0]);
        const fixed: Interval = node.kind === "number" ? [node.value, node.value] : ALL;
        this.steps.push(slot < 0 ? () => fixed : (box) => [box[slot][0], box[slot][1]]);
      }
    }
  }

  /** An interval that holds every value in the box that is a number. */
  over(box: readonly Interval[]): Interval {
    const { steps, bounds } = this;
    for (let i = 0; i < steps.length; i++) {
      const bound = steps[i](box);
      bounds[i] = bound[0] <= bound[1] ? bound : [-Infinity, Infinity];
    }
    return bounds[steps.length - 1];
  }
}
