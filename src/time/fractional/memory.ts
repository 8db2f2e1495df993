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

/** The convolution of a kernel with the past, kept as one vector per exponential whatever the number of steps. */
export class Memory {
  /** Absent while a term holds nothing. */
  private readonly held: (Float64Array | undefined)[] = [];

  /** With `pointwise`, a stretch acts as if it were all at its end. */
  constructor(
    private readonly kernel: Kernel,
    private readonly size: number,
    private readonly pointwise = false,
  ) {}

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
    const sum = new Float64Array(size);
    kernel.rates.forEach((rate, i) => {
      if (rate * distance > DEAD) {
        held[i] = undefined;
        return;
      }
      const state = held[i] ?? new Float64Array(size);
      held[i] = state;
      const x = rate * length;
      const weight = kernel.weights[i] * Math.exp(-rate * distance);
      if (slope) absorb(state, Math.exp(-x), tilt(x), slope, sum, 0);
      absorb(state, slope ? 1 : Math.exp(-x), this.pointwise ? 1 : mean(x), total, sum, weight);
    });
    return sum;
  }
}

/** state = decay · state + share · v; sum += weight · state */
function absorb(
  state: Float64Array,
  decay: number,
  share: number,
  v: Float64Array,
  sum: Float64Array,
  weight: number,
): void {
  for (let j = 0; j < state.length; j++) {
    const value = decay * state[j] + share * v[j];
    state[j] = value;
    sum[j] += weight * value;
  }
}
