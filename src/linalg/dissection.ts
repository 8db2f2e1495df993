/** Nested dissection (George): order two halves first and the separator between them last, recursively. */
import type { Pattern } from "./sparse.js";
import { axisSweeps, type Coordinates, distanceSweep, positivePart, type Sweep } from "./sweeps.js";

/** Parts up to this size are not divided. */
const LEAF = 8;
/** From this size on, a poor cut along the axes is worth the cost of a sweep by distance in the graph. */
const LARGE = 200;
/** The most positions of a cut that are tried in one sweep. */
const POSITIONS = 32;
/** Where a part is sampled. Steps by the golden ratio do not resonate with a grid's rows. */
const FRACTIONS = new Float64Array(POSITIONS).map((_, n) => (Math.imul(n + 1, 0x9e3779b9) >>> 0) / 2 ** 32);

/** The order of elimination, or undefined if the sweeps cannot divide some large sparse part. */
export function dissect(pattern: Pattern, coordinates: Coordinates): Int32Array | undefined {
  const order = new Int32Array(pattern.size);
  for (let i = 0; i < order.length; i++) order[i] = i;
  const bisector = new Bisector(pattern, axisSweeps(pattern, coordinates), order);
  const parts = [order.length, 0];
  while (parts.length > 0) {
    const from = parts.pop() as number;
    const to = parts.pop() as number;
    if (to - from > LEAF && bisector.divide(from, to)) {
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

/** A threshold in a sweep, with the numbers of unknowns that it leaves on each side. */
interface Cut {
  sweep: Sweep;
  threshold: number;
  left: number;
  right: number;
  cost: number;
}

const NO_CUT = Number.POSITIVE_INFINITY;

/**
 * Divides ranges of an order. Cuts lie between the bins of an even grid over the middle of a sweep, so two
 * histograms, of the lows and of the highs, give the sizes of both sides for all cuts at once.
 */
class Bisector {
  /** After `divide`, the range holds the left side, the right side and the separator, in that order. */
  leftEnd = 0;
  rightEnd = 0;

  private readonly spare: Int32Array;
  private readonly sample = new Int32Array(POSITIONS);
  private readonly lows = new Int32Array(POSITIONS + 1);
  private readonly highs = new Int32Array(POSITIONS + 1);
  private byDistance: Sweep | undefined;
  private readonly best: Cut = { sweep: new Int32Array(0), threshold: 0, left: 0, right: 0, cost: NO_CUT };

  constructor(
    private readonly pattern: Pattern,
    private readonly axes: readonly Sweep[],
    private readonly order: Int32Array,
  ) {
    this.spare = new Int32Array(order.length);
  }

  /** Returns false if no cut leaves something on both sides. */
  divide(from: number, to: number): boolean {
    const { axes, best } = this;
    const size = to - from;
    best.cost = NO_CUT;
    best.left = best.right = 0;
    for (let axis = 0; axis < axes.length; axis++) this.tryCuts(axes[axis], from, to, false);
    if (best.cost === NO_CUT) for (const sweep of axes) this.tryCuts(sweep, from, to, true);
    // A straight cut through an even mesh has about √size unknowns.
    const poor = (size - best.left - best.right) ** 2 > 2 * size;
    if (poor && (size >= LARGE || this.byDistance)) {
      this.byDistance ??= distanceSweep(this.pattern);
      this.tryCuts(this.byDistance, from, to, false);
    }
    if (best.cost === NO_CUT) return false;
    this.partition(from, to);
    this.leftEnd = from + best.left;
    this.rightEnd = this.leftEnd + best.right;
    copy(this.spare, this.order, this.leftEnd, to);
    return true;
  }

  /** Looks for a better cut between the quartiles of a sweep, or over the whole of it. */
  private tryCuts(sweep: Sweep, from: number, to: number, whole: boolean): void {
    const { sample, lows, highs, best } = this;
    const size = to - from;
    const last = whole ? POSITIONS : Math.min(POSITIONS, 3 + (Math.sqrt(size) | 0));
    this.drawSample(sweep, from, size, last);
    const margin = whole ? 0 : last >> 2;
    const origin = sample[margin];
    // Bin b ends with origin + b·2^shift, but the first bin has no start and the last no end.
    const shift = 32 - Math.clz32(((sample[last - 1 - margin] - origin) / last) | 0);
    const start = origin + 1 - (1 << shift);
    this.count(sweep, from, to, start, shift, last);
    for (let bin = 0, left = 0, right = size; bin < last; bin++) {
      left += highs[bin];
      right -= lows[bin];
      if (left === 0 || right === 0) continue;
      // The ratio cut: a short separator may buy some imbalance.
      const cost = (size - left - right + 0.5) / left / right;
      if (cost >= best.cost) continue;
      best.sweep = sweep;
      best.threshold = origin + (bin << shift);
      best.left = left;
      best.right = right;
      best.cost = cost;
    }
  }

  /** Fills the two histograms, but for their last bins, which no cut reads. */
  private count(sweep: Sweep, from: number, to: number, start: number, shift: number, last: number): void {
    const { order, lows, highs } = this;
    for (let bin = 0; bin <= last; bin++) lows[bin] = highs[bin] = 0;
    const firstEnd = start + (1 << shift);
    const lastStart = Math.min(start + last * 2 ** shift, 2 ** 30 + 1) | 0;
    let before = 0;
    for (let k = from; k < to; k++) {
      const at = order[k] << 1;
      const low = sweep[at];
      const high = sweep[at + 1];
      // Many unknowns lie beyond all cuts, and in long runs.
      if (high < firstEnd) before++;
      else if (low < lastStart) {
        lows[binOf(low, start, shift, last)]++;
        highs[binOf(high, start, shift, last)]++;
      }
    }
    lows[0] += before;
    highs[0] += before;
  }

  /** Sorts `count` highs into `sample`. */
  private drawSample(sweep: Sweep, from: number, size: number, count: number): void {
    const { order, sample } = this;
    for (let n = 0; n < count; n++) {
      const value = sweep[2 * order[from + ((FRACTIONS[n] * size) | 0)] + 1];
      let place = n;
      for (; place > 0 && sample[place - 1] > value; place--) sample[place] = sample[place - 1];
      sample[place] = value;
    }
  }

  /** Packs the left side in `order`, and puts the right side and then the separator in `spare`. */
  private partition(from: number, to: number): void {
    const { order, spare } = this;
    const { sweep, threshold, right } = this.best;
    let nextLeft = from;
    let nextRight = 0;
    let nextSeparator = right;
    for (let k = from; k < to; k++) {
      const i = order[k];
      if (sweep[2 * i + 1] <= threshold) order[nextLeft++] = i;
      else if (sweep[2 * i] > threshold) spare[nextRight++] = i;
      else spare[nextSeparator++] = i;
    }
  }
}

function copy(source: Int32Array, target: Int32Array, from: number, to: number): void {
  if (to - from > 200) target.set(source.subarray(0, to - from), from);
  else for (let k = from; k < to; k++) target[k] = source[k - from];
}

function binOf(value: number, start: number, shift: number, last: number): number {
  const spare = (last - (positivePart((value - start) | 0) >> shift)) | 0;
  return (last - positivePart(spare)) | 0;
}
