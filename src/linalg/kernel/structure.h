// The pattern and its fronts, as `direct.ts` lays them out in one block of integers.
#pragma once

/// See `Pattern` in sparse.ts, `Fronts` in fronts.ts, and `Pieces` and `Slots` in pieces.ts.
struct Structure {
  int size, frontCount, pieceCount, levelCount;
  /// The greatest distance of an entry from the diagonal, in the order of elimination.
  int bandwidth;
  const int *rowStart, *columns;
  const int *order, *position;
  const int *pivotStart, *childCount, *frontStart, *frontRows;
  const int *levelStart, *pieceStart, *joins, *slotStart, *slotTargets;

  explicit Structure(const int* block)
      : size(block[0]), frontCount(block[1]), pieceCount(block[2]), levelCount(block[3]), bandwidth(block[4]) {
    rowStart = block + 5;
    columns = rowStart + size + 1;
    order = columns + entryCount();
    position = order + size;
    pivotStart = position + size;
    childCount = pivotStart + frontCount + 1;
    frontStart = childCount + frontCount;
    frontRows = frontStart + frontCount + 1;
    levelStart = frontRows + frontStart[frontCount];
    pieceStart = levelStart + levelCount + 1;
    joins = pieceStart + pieceCount + 1;
    slotStart = joins + pieceCount;
    slotTargets = slotStart + pieceCount + 1;
  }

  int entryCount() const { return rowStart[size]; }
  int pivots(int front) const { return pivotStart[front + 1] - pivotStart[front]; }
  int height(int front) const { return frontStart[front + 1] - frontStart[front]; }
  const int* rows(int front) const { return frontRows + frontStart[front]; }
  int target(int slot) const { return slotTargets[slot - size]; }

  /// The row that a slot stands for; a row stands for itself.
  int rowOf(int slot) const {
    while (slot >= size) slot = target(slot);
    return slot;
  }

  /// visit(child) for each piece just below another, in a fixed order.
  template <class Visit> void forEachBelow(int piece, Visit visit) const {
    for (int child = 0; child < piece; child++)
      if (joins[child] >= pieceStart[piece] && joins[child] < pieceStart[piece + 1]) visit(child);
  }
};
