import { anderson } from "../linalg/anderson.js";
import { scaled } from "../linalg/complex.js";
import { lagrangeSlopes, lagrangeValues } from "../linalg/lagrange.js";
import { addScaled, combine, maxNorm } from "../linalg/vector.js";
import { type Decoupled, decouple } from "./decouple.js";
import { attempt } from "./implicit.js";
import { type Scheme, type Span, type Step, StepFailure, timeAt } from "./stepper.js";
import { type System, settle } from "./system.js";

/** The equation at the fraction c of a step. The unknowns Z_j are the changes of u up to the nodes. */
export interface Sample {
  readonly c: number;
  /** u - Uⁿ⁻¹ = Σ value_j Z_j */
  readonly value: readonly number[];
  /** k u' = Σ slope_j Z_j */
  readonly slope: readonly number[];
  /** Its weight in each stage equation. Over all samples, Σ test_i value_j must be the identity. */
  readonly test: readonly number[];
}

/** Implicit Runge-Kutta and Galerkin methods in time: Σ test_i (f - M u') = 0 over the samples, for each i. */
export interface Tableau {
  readonly nodes: readonly number[];
  readonly samples: readonly Sample[];
  /** Uⁿ - Uⁿ⁻¹ = Σ end_j Z_j; absent when the last node is the end. */
  readonly end?: readonly number[];
}

/** With more iterations than this, the next step freezes the coefficients anew. */
const STALE = 6;

/** f - M u' at one sample; without `z`, at Z = 0. */
function defect(
  system: System,
  span: Span,
  u: Float64Array,
  { c, value, slope }: Omit<Sample, "test">,
  z?: readonly Float64Array[],
): Float64Array {
  const t = timeAt(span, c);
  if (!z) return system.force(t, u);
  const force = system.force(t, addScaled(combine(value, z), 1, u));
  return addScaled(force, -1 / span.k, system.mass(t, combine(slope, z)));
}

function residuals(
  system: System,
  { nodes, samples }: Tableau,
  span: Span,
  u: Float64Array,
  z?: readonly Float64Array[],
): Float64Array[] {
  const first = system.autonomous && !z ? defect(system, span, u, samples[0]) : undefined;
  const defects = samples.map((sample) => first ?? defect(system, span, u, sample, z));
  return nodes.map((c, i) => {
    const weights = samples.map(({ test }) => test[i]);
    const isOwn = !first && weights.every((weight, p) => weight === Number(p === i));
    const residual = isOwn ? defects[i] : combine(weights, defects);
    // Constraints hold at the nodes, not on average.
    if (samples.length > nodes.length)
      system.constrain(residual, timeAt(span, c), z ? addScaled(z[i].slice(), 1, u) : u, 1);
    return residual;
  });
}

/**
 * The polynomial through Uⁿ⁻¹ and the stages. Its defect d leaves an error of about (σM/k + K)⁻¹ d, which is
 * ∫d for slow modes and d/λ for stiff ones.
 */
function denseOutput(
  system: System,
  { nodes }: Tableau,
  span: Span,
  u: Float64Array,
  z: readonly Float64Array[],
  filter: (re: Float64Array, im: Float64Array) => void,
): Step["dense"] {
  const sampleAt = (c: number): Omit<Sample, "test"> => ({
    c,
    value: lagrangeValues([0, ...nodes], c).slice(1),
    slope: lagrangeSlopes([0, ...nodes], c).slice(1),
  });
  const errorAt = (c: number): number => {
    const [re, im] = [defect(system, span, u, sampleAt(c), z), new Float64Array(system.size)];
    filter(re, im);
    return Math.hypot(maxNorm(re.subarray(0, system.observed)), maxNorm(im.subarray(0, system.observed)));
  };
  // One stage has order 1, so its local errors add up; the jump bounds their sum (Thomée 2006, Theorem 12.8).
  const jump = (): number => (nodes.length === 1 ? maxNorm(z[0].subarray(0, system.observed)) : 0);
  return {
    at: (fraction) => addScaled(combine(sampleAt(fraction).value, z), 1, u),
    error: (fractions) => Math.max(jump(), ...[(1 + (nodes.at(-2) ?? 0)) / 2, ...fractions].map(errorAt)),
  };
}

/** The scheme of a tableau, but for its order. */
export function stageScheme(tableau: Tableau): Omit<Scheme, "order"> {
  const { nodes, samples, end } = tableau;
  const d = nodes.map((_, i) =>
    nodes.map((_, j) => samples.reduce((sum, p) => sum + p.test[i] * p.slope[j], 0)),
  );
  const decoupled: Decoupled = decouple(d);
  const stepper: Scheme["stepper"] = (system) => {
    const { size } = system;
    const split = (x: Float64Array): Float64Array[] =>
      nodes.map((_, i) => x.subarray(i * size, (i + 1) * size));
    let frozen: number | undefined;

    /** Iterates on the full stage system, with the decoupled solve at a frozen time as preconditioner. */
    const iterate = (span: Span, u: Float64Array): [Float64Array[], number] => {
      const middle = timeAt(span, 1 / 2);
      const fresh = frozen === undefined;
      const t = frozen ?? middle;
      if (fresh) system.linearise?.(span.from, u);
      // The iteration starts at Z = 0.
      let calls = 0;
      const correction = (x: Float64Array): Float64Array => {
        const joined = new Float64Array(x.length);
        decoupled
          .solve(system, t, span.k, residuals(system, tableau, span, u, calls++ > 0 ? split(x) : undefined))
          .forEach((part, i) => {
            joined.set(part, i * size);
          });
        return joined;
      };
      // Where a shorter step can be tried, that is cheaper than a long iteration.
      const limit = span.slack === undefined ? undefined : 3 * STALE;
      const floor = (span.slack ?? 0) + 1e-14 * maxNorm(u);
      const tried = attempt(() =>
        anderson(nodes.length * size, correction, (x) => floor + 1e-13 * maxNorm(x), 1000, limit),
      );
      const found = tried instanceof StepFailure ? undefined : tried;
      frozen = found && found.iterations <= STALE ? t : undefined;
      if (found) return [split(found.x), t];
      if (!fresh) return iterate(span, u);
      throw tried ?? new StepFailure("the equation changes too much within one step");
    };

    return (span, { past: [{ u }] }) => {
      const [z, t] =
        system.constant && !system.linearise
          ? [decoupled.solve(system, span.to, span.k, residuals(system, tableau, span, u)), span.to]
          : iterate(span, u);
      if (end) return { u: settle(system, span.to, addScaled(combine(end, z), 1, u)) };
      const filter = (re: Float64Array, im: Float64Array): void =>
        system.solve(scaled(decoupled.shift, 1 / span.k), t, re, decoupled.shift.im === 0 ? undefined : im);
      return {
        u: addScaled(z[z.length - 1].slice(), 1, u),
        dense: denseOutput(system, tableau, span, u, z, filter),
      };
    };
  };
  return { stepper, estimateOrder: end ? undefined : nodes.length === 1 ? 1 : nodes.length + 1 };
}
