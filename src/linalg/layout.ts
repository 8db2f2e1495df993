/** The pattern of a sum of small dense matrices, and where their entries go in it. */
import type { Pattern } from "./sparse.js";

export interface Layout {
  readonly pattern: Pattern;
  /** Entry (a, b) of group g is stored `offsets[(g · width + a) · width + b]` places after the start of its row. */
  readonly offsets: Uint8Array | Uint16Array | Int32Array;
}

/** Index i stands in `groups` at the places `slots[k]`, for k from `first[i]` up to `first[i + 1]`. */
interface Incidence {
  readonly groups: Int32Array;
  readonly width: number;
  readonly first: Int32Array;
  readonly slots: Int32Array;
}

/** Couples the indices within each group of `width` consecutive entries of `groups`. */
export function layoutOf(size: number, groups: Int32Array, width: number): Layout {
  const first = tally(groups, size);
  accumulate(first);
  const incidence = { groups, width, first, slots: slotsOf(groups, first) };
  const marks = new Int32Array(size);
  const next = (width === 3 ? triangleRowLengths : rowLengths)(incidence, marks.fill(-1));
  const longest = accumulate(next);
  const Offsets = longest <= 2 ** 8 ? Uint8Array : longest <= 2 ** 16 ? Uint16Array : Int32Array;
  const layout = {
    pattern: { size, rowStart: next.subarray(1), columns: new Int32Array(next[size + 1]) },
    offsets: new Offsets(groups.length * width),
  };
  marks.fill(0);
  (width === 3 ? fillFromTriangles : fill)(layout, incidence, marks);
  return layout;
}

/** 1 or 0, without a branch that the processor could not predict. */
function isLess(a: number, b: number): number {
  return (a - b) >>> 31;
}

/** How often each index i occurs, at i + 2. */
function tally(groups: Int32Array, size: number): Int32Array {
  const counts = new Int32Array(size + 2);
  for (let k = 0; k < groups.length; k++) counts[groups[k] + 2]++;
  return counts;
}

/** Replaces counts by their running sums, and returns the largest count. */
function accumulate(counts: Int32Array): number {
  let largest = 0;
  for (let i = 1; i < counts.length; i++) {
    if (counts[i] > largest) largest = counts[i];
    counts[i] += counts[i - 1];
  }
  return largest;
}

/** Moves the start of each index's slots from `first[i + 1]` to `first[i]` as it fills them. */
function slotsOf(groups: Int32Array, first: Int32Array): Int32Array {
  const slots = new Int32Array(groups.length);
  for (let k = 0; k < groups.length; k++) slots[first[groups[k] + 1]++] = k;
  return slots;
}

/** The length of row i, at i + 2. */
function rowLengths({ groups, width, first, slots }: Incidence, seen: Int32Array): Int32Array {
  const lengths = new Int32Array(seen.length + 2);
  for (let i = 0, k = 0; i < seen.length; i++) {
    let length = 1;
    seen[i] = i;
    for (const last = first[i + 1]; k < last; k++) {
      for (let m = slots[k] - (slots[k] % width), end = m + width; m < end; m++) {
        const j = groups[m];
        length += isLess(seen[j], i);
        seen[j] = i;
      }
    }
    lengths[i + 2] = length;
  }
  return lengths;
}

/** Appends one column after another to the rows that have it, which keeps them sorted. */
function fill({ pattern, offsets }: Layout, incidence: Incidence, filled: Int32Array): void {
  const { size, rowStart, columns } = pattern;
  const { groups, width, first, slots } = incidence;
  for (let column = 0, k = 0; column < size; column++) {
    append(rowStart, columns, filled, column, column);
    for (const last = first[column + 1]; k < last; k++) {
      const b = slots[k] % width;
      for (let m = (slots[k] - b) | 0, end = (m + width) | 0; m < end; m++)
        offsets[m * width + b] = append(rowStart, columns, filled, groups[m], column);
    }
  }
}

/** Makes a column the last of the `filled[row]` in its row, unless it is, and returns its offset. */
function append(rowStart: Int32Array, columns: Int32Array, filled: Int32Array, row: number, column: number) {
  const start = rowStart[row];
  let offset = filled[row];
  if (offset > 0) offset = (offset + isLess(columns[(start + offset - 1) | 0], column) - 1) | 0;
  columns[(start + offset) | 0] = column;
  filled[row] = offset + 1;
  return offset;
}

// The same two loops, unrolled for groups of three.

function triangleRowLengths({ groups, first, slots }: Incidence, seen: Int32Array): Int32Array {
  const lengths = new Int32Array(seen.length + 2);
  for (let i = 0, k = 0; i < seen.length; i++) {
    let length = 1;
    seen[i] = i;
    for (const last = first[i + 1]; k < last; k++) {
      const slot = slots[k];
      const b = slot % 3;
      const next = groups[(slot + step(b)) | 0];
      length += isLess(seen[next], i);
      seen[next] = i;
      const previous = groups[(slot - step(2 - b)) | 0];
      length += isLess(seen[previous], i);
      seen[previous] = i;
    }
    lengths[i + 2] = length;
  }
  return lengths;
}

function fillFromTriangles({ pattern, offsets }: Layout, incidence: Incidence, filled: Int32Array): void {
  const { size, rowStart, columns } = pattern;
  const { groups, first, slots } = incidence;
  for (let column = 0, k = 0; column < size; column++) {
    const diagonal = append(rowStart, columns, filled, column, column);
    for (const last = first[column + 1]; k < last; k++) {
      const slot = slots[k];
      const b = slot % 3;
      const next = (slot + step(b)) | 0;
      const previous = (slot - step(2 - b)) | 0;
      offsets[3 * slot + b] = diagonal;
      offsets[3 * next + b] = append(rowStart, columns, filled, groups[next], column);
      offsets[3 * previous + b] = append(rowStart, columns, filled, groups[previous], column);
    }
  }
}

/** From a corner of a triangle to the next: 1, 1 or -2. */
function step(corner: number): number {
  return 1 - 3 * (corner >> 1);
}
