import { COLOUR_MAPS } from "./colour-maps.js";
import type { Pen } from "./pen.js";
import type { Subject } from "./subject.js";
import { type Bar, titleFitsAbove } from "./view.js";

const STOPS = 64;

export function drawColourBar(pen: Pen, { scene, z }: Subject, { rect, ticks }: Bar): void {
  const { left, top, right, bottom } = rect;
  const { context, theme, em } = pen;
  const gradient = context.createLinearGradient(0, bottom, 0, top);
  for (let i = 0; i <= STOPS; i++) gradient.addColorStop(i / STOPS, COLOUR_MAPS[scene.colours](i / STOPS));
  context.fillStyle = gradient;
  context.fillRect(left, top, right - left, bottom - top);
  pen.outline(rect, theme.axis);
  for (const { value, label } of ticks) {
    const y = bottom + (top - bottom) * z.fraction(value);
    pen.rule([right, y], [right + 3, y], theme.axis);
    pen.text(label, [right + 7, y], "left");
  }
  if (titleFitsAbove(pen, scene.label)) {
    const x = left + Math.max(0, (right - left - pen.measure(scene.label, "title")) / 2);
    pen.text(scene.label, [x, top - 1.2 * em], "left", "title");
  } else pen.sideTitle(scene.label, [right + 7 + pen.widest(ticks) + 1.1 * em, (top + bottom) / 2]);
}
