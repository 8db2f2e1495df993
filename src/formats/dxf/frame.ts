export type Vector = readonly [x: number, y: number, z: number];

/** Takes coordinates to those of the enclosing block, or of the world. */
export type Frame = (point: Vector) => Vector;

export const ORIGIN: Vector = [0, 0, 0];
export const UP: Vector = [0, 0, 1];

/** p + k v */
export const moved = (p: Vector, k: number, v: Vector): Vector => [
  p[0] + k * v[0],
  p[1] + k * v[1],
  p[2] + k * v[2],
];

export const norm = (v: Vector): number => Math.hypot(...v);
export const unit = (v: Vector): Vector => moved(ORIGIN, 1 / norm(v), v);

export const crossed = (u: Vector, v: Vector): Vector => [
  u[1] * v[2] - u[2] * v[1],
  u[2] * v[0] - u[0] * v[2],
  u[0] * v[1] - u[1] * v[0],
];

/** The object coordinate system for a unit extrusion direction, by DXF's arbitrary axis algorithm. */
export function objectFrame(normal: Vector): Frame {
  const nearPole = Math.abs(normal[0]) < 1 / 64 && Math.abs(normal[1]) < 1 / 64;
  const xAxis = unit(crossed(nearPole ? [0, 1, 0] : UP, normal));
  const yAxis = crossed(normal, xAxis);
  return ([x, y, z]) => moved(moved(moved(ORIGIN, x, xAxis), y, yAxis), z, normal);
}

/** A smooth curve in space, from 0 to 1. It goes on a little beyond both ends. */
export interface Span {
  at(s: number): Vector;
  readonly straight?: boolean;
}

export const segment = (a: Vector, b: Vector): Span => ({
  at: (s) => (s === 1 ? b : moved(a, s, moved(b, -1, a))),
  straight: true,
});

export const placed = (span: Span, frame: Frame): Span => ({ ...span, at: (s) => frame(span.at(s)) });
