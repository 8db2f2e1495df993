import { type Complex, complex, exponential, plus, product, quotient, scaled } from "../linalg/complex.js";
import { compileUnchecked } from "./compile.js";
import { dependsOn, type Expression } from "./expression.js";

/** factor · τ^power · e^(rate τ), whose Laplace transform is factor · Γ(power + 1)/(z - rate)^(power + 1). */
export interface Exponential {
  readonly factor: Complex;
  readonly power: number;
  readonly rate: Complex;
}

type Sum = readonly Exponential[];

const MAX_TERMS = 64;
const ZERO = complex(0);

class NotExponential extends Error {}

function refuse(): never {
  throw new NotExponential();
}

const constant = (value: number): Sum => merged([{ factor: complex(value), power: 0, rate: ZERO }]);

function merged(terms: Sum): Sum {
  const byKind = new Map<string, Exponential>();
  for (const term of terms) {
    const key = `${term.power} ${term.rate.re} ${term.rate.im}`;
    byKind.set(key, { ...term, factor: plus(term.factor, byKind.get(key)?.factor ?? ZERO) });
  }
  return byKind.size > MAX_TERMS
    ? refuse()
    : [...byKind.values()].filter(({ factor }) => factor.re !== 0 || factor.im !== 0);
}

const multiple = (sum: Sum, c: Complex): Sum =>
  sum.map((term) => ({ ...term, factor: product(term.factor, c) }));

const times = (a: Sum, b: Sum): Sum =>
  merged(
    a.flatMap((p) =>
      b.map((q) => ({
        factor: product(p.factor, q.factor),
        power: p.power + q.power,
        rate: plus(p.rate, q.rate),
      })),
    ),
  );

function raised(sum: Sum, exponent: number): Sum {
  const [term, second] = sum;
  if (term && !second && term.factor.im === 0 && term.rate.im === 0) {
    return [
      {
        factor: complex(term.factor.re ** exponent),
        power: term.power * exponent,
        rate: scaled(term.rate, exponent),
      },
    ];
  }
  if (!Number.isInteger(exponent) || exponent < 0 || exponent > MAX_TERMS) refuse();
  return exponent === 0 ? constant(1) : times(sum, raised(sum, exponent - 1));
}

/** e^(c · sum), for a sum that is a + bτ. */
function exp(sum: Sum, c: Complex): Sum {
  if (sum.some(({ power, rate }) => (power !== 0 && power !== 1) || rate.re !== 0 || rate.im !== 0)) refuse();
  const [a, b] = [0, 1].map((power) => product(c, sum.find((term) => term.power === power)?.factor ?? ZERO));
  return [{ factor: exponential(a), power: 0, rate: b }];
}

/** (e^(c·sum) ± e^(-c·sum))/2, and the odd one divided by c. */
function evenOrOdd(sum: Sum, c: Complex, sign: number): Sum {
  const both = merged([...exp(sum, c), ...multiple(exp(sum, scaled(c, -1)), complex(sign))]);
  return multiple(both, quotient(complex(1 / 2), sign > 0 ? complex(1) : c));
}

/**
 * A formula of t as a sum of exponentials in τ = t - from, valid up to `to`, if it is one. Between those times
 * no condition in the formula may change.
 */
export function exponentialsOf(e: Expression, from: number, to: number): Sum | undefined {
  const valueInside = (node: Expression): number =>
    compileUnchecked(node, ["t"])(Float64Array.of(from + 0.4371 * (to - from)));
  const minus = (sum: Sum): Sum => multiple(sum, complex(-1));
  const visit = (node: Expression): Sum => {
    if (!dependsOn(node, "t")) return constant(valueInside(node));
    if (node.kind !== "call") return [...constant(from), { factor: complex(1), power: 1, rate: ZERO }];
    const [a, b, c] = node.args;
    switch (node.name) {
      case "+":
        return merged([...visit(a), ...visit(b)]);
      case "-":
        return tidied([...visit(a), ...minus(visit(b))]);
      case "neg":
        return minus(visit(a));
      case "*":
        return times(visit(a), visit(b));
      case "/":
        return times(visit(a), raised(visit(b), -1));
      case "^":
        return dependsOn(b, "t")
          ? dependsOn(a, "t")
            ? refuse()
            : exp(visit(b), complex(Math.log(valueInside(a))))
          : raised(visit(a), valueInside(b));
      case "sqrt":
        return raised(visit(a), 1 / 2);
      case "exp":
        return exp(visit(a), complex(1));
      case "cos":
      case "sin":
        return evenOrOdd(visit(a), complex(0, 1), node.name === "cos" ? 1 : -1);
      case "cosh":
      case "sinh":
        return evenOrOdd(visit(a), complex(1), node.name === "cosh" ? 1 : -1);
      case "if":
        return visit(valueInside(a) ? b : c);
      case "abs":
        return valueInside(a) < 0 ? minus(visit(a)) : visit(a);
      case "min":
      case "max":
        return visit(valueInside(a) === valueInside(node) ? a : b);
      case "mod":
        return tidied([
          ...visit(a),
          ...multiple(visit(b), complex(-Math.floor(valueInside(a) / valueInside(b)))),
        ]);
      default:
        return STEPWISE.includes(node.name) ? constant(valueInside(node)) : refuse();
    }
  };
  /** In t - 1 from t = 1 on, the constant is zero but for the margin of the break. */
  const tidied = (terms: Sum): Sum => {
    const scale = Math.max(
      0,
      ...terms.filter(({ power }) => power === 0).map(({ factor }) => Math.abs(factor.re)),
    );
    return merged(terms).filter(
      ({ factor, power }) => power !== 0 || Math.hypot(factor.re, factor.im) > 1e-11 * scale,
    );
  };
  try {
    const sum = visit(e);
    const sound = ({ factor, power, rate }: Exponential): boolean =>
      Number.isFinite(factor.re + factor.im + rate.re) &&
      power > -1 &&
      (rate.im === 0 || Number.isInteger(power));
    return sum.every(sound) ? sum : undefined;
  } catch (error) {
    if (error instanceof NotExponential) return undefined;
    throw error;
  }
}

const STEPWISE = ["<", "<=", ">", ">=", "=", "!=", "and", "or", "not", "sign", "floor"];
