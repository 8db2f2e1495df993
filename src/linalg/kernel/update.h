// The Schur complement of a front by a panel of pivots, as a product of packed tiles that stay in registers.
#pragma once

#include <algorithm>

#include "scalar.h"

/// C -= A Bᵀ on and below the diagonal. Whole tiles spill into the upper triangle, and past the end of a column.
template <class T> struct Update {
  /// A tile has four real numbers for each pivot.
  static constexpr int tile = 2 * perPacket<T>;

  int height, width, stride;
  /// As `pack` leaves them.
  const double *a, *b;
  T* c;

  /// Copies columns, times their scales if there are any, tile by tile. The last is padded with zeros.
  SEPARATE static void pack(double* out, const T* from, int stride, int height, int width, const T* scales) {
    const int whole = height / tile * tile;
    for (int k = 0; k < width; k++, from += stride, out += 4) {
      const Multiplier<T> by = scales ? scales[k] : T(1);
      double* to = out;
      for (int i = 0; i < whole; i += tile, to += 4 * width) {
        store(to, by * load(from + i));
        store(to + 2, by * load(from + i + tile / 2));
      }
      if (whole == height) continue;
      T* last = reinterpret_cast<T*>(to);
      for (int i = 0; i < tile; i++)
        last[i] = whole + i >= height ? T(0) : scales ? times(from[whole + i], scales[k]) : from[whole + i];
    }
  }

  /// For the columns [from, to), of which the first starts a tile.
  void apply(int from, int to) const {
    for (int top = from; top < height; top += rowsInCache) {
      const int bottom = std::min(top + rowsInCache, height);
      for (int j = from; j < std::min(to, bottom); j += tile) applyTiles(j, std::max(top, j), bottom);
    }
  }

 private:
  static constexpr int rowsInCache = 256;

  SEPARATE void applyTiles(int j, int top, int bottom) const {
    const double *left = a + top / tile * 4 * width, *first = b + j / tile * 4 * width, *last = first + 4 * width;
    const int columns = std::min(tile, height - j), step = stride;
    for (T *to = c + j * step + top, *end = c + j * step + bottom; to < end; to += tile) {
      Packet sums[4][2] = {};
      for (const double* right = first; right < last; right += 4, left += 4) {
        const Packet upper = load(left), lower = load(left + 2);
        UNROLLED for (int n = 0; n < 4; n++) {
          // Nothing stores to B, so this load may safely fuse with its splat.
          const Packet entry{right[n], right[n]};
          sums[n][0] += entry * upper;
          sums[n][1] += entry * lower;
        }
      }
      UNROLLED for (int n = 0; n < tile; n++) {
        UNROLLED for (int p = 0; p < 2; p++) {
          T* at = to + n * step + p * perPacket<T>;
          if (n >= columns) continue;
          if constexpr (tile == 4) store(at, load(at) - sums[n][p]);
          else store(at, load(at) - sums[2 * n][p] - Packet{-1, 1} * swapped(sums[2 * n + 1][p]));
        }
      }
    }
  }
};
