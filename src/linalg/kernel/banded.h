// P A Pᵀ = L D U without pivoting, for a narrow band, where fronts would cost more than their arithmetic.
#pragma once

#include <algorithm>

#include "decomposition.h"
#include "matrix.h"

/// No entry lies more than Width places from the diagonal.
template <class T, int Width> class Banded final : public Decomposition<T> {
 public:
  explicit Banded(const Matrix<T>& a)
      : s(a.structure), band(Vector<T>::Zero((s.size + 2 * Width) * stride)), work(s.size) {
    T* const first = diagonal(0);
    const int* position = s.position;
    a.forEachEntry([&](int i, int j, int k) { first[position[i] * (stride - 1) + position[j]] = a.values[k]; });
    for (T *pivot = first, *end = diagonal(s.size); pivot < end; pivot += stride) {
      const T inverse = pivot[0] = reciprocal(pivot[0]);
      brokeDown |= !std::isfinite(magnitude(inverse)) || inverse == T(0);
      positive &= isPositive(inverse);
      UNROLLED for (int i = 1; i <= Width; i++) {
        T* below = pivot + i * (stride - 1);
        const T multiple = below[0] = times(below[0], inverse);
        UNROLLED for (int j = 1; j <= Width; j++) below[j] -= times(multiple, pivot[j]);
      }
      UNROLLED for (int j = 1; j <= Width; j++) pivot[j] = times(pivot[j], inverse);
    }
  }

  /// Whether a pivot was zero or overflowed, which leaves the factor unusable.
  bool failed() const { return brokeDown; }

  bool pivotsPositive() const { return positive; }

  SEPARATE bool solve(T* x, bool transposed) override {
    // From a diagonal entry to the next one in its row; in Aᵀ that is the next in its column.
    const int step = transposed ? stride - 1 : 1, size = s.size, *order = s.order;
    T *y = work.data(), recent[Width] = {};
    const T* row = diagonal(0);
    for (int i = 0; i < size; i++, row += stride) y[i] = times(substitute(x[order[i]], row, -step, recent), row[0]);
    UNROLLED for (int j = 0; j < Width; j++) recent[j] = 0;
    for (int i = size - 1; i >= 0; i--) x[order[i]] = substitute(y[i], row -= stride, step, recent);
    return allFinite(x, size);
  }

 private:
  static constexpr int stride = 2 * Width + 1;

  const Structure s;
  bool brokeDown = false, positive = true;
  /// Rows of L, D⁻¹ and U, between Width rows of zeros on each side.
  Vector<T> band;
  Vector<T> work;

  T* diagonal(int i) { return band.data() + (i + Width) * stride + Width; }

  /// Solves one row of a unit triangle. `recent` holds the last solutions, the newest first.
  INLINED static T substitute(T value, const T* row, int step, T (&recent)[Width]) {
    UNROLLED for (int j = Width; j > 0; j--) value -= times(row[j * step], recent[j - 1]);
    UNROLLED for (int j = Width - 1; j > 0; j--) recent[j] = recent[j - 1];
    return recent[0] = value;
  }
};
