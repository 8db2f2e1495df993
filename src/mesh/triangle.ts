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

/** The longest side of a cell, and its height over that side, which is negative if the cell is clockwise. */
export function extentOf(
  xy: Float64Array,
  cells: Int32Array,
  cell: number,
): { longest: number; height: number } {
  const a = 2 * cells[3 * cell];
  const b = 2 * cells[3 * cell + 1];
  const c = 2 * cells[3 * cell + 2];
  const ux = xy[b] - xy[a];
  const uy = xy[b + 1] - xy[a + 1];
  const vx = xy[c] - xy[a];
  const vy = xy[c + 1] - xy[a + 1];
  const longest = Math.sqrt(Math.max(ux * ux + uy * uy, vx * vx + vy * vy, (ux - vx) ** 2 + (uy - vy) ** 2));
  return { longest, height: (ux * vy - uy * vx) / longest };
}
