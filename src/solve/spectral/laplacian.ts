import { ComputationError, InputError } from "../../errors.js";
import { ONE } from "../../formula/expression.js";
import { Partition } from "../../geometry/partition.js";
import { complex } from "../../linalg/complex.js";
import { type Factor, type Interpolant, LejaInterval } from "../../linalg/leja.js";
import { entryIndex, multiply } from "../../linalg/sparse.js";
import { addScaled, dot, maxNorm, scale } from "../../linalg/vector.js";
import type { Setup } from "../discretisation.js";
import type { LinearSystem } from "../linear-system.js";
import { spectrumOf } from "../spectrum.js";

/** The most poles; above a size in two dimensions, so few that the system keeps all their factors. */
const POLES = { most: 14, fewest: 3, size: 25_000 };

function checkApplicable(setup: Setup): void {
  const { model } = setup;
  const { space, time, equation } = model;
  if (space.method !== "galerkin") {
    throw new InputError(`the method ${space.method} does not apply to fraclap`, {
      place: { path: ["space", "method"] },
      hint: "The powers are those of the standard discrete Laplacian. Use galerkin.",
    });
  }
  if (time && (time.solver === "multigrid" || time.cycles !== undefined)) {
    throw new InputError("multigrid does not apply to fraclap, which solves many times with a few matrices", {
      place: { path: ["time", time.cycles === undefined ? "solver" : "cycles"] },
      hint: "Use the direct solver.",
    });
  }
  const { growth } = spectrumOf({ ...setup, model: { ...model, equation: { ...equation, capacity: ONE } } });
  if (growth === Number.POSITIVE_INFINITY) {
    const u = equation.unknown;
    throw new InputError(
      `a condition makes dn(${u}) grow with ${u}, so -Δ may have a negative eigenvalue, which has no power`,
      { place: { path: ["boundary"] }, hint: `With fraclap, write dn(${u}) = -h*${u} with h ≥ 0.` },
    );
  }
}

/** The unknowns of each connected piece on which no value is fixed and nothing is lost. */
function floatingPieces({ operators: { pattern, drain }, fixed, size }: LinearSystem): number[][] {
  const partition = new Partition(size);
  for (let i = 0; i < size; i++)
    for (let k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) partition.join(i, pattern.columns[k]);
  const pieces = new Map<number, number[]>();
  for (let i = 0; i < size; i++) {
    const root = partition.find(i);
    if (root === i) pieces.set(i, []);
    pieces.get(root)?.push(i);
  }
  for (const i of fixed.dofs) pieces.delete(partition.find(i));
  drain?.at(0).forEach((loss, i) => {
    if (loss !== 0) pieces.delete(partition.find(i));
  });
  return [...pieces.values()];
}

/**
 * A = M⁻¹K on the vectors that vanish at the fixed unknowns. Its null space, the constants on floating pieces,
 * is known exactly and kept apart; the other eigenvalues lie in `interval`.
 */
export class Laplacian {
  readonly interval: LejaInterval;
  /** The relative error of a solve in the slowest mode, which suffers most. */
  readonly rounding: number;
  private readonly pieces: number[][];
  /** M·1 */
  private readonly weights: Float64Array;
  private readonly scratch: Float64Array[];

  constructor(
    readonly system: LinearSystem,
    setup: Setup,
  ) {
    checkApplicable(setup);
    this.pieces = floatingPieces(system);
    this.weights = system.mass(0, new Float64Array(system.size).fill(1));
    this.scratch = [0, 1].map(() => new Float64Array(system.size));
    const large = setup.geometry.mesh.dimension === 2 && system.size > POLES.size;
    const { low, high, rounding } = this.survey();
    this.rounding = rounding;
    this.interval = new LejaInterval(low, high, large ? POLES.fewest : POLES.most);
  }

  /** Whether 0 is an eigenvalue. */
  get floats(): boolean {
    return this.pieces.length > 0;
  }

  /** Sets the fixed unknowns of v to zero; returns v. */
  clear(v: Float64Array): Float64Array {
    for (const i of this.system.fixed.dofs) v[i] = 0;
    return v;
  }

  /** Takes the part in the null space out of v, and adds it to `level` if that is given; returns v. */
  deflate(v: Float64Array, level?: Float64Array): Float64Array {
    const { weights } = this;
    for (const piece of this.pieces) {
      // Summing differences leaves nothing of a constant.
      const first = v[piece[0]];
      let [heat, mass, magnitude] = [0, 0, 0];
      for (const i of piece) {
        heat += weights[i] * (v[i] - first);
        mass += weights[i];
        magnitude += Math.abs(weights[i] * (v[i] - first));
      }
      const mean = first + heat / mass;
      for (const i of piece) v[i] -= mean;
      // A long step would multiply a mean that is only rounding into a gain of heat.
      if (level && Math.abs(mean * mass) > 1e-14 * magnitude) for (const i of piece) level[i] += mean;
    }
    return v;
  }

  /** M⁻¹b, whatever b holds in the fixed rows. */
  density(b: Float64Array): Float64Array {
    const v = this.clear(b.slice());
    if (maxNorm(v) !== 0) this.system.solveMass(0, v);
    return v;
  }

  /** f(A) v, written to `out`, which is not v, or to a new vector. */
  times({ node, pole, scale: factor }: Factor, v: Float64Array, out?: Float64Array): Float64Array {
    const { system } = this;
    const { pattern, mass } = system.operators;
    const w = this.clear(multiply({ pattern, values: mass.at(0) }, v, out));
    // 1 - (node + pole)/(λ + pole) needs no product with K, but cancels far below the pole.
    if (pole > 100 * node) {
      const image = system.stiffness(0, v);
      addScaled(scale(w, -node), 1, image);
      system.recycle(image);
      system.solve(complex(pole), 0, w);
      return scale(w, factor);
    }
    system.solve(complex(pole), 0, w);
    for (let i = 0; i < w.length; i++) w[i] = factor * (v[i] - (node + pole) * w[i]);
    return w;
  }

  /** The real and imaginary parts of r(A) v, for v with no part in the null space. */
  apply({ factors, re, im }: Interpolant, v: Float64Array): [Float64Array, Float64Array] {
    const [real, imaginary] = [new Float64Array(v.length), new Float64Array(v.length)];
    if (maxNorm(v) === 0) return [real, imaginary];
    for (let j = 0, term = v; j < re.length; j++) {
      if (j > 0) term = this.times(factors[j - 1], term, this.scratch[j % 2]);
      addScaled(real, re[j], term);
      addScaled(imaginary, im[j], term);
    }
    return [this.deflate(real), this.deflate(imaginary)];
  }

  /** A vector in which every mode has a share. */
  private noise(): Float64Array {
    const { pattern, mass } = this.system.operators;
    const masses = mass.at(0);
    const v = this.weights.map(
      (_, i) => (0.5 + Math.sin(i * i + 1)) / Math.sqrt(masses[entryIndex(pattern, i, i)]),
    );
    return this.deflate(this.clear(v));
  }

  /** Power iteration on v in place; returns its Rayleigh quotient. */
  private iterate(v: Float64Array, count: number, step: (v: Float64Array) => Float64Array): number {
    for (let k = 0; k < count; k++) {
      const next = this.deflate(step(v));
      v.set(scale(next, 1 / maxNorm(next)));
    }
    return dot(v, this.system.stiffness(0, v)) / dot(v, this.system.mass(0, v));
  }

  /** The iterations raise the share of a mode beyond either bound more than 1e10 times, or have settled. */
  private survey(): { low: number; high: number; rounding: number } {
    const { system } = this;
    if (system.size === system.fixed.dofs.length) return { low: 1, high: 2, rounding: 0 };
    const high = 2 * this.iterate(this.noise(), 20, (v) => this.density(system.stiffness(0, v)));
    const slowest = this.noise();
    for (let shift = 1e-8 * high; shift > 1e-30 * high; ) {
      const inverse = (b: Float64Array): Float64Array => {
        system.solve(complex(shift), 0, b);
        return b;
      };
      const [earlier, least] = [30, 30].map((count) =>
        this.iterate(slowest, count, (v) => inverse(system.mass(0, v))),
      );
      if (least >= 8 * shift) {
        const again = inverse(addScaled(system.stiffness(0, slowest), shift, system.mass(0, slowest)));
        const rounding = maxNorm(this.deflate(addScaled(again, -1, slowest)));
        // A close bound matters to a solution that grows, as the interpolant is largest there.
        return { low: (earlier - least < 1e-10 * least ? 0.999 : 0.8) * least, high, rounding };
      }
      shift = least / 32;
    }
    throw new ComputationError("the least eigenvalue of the Laplacian is lost in rounding");
  }
}

const known = new WeakMap<LinearSystem, Laplacian>();

/** Refuses a problem to which fraclap does not apply. The spectrum of a system is bounded only once. */
export function laplacianOf(system: LinearSystem, setup: Setup): Laplacian {
  const laplacian = known.get(system) ?? new Laplacian(system, setup);
  known.set(system, laplacian);
  return laplacian;
}
