import { zerosOf } from "./roots.js";

/** A quadrature rule on [0, 1]. */
export interface LineRule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** The Legendre polynomials P_n and P_(n-1) at x. */
function legendre(n: number, x: number): [number, number] {
  let [p, previous] = [1, 0];
  for (let j = 1; j <= n; j++) [p, previous] = [((2 * j - 1) * x * p - (j - 1) * previous) / j, p];
  return [p, previous];
}

const rules: LineRule[] = [];

/** Gauss-Legendre with n points, exact for degree 2n - 1. */
export function gauss(n: number): LineRule {
  if (rules[n]) return rules[n];
  const nodes: number[] = [];
  const weights: number[] = [];
  for (let i = 0; i < n; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
    let slope = 1;
    for (let iteration = 0; iteration < 8; iteration++) {
      const [p, previous] = legendre(n, x);
      slope = (n * (previous - x * p)) / (1 - x * x);
      x -= p / slope;
    }
    nodes.push((1 + x) / 2);
    weights.push(1 / ((1 - x * x) * slope * slope));
  }
  rules[n] = { nodes, weights };
  return rules[n];
}

/** The right Radau points of (0, 1]: the zeros of P_s - P_(s-1). */
export function radauNodes(s: number): number[] {
  const difference = (c: number): number => {
    const [p, previous] = legendre(s, 2 * c - 1);
    return p - previous;
  };
  return [...zerosOf(difference, 0, 1 - 1e-3, 20 * s), 1];
}

/** The n + 1 Lobatto points of [0, 1]: the ends and the extremes of P_n. */
export function lobatto(n: number): number[] {
  const slope = (c: number): number => {
    const [p, previous] = legendre(n, 2 * c - 1);
    return previous - (2 * c - 1) * p;
  };
  return [0, ...zerosOf(slope, 1e-3, 1 - 1e-3, 20 * n), 1];
}
