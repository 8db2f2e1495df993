import { InputError } from "../errors.js";
import { partial } from "../formula/algebra.js";
import { compileUnchecked } from "../formula/compile.js";
import { type Expression, isCall, namesIn, nodesOf, print } from "../formula/expression.js";
import { levelsOf, signalsOf } from "../formula/structure.js";
import { partition } from "../linalg/roots.js";
import type { Model } from "../problem/model.js";
import type { Break, Timeline } from "../time/run.js";

const SAMPLES = { first: 2048, most: 2 ** 21 };

const ofTimeAlone = (e: Expression): boolean => namesIn(e).join() === "t";

/** The zeros in (0, end) of formulas of t; the sampling is refined until it is much finer than they are. */
function zerosOf(formulas: readonly Expression[], end: number): number[] {
  const slots = new Float64Array(1);
  const distinct = new Map(formulas.filter(ofTimeAlone).map((e) => [print(e), e]));
  const curves = [...distinct.values()].map((e) => {
    const evaluate = compileUnchecked(e, ["t"]);
    return (t: number): number => {
      slots[0] = t;
      return evaluate(slots);
    };
  });
  for (let samples = SAMPLES.first; ; samples *= 4) {
    const zeros = partition(curves, 0, end, samples);
    if (zeros.length < samples / 8 || samples >= SAMPLES.most) return zeros;
  }
}

function slopeOf(e: Expression): Expression[] {
  try {
    return [partial(e, "t")];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Reads from the formulas when the data jump, bend or peak. */
export function timelineOf({ equation, conditions }: Model, end: number): Timeline {
  const formulas = [
    equation.capacity,
    equation.source,
    ...equation.flux,
    ...conditions.map((c) => c.formula),
  ];
  const levels = formulas.flatMap((e) => levelsOf(e)).filter(ofTimeAlone);
  const vanishesAt = (t: number): number[] =>
    levels.some(
      (level) => Math.abs(compileUnchecked(level, ["t"])(Float64Array.of(t))) < 1e-14 * Math.min(1, end),
    )
      ? [t]
      : [];
  const breaks: Break[] = [];
  for (const t of [...vanishesAt(0), ...zerosOf(levels, end), ...vanishesAt(end)]) {
    // A little to each side, rounding cannot pick the wrong branch.
    const margin = Math.max(2e-12 * t, 1e-18 * end);
    const last = breaks.at(-1);
    const joins = last !== undefined && t - 2 * margin <= last.after;
    if (joins) breaks.pop();
    breaks.push({ before: joins ? last.before : Math.max(0, t - margin), after: t + margin });
  }
  // A pulse peaks where a part of its formula does, or where a difference such as t - 5 vanishes.
  const parts = formulas.flatMap(signalsOf).flatMap(nodesOf).filter(ofTimeAlone);
  const sums = parts.filter((part) => isCall(part, "-") || isCall(part, "+"));
  const peaks = [...sums, ...parts.flatMap(slopeOf)].flatMap((e) => zerosOf([e], end));
  const marks = peaks.sort((a, b) => a - b).filter((t, i) => i === 0 || t > peaks[i - 1] * (1 + 1e-9));
  return { breaks, marks };
}
