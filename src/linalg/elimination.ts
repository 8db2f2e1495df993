/** The elimination tree of an ordered pattern, and the sizes of the columns of its factor. */
import type { Pattern } from "./sparse.js";

/** Columns are numbered in postorder: each subtree is a range that ends with its root. */
export interface EliminationTree {
  /** The unknown that each column eliminates. */
  readonly order: Int32Array;
  /** The first row below the diagonal in each column of L, or −1. */
  readonly parent: Int32Array;
  /** The entries in each column of L, with the diagonal. */
  readonly counts: Int32Array;
}

/** The tree's order is a rearrangement of the given one with the same fill. */
export function eliminationTree(pattern: Pattern, given: Int32Array): EliminationTree {
  const { order, parent } = inPostorder(given, parentsOf(pattern, given));
  return { order, parent, counts: columnCounts(pattern, order, parent) };
}

export function inversePermutation(order: Int32Array): Int32Array {
  const position = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) position[order[k]] = k;
  return position;
}

/** Liu's algorithm, with path compression. */
function parentsOf({ size, rowStart, columns }: Pattern, order: Int32Array): Int32Array {
  const position = inversePermutation(order);
  const parent = new Int32Array(size).fill(-1);
  const ancestor = new Int32Array(size).fill(size);
  for (let i = 0; i < size; i++) {
    for (let k = rowStart[order[i]], end = rowStart[order[i] + 1]; k < end; k++) {
      for (let j = position[columns[k]]; j < i; ) {
        const next = ancestor[j];
        ancestor[j] = i;
        if (next === size) parent[j] = i;
        j = next;
      }
    }
  }
  return parent;
}

function inPostorder(given: Int32Array, givenParent: Int32Array): { order: Int32Array; parent: Int32Array } {
  const size = given.length;
  const descendants = new Int32Array(size);
  for (let j = 0; j < size; j++) if (givenParent[j] >= 0) descendants[givenParent[j]] += descendants[j] + 1;
  const order = new Int32Array(size);
  const parent = new Int32Array(size);
  const place = new Int32Array(size);
  // Each subtree takes the highest places still free below its parent; entry 0 serves the roots.
  const highestFree = new Int32Array(size + 1);
  highestFree[0] = size - 1;
  for (let j = size - 1; j >= 0; j--) {
    const above = givenParent[j];
    place[j] = highestFree[above + 1];
    highestFree[above + 1] -= descendants[j] + 1;
    highestFree[j + 1] = place[j] - 1;
    order[place[j]] = given[j];
    parent[place[j]] = above < 0 ? -1 : place[above];
  }
  return { order, parent };
}

/**
 * After Gilbert, Ng and Peyton. Row i of L is the union of the tree paths from the entries of row i of A up
 * to i. Put +1 on each entry, −1 on the common ancestor of each consecutive pair and −1 above i: then the sum
 * over the subtree of j is 1 if j is in the row, and 0 if not.
 */
function columnCounts(
  { size, rowStart, columns }: Pattern,
  order: Int32Array,
  parent: Int32Array,
): Int32Array {
  const position = inversePermutation(order);
  const counts = new Int32Array(size);
  const previous = new Int32Array(size).fill(-1);
  // Leads from a finished column towards its lowest unfinished ancestor; 0 marks an unfinished column.
  const link = new Int32Array(size);
  for (let j = 0; j < size; j++) {
    for (let k = rowStart[order[j]], end = rowStart[order[j] + 1]; k < end; k++) {
      const i = position[columns[k]];
      if (i < j) continue;
      counts[j]++;
      let common = previous[i];
      previous[i] = j;
      if (common < 0) continue;
      while (link[common] > 0) {
        const next = link[common];
        if (link[next] > 0) link[common] = link[next];
        common = link[common];
      }
      counts[common]--;
    }
    if (parent[j] < 0) continue;
    link[j] = parent[j];
    counts[parent[j]] += counts[j] - 1;
  }
  return counts;
}
