/** An order for elements of high degree from an order of their vertices, which are far fewer. */
import { inversePermutation } from "./elimination.js";

/** Triangles whose vertices are the first unknowns. */
export interface Skeleton {
  readonly vertices: number;
  /** Three vertices for each cell. */
  readonly cells: Int32Array;
  /** All the unknowns of each cell. */
  readonly dofs: Int32Array;
}

/**
 * The turns within the group of one vertex. Edges that join untouched cells in pairs come before the others,
 * which keeps the first fronts small.
 */
const INSIDE = 0;
const PAIRING = 1;
const EDGE = 2;
const VERTEX = 3;
const TURNS = 4;

/**
 * Each unknown goes just before the first vertex of the edge or cell that it lies in. That vertex has all its
 * neighbours, so a separator of the vertices, with the edges between them, separates the unknowns.
 */
export function orderAround(skeleton: Skeleton, vertexOrder: Int32Array, size: number): Int32Array {
  const rank = inversePermutation(vertexOrder);
  const turns = new Int32Array(size).fill(-1);
  for (let v = 0; v < rank.length; v++) turns[v] = TURNS * rank[v] + VERTEX;
  setTurns(skeleton, rank, turns);
  return sortedBy(turns, TURNS * rank.length);
}

function setTurns({ vertices, cells, dofs }: Skeleton, rank: Int32Array, turns: Int32Array): void {
  const partner = new Int32Array(cells.length / 3).fill(-1);
  const width = (dofs.length / partner.length) | 0;
  const metIn = new Int32Array(turns.length);
  for (let cell = 0, k = 0; cell < partner.length; cell++) {
    const own = firstShared(cells, rank, cell, cell);
    for (const end = k + width; k < end; k++) {
      const i = dofs[k];
      if (i < vertices) continue;
      if (turns[i] < 0) {
        turns[i] = TURNS * own + INSIDE;
        metIn[i] = cell;
        continue;
      }
      const other = metIn[i];
      if (turns[i] === TURNS * own + INSIDE && partner[other] < 0 && partner[cell] < 0) {
        partner[other] = cell;
        partner[cell] = other;
      }
      turns[i] = TURNS * firstShared(cells, rank, cell, other) + (partner[cell] === other ? PAIRING : EDGE);
    }
  }
}

/** The least rank of the vertices that two cells have in common. */
function firstShared(cells: Int32Array, rank: Int32Array, cell: number, other: number): number {
  let first = rank.length;
  for (let corner = 3 * cell; corner < 3 * cell + 3; corner++) {
    const v = cells[corner];
    if (v === cells[3 * other] || v === cells[3 * other + 1] || v === cells[3 * other + 2])
      first = Math.min(first, rank[v]);
  }
  return first;
}

/** The indices of keys below `limit`, by counting. */
function sortedBy(keys: Int32Array, limit: number): Int32Array {
  const next = new Int32Array(limit + 1);
  for (let i = 0; i < keys.length; i++) next[keys[i] + 1]++;
  for (let key = 0; key < limit; key++) next[key + 1] += next[key];
  const order = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) order[next[keys[i]]++] = i;
  return order;
}
