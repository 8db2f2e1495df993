import { type Arc, bisect, cross, distance, foot, offset, pointOn, projection, tangent } from "./arc.js";
import type { Point } from "./curve.js";

/** A point that two arcs share, with its parameter on each. */
export interface Contact {
  readonly point: Point;
  readonly s: number;
  readonly t: number;
}

/** Where two straight arcs, with parameters from 0 to 1, cross or end on each other. */
export function segmentContacts(first: Arc, second: Arc, tolerance: number): Contact[] {
  const [a, b, c, d] = [pointOn(first, 0), pointOn(first, 1), pointOn(second, 0), pointOn(second, 1)];
  const contacts: Contact[] = [];
  for (const end of [0, 1]) {
    const t = parameterOn(c, d, end ? b : a, tolerance);
    if (t !== undefined) contacts.push({ point: end ? b : a, s: end, t });
    const s = parameterOn(a, b, end ? d : c, tolerance);
    if (s !== undefined) contacts.push({ point: end ? d : c, s, t: end });
  }
  if (contacts.length > 0) return contacts;
  const s = offset(c, d, a) / (offset(c, d, a) - offset(c, d, b));
  const t = offset(a, b, c) / (offset(a, b, c) - offset(a, b, d));
  if (!(s > 0 && s < 1 && t > 0 && t < 1)) return [];
  const [x, y] = first.curve.at(s);
  const point: Point = [c[0] === d[0] ? c[0] : x, c[1] === d[1] ? c[1] : y];
  // Between parts of one line, s and t are only noise.
  return parameterOn(c, d, [x, y], tolerance) === undefined ? [] : [{ point, s, t }];
}

function parameterOn(a: Point, b: Point, p: Point, tolerance: number): number | undefined {
  const t = projection(a, b, p);
  if (t <= 0) return distance(a, p) <= tolerance ? 0 : undefined;
  if (t >= 1) return distance(b, p) <= tolerance ? 1 : undefined;
  return Math.abs(offset(a, b, p)) <= tolerance ? t : undefined;
}

/**
 * Where two gently turning arcs cross, touch or end on each other.
 *
 * The gap between them is cut at its extrema into monotone parts, each with at most one zero. A stretch over
 * which the gap stays within the tolerance gives the ends of arcs that lie in it, or else one point.
 */
export function arcContacts(first: Arc, second: Arc, tolerance: number): Contact[] {
  const footAt = (s: number) => foot(second, first.curve.at(s));
  const rises = (s: number) => cross(tangent(second, footAt(s).s), tangent(first, s)) > 0;
  const contactAt = (s: number): Contact[] => {
    const point = first.curve.at(s);
    const t = footAt(s).s;
    return distance(point, second.curve.at(t)) <= 1.1 * tolerance ? [{ point, s, t }] : [];
  };

  const ends = [...contactAt(first.from), ...contactAt(first.to)];
  for (const t of [second.from, second.to]) {
    const point = second.curve.at(t);
    const { s } = foot(first, point);
    if (distance(point, first.curve.at(s)) <= 1.1 * tolerance) ends.push({ point, s, t });
  }

  const samples = [0, 0.25, 0.5, 0.75, 1].map((t) => first.from + t * (first.to - first.from));
  const nodes = [...samples, ...ends.map((end) => end.s)];
  const rising = samples.map(rises);
  for (let i = 1; i < samples.length; i++) {
    if (rising[i] !== rising[i - 1])
      nodes.push(bisect((s) => rises(s) === rising[i], samples[i], samples[i - 1]));
  }
  nodes.sort((p, q) => p - q);

  const gaps = nodes.map((s) => footAt(s).gap);
  const isEnd = (s: number) => ends.some((end) => end.s === s);
  const touches = (i: number) => Math.abs(gaps[i]) <= tolerance || isEnd(nodes[i]);
  const contacts = [...ends];
  for (let i = 0; i < nodes.length; i++) {
    if (touches(i)) {
      const start = i;
      let closest = i;
      while (i + 1 < nodes.length && touches(i + 1)) {
        if (Math.abs(gaps[++i]) < Math.abs(gaps[closest])) closest = i;
      }
      if (!nodes.slice(start, i + 1).some(isEnd)) contacts.push(...contactAt(nodes[closest]));
    } else if (i > 0 && !touches(i - 1) && gaps[i] > 0 !== gaps[i - 1] > 0) {
      const positive = gaps[i] > 0;
      contacts.push(...contactAt(bisect((s) => footAt(s).gap > 0 === positive, nodes[i], nodes[i - 1])));
    }
  }
  return contacts;
}
