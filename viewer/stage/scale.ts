import type { Values } from "../../src/film/film.js";
import { formatNumber, roundTicks, type Tick } from "../../src/plot/ticks.js";
import type { Range } from "../../src/range.js";

export const clamp = (value: number, low: number, high: number): number =>
  Math.max(low, Math.min(high, value));

/** How far, as a fraction of the range, the surface may rise above its box or sink below it. */
export const OVERSHOOT = 0.04;

export const heightOf = (fraction: number): number => clamp(fraction, -OVERSHOOT, 1 + OVERSHOOT);

/** Maps a range onto [0, 1], in double precision. A single value goes to 1/2. */
export class Scale {
  readonly low: number;
  readonly span: number;
  readonly single: boolean;

  constructor(readonly range: Range) {
    const [low, high] = range;
    const size = Math.max(Math.abs(low), Math.abs(high));
    this.single = !(high - low > Math.max(1e-14 * size, 1e-300));
    this.span = this.single ? (size > 1e-300 ? size : 1) : high - low;
    this.low = this.single ? low - this.span / 2 : low;
  }

  fraction(value: number): number {
    return (value - this.low) / this.span;
  }

  at(fraction: number): number {
    return this.low + fraction * this.span;
  }

  /** Round values between two fractions; at least two, unless the range is a single value. */
  ticks(parts: number, from = 0, to = 1): Tick[] {
    if (this.single) return [{ value: this.range[0], label: formatNumber(this.range[0], 8) }];
    for (let n = Math.max(2, Math.floor(parts)); ; n++) {
      const ticks = roundTicks([this.at(from), this.at(to)], n);
      if (ticks.length > 1 || n >= 6) return ticks;
    }
  }

  /** The fraction at point i is `offset + gain * data[i]`. Both fit in single precision. */
  affine({ base, scale }: Values): [offset: number, gain: number] {
    const [offset, gain] = [this.fraction(base), scale / this.span];
    const shrink = Math.max(1, Math.abs(offset) / 1e12, Math.abs(gain) / 1e12);
    if (Number.isFinite(shrink)) return [offset / shrink, gain / shrink];
    const size = Math.max(Math.abs(base - this.low), Math.abs(scale)) / 1e12;
    return [(base - this.low) / size, scale / size];
  }

  /** Some ten to twenty levels `first + k * step`, as fractions, among which are the ticks. */
  levels(ticks: readonly Tick[]): [first: number, step: number] | undefined {
    if (ticks.length < 2) return undefined;
    const gap = (ticks[ticks.length - 1].value - ticks[0].value) / (ticks.length - 1);
    const digit = Number(gap.toExponential(0)[0]);
    const count = this.span / gap;
    const parts = count > 4.4 ? 2 : digit === 2 ? 4 : 5;
    return [this.fraction(ticks[0].value), 1 / (count * parts)];
  }
}
