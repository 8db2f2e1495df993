import { constantValue } from "../../formula/compile.js";
import { isZero } from "../../formula/expression.js";
import { type Complex, complex, exponential, plus, product, quotient, scaled } from "../../linalg/complex.js";
import type { Equation } from "../../problem/equation.js";

/** e^z - 1 without cancellation. */
const expm1 = ({ re, im }: Complex): Complex =>
  complex(Math.expm1(re) * Math.cos(im) - 2 * Math.sin(im / 2) ** 2, Math.exp(re) * Math.sin(im));

/** The mode with K v = λ M v decays at the rate decay + g(λ), where g(λ) = Σ factor · λ^exponent increases from 0. */
export class Rates {
  readonly decay: number;
  private readonly terms: NonNullable<Equation["powers"]>;

  constructor({ powers = [], capacity, place }: Equation) {
    // M holds the capacity c, so the eigenvalue of -Δ is cλ.
    const c = isZero(capacity) ? 1 : constantValue(capacity, place);
    const all = powers.map(({ factor, exponent }) => ({ exponent, factor: factor * c ** (exponent - 1) }));
    this.decay = all.reduce((sum, { factor, exponent }) => (exponent === 0 ? sum + factor : sum), 0);
    this.terms = all.filter(({ exponent }) => exponent > 0);
  }

  /** g(λ) */
  diffusion(lambda: number): number {
    return this.terms.reduce((sum, { factor, exponent }) => sum + factor * lambda ** exponent, 0);
  }

  /** The terms of g(e^z). */
  private termsAt(z: Complex): Complex[] {
    return this.terms.map(({ factor, exponent }) => scaled(exponential(scaled(z, exponent)), factor));
  }

  /**
   * The z with g(e^z) = w, if e^z is in the right half plane and its size between the bounds. There is at most
   * one, as g is univalent off the negative axis. Newton's method for log g follows it from |w| round to w.
   */
  logarithmOfRoot(w: Complex, least: number, most: number): Complex | undefined {
    const [size, angle] = [Math.log(Math.hypot(w.re, w.im)), Math.atan2(w.im, w.re)];
    if (!(w.re > 0 && size > Math.log(this.diffusion(least)) && size < Math.log(this.diffusion(most))))
      return undefined;
    let z = complex(Math.log(most));
    for (let part = 0; part <= 1; part += 0.125) {
      // One step more is taken after the defect has become small, which brings it down to rounding.
      for (let count = 0, defect = 1; defect > 1e-10; count++) {
        const terms = this.termsAt(z);
        const g = terms.reduce(plus);
        const slope = terms.map((term, i) => scaled(term, this.terms[i].exponent)).reduce(plus);
        const gap = complex(size - Math.log(Math.hypot(g.re, g.im)), part * angle - Math.atan2(g.im, g.re));
        z = plus(z, product(gap, quotient(g, slope)));
        defect = Math.hypot(gap.re, gap.im);
        if (count > 100 || !(Math.abs(z.im) < Math.PI)) return undefined;
      }
    }
    return Math.abs(z.im) < Math.PI / 2 ? z : undefined;
  }

  /** (λ - e^z)/(g(λ) - g(e^z)), without cancellation. */
  inverseSlope(lambda: number, z: Complex): Complex {
    const gap = complex(Math.log(lambda) - z.re || Number.EPSILON, -z.im);
    const rise = this.termsAt(z).map((term, i) => product(term, expm1(scaled(gap, this.terms[i].exponent))));
    return quotient(product(exponential(z), expm1(gap)), rise.reduce(plus));
  }
}
