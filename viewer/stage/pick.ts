import type { Vector3 } from "three";
import type { Border } from "../../src/film/film.js";
import { cast, trace } from "./locate.js";
import { clamp } from "./scale.js";
import type { Hit, Point } from "./scene.js";
import type { Subject } from "./subject.js";
import { project, unproject, type View } from "./view.js";

/** How near to a border the pointer must be, in pixels. */
const NEAR = 6;

function hidden(subject: Subject, { solid }: View, place: Vector3): boolean {
  const cover = solid && cast(subject, solid.eye, place);
  return !!cover && cover.distanceTo(solid.eye) < place.distanceTo(solid.eye) - 0.03;
}

function nearestBorder(
  subject: Subject,
  view: View,
  [x, y]: Point,
): { border: Border; place: Vector3 } | undefined {
  const near: { border: Border; place: Vector3; distance: number }[] = [];
  for (const border of subject.still.lattice.borders) {
    for (const [from, to] of trace(subject, border)) {
      const [x0, y0] = project(view, from.x, from.y, from.z);
      const [x1, y1] = project(view, to.x, to.y, to.z);
      const [dx, dy] = [x1 - x0, y1 - y0];
      const share = clamp(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1), 0, 1);
      const distance = Math.hypot(x0 + share * dx - x, y0 + share * dy - y);
      if (distance <= NEAR) near.push({ border, distance, place: from.clone().lerp(to, share) });
    }
  }
  near.sort((a, b) => a.distance - b.distance);
  return near.slice(0, 8).find(({ place }) => !hidden(subject, view, place));
}

/** What lies at a pixel of the figure. */
export function pickAt(subject: Subject, view: View, pixel: Point): Hit | undefined {
  const { x, y, scene, still, overTime } = subject;
  const { left, top, right, bottom } = view.area;
  if (
    pixel[0] < left - NEAR ||
    pixel[0] > right + NEAR ||
    pixel[1] < top - NEAR ||
    pixel[1] > bottom + NEAR
  ) {
    return undefined;
  }
  const near = nearestBorder(subject, view, pixel);
  const behind = unproject(view, pixel);
  const place = view.solid ? (cast(subject, view.solid.eye, behind) ?? near?.place) : behind;
  if (!place) return undefined;
  const border = near?.border;
  const across = x.span / view.unit[0];
  if (still.lattice.dimension === 2) {
    const at: Point = [x.at(place.x), y.at(place.y)];
    return { at, frame: subject.frame, border, pixel: Math.min(across, y.span / view.unit[1]) };
  }
  const beyond = Math.max(-place.x, place.x - 1) * view.unit[0];
  if (beyond > NEAR) return undefined;
  let { frame } = subject;
  if (overTime) {
    const gaps = scene.stills.map(({ time }) => Math.abs(y.fraction(time) - place.y));
    frame = gaps.indexOf(Math.min(...gaps));
    const outside = place.y < 0 || place.y > y.fraction(scene.stills[gaps.length - 1].time);
    if (outside && gaps[frame] * view.unit[1] > NEAR) return undefined;
  }
  return { at: [clamp(x.at(place.x), ...x.range), 0], frame, border, pixel: across };
}
