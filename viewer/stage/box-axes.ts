import type { Tick } from "../../src/plot/ticks.js";
import type { Pen, Rect } from "./pen.js";
import { clamp, type Scale } from "./scale.js";
import type { Point } from "./scene.js";
import type { Subject } from "./subject.js";
import { project, type Solid, type View } from "./view.js";

/** An edge of the box that carries ticks. It lies on the box's silhouette, so the surface does not hide it. */
interface Axis {
  readonly title: string;
  readonly at: (fraction: number) => Point;
  /** The unit vector on the screen along which its labels stand off. */
  readonly out: Point;
  readonly ticks: readonly (Tick & { readonly fraction: number })[];
}

function axisOf(pen: Pen, view: View, scale: Scale, title: string, at: Axis["at"]): Axis {
  const [[x0, y0], [x1, y1], [cx, cy]] = [at(0), at(1), project(view, 0.5, 0.5, 0.5)];
  const length = Math.hypot(x1 - x0, y1 - y0);
  const [dx, dy] = [(x1 - x0) / length, (y1 - y0) / length];
  const sign = dy * (x0 - cx) - dx * (y0 - cy) > 0 ? 1 : -1;
  // Neighbours clear each other either side by side or one above the other.
  const pitch = Math.min(
    (pen.widest(scale.ticks(6)) + 1.6 * pen.em) / Math.abs(dx),
    (2 * pen.em) / Math.abs(dy),
  );
  const ticks = length > 1.5 * pen.em ? scale.ticks(clamp(length / pitch, 2, 7)) : [];
  return {
    title,
    at,
    out: [sign * dy, -sign * dx],
    ticks: ticks.map((tick) => ({ ...tick, fraction: scale.fraction(tick.value) })),
  };
}

function axesOf(pen: Pen, { x, y, z, scene }: Subject, view: View, { eye }: Solid): Axis[] {
  const [u, v] = [Number(eye.x > 0.5), Number(eye.y > 0.5)];
  const [a, b] = project(view, u, 1 - v)[0] < project(view, 1 - u, v)[0] ? [u, 1 - v] : [1 - u, v];
  return [
    axisOf(pen, view, x, view.titles[0], (s) => project(view, s, v, 0)),
    axisOf(pen, view, y, view.titles[1], (s) => project(view, u, s, 0)),
    axisOf(pen, view, z, scene.label, (s) => project(view, a, b, s)),
  ];
}

/** The floor and the two far walls, with their grid. They go beneath the surface. */
export function drawWalls(pen: Pen, subject: Subject, view: View, solid: Solid): void {
  const axes = axesOf(pen, subject, view, solid);
  const far = [Number(solid.eye.x <= 0.5), Number(solid.eye.y <= 0.5), 0];
  for (let normal = 0; normal < 3; normal++) {
    const [first, second] = [(normal + 1) % 3, (normal + 2) % 3];
    const at = (s: number, t: number): Point => {
      const place = [...far];
      [place[first], place[second]] = [s, t];
      return project(view, place[0], place[1], place[2]);
    };
    const rim = [at(0, 0), at(1, 0), at(1, 1), at(0, 1), at(0, 0)];
    if (rim.flat().some(Number.isNaN)) continue;
    pen.faded(normal === 2 ? 1 : 0.5, () => pen.fill(rim, pen.theme.pane));
    const lines = [
      ...axes[first].ticks.map(({ fraction }) => [at(fraction, 0), at(fraction, 1)]),
      ...axes[second].ticks.map(({ fraction }) => [at(0, fraction), at(1, fraction)]),
    ];
    pen.stroke([rim, ...lines], pen.theme.grid);
  }
  for (const { at } of axes) pen.stroke([[at(0), at(1)]], pen.theme.axis);
}

const overlap = (a: Rect, b: Rect): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** Ticks, labels and titles. A label that would touch another, or be cut off, is left out. */
export function drawBoxLabels(pen: Pen, subject: Subject, view: View, solid: Solid): void {
  const { em } = pen;
  const taken: Rect[] = [];
  const claim = ([x, y]: Point, width: number, height: number): boolean => {
    const rect = {
      left: x - width / 2 - 3,
      right: x + width / 2 + 3,
      top: y - height / 2,
      bottom: y + height / 2,
    };
    const inside =
      rect.left > -3 && rect.right < view.frame.right + 3 && rect.top > 0 && rect.bottom < pen.height;
    if (!inside || taken.some((other) => overlap(rect, other))) return false;
    taken.push(rect);
    return true;
  };
  const [x, y, z] = axesOf(pen, subject, view, solid);
  for (const axis of [z, x, y]) {
    const { at, out, ticks, title } = axis;
    if (!ticks.length) continue;
    const off = (fraction: number, by: number): Point => [
      at(fraction)[0] + by * out[0],
      at(fraction)[1] + by * out[1],
    ];
    // How far a box of this size reaches from its middle towards the axis.
    const reach = (width: number, height = 0.8 * em): number =>
      (Math.abs(out[0]) * width + Math.abs(out[1]) * height) / 2;
    for (const { fraction, label } of ticks) {
      pen.stroke([[at(fraction), off(fraction, 4)]], pen.theme.axis);
      const width = pen.measure(label);
      const place = off(fraction, 8 + reach(width));
      if (claim(place, width, 1.1 * em)) pen.text(label, place, "center");
    }
    const length = pen.measure(title, "title");
    const [width, height] = axis === z && title.length > 2 ? [em, length] : [length, em];
    const place = off(
      0.5,
      8 + 2 * reach(pen.widest(ticks)) + (axis === z && em > 11 ? 0.9 : 0.6) * em + reach(width, height),
    );
    if (!claim(place, width, height)) continue;
    if (axis === z) pen.sideTitle(title, place);
    else pen.text(title, place, "center", "title");
  }
}
