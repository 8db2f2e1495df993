import { gamma, sinPi } from "./special.js";

const ROUNDOFF = Number.EPSILON / 4;
/** Beyond this size of b, Γ(b) leaves the range of double precision. */
const LARGEST_B = 170;
const MOST_TERMS = 200;

/**
 * The Mittag-Leffler function E(z) = Σ zᵏ / Γ(ak + b) of real z, for 0 < a ≤ 2 and |b| ≤ 170; otherwise NaN.
 *
 * It is the inverse Laplace transform, at time 1, of s^(a-b) / (s^a - z). That has a cut along the negative
 * axis, and poles of modulus |z|^(1/a): one if z > 0, and a conjugate pair if z < 0 and a > 1.
 */
export function mlf(a: number, b: number, z: number): number {
  if (!(a > 0 && a <= 2 && Math.abs(b) <= LARGEST_B) || Number.isNaN(z)) return Number.NaN;
  if (z === Number.POSITIVE_INFINITY) return z;
  // Here there is no cut, and the exponential is all that remains.
  if (a === 1 && b <= 1 && Number.isInteger(b)) return z < -1e4 ? 0 : z ** (1 - b) * Math.exp(z);
  const size = Math.abs(z);
  if (size <= 0.5) return series(a, b, z, MOST_TERMS);
  const radius = size ** (1 / a);
  if (size < 4 || radius < 50 + 3 * Math.abs(b)) return contourIntegral(a, b, z, radius);
  // The asymptotic series -Σ z⁻ᵏ / Γ(b - ak), k ≥ 1, stopped no later than at its smallest term.
  const algebraic = -series(-a, b - a, 1 / z, Math.min(MOST_TERMS, (radius + b) / a)) / z;
  return algebraic + poleTerm(a, b, z, radius, 1, 0);
}

/** Σ zᵏ / Γ(ak + b) for k < terms. A single small term proves nothing, since 1/Γ has zeros. */
function series(a: number, b: number, z: number, terms: number): number {
  let sum = 0;
  let previous = 0;
  for (let k = 0, power = 1; k < terms && power !== 0; k++, power *= z) {
    const x = a * k + b;
    const term = x <= 0 && Number.isInteger(x) ? 0 : power / gamma(x);
    sum += term;
    if (Math.abs(term) + Math.abs(previous) < ROUNDOFF * Math.abs(sum)) break;
    previous = term;
  }
  return sum;
}

/** The residues p^(1-b) exp(p) / a at the poles p, the upper one weighted by re + i·im. */
function poleTerm(a: number, b: number, z: number, radius: number, re: number, im: number): number {
  if (z < 0 && a <= 1) return 0;
  if (radius === Number.POSITIVE_INFINITY) return z > 0 ? radius : a < 2 || b > 1 ? 0 : Number.NaN;
  const turn = z > 0 ? 0 : 1 / a;
  const modulus = Math.exp(radius * sinPi(0.5 - turn) + (1 - b) * Math.log(radius)) / a;
  if (z > 0) return modulus * re;
  const phase = radius * sinPi(turn) + (1 - b) * Math.PI * turn;
  return 2 * modulus * (re * Math.cos(phase) - im * Math.sin(phase));
}

/**
 * The trapezoidal rule on the parabola s = μ(1 + iu)² (Weideman and Trefethen, 2007), which for large b
 * passes through the saddle point of exp(s) s⁻ᵇ. A pole at u = v, on either side of the parabola, adds
 * its residue times 1 / (1 - exp(2πi (u₀ - v)/h)), where u₀ is any node and h the step.
 */
function contourIntegral(a: number, b: number, z: number, radius: number): number {
  const mu = Math.max(1.5, b);
  const h = 1 / (8 + Math.max(0, b - 1));
  const halfTurn = z > 0 ? 0 : 0.5 / Math.max(a, 1);
  const reach = Math.sqrt(radius / mu);
  const poleRe = reach * sinPi(halfTurn);
  const poleIm = 1 - reach * sinPi(0.5 - halfTurn);
  const growth = Math.exp((2 * Math.PI * poleIm) / h);
  // A pole close to the cut is too far from the nodes to disturb the rule.
  const disturbs = (z > 0 || a > 1) && poleIm < 0.8 && growth < 1e300;
  if (!disturbs) return trapezoidalSum(a, b, z, mu, h, 0.5);
  if (radius === Number.POSITIVE_INFINITY) return radius;
  // The nodes are the whole or the half multiples of h, whichever stay farther from the pole.
  const offset = Math.abs(sinPi(poleRe / h)) > Math.SQRT1_2 ? 0 : 0.5;
  const angle = 2 * Math.PI * (offset - poleRe / h);
  const re = 1 - growth * Math.cos(angle);
  const im = growth * Math.sin(angle);
  const norm = Math.hypot(re, im);
  const poles = poleTerm(a, b, z, radius, re / norm / norm, im / norm / norm);
  return trapezoidalSum(a, b, z, mu, h, offset) + poles;
}

/** (μh/π) Σ (1 + iu) exp(s) s^(a-b) / (s^a - z) over u = (j + offset) h, using the symmetry in u. */
function trapezoidalSum(a: number, b: number, z: number, mu: number, h: number, offset: number): number {
  let sum = 0;
  let largest = Number.NEGATIVE_INFINITY;
  for (let j = offset; ; j++) {
    const u = j * h;
    const logS = Math.log(mu * (1 + u * u));
    const argS = 2 * Math.atan(u);
    const exponent = mu * (1 - u * u) + (a - b) * logS;
    largest = Math.max(largest, exponent);
    if (exponent < largest - 40) return (2 * mu * h * sum) / Math.PI;
    const phase = 2 * mu * u + (a - b) * argS;
    const cosine = Math.cos(phase);
    const sine = Math.sin(phase);
    const power = Math.exp(a * logS);
    const re = power * Math.cos(a * argS) - z;
    const im = power * Math.sin(a * argS);
    const quotient = ((cosine - u * sine) * re + (sine + u * cosine) * im) / (re * re + im * im);
    sum += (j === 0 ? 0.5 : 1) * Math.exp(exponent) * quotient;
  }
}
