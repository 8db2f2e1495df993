import { type Complex, complex, plus, product, quotient, scaled } from "../linalg/complex.js";
import { lagrangeCoefficients } from "../linalg/lagrange.js";
import { lobatto } from "../linalg/legendre.js";
import { addScaled, combine } from "../linalg/vector.js";
import { type Scheme, timeAt } from "./stepper.js";

/** r(λ) = numerator(λ) / Π (1 + λ/σ)^multiplicity, bounded at infinity, is e^-λ + O(λ^(order + 1)). */
export interface Rational {
  readonly order: number;
  /** Coefficients, from the constant up. */
  readonly numerator: readonly number[];
  readonly poles: readonly { readonly shift: Complex; readonly multiplicity: number }[];
}

/** A higher degree for the load would lose more to rounding than it gains. Its nodes integrate to order 16. */
const MAX_DEGREE = 8;

/** A power series, cut off at its length. */
type Series = readonly Complex[];

/** (a + bε) s */
const timesLinear = (s: Series, a: Complex, b: number): Series =>
  s.map((c, i) => plus(product(a, c), scaled(s[i - 1] ?? complex(0), b)));

/** s / (a + bε) */
function overLinear(s: Series, a: Complex, b: number): Series {
  const result: Complex[] = [];
  for (const c of s) result.push(quotient(plus(c, scaled(result.at(-1) ?? complex(0), -b)), a));
  return result;
}

/** ε^multiplicity r(λ) about a pole, in ε = λ + σ. */
function nearPole({ numerator, poles }: Rational, index: number): Series {
  const { shift, multiplicity } = poles[index];
  const pole = scaled(shift, -1);
  let series: Series = Array.from({ length: multiplicity }, () => complex(0));
  for (const c of numerator.toReversed()) {
    series = timesLinear(series, pole, 1).map((term, i) => (i === 0 ? plus(term, complex(c)) : term));
  }
  poles.forEach((other, j) => {
    for (let m = 0; m < other.multiplicity; m++) {
      series = timesLinear(series, other.shift, 0);
      if (j !== index) series = overLinear(series, plus(other.shift, pole), 1);
    }
  });
  return series;
}

/**
 * Uⁿ⁺¹ = r(kA) Uⁿ by partial fractions. The load is interpolated by a polynomial of degree order - 1, whose
 * term τ^l enters through l! (-λ)^(-l-1) r(λ) at the same poles. This is strictly accurate (Thomée 2006,
 * chapter 8), so no order is lost to boundary values.
 */
export function rationalScheme(r: Rational): Scheme {
  const degree = Math.max(1, Math.min(r.order - 1, MAX_DEGREE));
  const nodes = lobatto(degree);
  const polynomials = lagrangeCoefficients(nodes).slice(1);
  const fractions = r.poles.flatMap(({ shift }, index) => {
    if (shift.im < 0) return [];
    const powers = [overLinear(nearPole(r, index), shift, -1)];
    for (let l = 1; l <= degree; l++)
      powers.push(overLinear(timesLinear(powers[l - 1], complex(l), 0), shift, -1));
    return [{ shift, weights: powers[0].map((_, m) => powers.map((series) => series[m])) }];
  });
  return {
    order: r.order,
    needs: "constant coefficients",
    stepper:
      (system) =>
      (span, { past: [{ u }] }) => {
        const first = system.force(span.from, u);
        const later = system.autonomous ? [] : nodes.slice(1);
        const rises = later.map((c) => addScaled(system.force(timeAt(span, c), u), -1, first));
        // The coefficients of τ^l come first: they are small where the weights are large, so little is lost.
        const loads = [
          first,
          ...later.map((_, l) =>
            combine(
              polynomials.map((p) => p[l + 1]),
              rises,
            ),
          ),
        ];
        const change = new Float64Array(system.size);
        for (const { shift, weights } of fractions) {
          // Horner's rule in (σM + kK)⁻¹M. Only real poles are repeated.
          let last: Float64Array | undefined;
          for (const row of weights) {
            const part = (key: keyof Complex): Float64Array =>
              combine(
                loads.map((_, i) => row[i][key]),
                loads,
              );
            const re = part("re");
            if (last) addScaled(re, 1 / span.k, system.mass(span.to, last));
            system.solve(scaled(shift, 1 / span.k), span.to, re, shift.im === 0 ? undefined : part("im"));
            last = re;
          }
          if (last) addScaled(change, shift.im === 0 ? 1 : 2, last);
        }
        return { u: addScaled(change, 1, u) };
      },
  };
}
