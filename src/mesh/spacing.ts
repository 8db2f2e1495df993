import { type Arc, distance } from "../geometry/arc.js";
import type { Point } from "../geometry/curve.js";
import { MAX_CELLS, tooManyCells } from "./size.js";

/** A part of a line, with a size that must not be exceeded on it. */
export interface Stretch extends Arc {
  readonly ceiling: number;
}

/**
 * Divides consecutive stretches of a curve into the fewest parts that have equal integrals of 1/size, at
 * most 1 each. The size is first lowered until it grows no faster than `grading` along the curve.
 * Returns the parameters between the parts, and the size at each.
 */
export function divide(
  stretches: readonly Stretch[],
  size: (point: Point) => number,
  grading = Infinity,
): { at: number[]; sizes: number[] } {
  // Steps of at most half the size, on each of which the size counts as constant.
  const ends = [stretches[0].from];
  const lengths: number[] = [];
  const sizes: number[] = [];
  for (const { curve, from, to, ceiling } of stretches) {
    const visit = (s: number, p: Point, hp: number, t: number, q: Point, hq: number) => {
      const middle = (s + t) / 2;
      const m = curve.at(middle);
      const hm = Math.min(size(m), ceiling);
      const length = distance(p, q);
      if (length > Math.min(hp, hm, hq) / 2 && middle !== s && middle !== t) {
        const hopeless = (h: number) => length > MAX_CELLS * h;
        if (hopeless(Math.max(hp, hm, hq)) && hopeless(size(curve.at(s + 0.382 * (t - s)))))
          throw tooManyCells("size");
        visit(s, p, hp, middle, m, hm);
        visit(middle, m, hm, t, q, hq);
        return;
      }
      if (ends.push(t) > 4 * MAX_CELLS) throw tooManyCells("size");
      lengths.push(length);
      sizes.push(hm);
    };
    const [p, q] = [curve.at(from), curve.at(to)];
    visit(from, p, size(p), to, q, size(q));
  }

  const limit = (i: number, j: number) => {
    sizes[i] = Math.min(sizes[i], sizes[j] + (grading * (lengths[i] + lengths[j])) / 2);
  };
  if (grading < Infinity) {
    for (let i = 1; i < sizes.length; i++) limit(i, i - 1);
    for (let i = sizes.length - 2; i >= 0; i--) limit(i, i + 1);
  }

  const total = lengths.reduce((sum, length, i) => sum + length / sizes[i], 0);
  const parts = partsFor(total);
  const result = { at: [] as number[], sizes: [] as number[] };
  for (let k = 1, i = 0, before = 0; k < parts; k++) {
    const target = (k * total) / parts;
    while (before + lengths[i] / sizes[i] < target) before += lengths[i] / sizes[i++];
    result.at.push(ends[i] + ((ends[i + 1] - ends[i]) * (target - before) * sizes[i]) / lengths[i]);
    result.sizes.push(sizes[i]);
  }
  return result;
}

/** The number of parts for a length that is `ratio` times the size; a slight excess does not add one. */
export function partsFor(ratio: number): number {
  return Math.max(1, Math.ceil(ratio - 0.01));
}
