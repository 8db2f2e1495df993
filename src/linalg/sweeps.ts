/** Families of separators of a graph, from which nested dissection chooses. */
import type { Skeleton } from "./skeleton.js";
import type { Pattern } from "./sparse.js";

/** Where the unknowns are: `dimension` numbers for each. Several unknowns may share a point. */
export interface Coordinates {
  readonly dimension: number;
  readonly points: Float64Array;
  /** Makes the ordering faster. */
  readonly skeleton?: Skeleton;
}

/**
 * A sweep gives each unknown an interval [low, high] that meets the intervals of all its neighbours.
 * So for any t, the unknowns with low ≤ t < high separate those with high ≤ t from those with t < low.
 * The interval of unknown i is at 2i and 2i + 1. Its ends lie in [0, 2³⁰], so differences cannot overflow.
 */
export type Sweep = Int32Array;

export function axisSweeps(pattern: Pattern, coordinates: Coordinates): Sweep[] {
  const { dimension } = coordinates;
  return Array.from({ length: dimension }, (_, axis) => sweepAlong(pattern, quantised(coordinates, axis)));
}

/** A sweep by distance in the graph, which no stretching or winding of the mesh misleads. */
export function distanceSweep(pattern: Pattern): Sweep {
  return sweepAlong(pattern, graphDistance(pattern));
}

/** max(a, 0) without a branch, which the processor could not predict in these loops. */
export function positivePart(a: number): number {
  return a & ~(a >> 31);
}

function quantised({ dimension, points }: Coordinates, axis: number): Int32Array {
  let least = points[axis];
  let most = least;
  for (let k = axis; k < points.length; k += dimension) {
    if (points[k] < least) least = points[k];
    if (points[k] > most) most = points[k];
  }
  const scale = 2 ** 30 / (most - least);
  const key = new Int32Array(points.length / dimension);
  for (let i = 0; i < key.length; i++) key[i] = (points[i * dimension + axis] - least) * scale + 0.5;
  return key;
}

/** The distance from a far end of each connected component, with the components one after another. */
function graphDistance({ size, rowStart, columns }: Pattern): Int32Array {
  const distance = new Int32Array(size);
  const visits = new Uint8Array(size);
  const queue = new Int32Array(size);
  /** Breadth-first search; returns the last unknown reached. */
  const search = (root: number, start: number): number => {
    const visit = ++visits[root];
    distance[root] = start;
    queue[0] = root;
    let tail = 1;
    for (let head = 0; head < tail; head++) {
      const i = queue[head];
      for (let k = rowStart[i], end = rowStart[i + 1]; k < end; k++) {
        const j = columns[k];
        if (visits[j] === visit) continue;
        visits[j] = visit;
        distance[j] = distance[i] + 1;
        queue[tail++] = j;
      }
    }
    return queue[tail - 1];
  };
  for (let i = 0, start = 0; i < size; i++) {
    if (visits[i] === 0) start = distance[search(search(i, 0), start)] + 1;
  }
  return distance;
}

/**
 * With high the largest key among an unknown's neighbours and low the least high among them, every unknown
 * in a separator touches the left side. So separators run along element edges, whatever the degree.
 */
function sweepAlong(pattern: Pattern, key: Int32Array): Sweep {
  const sweep = new Int32Array(2 * pattern.size);
  setHighs(pattern, key, sweep);
  setLows(pattern, sweep);
  return sweep;
}

function setHighs({ size, rowStart, columns }: Pattern, key: Int32Array, sweep: Sweep): void {
  for (let i = 0, k = 0; i < size; i++) {
    let high = 0;
    for (const end = rowStart[i + 1]; k < end; k++) high = (high + positivePart(key[columns[k]] - high)) | 0;
    sweep[2 * i + 1] = high;
  }
}

function setLows({ size, rowStart, columns }: Pattern, sweep: Sweep): void {
  for (let i = 0, k = 0; i < size; i++) {
    let low = sweep[2 * i + 1];
    for (const end = rowStart[i + 1]; k < end; k++)
      low = (low - positivePart(low - sweep[(columns[k] << 1) | 1])) | 0;
    sweep[2 * i] = low;
  }
}
