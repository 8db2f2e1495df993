// The dense partial factorisation of one front, F = L D U, without pivoting.
#pragma once

#include <algorithm>

#include "eigen.h"
#include "strips.h"
#include "threads.h"
#include "update.h"

/// A front is held as lower triangles, its "sides": side 0 of F and, unless F is symmetric, side 1 of Fᵀ.
/// Each side is updated from its own columns and the opposite one's rows, so LDLᵀ and LU share all code.
template <class T> class Front {
 public:
  Front(int sides, int tallest)
      : sides(sides), storage(sides * tallest * strideFor(tallest) + 4),
        packed(2 * (tallest + 4) * std::min(tallest, panelWidth)) {}

  /// Starts a front of zeros.
  void reset(int newHeight) {
    height = newHeight;
    stride = strideFor(height);
    for (int side = 0; side < sides; side++) {
      for (int j = 0; j < height; j++) {
        T* to = column(side, j);
        for (int i = j & ~1; i < height; i += perPacket<T>) store(to + i, Packet{});
      }
    }
  }

  T* column(int side, int j) { return storage.data() + (side * height + j) * stride; }

  /// Adds a packed lower triangle whose rows and columns go to `places`. Returns the triangle's end.
  SEPARATE const T* add(int side, const T* triangle, const int* places, int count) {
    for (int j = 0; j < count; j++) {
      T* to = column(side, places[j]);
      for (int i = j; i < count; i++) to[places[i]] += *triangle++;
    }
    return triangle;
  }

  /// Eliminates the first unknowns and records 1/d for each. Their columns are left as those of LD and UᵀD.
  /// A front that has the threads to itself is `alone`.
  void eliminate(int pivots, T* inverses, bool alone) {
    for (int first = 0; first < pivots; first += panelWidth) {
      const int end = std::min(first + panelWidth, pivots);
      for (int c = first; c < end; c += groupWidth) {
        const int next = std::min(c + groupWidth, end);
        withWidth<groupWidth>(next - c, [&](auto width) { eliminateGroup<width>(c, inverses); });
        for (int side = 0; side < sides; side++) updateByGroup(side, c, next - c, next, end, inverses);
      }
      for (int side = 0; side < sides; side++) updateByPanel(side, first, end, inverses, alone);
    }
  }

  SEPARATE void packFactor(int side, int pivots, const T* inverses, Cursor<T>& to) {
    for (int c = 0; c < pivots; c += stripWidth<T>) {
      withWidth<stripWidth<T>>(pivots - c, [&](auto width) {
        packStrip<width>(to, column(side, c) + c, stride, height - c, inverses + c);
      });
    }
  }

  /// Writes the Schur complement as a packed lower triangle, and returns its end.
  SEPARATE T* packUpdate(int side, int pivots, T* out) {
    for (int j = pivots; j < height; j++) {
      const T* from = column(side, j);
      for (int i = j; i < height; i++) *out++ = from[i];
    }
    return out;
  }

 private:
  static constexpr int groupWidth = 4, panelWidth = 48, columnsInCache = 16, columnsInTurn = 64;
  /// Tiles repay their packing from this size on.
  static constexpr int packedWidth = 6, packedHeight = 20;

  const int sides;
  int height = 0, stride = 0;
  Vector<T> storage, packed;

  /// Even, so that columns hold whole packets, and no multiple of 4, so that they spread over the cache.
  static int strideFor(int height) { return (height + 1) / 4 * 4 + 2; }

  int opposite(int side) const { return sides - 1 - side; }

  template <int Width> void eliminateGroup(int first, T* inverses) {
    inverses[first] = reciprocal(column(0, first)[first]);
    if constexpr (Width > 1) finishColumn<1>(first, inverses);
    if constexpr (Width > 2) finishColumn<2>(first, inverses);
    if constexpr (Width > 3) finishColumn<3>(first, inverses);
  }

  template <int Offset> void finishColumn(int first, T* inverses) {
    const int j = first + Offset;
    for (int side = 0; side < sides; side++) update<Offset, 1>(side, first, j, inverses);
    inverses[j] = reciprocal(column(0, j)[j]);
  }

  /// Updates Count columns from `j` on by Width pivot columns from `first` on. Whole packets spill into the
  /// upper triangle and the padding, which no result depends on.
  template <int Width, int Count> INLINED void update(int side, int first, int j, const T* inverses) {
    Multiplier<T> by[Count][Width];
    UNROLLED for (int n = 0; n < Count; n++)
      UNROLLED for (int c = 0; c < Width; c++)
        by[n][c] = times(column(opposite(side), first + c)[j + n], inverses[first + c]);
    const int start = j - j % perPacket<T>;
    const T* from[Width];
    T* to[Count];
    UNROLLED for (int c = 0; c < Width; c++) from[c] = column(side, first + c);
    UNROLLED for (int n = 0; n < Count; n++) to[n] = column(side, j + n);
    for (int i = start, last = height; i < last; i += perPacket<T>) {
      Packet sum[Count];
      UNROLLED for (int n = 0; n < Count; n++) sum[n] = load(to[n] + i);
      UNROLLED for (int c = 0; c < Width; c++) {
        const Packet entry = load(from[c] + i);
        UNROLLED for (int n = 0; n < Count; n++) sum[n] -= by[n][c] * entry;
      }
      UNROLLED for (int n = 0; n < Count; n++) store(to[n] + i, sum[n]);
    }
  }

  /// Updates the columns [from, to) by a group of the pivot columns from `first` on.
  SEPARATE void updateByGroup(int side, int first, int pivots, int from, int to, const T* inverses) {
    withWidth<groupWidth>(pivots, [&](auto width) INLINED {
      int j = from;
      for (; j + perPacket<T> <= to; j += perPacket<T>) update<width, perPacket<T>>(side, first, j, inverses);
      if (j < to) update<width, 1>(side, first, j, inverses);
    });
  }

  /// Updates all columns from `end` on by the pivot columns [first, end), a cacheful of columns at a time.
  void updateByPanel(int side, int first, int end, const T* inverses, bool alone) {
    if (end - first >= packedWidth && height - end >= packedHeight)
      return updateByTiles(side, first, end, inverses, alone);
    for (int j = end; j < height; j += columnsInCache) {
      for (int c = first; c < end; c += groupWidth)
        updateByGroup(side, c, end - c, j, std::min(j + columnsInCache, height), inverses);
    }
  }

  void updateByTiles(int side, int first, int end, const T* inverses, bool alone) {
    const int rest = height - end, width = end - first;
    double* left = reinterpret_cast<double*>(packed.data());
    double* right = reinterpret_cast<double*>(packed.data() + (rest + 4) * width);
    Update<T>::pack(left, column(side, first) + end, stride, rest, width, nullptr);
    Update<T>::pack(right, column(opposite(side), first) + end, stride, rest, width, inverses + first);
    const Update<T> update{rest, width, stride, left, right, column(side, end) + end};
    if (!alone || rest < 3 * columnsInTurn) return update.apply(0, rest);
    inParallel((rest + columnsInTurn - 1) / columnsInTurn,
               [&](int turn, int) { update.apply(turn * columnsInTurn, (turn + 1) * columnsInTurn); });
  }
};
