/** Families of separators of a graph, from which nested dissection chooses. */
import type { Pattern } from "./sparse.js";

/** Where the unknowns are: `dimension` numbers for each. Several unknowns may share a point. */
export interface Coordinates {
  readonly dimension: number;
  readonly points: Float64Array;
}

/**
 * A sweep gives each unknown an interval [low, high] that meets the intervals of all its neighbours.
 * So for any t, the unknowns with low ≤ t < high separate those with high ≤ t from those with t < low.
 * The interval of unknown i is at 2i and 2i + 1.
 */
export type Sweep = Float32Array;

/** Sweeps along the axes and their diagonals, and one by distance in the graph, which follows bends. */
export function sweepsOf(pattern: Pattern, coordinates: Coordinates): Sweep[] {
  const axes = Array.from({ length: coordinates.dimension }, (_, axis) => centred(coordinates, axis));
  const keys = [...axes, graphDistance(pattern)];
  for (let a = 0; a < axes.length; a++) {
    for (let b = 0; b < a; b++) keys.push(diagonal(axes[a], axes[b], 1), diagonal(axes[a], axes[b], -1));
  }
  return keys.map((key) => sweepAlong(pattern, key));
}

/** One coordinate, with mean 0 and mean size 1, so that single precision resolves it in any units. */
function centred({ dimension, points }: Coordinates, axis: number): Float32Array {
  const key = new Float32Array(points.length / dimension);
  let mean = 0;
  for (let k = axis; k < points.length; k += dimension) mean += points[k];
  mean /= key.length;
  let spread = 0;
  for (let k = axis; k < points.length; k += dimension) spread += Math.abs(points[k] - mean);
  if (!(spread > 0 && spread < Number.POSITIVE_INFINITY)) return key;
  for (let i = 0; i < key.length; i++) key[i] = (points[i * dimension + axis] - mean) * (key.length / spread);
  return key;
}

function diagonal(x: Float32Array, y: Float32Array, slope: number): Float32Array {
  const key = new Float32Array(x.length);
  for (let i = 0; i < key.length; i++) key[i] = x[i] + slope * y[i];
  return key;
}

/** The distance from a far end of each connected component, with the components one after another. */
function graphDistance({ size, rowStart, columns }: Pattern): Float32Array {
  const distance = new Float32Array(size);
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
function sweepAlong({ size, rowStart, columns }: Pattern, key: Float32Array): Sweep {
  const sweep = new Float32Array(2 * size);
  for (let i = 0, k = 0; i < size; i++) {
    let high = key[i];
    for (const end = rowStart[i + 1]; k < end; k++) if (key[columns[k]] > high) high = key[columns[k]];
    sweep[2 * i + 1] = high;
  }
  for (let i = 0, k = 0; i < size; i++) {
    let low = sweep[2 * i + 1];
    for (const end = rowStart[i + 1]; k < end; k++) {
      const high = sweep[2 * columns[k] + 1];
      if (high < low) low = high;
    }
    sweep[2 * i] = low;
  }
  return sweep;
}
