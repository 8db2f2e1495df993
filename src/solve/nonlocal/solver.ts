import { LimitError } from "../../errors.js";
import { anderson } from "../../linalg/anderson.js";
import type { LinearSolver, Solver } from "../../linalg/solver.js";
import { maxNorm } from "../../linalg/vector.js";
import type { NonlocalOperator } from "./operator.js";

/** The most unknowns of a dense factor. */
const MAX_DENSE = 5000;

/** A far part that passes on less than this share of a constant is weak. */
const WEAK = 0.2;

/**
 * Solves with a sparse matrix plus the operator at time t, which acts in the rows from `first` on that are not
 * fixed. The far part is compact, so an iteration on it with the sparse factor ends soon. It does not when the
 * kernel is narrow and the step long; the whole matrix is then factorised. A `rough` solver only preconditions
 * another iteration, so it leaves out a far part that is weak.
 */
export function withNonlocal(
  sparse: LinearSolver,
  operator: NonlocalOperator,
  t: number,
  fixed: Int32Array,
  first: number,
  rough: boolean,
): Pick<LinearSolver, "factor"> {
  const { size, rowStart, columns } = operator.pattern;
  const acts = new Uint8Array(size).fill(1, first);
  for (const i of fixed) acts[i] = 0;

  const denseFactor = (parts: readonly Float64Array[]): Solver => {
    if (size > MAX_DENSE)
      throw new LimitError(
        `with this kernel a step needs a dense factor, which takes at most ${MAX_DENSE} unknowns`,
      );
    const [real, imag] = parts.map((values, part) => {
      const dense = new Float64Array(size * size);
      for (let i = 0; i < size; i++) {
        for (let k = rowStart[i]; k < rowStart[i + 1]; k++) dense[i * size + columns[k]] = values[k];
        if (part === 0 && acts[i]) operator.addFarRow(t, i, dense.subarray(i * size, (i + 1) * size));
      }
      return dense;
    });
    return operator.denseSolver().factor(real, imag);
  };

  return {
    factor(real, imag) {
      const near = operator.near(t);
      for (let i = 0; i < size; i++)
        for (let k = rowStart[i]; acts[i] && k < rowStart[i + 1]; k++) real[k] += near[k];
      const local = sparse.factor(real, imag);
      if (rough) {
        const echo = operator.addFar(t, new Float64Array(size).fill(1), new Float64Array(size), 1);
        const parts = [echo.map((value, i) => acts[i] * value), ...(imag ? [new Float64Array(size)] : [])];
        local.solve(parts[0], parts[1]);
        if (Math.hypot(...parts.map(maxNorm)) < WEAK) return local;
      }
      let whole: Solver | undefined;
      const iterate = (right: readonly Float64Array[]): boolean => {
        const split = (x: Float64Array): Float64Array[] =>
          right.map((_, i) => x.subarray(i * size, (i + 1) * size));
        let calls = 0;
        const correction = (x: Float64Array): Float64Array => {
          const next = new Float64Array(x.length);
          const parts = split(next);
          split(x).forEach((part, p) => {
            if (calls > 0) operator.addFar(t, part, parts[p], 1);
            for (let i = 0; i < size; i++) parts[p][i] = acts[i] * parts[p][i] + right[p][i];
          });
          calls++;
          local.solve(parts[0], parts[1]);
          return next.map((value, i) => value - x[i]);
        };
        const found = anderson(right.length * size, correction, {
          accuracy: (x) => [(rough ? 1e-4 : 1e-12) * maxNorm(x)],
          limit: Math.min(90, 12 + size / 25),
        });
        if (found) for (const [p, part] of split(found.x).entries()) right[p].set(part);
        return found !== undefined;
      };
      return {
        get bytes() {
          return local.bytes + (whole?.bytes ?? 0);
        },
        free() {
          local.free();
          whole?.free();
        },
        solve(re, im) {
          if (!whole && iterate(im ? [re, im] : [re])) return;
          whole ??= denseFactor(imag ? [real, imag] : [real]);
          whole.solve(re, im);
        },
      };
    },
  };
}
