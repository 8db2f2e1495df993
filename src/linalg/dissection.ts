/** Nested dissection (George): order two halves first and the separator between them last, recursively. */
import type { Pattern } from "./sparse.js";
import type { Sweep } from "./sweeps.js";

/** Parts up to this size are not divided. */
const LEAF = 8;
/** The most positions of a cut that are tried in one sweep. */
const POSITIONS = 32;

/** The order of elimination, or undefined if the sweeps cannot divide some large sparse part. */
export function dissect(pattern: Pattern, sweeps: readonly Sweep[]): Int32Array | undefined {
  const order = new Int32Array(pattern.size);
  for (let i = 0; i < order.length; i++) order[i] = i;
  const bisector = new Bisector(order);
  const parts = [order.length, 0];
  while (parts.length > 0) {
    const from = parts.pop() as number;
    const to = parts.pop() as number;
    if (to - from > LEAF && bisector.divide(sweeps, from, to)) {
      parts.push(bisector.rightEnd, bisector.leftEnd, bisector.leftEnd, from);
    } else if (to - from > 8 * degree(pattern, order[from]) + 100) {
      return undefined;
    } else {
      sortByDegree(pattern, order, from, to);
    }
  }
  return order;
}

function degree({ rowStart }: Pattern, i: number): number {
  return rowStart[i + 1] - rowStart[i];
}

/** Puts the unknowns inside elements before those on edges and vertices. */
function sortByDegree(pattern: Pattern, order: Int32Array, from: number, to: number): void {
  for (let k = from + 1; k < to; k++) {
    const i = order[k];
    let place = k;
    for (; place > from && degree(pattern, order[place - 1]) > degree(pattern, i); place--) {
      order[place] = order[place - 1];
    }
    order[place] = i;
  }
}

/**
 * Divides ranges of an order. Cuts lie between the bins of an even grid over the middle of a sweep, so two
 * histograms, of the lows and of the highs, give the sizes of both sides for all cuts at once.
 */
class Bisector {
  /** After `divide`, the range holds the left side, the right side and the separator, in that order. */
  leftEnd = 0;
  rightEnd = 0;

  private readonly spare: Int32Array;
  private readonly sample = new Float32Array(POSITIONS);
  private readonly lows = new Int32Array(POSITIONS + 1);
  private readonly highs = new Int32Array(POSITIONS + 1);
  private best = { cost: 0.5, origin: 0.5, scale: 0.5, bin: 0, left: 0, right: 0 };

  constructor(private readonly order: Int32Array) {
    this.spare = new Int32Array(order.length);
  }

  /** Returns false if no cut leaves something on both sides. */
  divide(sweeps: readonly Sweep[], from: number, to: number): boolean {
    this.best.cost = Number.POSITIVE_INFINITY;
    let chosen: Sweep | undefined;
    for (let s = 0; s < sweeps.length; s++) if (this.improve(sweeps[s], from, to, false)) chosen = sweeps[s];
    if (!chosen) for (const sweep of sweeps) if (this.improve(sweep, from, to, true)) chosen = sweep;
    if (chosen) this.partition(chosen, from, to);
    return chosen !== undefined;
  }

  /** Tries cuts between the quartiles of a sweep, or over the whole of it. True if one is the best so far. */
  private improve(sweep: Sweep, from: number, to: number, whole: boolean): boolean {
    const { order, sample, lows, highs, best } = this;
    const size = to - from;
    const last = whole ? POSITIONS : Math.min(POSITIONS, 3 + (Math.sqrt(size) | 0));
    this.drawSample(sweep, from, size, last);
    const margin = whole ? 0 : last >> 2;
    const origin = sample[margin];
    const width = sample[last - 1 - margin] - origin;
    const scale = width > 0 ? (last - 1) / width : 1e30;
    for (let bin = 0; bin <= last; bin++) lows[bin] = highs[bin] = 0;
    for (let k = from; k < to; k++) {
      const at = 2 * order[k];
      lows[binOf(sweep[at], origin, scale, last)]++;
      highs[binOf(sweep[at + 1], origin, scale, last)]++;
    }
    let improved = false;
    for (let bin = 0, left = 0, right = size; bin < last; bin++) {
      left += highs[bin];
      right -= lows[bin];
      if (left === 0 || right === 0) continue;
      // The ratio cut: a short separator may buy some imbalance.
      const cost = (size - left - right + 0.5) / left / right;
      if (cost >= best.cost) continue;
      best.cost = cost;
      best.origin = origin;
      best.scale = scale;
      best.bin = bin;
      best.left = left;
      best.right = right;
      improved = true;
    }
    return improved;
  }

  /** Sorts `count` highs into `sample`. Steps by the golden ratio do not resonate with a grid's rows. */
  private drawSample(sweep: Sweep, from: number, size: number, count: number): void {
    const { order, sample } = this;
    for (let n = 0, fraction = 0.3; n < count; n++) {
      const value = sweep[2 * order[from + ((fraction * size) | 0)] + 1];
      fraction += fraction < 0.381966 ? 0.618034 : -0.381966;
      let place = n;
      for (; place > 0 && sample[place - 1] > value; place--) sample[place] = sample[place - 1];
      sample[place] = value;
    }
  }

  private partition(sweep: Sweep, from: number, to: number): void {
    const { order, spare } = this;
    const { origin, scale, bin, left, right } = this.best;
    let nextLeft = from;
    let nextRight = 0;
    let nextSeparator = right;
    for (let k = from; k < to; k++) {
      const i = order[k];
      if (binOf(sweep[2 * i + 1], origin, scale, POSITIONS) <= bin) order[nextLeft++] = i;
      else if (binOf(sweep[2 * i], origin, scale, POSITIONS) > bin) spare[nextRight++] = i;
      else spare[nextSeparator++] = i;
    }
    for (let k = 0; k < nextSeparator; k++) order[nextLeft + k] = spare[k];
    this.leftEnd = from + left;
    this.rightEnd = from + left + right;
  }
}

/** Bin 0 ends with `origin`, and bin `last` has no end. */
function binOf(value: number, origin: number, scale: number, last: number): number {
  const place = (value - origin) * scale;
  return place <= 0 ? 0 : place >= last ? last : (place + 0.999) | 0;
}
