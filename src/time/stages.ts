import { anderson } from "../linalg/anderson.js";
import { scaled } from "../linalg/complex.js";
import { lagrangeSlopes, lagrangeValues } from "../linalg/lagrange.js";
import { addScaled, combine } from "../linalg/vector.js";
import { type Decoupled, decouple } from "./decouple.js";
import { implicitSolver } from "./implicit.js";
import { attempt, checkPoles } from "./newton.js";
import { type History, type Scheme, type Span, type Step, StepFailure, timeAt } from "./stepper.js";
import { type Condensed, noiseOf, type System, settle, sizesOf, splitByPart } from "./system.js";

/** The equation at the fraction c of a step. The unknowns Z_j are the changes of u up to the nodes. */
export interface Sample {
  readonly c: number;
  /** u - Uⁿ⁻¹ = Σ value_j Z_j */
  readonly value: readonly number[];
  /** k u' = Σ slope_j Z_j */
  readonly slope: readonly number[];
  /** Added to u'. */
  readonly lag?: Float64Array;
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

/** f - M u' at one sample; without `z`, at Z = 0. `room` has vectors for the state and its rate. */
function defect(
  system: System,
  span: Span,
  u: Float64Array,
  { c, value, slope, lag }: Omit<Sample, "test">,
  z?: readonly Float64Array[],
  room?: readonly Float64Array[],
): Float64Array {
  const t = timeAt(span, c);
  if (!z) return lag ? addScaled(system.force(t, u), -1, system.mass(t, lag, u)) : system.force(t, u);
  const state = combine([...value, 1], [...z, u], room?.[0]);
  const rate = combine([...slope, span.k], lag ? [...z, lag] : z, room?.[1]);
  return addScaled(system.force(t, state), -1 / span.k, system.mass(t, rate, state));
}

function residuals(
  system: System,
  { nodes, samples }: Tableau,
  span: Span,
  u: Float64Array,
  z?: readonly Float64Array[],
  room?: readonly Float64Array[],
): Float64Array[] {
  const first = system.autonomous && !z ? defect(system, span, u, samples[0]) : undefined;
  const defects = samples.map((sample) => first ?? defect(system, span, u, sample, z, room));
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
): Omit<NonNullable<Step["dense"]>, "noise"> {
  const sampleAt = (c: number): Omit<Sample, "test"> => ({
    c,
    value: lagrangeValues([0, ...nodes], c).slice(1),
    slope: lagrangeSlopes([0, ...nodes], c).slice(1),
  });
  const errorAt = (c: number): number[] => {
    const [re, im] = [defect(system, span, u, sampleAt(c), z), new Float64Array(system.size)];
    filter(re, im);
    const imaginary = sizesOf(system, im);
    return sizesOf(system, re).map((size, i) => Math.hypot(size, imaginary[i]));
  };
  // One stage has order 1, so its local errors add up; the jump bounds their sum (Thomée 2006, Theorem 12.8).
  const jump = (): number[][] => (nodes.length === 1 ? [sizesOf(system, z[0])] : []);
  return {
    at: (fraction, length = u.length) =>
      combine(
        [...sampleAt(fraction).value, 1],
        [...z, u].map((v) => v.subarray(0, length)),
      ),
    error: (fractions) =>
      [...jump(), ...[(1 + (nodes.at(-2) ?? 0)) / 2, ...fractions].map(errorAt)].reduce((a, b) =>
        a.map((size, i) => Math.max(size, b[i])),
      ),
  };
}

/** Gives the changes up to the nodes, and the time at which the coefficients are frozen. */
type Iteration = (span: Span, history: History, tableau: Tableau) => [Float64Array[], number];

/** Iterates on the full stage system, with the decoupled solve at a frozen time and state as preconditioner. */
function stageIteration(system: System, nodes: readonly number[], decoupled: Decoupled): Iteration {
  const { size } = system;
  const stagesOf = (x: Float64Array): Float64Array[] =>
    nodes.map((_, i) => x.subarray(i * size, (i + 1) * size));
  const joined = (stages: readonly Float64Array[]): Float64Array => {
    const x = new Float64Array(nodes.length * size);
    for (const [i, stage] of stages.entries()) x.set(stage, i * size);
    return x;
  };
  let frozen: number | undefined;
  let work: { sum: Float64Array; room: Float64Array[] } | undefined;

  const from = (
    tableau: Tableau,
    span: Span,
    u: Float64Array,
    guess?: Float64Array,
    slack = span.slack,
  ): [Float64Array[], number] => {
    const t = frozen ?? timeAt(span, 1 / 2);
    const middle = nodes.length >> 1;
    if (frozen === undefined && !guess) system.linearise?.(span.from, u, { rough: true });
    else if (frozen === undefined && guess) {
      const change = stagesOf(guess)[middle];
      const rate = combine([1 / (nodes[middle] * span.k)], [change]);
      system.linearise?.(timeAt(span, nodes[middle]), addScaled(change.slice(), 1, u), { rate, rough: true });
    }
    frozen = undefined;
    let calls = 0;
    work ??= {
      sum: new Float64Array(nodes.length * size),
      room: Array.from({ length: Math.max(2, nodes.length) }, () => new Float64Array(size)),
    };
    const { sum, room } = work;
    const whole = (x: Float64Array, out?: Float64Array): Float64Array =>
      guess ? combine([1, 1], [x, guess], out) : x;
    const correction = (x: Float64Array): Float64Array => {
      const z = guess || calls++ > 0 ? stagesOf(whole(x, sum)) : undefined;
      const out = new Float64Array(x.length);
      decoupled.solve(system, t, span.k, residuals(system, tableau, span, u, z, room), stagesOf(out), room);
      return out;
    };
    const floors = sizesOf(system, u).map((largest, i) => (slack?.[i] ?? 0) + 1e-14 * largest);
    const found = anderson(nodes.length * size, correction, {
      split: (x) => stagesOf(x).flatMap((stage) => splitByPart(system, stage)),
      accuracy(x) {
        const changes = stagesOf(whole(x, sum)).map((stage) => sizesOf(system, stage));
        const wanted = floors.map(
          (floor, i) => floor + 1e-13 * Math.max(...changes.map((sizes) => sizes[i])),
        );
        return nodes.flatMap(() => wanted);
      },
      // Where a shorter step can be tried, that is cheaper than a long iteration.
      ...(span.slack && { limit: 3 * STALE, leeway: 30 }),
    });
    if (!found) throw new StepFailure("the equation changes too much within one step");
    const z = stagesOf(whole(found.x));
    checkPoles(system, span.to, u, addScaled(z[z.length - 1].slice(), 1, u));
    if (found.iterations <= STALE) frozen = t;
    return [z, t];
  };

  return (span, { past: [{ u, k }], last }, tableau) => {
    const continued = system.linearise && span.k <= 2 * k ? last?.dense : undefined;
    const guess =
      continued && joined(nodes.map((c) => addScaled(continued.at(1 + (c * span.k) / k, size), -1, u)));
    const reused = frozen !== undefined || guess !== undefined;
    let found = attempt(() => from(tableau, span, u, guess));
    if (found instanceof StepFailure && reused) found = attempt(() => from(tableau, span, u));
    if (!(found instanceof StepFailure)) return found;
    if (span.slack || !system.linearise) throw found;
    // A step that cannot be shortened starts again from Euler's, for which Newton's method is surer.
    const euler = implicitSolver(system, { careful: true });
    const changes = nodes.map((c) => euler({ shift: 1 / (c * span.k), t: timeAt(span, c), u }));
    const noise = noiseOf(system, { t: span.from, u }, 1 / span.k);
    return from(
      tableau,
      span,
      u,
      joined(changes),
      noise.map((value) => 10 * value),
    );
  };
}

/** The iteration of a collocation method with the matrix d, on the leading unknowns alone. */
function condensedIteration(
  { system, step }: Condensed,
  d: readonly (readonly number[])[],
  nodes: readonly number[],
  decoupled: Decoupled,
): Iteration {
  const iterate = stageIteration(system, nodes, decoupled);
  return (span, history, tableau) => {
    const [{ u, k }] = history.past;
    const { slopes, lags, expand } = step(d, span.k, u);
    const samples = tableau.samples.map((sample, p) => ({ ...sample, slope: slopes[p], lag: lags[p] }));
    const past = [{ u: u.subarray(0, system.size), k }];
    const [z, t] = iterate(span, { ...history, past }, { ...tableau, samples });
    return [expand(z), t];
  };
}

/** The scheme of a tableau, but for its order. */
export function stageScheme(tableau: Tableau): Omit<Scheme, "order"> {
  const { nodes, samples, end } = tableau;
  const d = nodes.map((_, i) =>
    nodes.map((_, j) => samples.reduce((sum, p) => sum + p.test[i] * p.slope[j], 0)),
  );
  const decoupled: Decoupled = decouple(d);
  const collocates = samples.every(({ test }, p) => test.every((weight, i) => weight === Number(i === p)));
  const stepper: Scheme["stepper"] = (system) => {
    const iterate =
      system.condensed && collocates
        ? condensedIteration(system.condensed, d, nodes, decoupled)
        : stageIteration(system, nodes, decoupled);
    return (span, history) => {
      const [{ u }] = history.past;
      const [z, t] =
        system.constant && !system.linearise
          ? [decoupled.solve(system, span.to, span.k, residuals(system, tableau, span, u)), span.to]
          : iterate(span, history, tableau);
      if (end) return { u: settle(system, span.to, addScaled(combine(end, z), 1, u)) };
      const filter = (re: Float64Array, im: Float64Array): void =>
        system.solve(scaled(decoupled.shift, 1 / span.k), t, re, decoupled.shift.im === 0 ? undefined : im);
      return {
        u: addScaled(z[z.length - 1].slice(), 1, u),
        dense: {
          ...denseOutput(system, tableau, span, u, z, filter),
          noise: () => noiseOf(system, { t: span.from, u }, scaled(decoupled.shift, 1 / span.k), t),
        },
      };
    };
  };
  return { stepper, estimateOrder: end ? undefined : nodes.length === 1 ? 1 : nodes.length + 1 };
}
