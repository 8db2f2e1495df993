import { gamma } from "../../formula/special.js";

/** t^-β / Γ(1 - β) ≈ Σ weights · e^(-rates · t) */
export interface Kernel {
  readonly rates: readonly number[];
  readonly weights: readonly number[];
  /** The integral over t of the faster terms that are left out. */
  readonly tail: number;
}

/**
 * A sum of exponentials with a relative `error` for t from `shortest` to `longest`, and 0 ≤ β < 1: the
 * trapezoid rule on t^-β = ∫ s^(β-1) e^(-st) ds / Γ(β) (Jiang, Zhang, Zhang and Zhang 2017; McLean 2018).
 */
export function kernelOf(beta: number, shortest: number, longest: number, error = 1e-12): Kernel {
  if (beta === 0) return { rates: [0], weights: [1], tail: 0 };
  const digits = -Math.log(error);
  const h = Math.PI ** 2 / (digits + 4);
  const factor = h / (longest ** beta * gamma(beta) * gamma(1 - beta));
  const [rates, weights]: number[][] = [[], []];
  const last = Math.ceil((Math.log(digits + 3) + Math.log(longest) - Math.log(shortest) + 1 / 2) / h);
  for (let i = Math.floor(-Math.log((digits + 2) / beta) / h); i <= last; i++) {
    const y = i * h - Math.exp(-i * h);
    rates.push(Math.exp(y) / longest);
    weights.push(factor * (1 + Math.exp(-i * h)) * Math.exp(beta * y));
  }
  return {
    rates,
    weights,
    tail: weights[weights.length - 1] / rates[rates.length - 1] / Math.expm1((1 - beta) * h),
  };
}
