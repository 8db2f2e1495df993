/** Cuts the tree of fronts into pieces that threads can take side by side. The cuts depend on the tree alone. */

/** With fewer entries in the factor, there is one piece. */
const SMALL = 2e5;
/** A subtree is a piece of its own from this part of the entries on. */
const GRAIN = 1 / 48;

/** Pieces are ranges of fronts, each in postorder. Those of one level need nothing from each other. */
export interface Pieces {
  /** The new number of each front. */
  readonly numbers: Int32Array;
  /** The first front of each piece, and the first piece of each level, from the leaves up; then the ends. */
  readonly pieceStart: Int32Array;
  readonly levelStart: Int32Array;
  /** The front that takes what each piece passes on, or -1. */
  readonly joins: Int32Array;
}

/** `parent` is -1 at a root, and `entries` is the size of each front's part of the factor. */
export function piecesOf(parent: Int32Array, entries: Float64Array): Pieces {
  const count = parent.length;
  // Index `count` stands above all roots.
  const above = (f: number): number => (parent[f] < 0 ? count : parent[f]);
  const weights = new Float64Array(count + 1);
  for (let f = 0; f < count; f++) weights[above(f)] += weights[f] += entries[f];
  const large = weights[count] < SMALL ? Number.POSITIVE_INFINITY : GRAIN * weights[count];
  const largeChildren = new Int32Array(count + 1);
  for (let f = 0; f < count; f++) if (weights[f] >= large) largeChildren[above(f)]++;

  const pieces = [{ top: count, outer: 0, level: 0, weight: 0, size: 0 }];
  const pieceOf = new Int32Array(count + 1);
  for (let f = count - 1; f >= 0; f--) {
    const outer = pieceOf[above(f)];
    const cut = weights[f] >= large && largeChildren[above(f)] > 1;
    pieceOf[f] = cut ? pieces.push({ top: f, outer, level: 0, weight: 0, size: 0 }) - 1 : outer;
    pieces[pieceOf[f]].weight += entries[f];
    pieces[pieceOf[f]].size++;
  }
  for (const { outer, level } of pieces.slice(1).reverse())
    pieces[outer].level = Math.max(pieces[outer].level, level + 1);

  // The heaviest go first, so that the threads end together.
  const sorted = pieces
    .filter(({ size }) => size > 0)
    .sort((a, b) => a.level - b.level || b.weight - a.weight);
  const pieceStart = new Int32Array(sorted.length + 1);
  for (const [p, { size }] of sorted.entries()) pieceStart[p + 1] = pieceStart[p] + size;
  const next = pieces.map((piece) => pieceStart[sorted.indexOf(piece)]);
  const numbers = pieceOf.subarray(0, count).map((piece) => next[piece]++);
  const firsts = sorted.flatMap(({ level }, p) => (level === sorted[p - 1]?.level ? [] : p));
  return {
    numbers,
    pieceStart,
    levelStart: Int32Array.from([...firsts, sorted.length]),
    joins: Int32Array.from(sorted, ({ top }) =>
      top < count && parent[top] >= 0 ? numbers[parent[top]] : -1,
    ),
  };
}

/** What the pieces pass on in a solve. Each has a slot, after the unknowns, for each row that is not its own. */
export interface Slots {
  /** The first slot of each piece, and then the end. */
  readonly slotStart: Int32Array;
  /** The row or slot of the piece above that each slot stands for. */
  readonly slotTargets: Int32Array;
}

/** Replaces the rows of the fronts that belong to other pieces by slots, so that no two pieces write to one place. */
export function giveSlots(
  { pieceStart, joins }: Pieces,
  { pivotStart, frontStart, frontRows }: Record<"pivotStart" | "frontStart" | "frontRows", Int32Array>,
): Slots {
  const size = pivotStart[pivotStart.length - 1];
  const outside = Array.from(joins, (_, p) => {
    const top = pieceStart[p + 1] - 1;
    return frontRows.slice(frontStart[top] + pivotStart[top + 1] - pivotStart[top], frontStart[top + 1]);
  });
  const slotStart = new Int32Array(joins.length + 1).fill(size);
  for (const [p, rows] of outside.entries()) slotStart[p + 1] = slotStart[p] + rows.length;
  const slotTargets = new Int32Array(slotStart[joins.length] - size);
  const slotOf = new Int32Array(slotTargets.length > 0 ? size : 0);
  for (let p = 0; p < joins.length && slotTargets.length > 0; p++) {
    const [first, end] = [pieceStart[p], pieceStart[p + 1]];
    const own = pivotStart[end];
    for (const [j, row] of outside[p].entries()) slotOf[row] = slotStart[p] + j;
    for (let k = frontStart[first]; k < frontStart[end]; k++)
      if (frontRows[k] >= own) frontRows[k] = slotOf[frontRows[k]];
    for (const [q, join] of joins.entries())
      if (join >= first && join < end)
        slotTargets.set(
          outside[q].map((row) => (row < own ? row : slotOf[row])),
          slotStart[q] - size,
        );
  }
  return { slotStart, slotTargets };
}
