import { addScaled, scale } from "../../linalg/vector.js";
import type { Kernel } from "./kernel.js";

/** Beyond this exponent a term has died away. */
const DEAD = 40;

/** ∫ e^(-x(1-θ)) dθ over [0, 1]. Neither moment loses digits to cancellation, however small x is. */
const mean = (x: number): number => (x < 1e-100 ? 1 : -Math.expm1(-x) / x);

/** ∫ e^(-x(1-θ)) (θ - 1/2) dθ */
function tilt(x: number): number {
  if (x > 0.2) return ((1 + Math.exp(-x)) / 2 - mean(x)) / x;
  const h2 = (x / 2) ** 2;
  return Math.exp(-x / 2) * (x / 12) * (1 + (h2 / 10) * (1 + (h2 / 28) * (1 + h2 / 54)));
}

/** A stretch of the past, with the density (total + slope · (θ - 1/2))/length for θ from 0 to 1. */
export interface Stretch {
  readonly length: number;
  readonly total: Float64Array;
  readonly slope?: Float64Array;
}

interface Term {
  readonly state: Float64Array;
  readonly decay: number;
  readonly share: number;
  readonly weight: number;
}

/** The convolution of a kernel with the past, kept as one vector per exponential whatever the number of steps. */
export class Memory {
  /** Absent while a term holds nothing. */
  private readonly held: (Float64Array | undefined)[] = [];
  /** Fills up a pass. */
  private readonly idle: Term;

  /** With `pointwise`, a stretch acts as if it were all at its end. */
  constructor(
    private readonly kernel: Kernel,
    private readonly size: number,
    private readonly pointwise = false,
  ) {
    this.idle = { state: new Float64Array(size), decay: 0, share: 0, weight: 0 };
  }

  /** What `total` and `slope` of a stretch add to the convolution, `distance` after its end. */
  weightsOf(length: number, distance: number): [total: number, slope: number] {
    const sums: [number, number] = [0, 0];
    this.kernel.rates.forEach((rate, i) => {
      const weight = this.kernel.weights[i] * Math.exp(-rate * distance);
      sums[0] += weight * mean(rate * length);
      sums[1] += weight * tilt(rate * length);
    });
    return sums;
  }

  /**
   * Takes in the next stretch, and returns the convolution at `distance` after its end. No later call may ask
   * for an earlier time, so a term that has died by then is dropped.
   */
  advance({ length, total, slope }: Stretch, distance: number): Float64Array {
    const { kernel, held, size } = this;
    const terms: Term[] = [];
    kernel.rates.forEach((rate, i) => {
      held[i] = rate * distance > DEAD ? undefined : (held[i] ?? new Float64Array(size));
      const state = held[i];
      if (!state) return;
      const x = rate * length;
      if (slope) addScaled(scale(state, Math.exp(-x)), tilt(x), slope);
      const weight = kernel.weights[i] * Math.exp(-rate * distance);
      terms.push({ state, decay: slope ? 1 : Math.exp(-x), share: this.pointwise ? 1 : mean(x), weight });
    });
    const sum = new Float64Array(size);
    while (terms.length % 4) terms.push(this.idle);
    for (let i = 0; i < terms.length; i += 4)
      absorb(terms[i], terms[i + 1], terms[i + 2], terms[i + 3], total, sum);
    return sum;
  }
}

/** state = decay · state + share · v, and sum += weight · state. Four terms share one pass over v and the sum. */
function absorb(p: Term, q: Term, r: Term, s: Term, v: Float64Array, sum: Float64Array): void {
  const { state: pState, decay: pDecay, share: pShare, weight: pWeight } = p;
  const { state: qState, decay: qDecay, share: qShare, weight: qWeight } = q;
  const { state: rState, decay: rDecay, share: rShare, weight: rWeight } = r;
  const { state: sState, decay: sDecay, share: sShare, weight: sWeight } = s;
  for (let j = 0; j < v.length; j++) {
    const value = v[j];
    const a = pDecay * pState[j] + pShare * value;
    const b = qDecay * qState[j] + qShare * value;
    const c = rDecay * rState[j] + rShare * value;
    const d = sDecay * sState[j] + sShare * value;
    pState[j] = a;
    qState[j] = b;
    rState[j] = c;
    sState[j] = d;
    sum[j] += pWeight * a + qWeight * b + (rWeight * c + sWeight * d);
  }
}
