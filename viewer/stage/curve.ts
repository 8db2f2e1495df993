import { type Still, valueAt } from "../../src/film/film.js";
import type { Pen } from "./pen.js";
import { profileOf } from "./profile.js";
import { clamp } from "./scale.js";
import type { Point } from "./scene.js";
import type { Subject } from "./subject.js";
import { project, unproject, type View } from "./view.js";

const GHOSTS = 6;

/** Of the points within each stretch of x no longer than `width`: the first, the extremes and the last. */
export function decimate(line: readonly Point[], width: number): Point[] {
  const kept: Point[] = [];
  for (let first = 0, last = 0; first < line.length; first = ++last) {
    let [low, high] = [first, first];
    while (last + 1 < line.length && line[last + 1][0] - line[first][0] <= width) {
      last++;
      if (line[last][1] < line[low][1]) low = last;
      if (line[last][1] > line[high][1]) high = last;
    }
    for (const i of new Set([first, Math.min(low, high), Math.max(low, high), last])) kept.push(line[i]);
  }
  return kept;
}

function placeOf({ x, y, scene }: Subject, view: View, { lattice, values }: Still, point: number): Point {
  const level = clamp(y.fraction(valueAt(values[scene.layer], point)), -100, 100);
  return project(view, x.fraction(lattice.points[point]), level);
}

/** The visible part of a still's graph, broken at gaps. */
function graphOf(pen: Pen, subject: Subject, view: View, still: Still): Point[][] {
  const profile = profileOf(still.lattice);
  const { lefts, rights, xs } = profile;
  const [first, last] = [view.frame.left, view.frame.right].map((side) =>
    profile.find(subject.x.at(unproject(view, [side, 0]).x)),
  );
  const lines: Point[][] = [];
  for (let i = first; i <= last; i++) {
    if (i === first || xs[lefts[i]] - xs[rights[i - 1]] > 1e-12 * subject.x.span) lines.push([]);
    const line = lines[lines.length - 1];
    if (i === first || lefts[i] !== rights[i - 1]) line.push(placeOf(subject, view, still, lefts[i]));
    line.push(placeOf(subject, view, still, rights[i]));
  }
  return lines.map((line) => decimate(line, 0.5 / pen.ratio));
}

/** The value against x. Earlier stills, at fixed intervals through the run, stay as ghosts. */
export function drawCurve(pen: Pen, subject: Subject, view: View): void {
  const { scene, still, frame } = subject;
  const { accent } = pen.theme;
  const stride = Math.ceil((scene.stills.length - 1) / GHOSTS);
  for (let earlier = 0; earlier < frame; earlier += stride) {
    const graph = graphOf(pen, subject, view, scene.stills[earlier]);
    pen.faded(0.18 + (0.22 * earlier) / frame, () => pen.stroke(graph, accent, 1.2));
  }
  pen.stroke(graphOf(pen, subject, view, still), accent, 2.2);
}

/** The mesh's vertices as dots on the curve, unless they would run together. */
export function drawVertices(pen: Pen, subject: Subject, view: View): void {
  const { still } = subject;
  const { accent, paper } = pen.theme;
  const { left, top, right, bottom } = view.frame;
  const { edges, zones } = still.lattice;
  const spacing = view.unit[0] / zones.length;
  if (spacing < 3) return;
  const radius = clamp(spacing / 3, 1.8, 3.4);
  for (let i = 0; i < edges.length; i += 2) {
    const place = placeOf(subject, view, still, edges[i]);
    if (place[0] < left - 1 || place[0] > right + 1 || place[1] < top || place[1] > bottom) continue;
    pen.dot(place, radius, accent);
    if (radius > 2.5) pen.dot(place, radius - 1.4, paper);
  }
}
