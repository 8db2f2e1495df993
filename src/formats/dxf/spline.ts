// A SPLINE is cut at its knots. Each span is then smooth, and no corner or small feature hides inside one.
import type { Entity } from "./entity.js";
import { crossed, moved, norm, ORIGIN, type Span, segment, unit, type Vector } from "./frame.js";

const CLOSED = 1 | 2;

export function splineSpans(entity: Entity): Span[] {
  const points = entity.split(10, 73).map((part) => part.point(10));
  if (points.length === 0) return fitted(entity);
  const degree = entity.number(71, 3);
  if (!Number.isInteger(degree) || degree < 1 || degree > 30 || degree >= points.length) {
    throw entity.error(`a SPLINE with ${points.length} control points cannot have the degree ${degree}`);
  }
  const weights = entity.has(41) ? entity.numbers(41) : points.map(() => 1);
  if (weights.length !== points.length || weights.some((weight) => weight <= 0)) {
    throw entity.error(`the SPLINE needs a positive weight for each of its ${points.length} control points`);
  }
  const knots = entity.numbers(40);
  const wanted = points.length + degree + 1;
  if (knots.length !== wanted)
    throw entity.error(`the SPLINE needs ${wanted} knots, but has ${knots.length}`);
  const least = 1e-10 * (knots[points.length] - knots[degree]);
  if (!(least > 0) || knots.some((knot, i) => knot < knots[i - 1] - least)) {
    throw entity.error("the knots of the SPLINE do not rise");
  }
  const spans: Span[] = [];
  for (let i = degree; i < points.length; i++) {
    if (knots[i + 1] - knots[i] <= least) continue;
    const own = <T>(all: T[]) => all.slice(i - degree, i + 1);
    spans.push(span(own(points), own(weights), knots.slice(i - degree + 1, i + degree + 1)));
  }
  return spans;
}

/** The span of degree p that has these p + 1 control points and 2p knots, by de Boor's algorithm. */
function span(points: readonly Vector[], weights: readonly number[], knots: readonly number[]): Span {
  const p = points.length - 1;
  const at = (s: number): Vector => {
    const step = s * (knots[p] - knots[p - 1]);
    const [q, w] = [[...points], [...weights]];
    for (let level = 1; level <= p; level++) {
      for (let j = p; j >= level; j--) {
        const share = (knots[p - 1] - knots[j - 1] + step) / (knots[j + p - level] - knots[j - 1]);
        const part = share * w[j];
        w[j] = (1 - share) * w[j - 1] + part;
        q[j] = moved(q[j - 1], part / w[j], moved(q[j], -1, q[j - 1]));
      }
    }
    return q[p];
  };
  const [a, b] = [at(0), at(1)];
  const chord = moved(b, -1, a);
  const onChord = (q: Vector) => norm(crossed(chord, moved(q, -1, a))) < 1e-10 * norm(chord) ** 2;
  if (points.every(onChord)) return segment(a, b);
  // Where control points repeat, the curve halts and would turn back. It is mirrored in that end instead.
  const halts = (s: number) => norm(moved(at(s + 1e-3), -1, at(s - 1e-3))) < 1e-5 * norm(chord);
  const [first, last] = [halts(0), halts(1)];
  const mirrored = (end: Vector, q: Vector) => moved(q, 2, moved(end, -1, q));
  return {
    at: (s) => (s < 0 && first ? mirrored(a, at(-s)) : s > 1 && last ? mirrored(b, at(2 - s)) : at(s)),
  };
}

/** The cubic spline through the fit points, by chord length. Its ends are periodic, as given, or natural. */
function fitted(entity: Entity): Span[] {
  const apart = (p: Vector, q: Vector) => norm(moved(p, -1, q));
  const given = entity.split(11, 74).map((part) => part.point(11));
  if (given.length < 2) throw entity.error("the SPLINE has neither control points nor two fit points");
  const closed = entity.flag(CLOSED);
  const least = 1e-10 * given.reduce((most, p) => Math.max(most, apart(p, given[0])), 0);
  const points = (closed ? [...given, given[0]] : given).filter(
    (p, i, all) => i === 0 || apart(p, all[i - 1]) > least,
  );
  const n = points.length - 1;
  if (n === 0) return [];
  const lengths = points.slice(1).map((p, i) => apart(p, points[i]));
  const chords = points.slice(1).map((p, i) => unit(moved(p, -1, points[i])));
  const [start, end] = [12, 13].map((code) => entity.point(code, ORIGIN));
  const slopes = points.map(() => ORIGIN);
  const pull = (chord: number, other: number) =>
    moved(moved(ORIGIN, 1.5, chords[chord]), -0.5, slopes[other]);
  const slopeAt = (i: number): Vector => {
    if (i === 0 && !closed) return norm(start) > 0 ? unit(start) : pull(0, 1);
    if (i === n && !closed) return norm(end) > 0 ? unit(end) : pull(n - 1, n - 1);
    const [before, after] = [(i + n - 1) % n, i % n];
    const share = lengths[after] / (lengths[before] + lengths[after]);
    return moved(moved(ORIGIN, share, pull(before, before)), 1 - share, pull(after, after + 1));
  };
  // Each sweep at least halves the error.
  for (let sweep = 0; sweep < 54; sweep++) for (let i = 0; i <= n; i++) slopes[i] = slopeAt(i);
  return lengths.map((length, i) => {
    const [a, b] = [points[i], points[i + 1]];
    const controls = [a, moved(a, length / 3, slopes[i]), moved(b, -length / 3, slopes[i + 1]), b];
    return span(controls, [1, 1, 1, 1], [0, 0, 0, 1, 1, 1]);
  });
}
