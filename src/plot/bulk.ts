import { measureOf } from "../fem/fineness.js";
import type { Sampled } from "../fem/sampled.js";
import { type Range, rangeOf } from "../range.js";

/** By dimension: the part of the domain, at each end of the values, that a spike may take up. */
const NARROW = { 1: 0.08, 2: 0.02 };
/** A spike is so many times as high as the rest. */
const TOWERING = 5;

/** The whole range, unless the calm part of it would look flat there. */
export const tamed = (whole: Range, calm: Range): Range =>
  calm[1] > calm[0] && whole[1] - whole[0] > TOWERING * (calm[1] - calm[0]) ? calm : whole;

/** The range of a field, without a narrow spike that towers over the rest. */
export function bulkRange(field: Omit<Sampled, "zones">): Range {
  const { dimension, cells, values } = field;
  const pieces = Array.from({ length: cells.length / (dimension + 1) }, (_, i) => ({
    value: values[cells[(dimension + 1) * i]],
    measure: measureOf(field, i),
  }))
    .filter(({ value }) => Number.isFinite(value))
    .sort((p, q) => p.value - q.value);
  const narrow = NARROW[dimension] * pieces.reduce((sum, { measure }) => sum + measure, 0);
  const [low, high] = [pieces, pieces.toReversed()].map((list) => {
    let passed = 0;
    const edge = list.find(({ measure }) => {
      passed += measure;
      return passed > narrow;
    });
    return edge?.value ?? 0;
  });
  const whole = rangeOf(values);
  return [tamed([whole[0], high], [low, high])[0], tamed([low, whole[1]], [low, high])[1]];
}
