/** Groups the columns of an elimination tree into the dense fronts of a multifrontal factorisation. */
import { type EliminationTree, inversePermutation } from "./elimination.js";
import { giveSlots, type Pieces, piecesOf, type Slots } from "./pieces.js";
import type { Pattern } from "./sparse.js";

/** Fronts, piece by piece. Rows and pivots are counted in the order of elimination. */
export interface Fronts extends Pieces, Slots {
  /** The unknown that each pivot eliminates, and the pivot of each unknown. */
  readonly order: Int32Array;
  readonly position: Int32Array;
  /** Front f eliminates the pivots from pivotStart[f] up to pivotStart[f + 1]. */
  readonly pivotStart: Int32Array;
  /** Only children in the same piece count. */
  readonly childCount: Int32Array;
  /** The rows of front f, ascending and so with its pivots first, start at frontRows[frontStart[f]]. */
  readonly frontStart: Int32Array;
  readonly frontRows: Int32Array;
}

export function frontsOf(pattern: Pattern, tree: EliminationTree): Fronts {
  const { frontOf, tops, pivots } = amalgamate(tree);
  const count = tops.length;
  const parent = tops.map((top) => (tree.parent[top] < 0 ? -1 : frontOf[tree.parent[top]]));
  const entries = new Float64Array(count);
  for (let f = 0; f < count; f++) entries[f] = pivots[f] * (tree.counts[tops[f]] + pivots[f] / 2);
  const pieces = piecesOf(parent, entries);
  const { numbers } = pieces;

  const [frontParent, childCount] = [new Int32Array(count), new Int32Array(count)];
  const [pivotStart, frontStart] = [new Int32Array(count + 1), new Int32Array(count + 1)];
  for (let old = 0; old < count; old++) {
    const f = numbers[old];
    frontParent[f] = parent[old] < 0 ? -1 : numbers[parent[old]];
    if (parent[old] >= 0) childCount[frontParent[f]]++;
    pivotStart[f + 1] = pivots[old];
    frontStart[f + 1] = pivots[old] + tree.counts[tops[old]] - 1;
  }
  for (let f = 0; f < count; f++) {
    pivotStart[f + 1] += pivotStart[f];
    frontStart[f + 1] += frontStart[f];
  }
  for (const join of pieces.joins) if (join >= 0) childCount[join]--;
  for (let j = 0; j < frontOf.length; j++) frontOf[j] = numbers[frontOf[j]];
  const { order, owner } = groupByFront(tree.order, frontOf, pivotStart);
  const rows = {
    pivotStart,
    frontStart,
    frontRows: listRows(pattern, order, owner, frontParent, frontStart),
  };
  return {
    order,
    position: inversePermutation(order),
    childCount,
    ...rows,
    ...pieces,
    ...giveSlots(pieces, rows),
  };
}

/** How many zeros are worth storing to save a front that passes `rows` rows to its parent. */
function zerosAllowed(rows: number): number {
  return 8 + rows;
}

/** Merges fronts into their parents where that adds few zeros. A front is known by its top column. */
function amalgamate({ parent, counts }: EliminationTree) {
  const size = parent.length;
  // The children of each column as a linked list, with a tallest one, the cheapest to merge, at its head.
  const firstChild = new Int32Array(size).fill(-1);
  const sibling = new Int32Array(size).fill(-1);
  const pivots = new Int32Array(size).fill(1);
  const merged = new Uint8Array(size);
  let count = size;
  for (let j = 0; j < size; j++) {
    for (let child = firstChild[j]; child >= 0; child = sibling[child]) {
      const rows = counts[child] - 1;
      if (pivots[child] * (pivots[j] + counts[j] - 1 - rows) > zerosAllowed(rows)) continue;
      pivots[j] += pivots[child];
      merged[child] = 1;
      count--;
    }
    if (parent[j] < 0) continue;
    const head = firstChild[parent[j]];
    if (head < 0 || counts[j] >= counts[head]) {
      sibling[j] = head;
      firstChild[parent[j]] = j;
    } else {
      sibling[j] = sibling[head];
      sibling[head] = j;
    }
  }
  return numberFronts(parent, merged, pivots, count);
}

function numberFronts(parent: Int32Array, merged: Uint8Array, pivots: Int32Array, count: number) {
  const frontOf = new Int32Array(parent.length);
  const tops = new Int32Array(count);
  for (let j = parent.length - 1, f = count; j >= 0; j--) {
    if (merged[j]) {
      frontOf[j] = frontOf[parent[j]];
    } else {
      frontOf[j] = --f;
      tops[f] = j;
    }
  }
  return { frontOf, tops, pivots: tops.map((top) => pivots[top]) };
}

/** The order with each front's pivots together, and the front that eliminates each unknown. */
function groupByFront(treeOrder: Int32Array, frontOf: Int32Array, pivotStart: Int32Array) {
  const order = new Int32Array(treeOrder.length);
  const owner = new Int32Array(treeOrder.length);
  const next = pivotStart.slice();
  for (let j = 0; j < treeOrder.length; j++) {
    order[next[frontOf[j]]++] = treeOrder[j];
    owner[treeOrder[j]] = frontOf[j];
  }
  return { order, owner };
}

/** Row i belongs to the fronts on the paths from its entries up to its own front. */
function listRows(
  { size, rowStart, columns }: Pattern,
  order: Int32Array,
  owner: Int32Array,
  frontParent: Int32Array,
  frontStart: Int32Array,
): Int32Array {
  const rows = new Int32Array(frontStart[frontParent.length]);
  const next = frontStart.slice();
  const lastRow = new Int32Array(frontParent.length).fill(-1);
  for (let i = 0; i < size; i++) {
    const own = owner[order[i]];
    rows[next[own]++] = i;
    for (let k = rowStart[order[i]], end = rowStart[order[i] + 1]; k < end; k++) {
      for (let f = owner[columns[k]]; f < own && lastRow[f] !== i; f = frontParent[f]) {
        lastRow[f] = i;
        rows[next[f]++] = i;
      }
    }
  }
  return rows;
}
