import { lagrangeSlopes, lagrangeValues } from "../linalg/lagrange.js";
import { addScaled, combine } from "../linalg/vector.js";
import { radau } from "./collocation.js";
import { implicitSolver } from "./implicit.js";
import type { Scheme } from "./stepper.js";
import { euler, startedBy } from "./theta.js";

/**
 * Backward differences of order q, on any steps: u' is the slope of the polynomial through the new solution
 * and the last q. The first q - 1 steps damp, and have order q - 1 or more (Thomée 2006, chapter 10).
 */
export function bdf(q: number): Scheme {
  const scheme: Scheme = {
    order: q,
    memory: q,
    aStable: q <= 2,
    needs: q > 2 ? "equal steps" : undefined,
    stepper(system) {
      const solve = implicitSolver(system);
      return ({ to, k }, history) => {
        const past = history.past.slice(0, q);
        const { u } = past[0];
        const nodes = [1, 0];
        for (let j = 1; j < past.length; j++) nodes.push(nodes[j] - past[j - 1].k / k);
        const slopes = lagrangeSlopes(nodes, 1);
        const lag = new Float64Array(system.size);
        past.slice(1).forEach(({ u: old }, j) => {
          const weight = slopes[j + 2] / k;
          for (let i = 0; i < lag.length; i++) lag[i] += weight * (old[i] - u[i]);
        });
        const next = addScaled(solve({ shift: slopes[0] / k, t: to, u, lag }), 1, u);
        return {
          u: next,
          at: (fraction) => combine(lagrangeValues(nodes, fraction), [next, ...past.map((p) => p.u)]),
        };
      };
    },
  };
  return startedBy(scheme, q - 1, q <= 2 ? euler : radau(Math.ceil(q / 2)));
}
