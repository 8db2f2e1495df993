export type Range = readonly [low: number, high: number];

/** The least and greatest finite entries among every `stride`-th from `start`; [0, 0] if there are none. */
export function rangeOf(values: ArrayLike<number>, start = 0, stride = 1): Range {
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (let i = start; i < values.length; i += stride) {
    if (!Number.isFinite(values[i])) continue;
    low = Math.min(low, values[i]);
    high = Math.max(high, values[i]);
  }
  return low <= high ? [low, high] : [0, 0];
}
