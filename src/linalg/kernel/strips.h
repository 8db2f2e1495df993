// The storage of a triangular factor, and substitution with it.
//
// The pivot columns of a front are cut into strips. A strip holds its triangle, without the unit diagonal, and then
// its other rows, as many side by side as fill a packet. Strips follow one another, so forward substitution reads
// memory in ascending order, back substitution in descending order, and each visit to x serves a whole strip.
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

/// A place in a factor. A core fetches several streams of memory much faster than one, so the rows of full strips are
/// dealt out to four in turn. All else is in a fifth.
template <class T> struct Cursor {
  static constexpr unsigned streams = 4, blockEntries = stripWidth<T> * perPacket<T>;

  T *rest, *dealt;
  /// The entries from one stream to the next, and the blocks of rows that have been dealt.
  unsigned apart, block;

  /// How many blocks a front deals out.
  static unsigned blocksOf(int pivots, int height) {
    const unsigned strips = pivots / stripWidth<T>;
    return strips * (height / perPacket<T>) - 2 * strips * (strips + 1);
  }

  /// Moves over one packet of rows, and gives its place.
  template <int Width> INLINED T* next() {
    if constexpr (Width == stripWidth<T>) return at(block++);
    return (rest += Width * perPacket<T>) - Width * perPacket<T>;
  }

  template <int Width> INLINED T* previous() {
    if constexpr (Width == stripWidth<T>) return at(--block);
    return rest -= Width * perPacket<T>;
  }

  INLINED T* at(unsigned b) const { return dealt + b % streams * apart + b / streams * blockEntries; }
};

/// Calls act with min(columns, Most) as a compile-time constant.
template <int Most, class Act> INLINED inline void withWidth(int columns, Act act) {
  if (Most == 1 || columns >= Most) act(std::integral_constant<int, Most>());
  else if constexpr (Most > 1) withWidth<Most - 1>(columns, act);
}

/// Stores the strip whose diagonal starts at `corner` in a column-major front, dividing by the pivots.
template <int Width, class T>
void packStrip(Cursor<T>& to, const T* corner, int stride, int height, const T* inverses) {
  for (int i = 1; i < Width; i++)
    for (int c = 0; c < i; c++) *to.rest++ = times(corner[i + c * stride], inverses[c]);
  Multiplier<T> by[Width];
  UNROLLED for (int c = 0; c < Width; c++) by[c] = inverses[c];
  int i = Width;
  for (; i + perPacket<T> <= height; i += perPacket<T>) {
    T* out = to.template next<Width>();
    UNROLLED for (int c = 0; c < Width; c++) store(out + c * perPacket<T>, by[c] * load(corner + i + c * stride));
  }
  for (int c = 0; c < Width && i < height; c++) *to.rest++ = times(corner[i + c * stride], inverses[c]);
}

/// One strip of x ← D⁻¹L⁻¹x. Moves from the start of the strip to its end.
template <int Width, class T>
INLINED inline void forwardStrip(Cursor<T>& at, const int* rows, int height, const T* inverses, T* x) {
  const int first = rows[0], *last = rows + height - 1;
  T y[Width];
  UNROLLED for (int i = 0; i < Width; i++) {
    y[i] = x[first + i];
    UNROLLED for (int c = 0; c < i; c++) y[i] -= times(*at.rest++, y[c]);
    x[first + i] = times(y[i], inverses[first + i]);
  }
  Multiplier<T> by[Width];
  UNROLLED for (int c = 0; c < Width; c++) by[c] = y[c];
  for (rows += Width; rows + perPacket<T> - 1 <= last; rows += perPacket<T>) {
    const T* l = at.template next<Width>();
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
    if (rows > last) return;
    double sum = 0;
    UNROLLED for (int c = 0; c < Width; c++) sum += by[c].both[0] * *at.rest++;
    x[*last] -= sum;
  }
}

/// One strip of x ← L⁻ᵀx. Moves from the end of the strip to its start.
template <int Width, class T>
INLINED inline void backwardStrip(Cursor<T>& at, const int* rows, int height, T* x) {
  Packet sums[Width] = {};
  if constexpr (perPacket<T> == 2) {
    if ((height - Width) % 2 != 0) {
      const double known = x[rows[--height]];
      const T* l = at.rest -= Width;
      UNROLLED for (int c = 0; c < Width; c++) sums[c][0] = known * l[c];
    }
  }
  for (const int *row = rows + height, *end = rows + Width; row > end;) {
    row -= perPacket<T>;
    const T* l = at.template previous<Width>();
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
    UNROLLED for (int c = i - 1; c >= 0; c--) sum[c] += times(*--at.rest, known);
  }
}

template <class T>
SEPARATE void forwardFront(Cursor<T>& cursor, const int* rows, int pivots, int height, const T* inverses, T* x) {
  Cursor<T> at = cursor;
  for (int c = 0; c < pivots; c += stripWidth<T>)
    withWidth<stripWidth<T>>(pivots - c, [&](auto width) INLINED { forwardStrip<width>(at, rows + c, height - c, inverses, x); });
  cursor = at;
}

template <class T> SEPARATE void backwardFront(Cursor<T>& cursor, const int* rows, int pivots, int height, T* x) {
  Cursor<T> at = cursor;
  for (int c = (pivots - 1) / stripWidth<T> * stripWidth<T>; c >= 0; c -= stripWidth<T>)
    withWidth<stripWidth<T>>(pivots - c, [&](auto width) INLINED { backwardStrip<width>(at, rows + c, height - c, x); });
  cursor = at;
}
