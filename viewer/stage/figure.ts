import { drawBoxLabels, drawWalls } from "./box-axes.js";
import { drawColourBar } from "./colour-bar.js";
import { drawCurve, drawVertices } from "./curve.js";
import type { FieldRenderer } from "./field-renderer.js";
import { drawFrame, drawGrid } from "./flat-axes.js";
import { drawMarks } from "./marks.js";
import type { Pen } from "./pen.js";
import type { Subject } from "./subject.js";
import type { View } from "./view.js";

/** The whole figure but for its background, from back to front. */
export function drawFigure(pen: Pen, subject: Subject, view: View, renderer: FieldRenderer): void {
  const { scene, field } = subject;
  const { solid } = view;
  pen.within(view.frame, () => {
    if (scene.axes && solid) drawWalls(pen, subject, view, solid);
    if (scene.axes && !field) drawGrid(pen, subject, view);
    if (field) renderer.draw(pen, subject, view, field);
    else drawCurve(pen, subject, view);
    if (scene.axes && solid) drawBoxLabels(pen, subject, view, solid);
  });
  if (scene.axes && !solid) drawFrame(pen, subject, view);
  if (view.bar) drawColourBar(pen, subject, view.bar);
  if (scene.edges && !field) drawVertices(pen, subject, view);
  drawMarks(pen, subject, view);
  if (scene.caption) drawCaption(pen, scene.caption, view);
}

function drawCaption(pen: Pen, caption: string, { caption: [x, y], solid }: View): void {
  // A patch of paper keeps it legible over a surface that is zoomed in.
  if (solid) {
    pen.context.beginPath();
    pen.context.roundRect(x - 6, y - 0.9 * pen.em, pen.measure(caption, "title") + 12, 1.8 * pen.em, 4);
    pen.context.fillStyle = pen.theme.paper;
    pen.context.fill();
  }
  const symbol = caption.startsWith(" = ", 1) ? caption[0] : "";
  pen.text(symbol, [x, y], "left", "title");
  pen.text(caption.slice(symbol.length), [x + pen.measure(symbol, "title"), y], "left", "title");
}
