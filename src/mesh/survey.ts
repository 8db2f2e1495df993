import type { PlanarGraph } from "../geometry/graph.js";
import { GRADING, type SizeFunction, UNIT_AREA } from "./size.js";

/** A place where the size is smaller than grading from its surroundings could reach. */
interface Dip {
  readonly x: number;
  readonly y: number;
  readonly size: number;
}

/** Samples along each side of the domain's box. */
const N = 96;
const COMPASS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

/**
 * Samples a size function on a grid before meshing. Gives a low estimate of the number of triangles, and the
 * function with its steep parts graded, so that large triangles cannot step over a small patch of fine ones.
 */
export function surveySize(
  { box, contains }: PlanarGraph,
  size: SizeFunction,
): { fewest: number; graded: SizeFunction } {
  const [dx, dy] = [(box[2] - box[0]) / N, (box[3] - box[1]) / N];
  const xOf = (k: number) => box[0] + ((k % N) + 0.5) * dx;
  const yOf = (k: number) => box[1] + (Math.floor(k / N) + 0.5) * dy;
  const node = (i: number, j: number) =>
    Math.min(Math.max(j, 0), N - 1) * N + Math.min(Math.max(i, 0), N - 1);
  const beside = (k: number, di: number, dj: number) => node((k % N) + di, Math.floor(k / N) + dj);
  const samples = new Float64Array(N * N).map((_, k) => size(xOf(k), yOf(k)));

  let fewest = 0;
  const dips = Array.from(samples, (h, k): Dip | undefined => {
    if (!(h > 0)) return undefined;
    const [east, north, west, south] = COMPASS.map(([di, dj]) => samples[beside(k, di, dj)]);
    const count = (dx * dy) / (UNIT_AREA * Math.max(h, east, north, west, south) ** 2);
    const steep = Math.max(east, west) > h + GRADING * dx || Math.max(north, south) > h + GRADING * dy;
    if (!(steep || count > 10) || !contains([xOf(k), yOf(k)])) return undefined;
    if (count > 10) fewest += count;
    if (!steep) return undefined;
    const lowest = (p: number, q: number) => h <= Math.min(p, q) && h < Math.max(p, q);
    const dip = { x: xOf(k), y: yOf(k), size: h };
    return lowest(east, west) || lowest(north, south)
      ? descend(dip, Math.max(dx, dy) / 2, size, contains)
      : dip;
  });
  if (dips.every((dip) => !dip)) return { fewest, graded: size };

  // Two sweeps hand each node the dip that limits it most, as in a distance transform (Danielsson 1980).
  for (const sense of [1, -1]) {
    for (let step = 0; step < N * N; step++) {
      const k = sense > 0 ? step : N * N - 1 - step;
      for (let m = 0; m < 4; m++) {
        const other = dips[m === 3 ? beside(k, -sense, 0) : beside(k, m - 1, -sense)];
        if (other !== dips[k] && cone(other, xOf(k), yOf(k)) < cone(dips[k], xOf(k), yOf(k))) dips[k] = other;
      }
    }
  }
  const graded = (x: number, y: number) => {
    const i = Math.floor((x - box[0]) / dx - 0.5);
    const j = Math.floor((y - box[1]) / dy - 0.5);
    let h = size(x, y);
    for (let m = 0; m < 4; m++) h = Math.min(h, cone(dips[node(i + (m & 1), j + (m >> 1))], x, y));
    return h;
  };
  return { fewest, graded };
}

/** The largest size at (x, y) from which the dip can be reached by grading. */
function cone(dip: Dip | undefined, x: number, y: number): number {
  return dip ? dip.size + GRADING * Math.sqrt((x - dip.x) ** 2 + (y - dip.y) ** 2) : Infinity;
}

/** Compass search for a smaller size nearby, until a step changes it by less than a tenth. */
function descend(dip: Dip, step: number, size: SizeFunction, contains: PlanarGraph["contains"]): Dip {
  for (let halvings = 0, level = false; halvings < 30 && !level; halvings++, step /= 2) {
    level = true;
    for (const [di, dj] of COMPASS) {
      const [x, y] = [dip.x + di * step, dip.y + dj * step];
      const h = size(x, y);
      if (Math.abs(h - dip.size) > 0.1 * dip.size) level = false;
      if (h > 0 && h < dip.size && contains([x, y])) dip = { x, y, size: h };
    }
  }
  return dip;
}
