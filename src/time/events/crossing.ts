import { zerosOf } from "../../linalg/roots.js";
import type { Stride } from "../run.js";

const SAMPLES = 8;

/**
 * The first fraction of a step at which the gap vanishes, if any. A controlled step may be long enough to touch
 * the level and leave it again, so it is searched inside unless its middle shows the level to be out of reach.
 */
export function crossingIn(
  stride: Stride,
  gapOf: (u: Float64Array) => number,
  [before, after]: readonly number[],
): number | undefined {
  const gapAt = (fraction: number): number =>
    fraction === 0 ? before : fraction === 1 ? after : gapOf(stride.at(fraction).u);
  if (!stride.controlled) return after > 0 ? undefined : (zerosOf(gapAt, 0, 1, 1)[0] ?? 1);
  const gaps = [before, gapAt(1 / 2), after];
  if (Math.min(...gaps) > Math.max(...gaps) / 2) return undefined;
  return zerosOf(gapAt, 0, 1, SAMPLES)[0] ?? (after > 0 ? undefined : 1);
}
