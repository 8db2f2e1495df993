/** The squared sine of a triangle's smallest angle; negative if it is clockwise. */
export function quality(xy: Float64Array, a: number, b: number, c: number): number {
  const ux = xy[2 * b] - xy[2 * a];
  const uy = xy[2 * b + 1] - xy[2 * a + 1];
  const vx = xy[2 * c] - xy[2 * a];
  const vy = xy[2 * c + 1] - xy[2 * a + 1];
  const p = ux * ux + uy * uy;
  const q = vx * vx + vy * vy;
  const r = (ux - vx) ** 2 + (uy - vy) ** 2;
  const area = ux * vy - uy * vx;
  return (area * Math.abs(area)) / Math.max(p * q, q * r, r * p);
}
