import { Color, type Vector3 } from "three";
import { lift, trace } from "./locate.js";
import type { Pen } from "./pen.js";
import { heightOf } from "./scale.js";
import type { Marker, Point } from "./scene.js";
import type { Subject } from "./subject.js";
import { project, type View } from "./view.js";

function drawMarker(pen: Pen, marker: Marker, place: Point): void {
  if (marker.kind === "probe") {
    const radius = Math.max(8, pen.measure(marker.label, "badge") / 2 + 3);
    pen.dot(place, radius + 2.4, "#00000055");
    pen.dot(place, radius + 1.5, "#ffffff");
    pen.dot(place, radius, marker.colour);
    // The context gives any opaque CSS colour back as #rrggbb.
    const { r, g, b } = new Color(Number.parseInt(String(pen.context.fillStyle).slice(1), 16));
    pen.text(
      marker.label,
      place,
      "center",
      "badge",
      0.21 * r + 0.72 * g + 0.07 * b > 0.3 ? "#14171c" : "#ffffff",
    );
    return;
  }
  const around = (angle: number): Point => [place[0] + 7 * Math.cos(angle), place[1] + 7 * Math.sin(angle)];
  const ring = Array.from({ length: 33 }, (_, k) => around((k * Math.PI) / 16));
  const lines = [ring, [ring[0], ring[16]], [ring[8], ring[24]]];
  pen.dot(place, 9, "#14171c");
  pen.stroke(lines, "#ffffff", 1.5);
}

function drawSketch(pen: Pen, corners: readonly Point[]): void {
  const { accent, paper } = pen.theme;
  pen.faded(0.18, () => pen.fill(corners, accent));
  pen.stroke([corners], paper, 4);
  pen.stroke([corners], accent, 2);
  corners.forEach((corner, i) => {
    pen.dot(corner, i ? 5 : 7, paper);
    pen.dot(corner, i ? 3.5 : 5.5, accent);
    if (i === 0) pen.dot(corner, 3, paper);
  });
}

/** The highlighted border, the sketch and the markers. They show even where the surface is in front of them. */
export function drawMarks(pen: Pen, subject: Subject, view: View): void {
  const { highlight, sketch, markers } = subject.scene;
  const { left, top, right, bottom } = view.frame;
  const onScreen = ({ x, y, z }: Vector3): Point => project(view, x, y, z);
  pen.within({ left: left - 3, top: top - 1, right: right + 3, bottom: bottom + 1 }, () => {
    if (highlight && subject.still.lattice.borders.includes(highlight)) {
      const lines = trace(subject, highlight).map((line) => line.map(onScreen));
      pen.stroke(lines, pen.theme.paper, 6);
      pen.stroke(lines, pen.theme.accent, 3.5);
    }
    if (sketch?.length) {
      const corners = sketch.map((corner) => onScreen(lift(subject, corner)));
      drawSketch(pen, corners);
    }
  });
  const { stills } = subject.scene;
  const last = stills[stills.length - 1];
  for (const marker of markers) {
    const isEvent = marker.kind === "event";
    const place = lift(isEvent && subject.overTime ? { ...subject, still: last } : subject, marker.at);
    // On a curve that leaves the plot, an event is marked at the edge.
    if (isEvent && subject.mode === "curve") place.y = heightOf(place.y);
    const [x, y] = onScreen(place);
    if (!(x > left - 1 && x < right + 1 && y > top - 1 && y < bottom + 1)) continue;
    const ahead = isEvent && !subject.overTime && subject.still !== last;
    pen.faded(ahead ? 0.45 : 1, () => drawMarker(pen, marker, [x, y]));
  }
}
