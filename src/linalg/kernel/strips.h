// The storage of a triangular factor, and substitution with it.
//
// The pivot columns of a front are cut into strips. A strip holds its triangle, without the unit diagonal, and then
// its other rows, as many side by side as fill a packet. Strips follow one another, so forward substitution reads
// memory in one ascending stream, back substitution in one descending stream, and each visit to x serves a whole strip.
#pragma once

#include <cstdint>
#include <type_traits>

#include "scalar.h"

/// As many columns as the registers hold multipliers for.
template <class T> constexpr int stripWidth = 4 * perPacket<T>;

/// The entries below the diagonal in the first `pivots` columns of a front.
inline uint64_t entriesBelowDiagonal(uint64_t pivots, uint64_t height) {
  return pivots * height - pivots * (pivots + 1) / 2;
}

/// Calls act with min(columns, Most) as a compile-time constant.
template <int Most, class Act> INLINED inline void withWidth(int columns, Act act) {
  if (Most == 1 || columns >= Most) act(std::integral_constant<int, Most>());
  else if constexpr (Most > 1) withWidth<Most - 1>(columns, act);
}

/// Stores the strip whose diagonal starts at `corner` in a column-major front, dividing by the pivots.
template <int Width, class T>
T* packStrip(T* out, const T* corner, int stride, int height, const T* inverses) {
  for (int i = 1; i < Width; i++)
    for (int c = 0; c < i; c++) *out++ = times(corner[i + c * stride], inverses[c]);
  Multiplier<T> by[Width];
  UNROLLED for (int c = 0; c < Width; c++) by[c] = inverses[c];
  int i = Width;
  for (; i + perPacket<T> <= height; i += perPacket<T>)
    UNROLLED for (int c = 0; c < Width; c++, out += perPacket<T>) store(out, by[c] * load(corner + i + c * stride));
  for (int c = 0; c < Width && i < height; c++) *out++ = times(corner[i + c * stride], inverses[c]);
  return out;
}

/// One strip of x ← D⁻¹L⁻¹x. Takes the start of the strip and returns its end.
template <int Width, class T>
INLINED inline const T* forwardStrip(const T* l, const int* rows, int height, const T* inverses, T* x) {
  const int first = rows[0], *last = rows + height - 1;
  T y[Width];
  UNROLLED for (int i = 0; i < Width; i++) {
    y[i] = x[first + i];
    UNROLLED for (int c = 0; c < i; c++) y[i] -= times(*l++, y[c]);
    x[first + i] = times(y[i], inverses[first + i]);
  }
  Multiplier<T> by[Width];
  UNROLLED for (int c = 0; c < Width; c++) by[c] = y[c];
  for (rows += Width; rows + perPacket<T> - 1 <= last; rows += perPacket<T>, l += Width * perPacket<T>) {
    Packet sum = by[0] * load(l);
    UNROLLED for (int c = 1; c < Width; c++) sum += by[c] * load(l + c * perPacket<T>);
    if constexpr (perPacket<T> == 1) {
      store(x + rows[0], load(x + rows[0]) - sum);
    } else {
      x[rows[0]] -= sum[0];
      x[rows[1]] -= sum[1];
    }
  }
  if constexpr (perPacket<T> == 2) {
    if (rows > last) return l;
    double sum = 0;
    UNROLLED for (int c = 0; c < Width; c++) sum += by[c].both[0] * *l++;
    x[*last] -= sum;
  }
  return l;
}

/// One strip of x ← L⁻ᵀx. Takes the end of the strip and returns its start.
template <int Width, class T>
INLINED inline const T* backwardStrip(const T* l, const int* rows, int height, T* x) {
  Packet sums[Width] = {};
  if constexpr (perPacket<T> == 2) {
    if ((height - Width) % 2 != 0) {
      const double known = x[rows[--height]];
      l -= Width;
      UNROLLED for (int c = 0; c < Width; c++) sums[c][0] = known * l[c];
    }
  }
  for (const int *row = rows + height, *end = rows + Width; row > end;) {
    row -= perPacket<T>;
    l -= Width * perPacket<T>;
    if constexpr (perPacket<T> == 1) {
      const Multiplier<T> by = x[row[0]];
      UNROLLED for (int c = 0; c < Width; c++) sums[c] += by * load(l + c);
    } else {
      const Packet known{x[row[0]], x[row[1]]};
      UNROLLED for (int c = 0; c < Width; c++) sums[c] += known * load(l + 2 * c);
    }
  }
  T sum[Width];
  UNROLLED for (int c = 0; c < Width; c++) {
    if constexpr (perPacket<T> == 1) sum[c] = {sums[c][0], sums[c][1]};
    else sum[c] = sums[c][0] + sums[c][1];
  }
  T* own = x + rows[0];
  UNROLLED for (int i = Width - 1; i >= 0; i--) {
    const T known = own[i] -= sum[i];
    UNROLLED for (int c = i - 1; c >= 0; c--) sum[c] += times(*--l, known);
  }
  return l;
}

template <class T>
SEPARATE void forwardFront(const T* l, const int* rows, int pivots, int height, const T* inverses, T* x) {
  for (int c = 0; c < pivots; c += stripWidth<T>)
    withWidth<stripWidth<T>>(pivots - c, [&](auto width) INLINED {
      l = forwardStrip<width>(l, rows + c, height - c, inverses, x);
    });
}

template <class T> SEPARATE void backwardFront(const T* l, const int* rows, int pivots, int height, T* x) {
  l += entriesBelowDiagonal(pivots, height);
  for (int c = (pivots - 1) / stripWidth<T> * stripWidth<T>; c >= 0; c -= stripWidth<T>)
    withWidth<stripWidth<T>>(pivots - c, [&](auto width) INLINED {
      l = backwardStrip<width>(l, rows + c, height - c, x);
    });
}
