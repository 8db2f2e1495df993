/** Where to draw the slope guides of a log-log chart. Everything here is in pixels, with y pointing down. */
import { rangeOf } from "../range.js";

export type Spot = readonly [x: number, y: number];

export interface Trace {
  /** From left to right. */
  readonly spots: readonly Spot[];
  /** The exponent to illustrate, if any. */
  readonly slope?: number;
}

export interface Guide {
  readonly slope: number;
  /** The numbers of the traces that it stands beside. */
  readonly traces: readonly number[];
  readonly from: Spot;
  readonly to: Spot;
  /** The centre of its number. */
  readonly label: Spot;
}

/** The length of a guide, its distance from the curve and that of its number from it, by preference. */
const STYLES = [
  { length: 150, offset: 12, labelOffset: 14 },
  { length: 80, offset: 12, labelOffset: 12 },
  { length: 60, offset: 7, labelOffset: 10 },
];
/** Parallel curves that are closer than this leave no room for a guide between them, and so share one. */
const SHARING_DISTANCE = 44;
/** A guide this far from everything else is clear of it. */
const CLEAR = 12;

/** One guide for each bundle of curves. A slope of 1 falls by `unitSlope` pixels for each pixel to the right. */
export function placeGuides(
  traces: readonly Trace[],
  unitSlope: number,
  inside: (spot: Spot) => boolean,
): Guide[] {
  const obstacles = traces.map(({ spots }) => spots);
  const guides: Guide[] = [];
  for (const { slope, members } of bundle(traces, unitSlope)) {
    const curves = members.map((index) => traces[index].spots);
    let best: Guide | undefined;
    let bestScore = Number.NEGATIVE_INFINITY;
    const options = STYLES.flatMap((style) => [...candidates(curves, slope * unitSlope, style)]);
    for (const { from, to, label } of options) {
      const probes = [0, 0.25, 0.5, 0.75, 1].map((t) => between(from, to, t));
      const clearance = (spot: Spot): number => Math.min(...obstacles.map((line) => distance(spot, line)));
      const room = Math.min(CLEAR, clearance(label) - 4, ...probes.map(clearance));
      const score = Math.round(room) - ([from, to, label].every(inside) ? 0 : 100);
      if (score > bestScore) [best, bestScore] = [{ slope, traces: members, from, to, label }, score];
    }
    if (!best) continue;
    guides.push(best);
    obstacles.push([best.from, best.to], [best.label]);
  }
  return guides;
}

/** Groups the curves of one slope whose smallest values lie along nearly the same line. */
function bundle(traces: readonly Trace[], unitSlope: number): { slope: number; members: number[] }[] {
  const sloped = traces.flatMap(({ spots, slope }, index) => {
    if (slope === undefined || !Number.isFinite(slope) || spots.length < 2) return [];
    const [x, y] = slope >= 0 ? spots[0] : spots[spots.length - 1];
    return [{ index, slope, position: (y - slope * unitSlope * x) / Math.hypot(1, slope * unitSlope) }];
  });
  sloped.sort((a, b) => a.slope - b.slope || a.position - b.position);
  const bundles: { slope: number; members: number[] }[] = [];
  sloped.forEach(({ index, slope, position }, k) => {
    const shares =
      k > 0 && sloped[k - 1].slope === slope && position - sloped[k - 1].position < SHARING_DISTANCE;
    if (shares) bundles[bundles.length - 1].members.push(index);
    else bundles.push({ slope, members: [index] });
  });
  return bundles;
}

/** Guides below and above stretches of the curves, the best first: where the values are smallest. */
function* candidates(
  curves: readonly (readonly Spot[])[],
  gradient: number,
  { length, offset, labelOffset }: (typeof STYLES)[number],
): Generator<Omit<Guide, "slope" | "traces">> {
  const left = Math.min(...curves.map((spots) => spots[0][0]));
  const right = Math.max(...curves.map((spots) => spots[spots.length - 1][0]));
  const secant = Math.hypot(1, gradient);
  const run = Math.min(0.8 * (right - left), length / secant);
  for (const fraction of [0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.95]) {
    const x0 = left + (gradient <= 0 ? fraction : 1 - fraction) * (right - left - run);
    const x1 = x0 + run;
    const intercepts = curves.flatMap((spots) => clip(spots, x0, x1)).map(([x, y]) => y - gradient * x);
    if (intercepts.length === 0) continue;
    for (const side of [1, -1]) {
      const intercept = rangeOf(intercepts)[side > 0 ? 1 : 0] + side * offset * secant;
      const from: Spot = [x0, intercept + gradient * x0];
      const to: Spot = [x1, intercept + gradient * x1];
      const [x, y] = between(from, to, 0.5);
      const shift = (side * labelOffset) / secant;
      yield { from, to, label: [x - shift * gradient, y + shift] };
    }
  }
}

/** The ends of the pieces of a polyline that lie between two abscissae. */
function clip(spots: readonly Spot[], x0: number, x1: number): Spot[] {
  return spots.slice(1).flatMap((b, k) => {
    const a = spots[k];
    if (b[0] < x0 || a[0] > x1 || a[0] === b[0]) return [];
    return [Math.max(x0, a[0]), Math.min(x1, b[0])].map((x) => between(a, b, (x - a[0]) / (b[0] - a[0])));
  });
}

function between(a: Spot, b: Spot, t: number): Spot {
  return [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
}

function distance([x, y]: Spot, polyline: readonly Spot[]): number {
  return polyline.reduce((least, b, k) => {
    const a = polyline[Math.max(0, k - 1)];
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    const t = ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy || 1);
    const [u, v] = between(a, b, Math.max(0, Math.min(1, t)));
    return Math.min(least, Math.hypot(x - u, y - v));
  }, Number.POSITIVE_INFINITY);
}
