/** Special functions of real arguments. Each gives NaN where it has no real value. */

const ROUNDOFF = Number.EPSILON / 4;

/** sin(πx), exactly 0 at the integers and relatively accurate near them. */
export function sinPi(x: number): number {
  const n = Math.round(x);
  const sine = Math.sin(Math.PI * (x - n));
  return n % 2 === 0 ? sine : -sine;
}

/** Γ(x); NaN at the poles. */
export function gamma(x: number): number {
  if (x > 172) return Number.POSITIVE_INFINITY;
  if (Number.isInteger(x)) return x > 0 ? factorial(x - 1) : Number.NaN;
  if (x < -0.5) return -Math.PI / (x * sinPi(x)) / gamma(-x);
  // Γ(x) = Γ(x + n) / (x (x + 1) … (x + n - 1)), corrected to first order for the rounding of x + n.
  let product = 1;
  let n = 0;
  for (; x + n < 10; n++) product *= x + n;
  const shifted = x + n;
  return (stirling(shifted) * (1 + (x - (shifted - n)) * Math.log(shifted))) / product;
}

export function factorial(n: number): number {
  let product = 1;
  for (let k = 2; k <= n; k++) product *= k;
  return product;
}

/** B₂ₖ / (2k (2k - 1)), with B the Bernoulli numbers. */
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];

/** Stirling's series for Γ(x), x ≥ 10. The power is taken in two halves so that it cannot overflow early. */
function stirling(x: number): number {
  const w = 1 / (x * x);
  let series = 0;
  for (let k = STIRLING.length - 1; k >= 0; k--) series = series * w + STIRLING[k];
  const half = x ** (x / 2 - 0.25);
  return Math.sqrt(2 * Math.PI) * Math.exp(series / x) * (half * Math.exp(-x)) * half;
}

export function erf(x: number): number {
  return Math.abs(x) < 0.75 ? erfSeries(x) : Math.sign(x) * (1 - erfcTail(Math.abs(x)));
}

/** 1 - erf(x), relatively accurate until it underflows. */
export function erfc(x: number): number {
  if (Math.abs(x) < 0.75) return 1 - erfSeries(x);
  return x > 0 ? erfcTail(x) : 2 - erfcTail(-x);
}

/** (2/√π) Σ (-1)ᵏ x²ᵏ⁺¹ / (k! (2k + 1)). */
function erfSeries(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; Math.abs(term) > ROUNDOFF; k++) {
    term *= (-x * x) / k;
    sum += term / (2 * k + 1);
  }
  return (2 / Math.sqrt(Math.PI)) * x * sum;
}

const GAUSSIAN = Float64Array.from({ length: 14 }, (_, k) => Math.exp((-k * k) / 4));

/**
 * erfc(x) = (x/π) exp(-x²) ∫ exp(-s²) / (s² + x²) ds for x > 0, by the trapezoidal rule with step 1/2.
 * Once the share of the poles at ±ix is removed, the rule's relative error is exp(-4π²).
 */
function erfcTail(x: number): number {
  if (x > 28) return 0;
  const square = x * x;
  let sum = 0;
  for (let k = GAUSSIAN.length - 1; k > 0; k--) sum += GAUSSIAN[k] / ((k * k) / 4 + square);
  sum += 0.5 / square;
  // The square of a single precision number is exact, so the large exponent carries no rounding error.
  const head = Math.fround(x);
  const rule = (x / Math.PI) * sum * Math.exp((head - x) * (head + x)) * Math.exp(-head * head);
  return x < 2 * Math.PI ? rule - 2 / Math.expm1(4 * Math.PI * x) : rule;
}

/** The recurrences take one step per unit of order; this bounds their time. */
const LARGEST_ORDER = 1e6;
/** From here on, Hankel's expansion reaches full precision for orders up to √(2x). */
const HANKEL_FROM = 20;

/** The Bessel function J of order 0 ≤ ν ≤ 10⁶. For x < 0 it is real only if ν is an integer. */
export function besselj(nu: number, x: number): number {
  if (!(nu >= 0 && nu <= LARGEST_ORDER) || Number.isNaN(x)) return Number.NaN;
  if (x < 0) return Number.isInteger(nu) ? (nu % 2 === 0 ? 1 : -1) * besselj(nu, -x) : Number.NaN;
  if (x === Number.POSITIVE_INFINITY) return 0;
  if (nu < 170 && x * x <= 4 * (nu + 1)) return besselSeries(nu, x);
  if (x >= HANKEL_FROM && nu < x) return nu * nu <= 2 * x ? hankel(nu, x) : besselUpward(nu, x);
  // |J| ≤ (e x / 2ν)^ν.
  return ((Math.E * x) / (2 * nu)) ** nu === 0 ? 0 : besselDownward(nu, x);
}

/** (x/2)^ν Σ (-x²/4)ᵏ / (k! Γ(ν + k + 1)), where its terms decrease from the start. */
function besselSeries(nu: number, x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; Math.abs(term) > ROUNDOFF; k++) {
    term *= (-x * x) / (4 * k * (nu + k));
    sum += term;
  }
  return ((x / 2) ** nu / (nu < 1 ? gamma(nu + 1) : nu * gamma(nu))) * sum;
}

/** Hankel's expansion √(2/πx) (P cos ω - Q sin ω), with ω = x - π(ν/2 + 1/4). */
function hankel(nu: number, x: number): number {
  const ratio = (k: number): number => (4 * nu * nu - (2 * k - 1) ** 2) / (8 * k * x);
  let p = 1;
  let q = 0;
  for (let k = 1, term = 1; Math.abs(term) > ROUNDOFF && k < 2 * x; k += 2) {
    term *= ratio(k);
    q += term;
    term *= -ratio(k + 1);
    p += term;
  }
  // The angle is never formed: subtracting from a large x would lose digits.
  const phase = (nu % 4) / 2 + 0.25;
  const sine = sinPi(phase);
  const cosine = sinPi(phase + 0.5);
  const wave = (p * cosine + q * sine) * Math.cos(x) + (p * sine - q * cosine) * Math.sin(x);
  return Math.sqrt(2 / Math.PI / x) * wave;
}

/** J(μ + 1) = (2μ/x) J(μ) - J(μ - 1), which is stable upwards while μ < x. */
function besselUpward(nu: number, x: number): number {
  const fraction = nu % 1;
  let below = hankel(fraction, x);
  let value = hankel(fraction + 1, x);
  for (let k = 1; k < Math.floor(nu); k++) {
    const above = ((2 * (fraction + k)) / x) * value - below;
    below = value;
    value = above;
  }
  return value;
}

/**
 * Miller's algorithm: recur downwards from an order where J is negligible, and normalise with
 * (x/2)^μ / Γ(μ + 1) = J(μ) + Σ (μ + 2k) (μ + 1) … (μ + k - 1) / k! · J(μ + 2k), μ the fractional part of ν.
 */
function besselDownward(nu: number, x: number): number {
  const mu = nu % 1;
  const whole = Math.floor(nu);
  const shrink = 2 ** -500;
  let above = 0;
  let value = 1;
  let wanted = 0;
  let sum = 0;
  for (let n = Math.ceil(Math.max(nu, x) + 12 * Math.cbrt(x) + 6); n > 0; n--) {
    if (n % 2 === 0) sum = (mu + n) * value + (sum * (mu + n / 2)) / (n / 2 + 1);
    const below = ((2 * (mu + n)) / x) * value - above;
    above = value;
    value = below;
    if (n - 1 === whole) wanted = value;
    if (Math.abs(value) * shrink > 1) {
      above *= shrink;
      value *= shrink;
      wanted *= shrink;
      sum *= shrink;
    }
  }
  return (wanted / (value + sum)) * ((x / 2) ** mu / gamma(mu + 1));
}
