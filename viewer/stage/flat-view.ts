import { Matrix4 } from "three";
import { formatNumber, type Tick } from "../../src/plot/ticks.js";
import type { Pen, Rect } from "./pen.js";
import type { Rig } from "./rig.js";
import { clamp, type Scale } from "./scale.js";
import type { Point } from "./scene.js";
import type { Subject } from "./subject.js";
import { marginOf, measureBar, roomFor, stretchOf, type View } from "./view.js";

/** A map has equal scales up to this ratio of its sides. A thinner one is stretched, and its axis says so. */
const THINNEST = 25;

export const sideTicks = (pen: Pen, scale: Scale, pixels: number, from = 0, to = 1): Tick[] =>
  scale.ticks(clamp(pixels / (3.6 * pen.em), 2, 9), from, to);

function titlesOf({ mode, overTime, scene }: Subject, stretch: number): View["titles"] {
  if (mode === "curve" || overTime) return ["x", overTime ? "t" : scene.label];
  const note = (name: string, by: number): string =>
    by > 1.001 ? `${name} (stretched ${formatNumber(by, 2)}×)` : name;
  return [note("x", 1 / stretch), note("y", stretch)];
}

/** Lays out a map or a curve. The frame of a 2D map hugs the domain, and grows as one zooms in or draws. */
export function flatView(pen: Pen, subject: Subject, rig: Pick<Rig, "centre" | "zoom">): View {
  const { scene, x, y, mode, overTime } = subject;
  const { em } = pen;
  const margin = marginOf(pen);
  const bar = mode === "map" ? measureBar(pen, subject) : undefined;
  const gap = 1.4 * em;
  const top = margin + 2 * em;
  const bottom = Math.max(top + 8, pen.height - margin - (scene.axes ? 3.2 * em : 0));
  const gutter = (ticks: Tick[]): number => margin + (scene.axes ? roomFor(pen, ticks) + 2.1 * em : 0);
  const left = gutter(sideTicks(pen, y, bottom - top));
  const right = Math.max(left + 8, pen.width - margin - (bar ? bar.breadth + gap : em));
  const area = { left, top, right, bottom };
  const [width, height] = [right - left, bottom - top];
  const middle = [(left + right) / 2, (top + bottom) / 2];

  let fitted: Point = [width, mode === "curve" ? height / 1.1 : height];
  let half: Point = [width / 2, height / 2];
  let stretch = 1;
  if (mode === "map" && !overTime) {
    if (stretchOf(subject, THINNEST) !== 1) stretch = Number(stretchOf(subject, 8).toPrecision(1));
    const aspect = (stretch * y.span) / x.span;
    const rim = (scene.roomy ? 0.25 : 0.06) * Math.min(width, height);
    const across = Math.min(width - 2 * rim, (height - 2 * rim) / aspect);
    fitted = [across, across * aspect];
    const reach = (pixels: number): number => Math.max(4 * em, (pixels * Math.max(1, rig.zoom)) / 2 + rim);
    if (!scene.sketch) half = [Math.min(half[0], reach(fitted[0])), Math.min(half[1], reach(fitted[1]))];
  }

  const unit: Point = [fitted[0] * rig.zoom, fitted[1] * rig.zoom];
  const [u, v] = rig.centre;
  const matrix = new Matrix4()
    .makeScale(unit[0], -unit[1], 1)
    .setPosition(middle[0] - u * unit[0], middle[1] + v * unit[1], 0);
  const ticks = sideTicks(pen, y, 2 * half[1], v - half[1] / unit[1], v + half[1] / unit[1]);
  const frame: Rect = {
    left: Math.max(middle[0] - half[0], gutter(ticks)),
    top: middle[1] - half[1],
    right: middle[0] + half[0],
    bottom: middle[1] + half[1],
  };
  const tall = Math.max(half[1], Math.min(height / 2, (em < 12 ? 5.5 : 8) * em));
  const start = frame.right + gap;
  return {
    matrix,
    frame,
    area,
    unit,
    caption: [frame.left, frame.top - 1.2 * em],
    titles: titlesOf(subject, stretch),
    bar: bar && {
      ticks: bar.ticks,
      rect: { left: start, right: start + bar.strip, top: middle[1] - tall, bottom: middle[1] + tall },
    },
  };
}
