// The storage of a triangular factor, and substitution with it.
//
// The pivot columns of a front are cut into strips of up to four. A strip is stored row by row, without
// its unit diagonal, and strips follow one another. So forward substitution reads memory in one ascending
// stream, back substitution in one descending stream, and each visit to x serves four columns.
#pragma once

#include <cstdint>
#include <type_traits>

#include "scalar.h"

constexpr int stripWidth = 4;

/// The entries below the diagonal in the first `pivots` columns of a front.
inline uint64_t entriesBelowDiagonal(uint64_t pivots, uint64_t height) {
  return pivots * height - pivots * (pivots + 1) / 2;
}

/// Calls act with min(columns, stripWidth) as a compile-time constant.
template <class Act> INLINED inline void withStripWidth(int columns, Act act) {
  if (columns >= 4) act(std::integral_constant<int, 4>());
  else if (columns == 3) act(std::integral_constant<int, 3>());
  else if (columns == 2) act(std::integral_constant<int, 2>());
  else act(std::integral_constant<int, 1>());
}

/// Stores the strip whose diagonal starts at `corner` in a column-major front, dividing by the pivots.
template <int Width, class T>
T* packStrip(T* out, const T* corner, int stride, int height, const T* inverses) {
  T inverse[Width];
  UNROLLED for (int c = 0; c < Width; c++) inverse[c] = inverses[c];
  UNROLLED for (int i = 1; i < Width; i++)
    UNROLLED for (int c = 0; c < i; c++) *out++ = times(corner[i + c * stride], inverse[c]);
  for (int i = Width; i < height; i++)
    UNROLLED for (int c = 0; c < Width; c++) *out++ = times(corner[i + c * stride], inverse[c]);
  return out;
}

/// One strip of x ← D⁻¹L⁻¹x. Takes the start of the strip and returns its end.
template <int Width, class T>
INLINED inline const T* forwardStrip(const T* l, const int* rows, int height, const T* inverses, T* x) {
  const int first = rows[0];
  T y[Width];
  UNROLLED for (int i = 0; i < Width; i++) {
    y[i] = x[first + i];
    UNROLLED for (int c = 0; c < i; c++) y[i] -= times(*l++, y[c]);
    x[first + i] = times(y[i], inverses[first + i]);
  }
  if constexpr (std::is_same_v<T, Complex>) {
    Multiplier<T> by[Width];
    UNROLLED for (int c = 0; c < Width; c++) by[c] = y[c];
    for (int i = Width; i < height; i++, l += Width) {
      Packet sum = by[0] * load(l);
      UNROLLED for (int c = 1; c < Width; c++) sum += by[c] * load(l + c);
      store(x + rows[i], load(x + rows[i]) - sum);
    }
  } else if constexpr (Width == 1) {
    for (int i = 1; i < height; i++) x[rows[i]] -= *l++ * y[0];
  } else {
    for (int i = Width; i < height; i++, l += Width) {
      Packet sum = Packet{y[0], y[1]} * load(l);
      if constexpr (Width == 4) sum += Packet{y[2], y[3]} * load(l + 2);
      double total = sum[0] + sum[1];
      if constexpr (Width == 3) total += y[2] * l[2];
      x[rows[i]] -= total;
    }
  }
  return l;
}

/// One strip of x ← L⁻ᵀx. Takes the end of the strip and returns its start.
template <int Width, class T>
INLINED inline const T* backwardStrip(const T* l, const int* rows, int height, T* x) {
  constexpr int packets = Width / perPacket<T>;
  constexpr bool oddColumn = Width % perPacket<T> != 0;
  Packet sums[packets + 1] = {};
  T sum[Width] = {};
  for (int i = height - 1; i >= Width; i--) {
    l -= Width;
    const T known = x[rows[i]];
    const Multiplier<T> by = known;
    UNROLLED for (int p = 0; p < packets; p++) sums[p] += by * load(l + p * perPacket<T>);
    if constexpr (oddColumn) sum[Width - 1] += known * l[Width - 1];
  }
  UNROLLED for (int p = 0; p < packets; p++) store(sum + p * perPacket<T>, sums[p]);
  T* own = x + rows[0];
  UNROLLED for (int i = Width - 1; i >= 0; i--) {
    const T known = own[i] -= sum[i];
    UNROLLED for (int c = i - 1; c >= 0; c--) sum[c] += times(*--l, known);
  }
  return l;
}

template <class T>
SEPARATE void forwardFront(const T* l, const int* rows, int pivots, int height,
                                            const T* inverses, T* x) {
  for (int c = 0; c < pivots; c += stripWidth)
    withStripWidth(pivots - c, [&](auto width) INLINED {
      l = forwardStrip<width>(l, rows + c, height - c, inverses, x);
    });
}

template <class T>
SEPARATE void backwardFront(const T* l, const int* rows, int pivots, int height, T* x) {
  l += entriesBelowDiagonal(pivots, height);
  for (int c = (pivots - 1) / stripWidth * stripWidth; c >= 0; c -= stripWidth)
    withStripWidth(pivots - c, [&](auto width) INLINED {
      l = backwardStrip<width>(l, rows + c, height - c, x);
    });
}
