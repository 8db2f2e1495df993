import { anderson } from "./anderson.js";
import { SingularMatrixError } from "./direct.js";
import type { Solver } from "./solver.js";
import { addScaled, maxNorm } from "./vector.js";

/** A x for x = (re, im), or for x = (re) alone, rounding far less than a factor of A does. */
export type Product = (x: readonly Float64Array[]) => Float64Array[];

/** The relative error in a constant, which is the vector that diffusion determines least well. */
export function errorInConstant(solver: Solver, product: Product, size: number, complex: boolean): number {
  const ones = new Float64Array(size).fill(1);
  const [re, im] = product(complex ? [ones, new Float64Array(size)] : [ones]);
  solver.solve(re, im);
  return Math.max(maxNorm(addScaled(re, -1, ones)), im ? maxNorm(im) : 0);
}

/** A fixed number of passes of iterative refinement. */
export function corrected(solver: Solver, product: Product, passes: number): Solver {
  return {
    ...solver,
    solve(re, im) {
      const x = im ? [re, im] : [re];
      const right = x.map((part) => part.slice());
      solver.solve(re, im);
      for (let pass = 0; pass < passes; pass++) {
        const excess = product(x).map((image, i) => addScaled(image, -1, right[i]));
        solver.solve(excess[0], excess[1]);
        for (const [i, part] of x.entries()) addScaled(part, -1, excess[i]);
      }
    },
  };
}

/** Iterative refinement, accelerated so that it also mends a few modes that the solver has quite wrong. */
export function refined(solver: Solver, product: Product): Solver {
  return {
    ...solver,
    solve(re, im) {
      const right = im ? [re, im] : [re];
      const split = (x: Float64Array): Float64Array[] =>
        right.map((_, i) => x.subarray(i * re.length, (i + 1) * re.length));
      const correction = (x: Float64Array): Float64Array => {
        const defect = new Float64Array(x.length);
        const parts = split(defect);
        product(split(x)).forEach((image, i) => {
          addScaled(addScaled(parts[i], 1, right[i]), -1, image);
        });
        // An iteration that runs away is a sign of a singular matrix, not of a solution that overflows.
        if (maxNorm(x) > 1e200) throw new SingularMatrixError();
        solver.solve(parts[0], parts[1]);
        return defect;
      };
      // The right side has the same rounding as the product, so a stall well above 1e-12 loses nothing.
      const found = anderson(right.length * re.length, correction, {
        accuracy: (x) => [1e-12 * maxNorm(x)],
        leeway: 1e9,
      });
      if (!found) throw new SingularMatrixError();
      split(found.x).forEach((part, i) => {
        right[i].set(part);
      });
    },
  };
}
