// What the true values are computed with. Nothing here comes from Caloric.
const { PI, abs, atan2, cos, exp, hypot, sin, sqrt, tan } = Math;

/** f(0) + … + f(count - 1), from the small end. */
export function sum(count, f) {
  let total = 0;
  for (let n = count - 1; n >= 0; n--) total += f(n);
  return total;
}

/** The sum of f(1), f(3), f(5), … */
export const oddSum = (count, f) => sum(count, (n) => f(2 * n + 1));

/** The integral over (a, b) by the tanh-sinh rule, which bears layers and mild singularities at the ends. */
export function integrate(f, a, b) {
  const step = 1 / 128;
  return sum(461, (n) => {
    const stretch = (PI / 2) * Math.sinh(n * step);
    const gap = (b - a) / (1 + exp(2 * stretch));
    const weight = (step * (b - a) * PI * Math.cosh(n * step)) / (4 * Math.cosh(stretch) ** 2);
    return weight * (n === 0 ? f(a + gap) : f(a + gap) + f(b - gap));
  });
}

/** The root of a function that changes sign between a and b. */
export function root(f, a, b) {
  const sign = Math.sign(f(a));
  let [low, high] = [a, b];
  for (let n = 0; n < 60; n++) {
    const middle = (low + high) / 2;
    if (Math.sign(f(middle)) === sign) low = middle;
    else high = middle;
  }
  return low;
}

/** The largest |f| among 201 equally spaced points: enough for a size. */
export const largest = (f, a, b) =>
  Math.max(...Array.from({ length: 201 }, (_, n) => abs(f(a + ((b - a) * n) / 200))));

/** The integral of t^(s - 1) f(t) from 0 to `end`, where f has died away, by the trapezoidal rule in log t. */
export const mellin = (f, s, end) =>
  sum(Math.ceil((6 * (36 + Math.log(end))) / s), (n) => {
    const t = end * exp(-n / 6);
    return (t ** s * f(t)) / 6;
  });

export const gamma = (s) => mellin((t) => exp(-t), s, 60);

/** exp(x²) erfc(x), for x ≥ 0. */
export const erfcx = (x) => (2 / sqrt(PI)) * integrate((s) => exp(-s * (s + 2 * x)), 0, 7);
export const erfc = (x) => (x < 0 ? 2 - erfc(-x) : exp(-x * x) * erfcx(x));
export const erf = (x) => 1 - erfc(x);

/** Bessel's integral, for a whole order and x up to 150. */
export const besselJ = (order, x) =>
  sum(128, (n) => cos((order * PI * (n + 0.5)) / 128 - x * sin((PI * (n + 0.5)) / 128))) / 128;

/** The power series, for any positive order and x up to 5. */
export function smallBesselJ(order, x) {
  let term = (x / 2) ** order / gamma(order + 1);
  let total = term;
  for (let n = 1; n < 30; n++) {
    term *= -(x * x) / (4 * n * (n + order));
    total += term;
  }
  return total;
}

/** Operands may be real numbers. */
export class Complex {
  constructor(re, im = 0) {
    this.re = re;
    this.im = im;
  }
  plus(z) {
    return new Complex(this.re + (z.re ?? z), this.im + (z.im ?? 0));
  }
  minus(z) {
    return new Complex(this.re - (z.re ?? z), this.im - (z.im ?? 0));
  }
  times(z) {
    const [re, im] = [z.re ?? z, z.im ?? 0];
    return new Complex(this.re * re - this.im * im, this.re * im + this.im * re);
  }
  over(z) {
    const [re, im] = [z.re ?? z, z.im ?? 0];
    return this.times(new Complex(re, -im)).times(1 / (re * re + im * im));
  }
  power(p) {
    return polar(hypot(this.re, this.im) ** p, atan2(this.im, this.re) * p);
  }
  /** exp(-x z) */
  decay(x) {
    return polar(exp(-x * this.re), -x * this.im);
  }
}

const polar = (r, angle) => new Complex(r * cos(angle), r * sin(angle));

export const ONE = new Complex(1);

/** The inverse Laplace transform on Talbot's contour (Trefethen, Weideman and Schmelzer 2006), to about 1e-13. */
export const invert = (transform, t) =>
  sum(14, (n) => {
    const angle = (PI * (n + 0.5)) / 14;
    const cot = 1 / tan(0.6407 * angle);
    const z = new Complex(0.5017 * angle * cot - 0.6122, 0.2645 * angle).times(28);
    const slope = new Complex(0.5017 * (cot - 0.6407 * angle * (1 + cot * cot)), 0.2645);
    return (2 * transform(z.over(t)).times(z.decay(-1)).times(slope).im) / t;
  });

/** The Mittag-Leffler function E_a(-z), for z ≥ 0. */
export const relaxation = (a, z) => invert((s) => s.power(a - 1).over(s.power(a).plus(z)), 1);
