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
  const { size } = pattern;
  const [order, parent, counts] = [0, 1, 2].map(() => new Int32Array(size));
  // Every stage works in the same room, as no garbage is collected before the factors take their memory.
  const [first, second, third] = [0, 1, 2].map(() => new Int32Array(size + 1));
  const givenParent = counts.fill(-1);
  findParents(pattern, given, inversePermutation(given, first), second.fill(size), givenParent);
  const place = postorder(givenParent, subtreeSizes(givenParent, first.fill(1)), second, third);
  renumber(given, givenParent, place, order, parent);
  countColumns(
    pattern,
    { order, parent, counts: counts.fill(0) },
    inversePermutation(order, first),
    second.fill(-1),
    third.fill(0),
  );
  return { order, parent, counts };
}

export function inversePermutation(
  order: Int32Array,
  position: Int32Array = new Int32Array(order.length),
): Int32Array {
  for (let k = 0; k < order.length; k++) position[order[k]] = k;
  return position;
}

/** Liu's algorithm, with path compression. */
function findParents(
  { size, rowStart, columns }: Pattern,
  order: Int32Array,
  position: Int32Array,
  ancestor: Int32Array,
  parent: Int32Array,
): void {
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
}

function subtreeSizes(parent: Int32Array, sizes: Int32Array): Int32Array {
  for (let j = 0; j < parent.length; j++) if (parent[j] >= 0) sizes[parent[j]] += sizes[j];
  return sizes;
}

/** Each subtree takes the highest places still free below its parent; entry 0 of `highestFree` serves the roots. */
function postorder(
  parent: Int32Array,
  sizes: Int32Array,
  highestFree: Int32Array,
  place: Int32Array,
): Int32Array {
  highestFree[0] = parent.length - 1;
  for (let j = parent.length - 1; j >= 0; j--) {
    place[j] = highestFree[parent[j] + 1];
    highestFree[parent[j] + 1] -= sizes[j];
    highestFree[j + 1] = place[j] - 1;
  }
  return place;
}

function renumber(
  given: Int32Array,
  givenParent: Int32Array,
  place: Int32Array,
  order: Int32Array,
  parent: Int32Array,
): void {
  for (let j = 0; j < given.length; j++) {
    order[place[j]] = given[j];
    parent[place[j]] = givenParent[j] < 0 ? -1 : place[givenParent[j]];
  }
}

/**
 * After Gilbert, Ng and Peyton. Row i of L is the union of the tree paths from the entries of row i of A up
 * to i. Put +1 on each entry, −1 on the common ancestor of each consecutive pair and −1 above i: then the sum
 * over the subtree of j is 1 if j is in the row, and 0 if not.
 * `link` leads from a finished column towards its lowest unfinished ancestor; 0 marks an unfinished column.
 */
function countColumns(
  { size, rowStart, columns }: Pattern,
  { order, parent, counts }: EliminationTree,
  position: Int32Array,
  previous: Int32Array,
  link: Int32Array,
): void {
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
}
