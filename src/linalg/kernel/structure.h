// The pattern and its fronts, as `direct.ts` lays them out in one block of integers.
#pragma once

/// See `Pattern` in sparse.ts and `Fronts` in fronts.ts.
struct Structure {
  int size, frontCount;
  /// The greatest distance of an entry from the diagonal, in the order of elimination.
  int bandwidth;
  const int *rowStart, *columns;
  const int *order, *position;
  const int *pivotStart, *childCount, *frontStart, *frontRows;

  explicit Structure(const int* block) : size(block[0]), frontCount(block[1]), bandwidth(block[2]) {
    rowStart = block + 3;
    columns = rowStart + size + 1;
    order = columns + entryCount();
    position = order + size;
    pivotStart = position + size;
    childCount = pivotStart + frontCount + 1;
    frontStart = childCount + frontCount;
    frontRows = frontStart + frontCount + 1;
  }

  int entryCount() const { return rowStart[size]; }
  int pivots(int front) const { return pivotStart[front + 1] - pivotStart[front]; }
  int height(int front) const { return frontStart[front + 1] - frontStart[front]; }
  const int* rows(int front) const { return frontRows + frontStart[front]; }
};
