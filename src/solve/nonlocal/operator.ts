import { InputError, LimitError } from "../../errors.js";
import type { Assembler } from "../../fem/assemble.js";
import { profileOf } from "../../fem/radial-profile.js";
import type { LagrangeSpace } from "../../fem/space.js";
import { functionOfTime } from "../../formula/compile.js";
import { dependsOn, isValue } from "../../formula/expression.js";
import { separate } from "../../formula/structure.js";
import { DirectSolver } from "../../linalg/direct.js";
import { multiply, type Pattern } from "../../linalg/sparse.js";
import { addScaled } from "../../linalg/vector.js";
import { type Model, unknownNames } from "../../problem/model.js";
import { extentOf } from "../meshing.js";
import { galerkinMatrices, type Matrices, type Memo, nodalMatrices, type Term } from "./matrices.js";

/** The most nodes: a dense block then takes 200 MB. */
const MAX_NODES = 5000;

interface Part extends Matrices, Pick<Term, "row" | "column"> {
  signal(t: number): number;
}

const fullPattern = (size: number): Pattern => ({
  size,
  rowStart: new Int32Array(size + 1).map((_, i) => i * size),
  columns: new Int32Array(size * size).map((_, k) => k % size),
});

/** The share of K that the nonlocal terms have. */
export class NonlocalOperator {
  private dense?: DirectSolver;

  constructor(
    readonly pattern: Pattern,
    private readonly nodes: number,
    private readonly parts: readonly Part[],
    readonly constant: boolean,
  ) {}

  /** Adds its product with v. A level is taken off first, so that a constant is exact. */
  addProduct(t: number, v: Float64Array, out: Float64Array): Float64Array {
    const level = v.map((value, i) => value - v[i - (i % this.nodes)]);
    for (const { near, signal } of this.parts)
      addScaled(out, signal(t), multiply({ pattern: this.pattern, values: near }, level));
    return this.addFar(t, level, out, -1);
  }

  /** Adds weight · far · v. */
  addFar(t: number, v: Float64Array, out: Float64Array, weight: number): Float64Array {
    const n = this.nodes;
    for (const { far, row, column, signal } of this.parts) {
      const [factor, x] = [weight * signal(t), v.subarray(column * n, (column + 1) * n)];
      // Four rows at a time share the loads of x. Rows past the end repeat the last.
      for (let i = 0; i < n; i += 4) {
        const [p, q, r, s] = [
          i * n,
          Math.min(i + 1, n - 1) * n,
          Math.min(i + 2, n - 1) * n,
          Math.min(i + 3, n - 1) * n,
        ];
        let [a, b, c, d] = [0, 0, 0, 0];
        for (let j = 0; j < n; j++) {
          const value = x[j];
          a += far[p + j] * value;
          b += far[q + j] * value;
          c += far[r + j] * value;
          d += far[s + j] * value;
        }
        const sums = [a, b, c, d];
        for (let m = 0; m < 4 && i + m < n; m++) out[row * n + i + m] += factor * sums[m];
      }
    }
    return out;
  }

  near(t: number): Float64Array {
    const sum = new Float64Array(this.pattern.columns.length);
    for (const { near, signal } of this.parts) addScaled(sum, signal(t), near);
    return sum;
  }

  /** For matrices with all entries. It holds memory until `free` is called. */
  denseSolver(): DirectSolver {
    this.dense ??= new DirectSolver(fullPattern(this.pattern.size));
    return this.dense;
  }

  free(): void {
    this.dense?.free();
    this.dense = undefined;
  }

  /** Adds row i of -far to a dense row of the whole system. */
  addFarRow(t: number, i: number, out: Float64Array): void {
    const n = this.nodes;
    for (const { far, row, column, signal } of this.parts) {
      if (row === Math.floor(i / n))
        addScaled(
          out.subarray(column * n, (column + 1) * n),
          -signal(t),
          far.subarray((i % n) * n, ((i % n) + 1) * n),
        );
    }
  }
}

/** A run that changes its mesh keeps most of its cells. */
const memos = new WeakMap<Model, Memo[]>();

export function nonlocalOperator(
  model: Model,
  assembler: Assembler,
  space: LagrangeSpace,
): NonlocalOperator | undefined {
  const written = model.equations.flatMap(({ nonlocal = [] }, row) =>
    nonlocal.map((term) => ({ ...term, row })),
  );
  if (written.length === 0) return undefined;
  const { mesh } = space.geometry;
  const lumped = model.space.mass === "lumped";
  const open = model.domain.size === undefined && model.domain.cells === undefined && !lumped;
  if (space.size > MAX_NODES) {
    const cause = `nonlocal joins all pairs of nodes, so it takes at most ${MAX_NODES} of them, and the mesh has ${space.size}`;
    if (open) throw new LimitError(cause);
    throw new InputError(cause, {
      place: { path: ["mesh"] },
      hint: "Use a coarser mesh, or a lower space.order.",
    });
  }
  const terms = written.flatMap(({ unknown, kernel, factor, density, row, place }) => {
    const refuse = (cause: string, hint: string): InputError => new InputError(cause, { place, hint });
    if (model.symmetry)
      throw refuse(
        "nonlocal does not apply under a symmetry",
        "Use a circle as the domain, without symmetry.",
      );
    if (!lumped && !isValue(density, 1))
      throw refuse(
        "the third argument of nonlocal weights the nodes of a lumped mass",
        "Set space.mass to lumped.",
      );
    const profile = profileOf(kernel, mesh.dimension, 1.5 * extentOf(mesh), place);
    return separate(factor).map(({ time, rest }) => {
      if (dependsOn(rest, "t"))
        throw refuse(
          "the factor of nonlocal does not separate into time and space",
          "Write it as a sum of products f(t)*g(x).",
        );
      return {
        profile,
        factor: rest,
        time,
        density,
        row,
        column: unknownNames(model).indexOf(unknown),
        place,
      };
    });
  });
  if (open && !memos.has(model))
    memos.set(
      model,
      terms.map(() => new Map()),
    );
  const parts = terms.map((term, i) => ({
    ...term,
    ...(lumped
      ? nodalMatrices(assembler, term)
      : galerkinMatrices(assembler, space, term, 1e-2 * model.tolerance, memos.get(model)?.[i])),
    signal: functionOfTime(term.time, term.place),
  }));
  const constant = terms.every(({ time }) => !dependsOn(time, "t"));
  return new NonlocalOperator(assembler.pattern, space.size, parts, constant);
}
