// Finds pulses that lie between the times which a run is known to look at, by branch and bound.
import type { Expression } from "../formula/expression.js";
import { Enclosure, type Interval } from "../formula/interval.js";
import { profilesOf } from "../formula/profiles.js";
import type { Timeline } from "../time/run.js";

/** About as many points of a stretch as the longest steps look at. */
const SAMPLES = 12;
const MAX_WINDOWS = 300;

type Envelope = (from: number, to: number) => number;

/** A time in (from, to) at which the envelope is far above its samples, and above its values at `marked` ends. */
function hiddenPeak(top: Envelope, from: number, to: number, marked: readonly number[]): number | undefined {
  const bound = top(from, to);
  const seen = marked.map((t) => top(t, t));
  const spread = (): number => Math.max(...seen) - Math.min(...seen);
  const rounding = 1e-11 * Math.abs(bound);
  for (let i = 0; i < SAMPLES; i++) {
    const t = from + ((to - from) * (i + 0.5 + 0.2 * Math.sin(i * i))) / SAMPLES;
    seen.push(top(t, t));
    if (!(bound > Math.max(...seen) + spread() + rounding)) return undefined;
  }
  const [high, noise] = [Math.max(...seen), spread() + rounding];
  let best = { value: high, t: from, length: 0 };
  const open = [{ a: from, b: to, bound }];
  for (let left = MAX_WINDOWS, window = open.pop(); window && left > 0; window = open.pop()) {
    const { a, b } = window;
    if (!(window.bound > 1.5 * best.value - 0.5 * high + noise / 2) || b - a < 1e-14 * b) continue;
    left--;
    const t = (a + b) / 2;
    const value = top(t, t);
    if (value > best.value) best = { value, t, length: b - a };
    const halves = [
      { a, b: t, bound: top(a, t) },
      { a: t, b, bound: top(t, b) },
    ];
    open.push(...halves.sort((p, q) => p.bound - q.bound));
  }
  // The tip of a cusp holds nothing beside its flanks, which are seen.
  const height = best.value - high;
  return height > noise && height * best.length > 0.01 * spread() * (to - from) ? best.t : undefined;
}

/** The peaks and dips of a formula, anywhere in a box of x and y, that a timeline does not mark yet. */
export function pulsesOf(
  formula: Expression,
  box: readonly Interval[],
  { breaks, marks }: Timeline,
  end: number,
): number[] {
  const stops = [
    ...[{ before: 0, after: 0 }, ...breaks, { before: end, after: end }].map((stop) => ({
      ...stop,
      marked: false,
    })),
    ...marks.map((t) => ({ before: t, after: t, marked: true })),
  ].sort((p, q) => p.before - q.before);
  return profilesOf(formula, ["t"]).flatMap((profile) => {
    const enclosure = new Enclosure(profile, ["t", "x", "y"]);
    const envelopes: Envelope[] = [
      (from, to) => enclosure.over([[from, to], ...box])[1],
      (from, to) => -enclosure.over([[from, to], ...box])[0],
    ];
    let from = 0;
    return stops.slice(1).flatMap((stop, i) => {
      from = Math.max(from, stops[i].after);
      const to = stop.before;
      // A mark on a jump shows the data on one side at most.
      const marked = [stops[i], stop].filter((s) => s.marked && s.before >= from).map(({ before }) => before);
      return from < to ? envelopes.flatMap((top) => hiddenPeak(top, from, to, marked) ?? []) : [];
    });
  });
}

/** The marks around which some of the functions of t change at all: a carrier does so only under its envelope. */
export function feltMarks(signals: readonly Expression[], marks: readonly number[], end: number): number[] {
  const widths = signals.map((signal) => {
    const enclosure = new Enclosure(signal, ["t"]);
    const own = marks.map((_, i) => {
      const [low, high] = enclosure.over([[marks[i - 1] ?? 0, marks[i + 1] ?? end]]);
      return high - low;
    });
    return { own, largest: own.reduce((a, b) => (Number.isFinite(b) ? Math.max(a, b) : a), 0) };
  });
  return marks.filter((_, i) => widths.some(({ own, largest }) => own[i] > 1e-30 * largest));
}
