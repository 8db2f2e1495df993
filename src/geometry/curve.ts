export type Point = readonly [x: number, y: number];

/** A smooth parametrised curve. */
export interface Curve {
  at(s: number): Point;
}
