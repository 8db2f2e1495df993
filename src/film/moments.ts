import { roundTicks } from "../plot/ticks.js";
import type { Model } from "../problem/model.js";

/** A run that saves fewer times than `least` is filmed at about `added` more. */
const FLUID = { least: 16, added: 50 };
/** The parts of an event's time that are left in the stills of its approach. */
const APPROACH = [1e-2, 3e-3, 1e-3, 3e-4, 1e-4];

/** The times, besides the saved ones, that make a fluid film of a run that stops at `end`. */
export function addedTimes({ time, until }: Model, end: number): number[] {
  if (!time) return [];
  const { saved = [], spacing } = time;
  const early = until.length > 0 && end < time.end;
  // Round times stay the same while the end becomes better known.
  const equal = early
    ? roundTicks([0, end], 1.5 * FLUID.added).map(({ value }) => value)
    : Array.from({ length: FLUID.added }, (_, i) => +((i * end) / FLUID.added).toPrecision(15));
  const near = early ? APPROACH.map((left) => +(end * (1 - left)).toPrecision(6)) : [];
  const few = saved.filter((t) => t <= end).length + (spacing ? end / spacing : 0) < FLUID.least;
  const isSaved = (t: number): boolean =>
    [...saved, ...(spacing ? [Math.round(t / spacing) * spacing] : [])].some(
      (other) => Math.abs(t - other) <= 1e-9 * end,
    );
  const times = [...(few ? equal.filter((t) => t < (near[0] ?? end)) : []), ...near];
  return times.filter((t) => !isSaved(t));
}
