import type { Sampled } from "../fem/sampled.js";
import { rangeOf } from "../range.js";

/** Edges as pairs of point numbers. */
export interface Outline {
  readonly boundary: readonly number[];
  /** Between cells of different zones. */
  readonly interfaces: readonly number[];
}

/** The edges that bound the zones of a triangulation, whether or not its cells share their points. */
export function findOutline({ points, cells, zones }: Omit<Sampled, "values">): Outline {
  const same = weld(points);
  const head = (edge: number): number => same[cells[edge % 3 === 2 ? edge - 2 : edge + 1]];
  // Edges still without a twin, in one linked list for each lower end.
  const first = new Int32Array(same.length).fill(-1);
  const next = new Int32Array(cells.length);
  const upper = new Int32Array(cells.length);
  const interfaces: number[] = [];
  for (let edge = 0; edge < cells.length; edge++) {
    const low = Math.min(same[cells[edge]], head(edge));
    const high = Math.max(same[cells[edge]], head(edge));
    if (low === high) continue;
    let before = -1;
    let twin = first[low];
    for (; twin >= 0 && upper[twin] !== high; twin = next[twin]) before = twin;
    if (twin < 0) {
      upper[edge] = high;
      next[edge] = first[low];
      first[low] = edge;
      continue;
    }
    if (before < 0) first[low] = next[twin];
    else next[before] = next[twin];
    if (zones[Math.floor(edge / 3)] !== zones[Math.floor(twin / 3)]) interfaces.push(low, high);
  }
  const boundary: number[] = [];
  for (let low = 0; low < first.length; low++) {
    for (let edge = first[low]; edge >= 0; edge = next[edge]) boundary.push(low, upper[edge]);
  }
  return { boundary, interfaces };
}

/** The side of a bucket of the hash table, in tolerances. Most points then have only one bucket to search. */
const BUCKET = 16;

/** For each point, the first point that lies in the same place up to rounding. */
function weld(points: Float64Array): Int32Array {
  const [x0, xTolerance] = originAndTolerance(points, 0);
  const [y0, yTolerance] = originAndTolerance(points, 1);
  const same = new Int32Array(points.length / 2);
  const bits = Math.ceil(Math.log2(same.length + 2));
  const first = new Int32Array(2 ** bits).fill(-1);
  const next = new Int32Array(same.length);
  const bucket = (position: number): number => Math.round(position / BUCKET);
  const slot = (i: number, j: number): number =>
    Math.imul(Math.imul(i, 0x85ebca6b) ^ j, 0x9e3779b1) >>> (32 - bits);
  const find = (x: number, y: number, u: number, v: number): number => {
    for (let i = bucket(u - 1); i <= bucket(u + 1); i++) {
      for (let j = bucket(v - 1); j <= bucket(v + 1); j++) {
        for (let p = first[slot(i, j)]; p >= 0; p = next[p]) {
          if (Math.abs(points[2 * p] - x) <= xTolerance && Math.abs(points[2 * p + 1] - y) <= yTolerance)
            return p;
        }
      }
    }
    return -1;
  };
  for (let p = 0; p < same.length; p++) {
    const u = (points[2 * p] - x0) / xTolerance;
    const v = (points[2 * p + 1] - y0) / yTolerance;
    same[p] = Number.isFinite(u + v) ? find(points[2 * p], points[2 * p + 1], u, v) : -1;
    if (same[p] >= 0) continue;
    const home = slot(bucket(u), bucket(v));
    same[p] = p;
    next[p] = first[home];
    first[home] = p;
  }
  return same;
}

function originAndTolerance(points: Float64Array, axis: number): [number, number] {
  const [low, high] = rangeOf(points, axis, 2);
  return [low, 1e-9 * (high - low) + 64 * Number.EPSILON * Math.max(-low, high)];
}
