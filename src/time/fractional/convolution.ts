import { lagrangeCoefficients } from "../../linalg/lagrange.js";
import { addScaled, combine, scale } from "../../linalg/vector.js";
import { type Span, timeAt } from "../stepper.js";
import type { System } from "../system.js";
import type { Course, Formula } from "./graded.js";
import { kernelOf } from "./kernel.js";
import { Memory } from "./memory.js";

/** Row l holds the weights of τ^l f^(l)(0) in the first steps, for BDF2 to BDF6 (Jin, Li and Zhou 2017). */
const CORRECTIONS = [
  [[1 / 2]],
  [[11 / 12, -5 / 12], [1 / 12]],
  [
    [31 / 24, -7 / 6, 3 / 8],
    [1 / 6, -1 / 12],
  ],
  [
    [1181 / 720, -177 / 80, 341 / 240, -251 / 720],
    [59 / 240, -29 / 120, 19 / 240],
    [1 / 240, -1 / 240],
    [-1 / 720],
  ],
  [
    [2837 / 1440, -2543 / 720, 17 / 5, -1201 / 720, 95 / 288],
    [77 / 240, -7 / 15, 73 / 240, -3 / 40],
    [1 / 96, -1 / 60, 1 / 160],
    [-1 / 360, 1 / 720],
  ],
];

/** The series of q^α, where (1 - ζ) q(ζ) generates BDF. Its terms fall geometrically, so it is cut at rounding. */
function filterOf(order: number, alpha: number): number[] {
  const q = new Array<number>(order).fill(0);
  for (let j = 1; j <= order; j++) {
    for (let m = 0, term = 1 / j; m < j; term *= -(j - 1 - m) / (m + 1), m++) q[m] += term;
  }
  const c = [q[0] ** alpha];
  for (let n = 1; c.slice(-order).some((value) => Math.abs(value) > 1e-16); n++) {
    let sum = 0;
    for (let j = 1; j < order && j <= n; j++) sum += ((alpha + 1) * j - n) * q[j] * c[n - j];
    c.push(sum / (n * q[0]));
  }
  return c.slice(0, -order);
}

/** τ^l times the derivatives of f(·, u) at the start of the first step, from the polynomial through it. */
function derivativesOf(system: System, span: Span, u: Float64Array, order: number): Float64Array[] {
  const first = system.force(span.from, u);
  if (system.autonomous || order < 3) return [first];
  const nodes = Array.from({ length: order }, (_, i) => i / (order - 1));
  const rises = nodes.slice(1).map((c) => addScaled(system.force(timeAt(span, c), u), -1, first));
  const polynomials = lagrangeCoefficients(nodes).slice(1);
  return [
    first,
    ...[1, 2, 6].slice(0, order - 2).map((factorial, l) =>
      combine(
        polynomials.map((p) => factorial * p[l + 1]),
        rises,
      ),
    ),
  ];
}

/**
 * Convolution quadrature by BDF (Lubich 1986), corrected in its first steps. The generating function is
 * (1 - ζ)^α q^α: a short filter, and then the weights of Euler's method, which are
 * ∫ (e^s - 1)^(α-1) e^(-ms) ds sin(απ)/π and so a sum of exponentials in m.
 */
export function convolution(order: number, { alpha, shortest, end }: Course, system: System): Formula {
  const { rates, weights } =
    alpha < 1 ? kernelOf(alpha, 1, (2 * end) / shortest, 1e-14) : { rates: [], weights: [] };
  const damped = weights.map((weight, i) =>
    rates[i] > 0 ? weight * (Math.expm1(rates[i]) / rates[i]) ** (alpha - 1) : weight,
  );
  const memory = new Memory({ rates, weights: damped, tail: 0 }, system.size, true);
  const filter = filterOf(order, alpha);
  const deltas: Float64Array[] = [];
  let pending: Float64Array = new Float64Array(system.size);
  let derivatives: Float64Array[] = [];
  let n = 0;
  return (span, u, [last]) => {
    if (n++ === 0 && order > 1) derivatives = derivativesOf(system, span, u, order);
    let lag: Float64Array | undefined;
    if (last) {
      lag = memory.advance({ length: 1, total: addScaled(pending, filter[0], last.delta) }, 1);
      deltas.unshift(last.delta);
      deltas.splice(filter.length - 1);
      pending =
        deltas.length > 0 ? combine(filter.slice(1, deltas.length + 1), deltas) : new Float64Array(u.length);
      scale(addScaled(lag, 1, pending), span.k ** -alpha);
    }
    const extra =
      n < order
        ? combine(
            derivatives.map((_, l) => CORRECTIONS[order - 2][l]?.[n - 1] ?? 0),
            derivatives,
          )
        : undefined;
    return { shift: filter[0] * span.k ** -alpha, t: span.to, u, lag, extra };
  };
}
