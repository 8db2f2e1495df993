import type { Point } from "./curve.js";

export type Box = readonly [x0: number, y0: number, x1: number, y1: number];

/** Points closer than this fraction of a domain's extent are one point. */
const RESOLUTION = 1e-9;

export function boxAround(points: Iterable<Point>, margin = 0): Box {
  let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    x0 = Math.min(x0, x);
    y0 = Math.min(y0, y);
    x1 = Math.max(x1, x);
    y1 = Math.max(y1, y);
  }
  return [x0 - margin, y0 - margin, x1 + margin, y1 + margin];
}

export function extent([x0, y0, x1, y1]: Box): number {
  return Math.max(x1 - x0, y1 - y0);
}

/** The error that a few operations leave in coordinates within the box. */
export function rounding(box: Box): number {
  return 8 * Number.EPSILON * Math.max(...box.map(Math.abs));
}

/** The distance below which two points of a domain with this box are not told apart. */
export function tolerance(box: Box): number {
  return Math.max(RESOLUTION * extent(box), rounding(box));
}

/** A number for a message, without the digits that rounding leaves. */
export function showNumber(value: number, digits = 10): string {
  return String(Number(value.toPrecision(digits)));
}

/** "(x, y)" for a message. A coordinate that is only noise beside the other is shown as 0. */
export function showPoint(point: Point): string {
  const noise = 1e-12 * Math.max(Math.abs(point[0]), Math.abs(point[1]));
  return `(${point.map((value) => showNumber(Math.abs(value) < noise ? 0 : value)).join(", ")})`;
}
