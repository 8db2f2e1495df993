import { ComputationError, shown } from "../errors.js";
import { complex } from "../linalg/complex.js";
import { addScaled, maxNorm, scale } from "../linalg/vector.js";
import { checkPoles } from "./newton.js";
import { type History, type Scheme, timeAt } from "./stepper.js";
import { straightStep } from "./theta.js";

/** Whether the largest change is one that has alternated in sign over four steps, and has grown. */
function swings(next: Float64Array, past: History["past"]): boolean {
  if (past.length < 4) return false;
  let [node, largest] = [0, 0];
  for (let i = 0; i < next.length; i++) {
    const change = Math.abs(next[i] - past[0].u[i]);
    if (change > largest) [node, largest] = [i, change];
  }
  const [a, b, c, d] = [0, 1, 2, 3].map((j) => (past[j - 1]?.u ?? next)[node] - past[j].u[node]);
  return a * b < 0 && b * c < 0 && c * d < 0 && a / c > 1 && b / d > 1 && largest > 1e-4 * maxNorm(next);
}

/**
 * For u' = Pu + g(u): the variation of constants, with the [1/1] Padé approximant R of exp(kP) and the trapezoid
 * rule, Uⁿ⁺¹ = R (Uⁿ + k g(Uⁿ)/2) + k g(W)/2, where W is Euler's explicit step (Beauregard and Sheng 2014, (3.5)).
 */
export const padeTrapezoid: Scheme = {
  order: 2,
  damps: false,
  lags: true,
  memory: 4,
  needs: "linear diffusion",
  stepper(system) {
    /** k g/2, given f. */
    const halfSource = (t: number, u: Float64Array, force: Float64Array, k: number): Float64Array => {
      const g = scale(addScaled(system.stiffness(t, u), 1, force), k / 2);
      system.constrain(g, t, u, 0);
      system.solveMass(t, g);
      return g;
    };
    return (span, { past }) => {
      const [{ from, to, k }, [{ u }]] = [span, past];
      const force = system.force(from, u);
      const first = halfSource(from, u, force, k);
      system.constrain(scale(force, k), to, u, 1);
      system.solveMass(from, force);
      const predicted = addScaled(force, 1, u);
      checkPoles(system, to, u, predicted);
      const last = halfSource(to, predicted, system.force(to, predicted), k);

      const [middle, lifted] = [timeAt(span, 1 / 2), addScaled(first.slice(), 1, u)];
      const change = scale(system.stiffness(middle, lifted), -2);
      system.constrain(change, to, lifted, 1);
      system.solve(complex(2 / k), middle, change);
      const step = straightStep(u, addScaled(addScaled(change, 1, first), 1, last));
      if (swings(step.u, past)) {
        throw new ComputationError(
          `pade-trapezoid is unstable at t = ${shown(from)}: its explicit predictor makes the solution swing ever wider from step to step. Take steps shorter than ${shown(k)}, or set time.adapt to arc-length`,
        );
      }
      return step;
    };
  },
};
