import { ComputationError } from "../errors.js";
import type { Complex } from "./complex.js";

// Rational interpolation on a positive interval in Newton's form, c₀ + f₀(λ)(c₁ + f₁(λ)(c₂ + …)), at Leja
// points (Bagby 1969; Güttel, Van Beeumen, Meerbergen and Michiels 2014). Applied to a matrix with its spectrum
// in the interval, it is a rational Krylov method without inner products, whose error is known beforehand.

/** f(λ) = scale · (λ - node)/(λ + pole) */
export interface Factor {
  readonly node: number;
  readonly pole: number;
  readonly scale: number;
}

/** The coefficient c_j goes with the product of the factors before the j-th. */
export interface Interpolant {
  readonly factors: readonly Factor[];
  readonly re: readonly number[];
  readonly im: readonly number[];
}

export const MAX_TERMS = 400;
/** The ratio of neighbouring poles, if there may be enough of them. */
const SPACING = 10;
/** The relative error aimed at, and the one accepted where rounding in the function prevents that. */
const ERROR = { wanted: 2e-12, accepted: 1e-10 };

export class LejaInterval {
  /** The candidates for nodes, on which errors are measured: Chebyshev points in log λ. */
  readonly points: Float64Array;
  /** Every cycle of factors uses each of these once. */
  readonly poles: readonly number[];

  constructor(
    readonly low: number,
    readonly high: number,
    mostPoles: number,
  ) {
    const width = Math.log(high / low);
    const last = 400 + Math.ceil(25 * width);
    this.points = Float64Array.from(
      { length: last + 1 },
      (_, i) => low * Math.exp(width * Math.sin((Math.PI * i) / (2 * last)) ** 2),
    );
    const reach = width + 2 * Math.log(4);
    const count = Math.min(mostPoles, Math.ceil(reach / Math.log(SPACING)));
    this.poles = Array.from({ length: count }, (_, i) => (low / 4) * Math.exp((reach * (i + 0.5)) / count));
  }

  /**
   * The endless sequence of factors. `product` starts as a weight on the points, and at each yield holds the
   * weight times the earlier factors, which is greatest in size at `index`, the new node.
   */
  private *sequence(product: Float64Array): Generator<{ factor: Factor; index: number }, never> {
    const { points } = this;
    let unused: number[] = [];
    let index = product.reduce((best, value, i) => (value > product[best] ? i : best), 0);
    for (;;) {
      const node = points[index];
      if (unused.length === 0) unused = [...this.poles];
      const distance = (pole: number): number => Math.max(pole / node, node / pole);
      const pole = unused.reduce((best, other) => (distance(other) < distance(best) ? other : best));
      unused.splice(unused.indexOf(pole), 1);
      const scale = 1 / Math.abs(product[index]);
      yield { factor: { node, pole, scale }, index };
      for (let i = 0, largest = 0; i < points.length; i++) {
        product[i] *= (scale * (points[i] - node)) / (points[i] + pole);
        if (Math.abs(product[i]) <= largest) continue;
        largest = Math.abs(product[i]);
        index = i;
      }
    }
  }

  /** `MAX_TERMS` factors that suit any function whose absolute error counts. */
  factors(): Factor[] {
    const sequence = this.sequence(new Float64Array(this.points.length).fill(1));
    return Array.from({ length: MAX_TERMS }, () => sequence.next().value.factor);
  }

  /** Interpolates a function without zeros, given at the points, to a small relative error at every one. */
  interpolate(values: readonly Complex[]): Interpolant {
    const count = values.length;
    const [product, restRe, restIm] = [0, 1, 2].map(() => new Float64Array(count));
    values.forEach(({ re, im }, i) => {
      product[i] = 1 / (im === 0 ? Math.abs(re) : Math.hypot(re, im));
      restRe[i] = re * product[i];
      restIm[i] = im * product[i];
    });
    const [factors, re, im]: [Factor[], number[], number[]] = [[], [], []];
    const sequence = this.sequence(product);
    for (;;) {
      const { factor, index } = sequence.next().value;
      const [a, b] = [restRe[index] / product[index], restIm[index] / product[index]];
      re.push(a);
      im.push(b);
      let error = 0;
      for (let i = 0; i < count; i++) {
        restRe[i] -= a * product[i];
        restIm[i] -= b * product[i];
        error = Math.max(error, Math.abs(restRe[i]) + Math.abs(restIm[i]));
      }
      if (error <= (re.length < MAX_TERMS / 2 ? ERROR.wanted : ERROR.accepted)) return { factors, re, im };
      if (re.length === MAX_TERMS)
        throw new ComputationError(
          "a function of the Laplacian cannot be approximated accurately on this mesh",
        );
      factors.push(factor);
    }
  }
}

/** The coefficients of the interpolant that takes the values at the first nodes. */
export function dividedDifferences(factors: readonly Factor[], values: Float64Array): Float64Array {
  const c = values.slice();
  for (let j = 0; j < c.length; j++) {
    const { node, pole, scale } = factors[j];
    for (let i = j + 1; i < c.length; i++) {
      const x = factors[i].node;
      c[i] = ((c[i] - c[j]) * (x + pole)) / (scale * (x - node));
    }
  }
  return c;
}
