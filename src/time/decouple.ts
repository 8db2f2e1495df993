import { EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import { type Complex, complex, scaled } from "../linalg/complex.js";
import { addScaled, combine } from "../linalg/vector.js";
import type { System } from "./system.js";

/** Solves (D ⊗ M/k + I ⊗ K) Z = R by shifted solves, with M and K taken at one time. */
export interface Decoupled {
  /** One of the shifts, for a step of length 1. */
  readonly shift: Complex;
  /** The results go into `out`, and the work in between into `room`, where those have a vector for each stage. */
  solve(
    system: System,
    t: number,
    k: number,
    right: readonly Float64Array[],
    out?: readonly Float64Array[],
    room?: readonly Float64Array[],
  ): Float64Array[];
}

/** Forward substitution. */
function triangular(d: readonly (readonly number[])[]): Decoupled {
  return {
    shift: complex(d[0][0]),
    solve(system, t, k, right, out) {
      const z: Float64Array[] = [];
      right.forEach((r, i) => {
        const b = combine([1], [r], out?.[i]);
        if (i > 0) addScaled(b, -1 / k, system.mass(t, combine(d[i].slice(0, i), z)));
        system.solve(scaled(complex(d[i][i]), 1 / k), t, b);
        z.push(b);
      });
      return z;
    },
  };
}

/** D = V Λ V⁻¹ with real V. A block [a, b; -b, a] of Λ is one complex solve, with shift a - ib. */
function diagonalised(d: readonly (readonly number[])[]): Decoupled {
  const eigen = new EigenvalueDecomposition(new Matrix(d.map((row) => [...row])));
  const { realEigenvalues: re, imaginaryEigenvalues: im } = eigen;
  const vectors = eigen.eigenvectorMatrix.to2DArray();
  const inverted = inverse(eigen.eigenvectorMatrix).to2DArray();
  const shifts = re.map((a, i) => complex(a, -im[i]));
  return {
    shift: shifts[Math.max(0, im.indexOf(0))],
    solve(system, t, k, right, out, room) {
      const w = inverted.map((row, i) => combine(row, right, room?.[i]));
      for (let i = 0; i < w.length; i += im[i] === 0 ? 1 : 2) {
        system.solve(scaled(shifts[i], 1 / k), t, w[i], im[i] === 0 ? undefined : w[i + 1]);
      }
      return vectors.map((row, i) => combine(row, w, out?.[i]));
    },
  };
}

export function decouple(d: readonly (readonly number[])[]): Decoupled {
  return d.every((row, i) => row.every((entry, j) => j <= i || entry === 0))
    ? triangular(d)
    : diagonalised(d);
}
