/** The ranges of values in a film. */
import { type Film, type Still, valueAt } from "../src/film/film.js";
import { bulkRange, tamed } from "../src/plot/bulk.js";
import { type Range, rangeOf } from "../src/plot/ticks.js";

/** The last part of a run's time, in which a singularity may dwarf all that went before. */
const FINALE = 0.015;

export const spanOf = (stills: readonly Still[], layer: number): Range =>
  rangeOf(stills.flatMap(({ values }) => [values[layer].low, values[layer].high]));

/** Whether the run has ended, or may yet end, in a singularity. */
export const isAbrupt = ({ result, watched }: Film): boolean =>
  result ? result.status === "event" || result.status === "failed" : watched !== undefined;

/** The number of stills before the finale; all of them, if there is none. */
export function calmCount(film: Film): number {
  const { stills, result, end = 0 } = film;
  const last = result?.time ?? Math.max(end, stills.at(-1)?.time ?? 0);
  return isAbrupt(film) ? stills.filter(({ time }) => time < (1 - FINALE) * last).length : stills.length;
}

const bulks = new WeakMap<object, Range>();

function bulkOf({ lattice: { dimension, points, pieces }, values }: Still, layer: number): Range {
  const own = values[layer];
  const exact = (): Float64Array => Float64Array.from(own.data, (_, point) => valueAt(own, point));
  const range = bulks.get(own) ?? bulkRange({ dimension, points, cells: pieces, values: exact() });
  bulks.set(own, range);
  return range;
}

/** The range over the run, without a final spike that would flatten the rest. */
export function runSpan(film: Film, layer: number): Range {
  const { stills, layers } = film;
  // Rough data have no bounded flux or error at t = 0, and their projection overshoots: the data count instead.
  const over = (some: readonly Still[]): Range =>
    some.length === 1 || some[0].time > 0
      ? spanOf(some, layer)
      : rangeOf([...spanOf(some.slice(1), layer), ...(layers[layer].initial ?? [])]);
  const [whole, calm] = [over(stills), calmCount(film)];
  if (calm === stills.length) return whole;
  if (calm > 2) return tamed(whole, over(stills.slice(0, calm)));
  return tamed(whole, rangeOf(stills.flatMap((still) => bulkOf(still, layer))));
}
