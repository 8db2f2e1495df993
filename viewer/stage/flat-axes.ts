import { sideTicks } from "./flat-view.js";
import type { Pen } from "./pen.js";
import { clamp } from "./scale.js";
import type { Subject } from "./subject.js";
import { project, unproject, type View } from "./view.js";

const TICK = 4;

/** The ticks of the part of the plane that the frame shows, with their places in pixels. */
function ticksOf(pen: Pen, { x, y }: Subject, view: View) {
  const { left, top, right, bottom } = view.frame;
  const [from, to] = [unproject(view, [left, bottom]), unproject(view, [right, top])];
  const length = right - left;
  const label = pen.widest(x.ticks(clamp(length / (4 * pen.em), 2, 10), from.x, to.x));
  const across = x
    .ticks(clamp(length / Math.max(4 * pen.em, label + 2 * pen.em), 2, 10), from.x, to.x)
    .map((tick) => ({ ...tick, at: project(view, x.fraction(tick.value), 0)[0] }));
  const up = sideTicks(pen, y, bottom - top, from.y, to.y)
    .map((tick) => ({ ...tick, at: project(view, 0, y.fraction(tick.value))[1] }))
    .filter(({ at }) => at > top - 1 && at < bottom + 1);
  return { across, up };
}

export function drawGrid(pen: Pen, subject: Subject, view: View): void {
  const { left, top, right, bottom } = view.frame;
  const { across, up } = ticksOf(pen, subject, view);
  for (const { at } of across) pen.rule([at, top], [at, bottom], pen.theme.grid);
  for (const { at } of up) pen.rule([left, at], [right, at], pen.theme.grid);
}

export function drawFrame(pen: Pen, subject: Subject, view: View): void {
  const { left, top, right, bottom } = view.frame;
  const { em, theme } = pen;
  const { across, up } = ticksOf(pen, subject, view);
  pen.outline(view.frame, theme.axis);
  let taken = Number.NEGATIVE_INFINITY;
  for (const { at, label } of across) {
    pen.rule([at, bottom], [at, bottom + TICK], theme.axis);
    const half = pen.measure(label) / 2;
    if (at - half < taken + 4 || at + half > pen.width) continue;
    pen.text(label, [at, bottom + TICK + 0.85 * em], "center");
    taken = at + half;
  }
  for (const { at, label } of up) {
    pen.rule([left - TICK, at], [left, at], theme.axis);
    pen.text(label, [left - TICK - 4, at], "right");
  }
  pen.text(view.titles[0], [(left + right) / 2, bottom + TICK + 2.4 * em], "center", "title");
  pen.sideTitle(view.titles[1], [left - TICK - 4 - pen.widest(up) - 1.1 * em, (top + bottom) / 2]);
}
