import { Matrix4, Vector3 } from "three";
import { rangeOf } from "../../src/range.js";
import type { Pen } from "./pen.js";
import { DISTANCE, type Rig } from "./rig.js";
import type { Subject } from "./subject.js";
import { marginOf, measureBar, roomFor, stretchOf, type View } from "./view.js";

/** The box, with longest side 1. A very thin domain is widened. */
function sizeOf(subject: Subject): Vector3 {
  if (subject.overTime) return new Vector3(1, 1, 0.55);
  const aspect = (stretchOf(subject, 6) * subject.y.span) / subject.x.span;
  const short = Math.min(aspect, 1 / aspect);
  return new Vector3(Math.min(1, 1 / aspect), Math.min(1, aspect), 0.3 + 0.25 * short);
}

/** The extent of the box on a screen at unit focal length, for an eye with this rotation at the usual distance. */
function silhouette(
  size: Vector3,
  rotation: Matrix4,
): { width: number; height: number; x: number; y: number } {
  const inverse = rotation.clone().transpose();
  const corners = Array.from({ length: 8 }, (_, k) => {
    const { x, y, z } = new Vector3(k & 1, (k >> 1) & 1, k >> 2)
      .subScalar(0.5)
      .multiply(size)
      .applyMatrix4(inverse);
    return [x / (DISTANCE - z), y / (DISTANCE - z)];
  }).flat();
  const [[left, right], [low, high]] = [rangeOf(corners, 0, 2), rangeOf(corners, 1, 2)];
  return { width: right - left, height: high - low, x: (left + right) / 2, y: (low + high) / 2 };
}

/** Lays out a surface. Until it is zoomed or panned the box fits however it is turned, and turning never enlarges it. */
export function solidView(pen: Pen, subject: Subject, { eye, home, distance }: Rig): View {
  const { em } = pen;
  const { axes } = subject.scene;
  const margin = marginOf(pen);
  const bar = measureBar(pen, subject);
  const left = margin + (axes ? roomFor(pen, bar.ticks) + (em < 12 ? 0.6 : 2.5) * em : 0);
  const gap = (axes ? (em < 12 ? 2 : 4) : 1.5) * em;
  const right = Math.max(left + 8, pen.width - margin - bar.breadth - gap);
  const top = margin + 1.5 * em;
  const bottom = Math.max(top + 8, pen.height - margin - (axes ? 2.6 * em : 0));

  const size = sizeOf(subject);
  eye.updateMatrixWorld();
  const rotation = new Matrix4().extractRotation(eye.matrixWorld);
  const first = silhouette(size, new Matrix4().lookAt(new Vector3(...home), new Vector3(), eye.up));
  const now = silhouette(size, rotation);
  const widest = Math.max(first.width, now.width);
  const focal = Math.min((right - left) / widest, (bottom - top) / Math.max(first.height, now.height));
  const [x, y] = [(left + right) / 2, (top + bottom) / 2];

  const reach = eye.position.length();
  const [near, far] = [Math.max(0.02, reach - 1), reach + 1];
  const lens = new Matrix4().makePerspective(-near, near, near, -near, near, far);
  const screen = new Matrix4()
    .makeScale(focal, -focal, 1)
    .setPosition(x - focal * now.x, y + focal * now.y, 0);
  const model = new Matrix4()
    .makeScale(size.x, size.y, size.z)
    .setPosition(size.clone().multiplyScalar(-0.5));

  const spare = (right - left - focal * widest) / 2;
  const start = right + gap - Math.max(0, spare - 2 * em);
  const tall = Math.min(0.36 * (bottom - top) + em, Math.max(0.42 * focal * first.height, 6 * em));
  const frame = { left: 0, top: 0, right: start - 0.6 * em, bottom: pen.height };
  return {
    matrix: screen.multiply(lens).multiply(eye.matrixWorldInverse).multiply(model),
    frame,
    area: frame,
    unit: [(focal * size.x) / distance, (focal * size.y) / distance],
    caption: [
      margin + Math.max(0, spare - 2 * em),
      Math.max(margin + 0.6 * em, y - (focal * first.height) / 2 - 3 * em),
    ],
    titles: ["x", subject.overTime ? "t" : "y"],
    bar: {
      ticks: bar.ticks,
      rect: { left: start, right: start + bar.strip, top: y - tall, bottom: y + tall },
    },
    solid: {
      size,
      focal,
      eye: eye.position.clone().divide(size).addScalar(0.5),
      light: new Vector3(-0.45, 0.6, 0.66).transformDirection(rotation),
    },
  };
}
