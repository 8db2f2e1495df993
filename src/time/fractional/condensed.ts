import { Matrix, solve } from "ml-matrix";
import { combine } from "../../linalg/vector.js";
import type { Condensed } from "../system.js";
import type { Kernel } from "./kernel.js";

/**
 * Eliminates the memory from a collocation step with k u' = D Z. As H' = u' - rate · H is linear, H at the nodes
 * is B (Z + Hⁿ⁻¹) with B = (D + k · rate)⁻¹ D.
 */
export function withoutMemory(n: number, { rates, weights, tail }: Kernel): Condensed["step"] {
  let known: { d: unknown; k: number; responses: number[][][] } | undefined;
  return (d, k, state) => {
    if (known?.d !== d || known.k !== k) {
      const slopes = new Matrix(d.map((row) => [...row]));
      const responses = Array.from(rates, (rate) =>
        solve(Matrix.eye(d.length, d.length, k * rate).add(slopes), slopes).to2DArray(),
      );
      known = { d, k, responses };
    }
    const { responses } = known;
    const block = (v: Float64Array, i: number): Float64Array => v.subarray((i + 1) * n, (i + 2) * n);
    const memory = responses.map((_, i) => block(state, i));
    const decays = responses.map((b) => b.map((row) => row.reduce((sum, entry) => sum + entry, 0)));
    return {
      slopes: d.map((row, p) =>
        row.map((entry, j) => responses.reduce((sum, b, i) => sum + k * weights[i] * b[p][j], tail * entry)),
      ),
      lags: d.map((_, p) =>
        combine(
          decays.map((decay, i) => weights[i] * decay[p]),
          memory,
          new Float64Array(n),
        ),
      ),
      expand: (z) =>
        z.map((change, p) => {
          const out = new Float64Array(state.length);
          out.set(change);
          responses.forEach((b, i) => {
            combine([...b[p], decays[i][p] - 1], [...z, memory[i]], block(out, i));
          });
          return out;
        }),
    };
  };
}
