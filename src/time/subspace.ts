import { denseSolver } from "../linalg/dense.js";
import { addScaled, dot, maxNorm, scale } from "../linalg/vector.js";
import type { System } from "./system.js";

/** One term of a load: a function of time times a fixed vector. */
export interface Input {
  signal(t: number): number;
  readonly vector: Float64Array;
}

/** Vectors that meet the constraints, orthogonal in the mass and of maximum norm 1, with K projected on them. */
export class Subspace {
  readonly basis: Float64Array[] = [];
  /** v_iᵀ M v_i */
  private readonly masses: number[] = [];
  /** v_iᵀ K v_j */
  private readonly rows: number[][] = [];
  /** K v_j, kept only if K is not symmetric. */
  private readonly images: Float64Array[] = [];
  private readonly loads: number[][];

  /** `system` has constant coefficients and a symmetric mass; `t` is any time of the run. */
  constructor(
    private readonly system: System,
    private readonly t: number,
    private readonly inputs: readonly Input[],
    private readonly symmetric: boolean,
  ) {
    this.loads = inputs.map(() => []);
  }

  /** Adds what is new in v, which is overwritten. Returns M times the new vector, or undefined if nothing is new. */
  add(v: Float64Array): Float64Array | undefined {
    const { system, t, basis, masses, rows } = this;
    const before = maxNorm(v.subarray(0, system.observed));
    // Gram-Schmidt twice is enough (Giraud, Langou and Rozložník 2005).
    for (let pass = 0; pass < 2 && basis.length > 0; pass++) {
      const weighted = system.mass(t, v);
      basis.forEach((old, i) => {
        addScaled(v, -dot(old, weighted) / masses[i], old);
      });
      system.recycle?.(weighted);
    }
    const length = maxNorm(v.subarray(0, system.observed));
    if (!(length > 1e-13 * before)) return undefined;
    basis.push(scale(v, 1 / length));
    const [weighted, image] = [system.mass(t, v), system.stiffness(t, v)];
    masses.push(dot(v, weighted));
    const column = basis.map((old) => dot(old, image));
    rows.forEach((row, i) => {
      row.push(column[i]);
    });
    if (this.symmetric) system.recycle?.(image);
    else this.images.push(image);
    rows.push(this.symmetric ? column : this.images.map((old) => dot(v, old)));
    this.inputs.forEach(({ vector }, j) => {
      this.loads[j].push(dot(v, vector));
    });
    return weighted;
  }

  /** The fastest rate of decay of a basis vector. */
  get fastest(): number {
    return Math.max(0, ...this.rows.map((row, i) => row[i] / this.masses[i]));
  }

  /** The Galerkin equations for the coordinates in the basis as it is now, each divided by its mass. */
  reduced(autonomous: boolean): System {
    const { inputs, masses } = this;
    const size = masses.length;
    const matrix = Float64Array.from(this.rows.flatMap((row, i) => row.map((entry) => entry / masses[i])));
    const loads = this.loads.map((load) => Float64Array.from(load, (entry, i) => entry / masses[i]));
    const solvers = new Map<string, ReturnType<typeof denseSolver>>();
    const stiffness = (_: number, v: Float64Array): Float64Array => {
      const out = new Float64Array(size);
      for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) out[i] += matrix[i * size + j] * v[j];
      return out;
    };
    return {
      size,
      observed: size,
      constant: true,
      autonomous,
      mass: (_, v) => v.slice(),
      stiffness,
      force: (t, y) =>
        loads.reduce(
          (sum: Float64Array, load, j) => addScaled(sum, inputs[j].signal(t), load),
          scale(stiffness(t, y), -1),
        ),
      constrain() {},
      solveMass() {},
      solve(shift, _, re, im) {
        const key = `${shift.re} ${shift.im}`;
        let solver = solvers.get(key);
        if (!solver) {
          const [a, b] = [matrix.slice(), new Float64Array(size * size)];
          for (let i = 0; i < size * size; i += size + 1) [a[i], b[i]] = [a[i] + shift.re, shift.im];
          if (solvers.size > 200) solvers.clear();
          solver = denseSolver(size, a, b);
          solvers.set(key, solver);
        }
        solver(re, im);
      },
    };
  }
}
