import { Matrix4, Vector3 } from "three";
import type { Tick } from "../../src/plot/ticks.js";
import type { Pen, Rect } from "./pen.js";
import { clamp } from "./scale.js";
import type { Point } from "./scene.js";
import type { Subject } from "./subject.js";

export interface Bar {
  readonly rect: Rect;
  readonly ticks: readonly Tick[];
}

/** Where the unit cube and the furniture of the figure lie, in CSS pixels. */
export interface View {
  /** From the unit cube to pixels and depth, in homogeneous coordinates. */
  readonly matrix: Matrix4;
  /** The part in which the field is drawn. */
  readonly frame: Rect;
  /** The most that the frame can grow to. */
  readonly area: Rect;
  /** The pixels along each side of the unit square, as seen face on. */
  readonly unit: Point;
  readonly caption: Point;
  readonly bar?: Bar;
  /** The names of the horizontal axes. */
  readonly titles: readonly [x: string, y: string];
  /** Absent in a flat plot. */
  readonly solid?: Solid;
}

export interface Solid {
  /** The sides of the box. */
  readonly size: Vector3;
  /** In the unit cube's coordinates. */
  readonly eye: Vector3;
  readonly light: Vector3;
  /** In pixels. */
  readonly focal: number;
}

const scratch = new Vector3();

/** A point of the unit cube on the screen; not a number if it lies behind the eye. */
export function project({ matrix }: Pick<View, "matrix">, u: number, v: number, w = 0): Point {
  const e = matrix.elements;
  if (e[3] * u + e[7] * v + e[11] * w + e[15] <= 0) return [Number.NaN, Number.NaN];
  scratch.set(u, v, w).applyMatrix4(matrix);
  return [scratch.x, scratch.y];
}

/** The point of the unit cube's space at a pixel, with depth from −1 to 1. */
export function unproject({ matrix }: Pick<View, "matrix">, [x, y]: Point, depth = 0): Vector3 {
  return new Vector3(x, y, depth).applyMatrix4(new Matrix4().copy(matrix).invert());
}

export const marginOf = ({ width, height }: Pen): number => clamp(0.03 * Math.min(width, height), 8, 24);

/** The room for the labels of ticks. It grows in steps, so that the plot stays still as the range changes. */
export function roomFor(pen: Pen, ticks: readonly Tick[]): number {
  return pen.em * Math.max(2.6, 1.3 * Math.ceil(pen.widest(ticks) / (1.3 * pen.em)));
}

/** The colour bar's ticks, the thickness of its strip, and its whole breadth with the labels. */
export function measureBar(
  pen: Pen,
  { z, scene }: Subject,
): { ticks: Tick[]; strip: number; breadth: number } {
  const ticks = z.ticks(clamp(pen.height / 50, 5, 9));
  const strip = pen.em < 12 ? 10 : 14;
  const labels = strip + 7 + roomFor(pen, ticks);
  return { ticks, strip, breadth: labels + (titleFitsAbove(pen, scene.label) ? 0 : 1.7 * pen.em) };
}

export const titleFitsAbove = (pen: Pen, label: string): boolean =>
  pen.measure(label, "title") < 3.5 * pen.em;

/** The factor by which y is drawn longer than x, so that no side is under a `limit`-th of the other. */
export function stretchOf({ x, y }: Subject, limit: number): number {
  const aspect = y.span / x.span;
  return clamp(aspect, 1 / limit, limit) / aspect;
}
