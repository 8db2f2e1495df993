import { ComputationError } from "../../errors.js";
import { dividedDifferences, type Factor, MAX_TERMS } from "../../linalg/leja.js";
import { addScaled, combine, maxNorm, scale } from "../../linalg/vector.js";
import { checkFinite, Extent, peaksOf, type Run } from "../../time/run.js";
import { loadOf, MAX_SIGNALS } from "../stepless.js";
import type { Laplacian } from "./laplacian.js";
import type { Rates } from "./rates.js";
import { relaxation, response, stepResponse } from "./responses.js";

// u(t) = Σ y(t, A) v over the initial data and the parts of the load, where y(t, λ) solves a scalar equation.
// It is interpolated in λ at nodes that serve all times, so each v needs one rational Krylov sequence.

/** The most numbers that the sequences may hold together. */
const MAX_NUMBERS = 2e8;
/** Terms may add up to so many times the solution without rounding more than time steps would. */
const BENIGN = 30;
/** The least tolerance for a scalar equation that is solved by steps. */
const FINEST = 1e-13;

/** One vector v of the data, and its share of the solution. */
class Share {
  /** The part of v in the null space, then the Newton basis applied to the rest. */
  private readonly vectors: Float64Array[];
  private readonly norms: number[];
  /** For each time, those of `vectors`. */
  private coefficients: Float64Array[] = [];
  /** The largest y times the size of v, to which errors in y are relative. */
  reach = 0;

  constructor(
    private readonly laplacian: Laplacian,
    v: Float64Array,
    /** y at every time, for some rates. */
    private readonly solve: (rates: Float64Array, tolerance: number) => Float64Array[],
    /** Whether `solve` has an error beyond rounding. */
    readonly stepped = false,
  ) {
    const level = new Float64Array(v.length);
    this.vectors = [level, laplacian.deflate(v, level)];
    this.norms = this.vectors.map(maxNorm);
  }

  /** Interpolates at the nodes of all the factors. */
  refine(factors: readonly Factor[], { rates, tolerance }: { rates: Rates; tolerance: number }): void {
    const { laplacian, vectors, norms } = this;
    for (let j = vectors.length - 1; j < factors.length; j++) {
      vectors.push(laplacian.deflate(laplacian.times(factors[j - 1], vectors[j])));
      norms.push(maxNorm(vectors[j + 1]));
    }
    // Without a part in the null space, any rate will do for it, and the true one might overflow.
    const nodes = [norms[0] > 0 ? 0 : factors[0].node, ...factors.map(({ node }) => node)];
    const values = this.solve(
      Float64Array.from(nodes, (node) => rates.decay + rates.diffusion(node)),
      tolerance,
    );
    const largest = values.reduce((most, y) => Math.max(most, maxNorm(this.stepped ? y : y.subarray(1))), 0);
    this.reach = largest * (norms[1] + (this.stepped ? norms[0] : 0));
    this.coefficients = values.map((y) => {
      y.set(dividedDifferences(factors, y.subarray(1)), 1);
      return y;
    });
  }

  at(time: number): Float64Array {
    return combine(this.coefficients[time], this.vectors);
  }

  /** A bound on the sum of the last terms. That of a cycle or two exceeds what is left out. */
  tail(time: number, count: number): number {
    const c = this.coefficients[time];
    let sum = 0;
    for (let j = c.length - count; j < c.length; j++) sum += Math.abs(c[j]) * this.norms[j];
    return sum;
  }
}

const sumOver = (shares: readonly Share[], of: (share: Share) => number): number =>
  shares.reduce((sum, share) => sum + of(share), 0);

/** Solves M D^order u + M (decay + g(A)) u = F, or returns the reason why it cannot, having emitted nothing. */
export function solveByInterpolation(
  run: Run,
  laplacian: Laplacian,
  rates: Rates,
  order: number,
  tolerance: number,
): string | undefined {
  const { system, interval } = laplacian;
  const { timeline, initial } = run;
  if (!system.operators.load.separable)
    return "a source is no sum of functions of time times functions of space";
  const apart = peaksOf(run).filter((t) => run.times.every((s) => Math.abs(s - t) > 1e-9 * t));
  const times = [...new Set([...run.times, ...apart])].sort((a, b) => a - b);

  const shares: Share[] = [];
  if (maxNorm(initial) > 0)
    shares.push(new Share(laplacian, laplacian.clear(initial.slice()), (mu) => relaxation(mu, order, times)));
  for (const { signal, factor, values } of loadOf(system)) {
    const v = laplacian.density(values);
    if (maxNorm(v) === 0) continue;
    shares.push(
      signal.kind === "number"
        ? new Share(laplacian, scale(v, factor(0)), (mu) => stepResponse(mu, order, times))
        : new Share(
            laplacian,
            v,
            (mu, wanted) => response(mu, order, { times, timeline }, factor, wanted),
            true,
          ),
    );
  }
  const stepped = shares.filter((share) => share.stepped);
  if (stepped.length > MAX_SIGNALS)
    return `the data have more than ${MAX_SIGNALS} different functions of time`;
  const stateAt = (i: number): Float64Array =>
    shares.reduce((u: Float64Array, share) => addScaled(u, 1, share.at(i)), new Float64Array(system.size));

  const factors = interval.factors();
  const most = Math.min(MAX_TERMS, Math.floor(MAX_NUMBERS / (system.size * shares.length)));
  const last = Math.max(6, 2 * interval.poles.length);
  // Zolotarev's rate, for functions that are analytic off the negative axis; others need more terms.
  const needed = (Math.log(100 / tolerance) * Math.log((16 * interval.high) / interval.low)) / Math.PI ** 2;
  let count = Math.min(most, Math.ceil(needed) + last);
  let inTime = Math.max(tolerance / 100, FINEST);
  if (count < 2 * last && count === most) return "the problem is too large";
  for (;;) {
    try {
      for (const share of shares) share.refine(factors.slice(0, count), { rates, tolerance: inTime });
    } catch (error) {
      if (error instanceof ComputationError) return error.message;
      throw error;
    }
    const final = stateAt(times.length - 1);
    const extent = new Extent(system.size).include(initial).include(final);
    for (let i = 0; i < times.length - 1; i += Math.ceil(times.length / 64)) extent.include(stateAt(i));
    const allowed = extent.allowed(tolerance / 2);
    const rounding = 1e-14 * sumOver(shares, (share) => share.reach);
    // Terms much larger than their sum amplify the errors of the solves.
    const terms = times.reduce(
      (most, _, i) =>
        Math.max(
          most,
          sumOver(shares, (share) => share.tail(i, count)),
        ),
      0,
    );
    const amplified = Math.max(rounding, laplacian.rounding * (terms - extent.allowed(1) * BENIGN));
    if (!(Number.isFinite(amplified) && amplified <= Math.max(allowed, extent.allowed(1e-11))))
      return "rounding would be amplified beyond the tolerance";
    // A solution that has decayed keeps its leading digits.
    const atEnd = Math.min(allowed, Math.max((tolerance / 2) * maxNorm(final), extent.allowed(1e-9)));
    const converged = times.every(
      (_, i) =>
        sumOver(shares, (share) => share.tail(i, last)) <=
        Math.max(i === times.length - 1 ? atEnd : allowed, 10 * rounding),
    );
    // Interpolation amplifies the errors at its nodes a few times.
    const bearable = allowed / (10 * sumOver(stepped, (share) => share.reach));
    const tighten = inTime > bearable && inTime > FINEST;
    if (converged && !tighten) {
      if (inTime > 10 * bearable && tolerance > 1e-10)
        return "the sources cancel too nearly for the tolerance";
      break;
    }
    if (tighten) inTime = Math.max(bearable / 2, FINEST);
    if (converged) continue;
    if (count === most) return "the interpolation does not converge";
    count = Math.min(most, Math.ceil(1.35 * count));
  }
  const wanted = new Set(run.times);
  times.forEach((t, i) => {
    if (!wanted.has(t)) return;
    const u = stateAt(i);
    checkFinite(u, t);
    run.emit({ t, u });
    run.progress?.((i + 1) / times.length);
  });
  return undefined;
}
