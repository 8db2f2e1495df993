/** Classical algebraic coarsening (Ruge and Stüben 1987), which follows the large couplings of the matrix. */
import { entryIndex, type SparseMatrix } from "./sparse.js";
import { type Rows, type Transfer, transferOf, transposed } from "./transfer.js";

/** A coupling is strong if it is negative, and at least this share of the most negative in its row. */
const STRONG = 0.25;
const [OPEN, COARSE, FINE] = [0, 1, 2];

/** Interpolation from a subset of the unknowns, for a symmetric matrix like that of linear elements. */
export function algebraicTransfer(matrix: SparseMatrix): Transfer {
  const { pattern, values } = matrix;
  const { size, rowStart, columns } = pattern;
  const strong = strongCouplings(matrix);
  const kinds = independentSet(strong, size);
  shareCoarseNeighbours(strong, kinds);
  const kept = new Int32Array(size).map((_, i) => i).filter((i) => kinds[i] === COARSE);
  const numbers = new Int32Array(size);
  kept.forEach((i, number) => {
    numbers[i] = number;
  });

  const pull = new Float64Array(size);
  const parentOf = new Int32Array(size).fill(-1);
  return transferOf(size, kept, (i, add) => {
    if (kinds[i] === COARSE) return add(numbers[i], 1);
    const [from, to] = [strong.rowStart[i], strong.rowStart[i + 1]];
    let total = 0;
    for (let s = from; s < to; s++) {
      const j = strong.columns[s];
      total += strong.weights[s];
      if (kinds[j] !== COARSE) continue;
      parentOf[j] = i;
      pull[j] = strong.weights[s];
    }
    // A fine neighbour hands its coupling on to the parents, in proportion to its own couplings with them.
    for (let s = from; s < to; s++) {
      const j = strong.columns[s];
      if (kinds[j] === COARSE) continue;
      let sum = 0;
      for (let k = rowStart[j]; k < rowStart[j + 1]; k++) {
        if (parentOf[columns[k]] === i && values[k] < 0) sum += values[k];
      }
      if (sum === 0) total -= strong.weights[s];
      for (let k = rowStart[j]; k < rowStart[j + 1]; k++) {
        if (parentOf[columns[k]] === i && values[k] < 0)
          pull[columns[k]] += (strong.weights[s] * values[k]) / sum;
      }
    }
    // Constants are reproduced where the row sums to zero.
    let rowSum = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) rowSum += values[k];
    for (let s = from; s < to; s++) {
      const j = strong.columns[s];
      if (kinds[j] === COARSE) add(numbers[j], pull[j] / (total + Math.max(rowSum, 0)));
    }
  });
}

/** The strong couplings of each row, as positive weights. */
function strongCouplings({ pattern, values }: SparseMatrix): Rows {
  const { size, rowStart, columns } = pattern;
  return transferOf(size, new Int32Array(0), (i, add) => {
    const diagonal = entryIndex(pattern, i, i);
    let most = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) if (k !== diagonal) most = Math.max(most, -values[k]);
    // Relaxation alone solves a row that its diagonal rules.
    if (!(most > 0.01 * Math.abs(values[diagonal]))) return;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (k !== diagonal && -values[k] >= STRONG * most) add(columns[k], -values[k]);
    }
  });
}

/** Makes coarse, again and again, the unknown that most others need; those then become fine. */
function independentSet(strong: Rows, size: number): Uint8Array {
  const needing = transposed(strong, size);
  const kinds = new Uint8Array(size);
  const worth = new Int32Array(size);
  // An unknown is queued anew when its worth rises, and the stale entries are skipped.
  const queues: { items: number[]; head: number }[] = [];
  let highest = 0;
  const rate = (i: number, value: number): void => {
    worth[i] = value;
    while (queues.length <= value) queues.push({ items: [], head: 0 });
    queues[value].items.push(i);
    highest = Math.max(highest, value);
  };
  for (let i = 0; i < size; i++) rate(i, needing.rowStart[i + 1] - needing.rowStart[i]);
  while (highest > 0) {
    const queue = queues[highest];
    if (queue.head === queue.items.length) {
      highest--;
      continue;
    }
    const i = queue.items[queue.head++];
    if (kinds[i] !== OPEN || worth[i] !== highest) continue;
    kinds[i] = COARSE;
    for (let n = needing.rowStart[i]; n < needing.rowStart[i + 1]; n++) {
      const j = needing.columns[n];
      if (kinds[j] !== OPEN) continue;
      kinds[j] = FINE;
      for (let s = strong.rowStart[j]; s < strong.rowStart[j + 1]; s++) {
        const other = strong.columns[s];
        if (kinds[other] === OPEN) rate(other, worth[other] + 1);
      }
    }
  }
  return kinds.map((kind) => (kind === OPEN ? FINE : kind));
}

/** Adds coarse unknowns until any two strongly coupled fine ones have a strong coarse neighbour in common. */
function shareCoarseNeighbours({ rowStart, columns }: Rows, kinds: Uint8Array): void {
  const parentOf = new Int32Array(kinds.length).fill(-1);
  for (let i = 0; i < kinds.length; i++) {
    if (kinds[i] !== FINE) continue;
    for (let s = rowStart[i]; s < rowStart[i + 1]; s++)
      if (kinds[columns[s]] === COARSE) parentOf[columns[s]] = i;
    let promoted = -1;
    for (let s = rowStart[i]; s < rowStart[i + 1] && kinds[i] === FINE; s++) {
      const j = columns[s];
      let shared = kinds[j] === COARSE;
      for (let k = rowStart[j]; k < rowStart[j + 1] && !shared; k++) shared = parentOf[columns[k]] === i;
      if (shared) continue;
      if (promoted >= 0) kinds[i] = COARSE;
      else [promoted, parentOf[j]] = [j, i];
    }
    if (promoted >= 0 && kinds[i] === FINE) kinds[promoted] = COARSE;
  }
}
