/** The ranges of values in a film. */
import { brokeDown, type Film, type Still, valueAt } from "../src/film/film.js";
import { bulkRange, tamed } from "../src/plot/bulk.js";
import { type Range, rangeOf } from "../src/range.js";

/** The last part of a run's time, in which a singularity may dwarf all that went before. */
const FINALE = 0.015;
/** The most stills whose values are sorted to find the range of a run without its spikes. */
const BULKS = 8;

export const spanOf = (stills: readonly Still[], layer: number): Range =>
  rangeOf(stills.flatMap(({ values }) => [values[layer].low, values[layer].high]));

/** Whether the run has ended, or may yet end, in a singularity. */
export const isAbrupt = (film: Film): boolean =>
  film.result ? film.result.event !== undefined || brokeDown(film) : film.watched !== undefined;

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

/** Whether the layer may have no bound at a corner, which the tiny cells of an adapted mesh would show. */
export const isSpiky = ({ adapted, layers, stills }: Film, layer: number): boolean =>
  adapted === true && stills[0].lattice.dimension === 2 && ["flux", "gradient"].includes(layers[layer].kind);

export const frameSpan = (film: Film, frame: number, layer: number): Range =>
  isSpiky(film, layer) ? bulkOf(film.stills[frame], layer) : spanOf([film.stills[frame]], layer);

/** The range over the run, without a final spike that would flatten the rest. */
export function runSpan(film: Film, layer: number): Range {
  const { stills, layers } = film;
  if (isSpiky(film, layer)) {
    const some = stills.filter((_, i) => (stills.length - 1 - i) % Math.ceil(stills.length / BULKS) === 0);
    return rangeOf(some.flatMap((still) => bulkOf(still, layer)));
  }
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
