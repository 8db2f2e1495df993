import { factorial } from "../formula/special.js";
import { type Complex, complex, plus, product, quotient, scaled } from "../linalg/complex.js";
import { zerosOf } from "../linalg/roots.js";
import { gauss, radau, sdirk } from "./collocation.js";
import { rationalScheme } from "./rational.js";
import type { Scheme } from "./stepper.js";

const binomial = (n: number, j: number): number => factorial(n) / (factorial(j) * factorial(n - j));
const upTo = (n: number): number[] => Array.from({ length: n + 1 }, (_, j) => j);

/** The simple zeros of a real polynomial, by Weierstrass's iteration (Kerner 1966). */
function zerosOfPolynomial(coefficients: readonly number[]): Complex[] {
  const n = coefficients.length - 1;
  const valueAt = (z: Complex): Complex =>
    coefficients.reduceRight((sum, c) => plus(product(sum, z), complex(c)), complex(0));
  const radius = Math.abs(coefficients[0] / coefficients[n]) ** (1 / n);
  const zeros = upTo(n - 1).map((j) =>
    scaled(complex(Math.cos(0.4 + (6.28 * j) / n), Math.sin(0.4 + (6.28 * j) / n)), radius),
  );
  for (let sweep = 0; sweep < 100; sweep++) {
    zeros.forEach((z, i) => {
      const others = zeros.reduce(
        (p, w, j) => (j === i ? p : product(p, plus(z, scaled(w, -1)))),
        complex(coefficients[n]),
      );
      zeros[i] = plus(z, scaled(quotient(valueAt(z), others), -1));
    });
  }
  // Pairs are made exactly conjugate, so that the poles are those of a real function.
  return zeros.flatMap((z) =>
    Math.abs(z.im) < 1e-6 ? [complex(z.re)] : z.im > 0 ? [z, complex(z.re, -z.im)] : [],
  );
}

/** The Padé approximant of e^-λ with numerator degree m ≤ denominator degree n. */
export function pade(m: number, n: number): Scheme {
  const side = (degree: number): number[] =>
    upTo(degree).map((j) => ((-1) ** j * binomial(degree, j) * factorial(m + n - j)) / factorial(m + n));
  const poles = zerosOfPolynomial(side(n)).map((shift) => ({ shift, multiplicity: 1 }));
  return {
    ...rationalScheme({ order: m + n, numerator: side(m), poles }),
    damps: m < n,
    aStable: n - m <= 2,
    general: m === n - 1 && n <= 7 ? () => radau(n) : m === n && n <= 6 ? () => gauss(n) : undefined,
  };
}

/** A zero, counted from 0, of the Laguerre polynomial L^α_m. */
function laguerreZero(m: number, alpha: number, index: number): number {
  const value = (x: number): number =>
    upTo(m).reduce((sum, j) => sum + (binomial(m + alpha, m - j) * (-x) ** j) / factorial(j), 0);
  return zerosOf(value, 0, 4 * m + 4, 400)[index];
}

/** The approximant with one real pole of multiplicity m, so that one factorisation serves (Nørsett 1974). */
function singlePole(m: number, shift: number, order: number): Scheme {
  // The numerator is the start of the series of (1 + λ/σ)^m e^-λ.
  const numerator = upTo(m).map((l) =>
    upTo(l).reduce((sum, j) => sum + (binomial(m, j) * shift ** -j * (-1) ** (l - j)) / factorial(l - j), 0),
  );
  return rationalScheme({ order, numerator, poles: [{ shift: complex(shift), multiplicity: m }] });
}

/** Order m + 1. For m = 1 it is Crank-Nicolson's function, and for m = 2 Calahan's. */
export const norsett = (m: number): Scheme => ({
  ...singlePole(m, laguerreZero(m, 1, 0), m + 1),
  damps: m > 1,
  aStable: m <= 3,
  general: m === 1 ? () => gauss(1) : m <= 3 ? () => sdirk(m) : undefined,
});

/** Order m and r(∞) = 0, with the zero that makes it A-stable. */
export const laguerre = (m: number): Scheme =>
  singlePole(m, laguerreZero(m, 0, [0, 1, 1, 1, 2, 2][m - 1]), m);
