// The product of small dense matrices, in tiles that stay in registers.
#pragma once

#include <algorithm>

#include "scalar.h"

/// C = A B, with B and C stored by rows. Each entry is summed in the order of the inner index.
struct DenseProduct {
  int rows, inner, columns;
  /// Entry (i, k) of A is a[i * rowStep + k * innerStep].
  const double* a;
  int rowStep, innerStep;
  const double* b;
  double* c;

  void take(bool symmetric) const {
    if (rows < 4 || columns < 2) return byEntries();
    if (columns < 4) return byTiles<1>(false);
    byTiles<2>(symmetric);
    for (int i = 1; symmetric && i < rows; i++)
      for (int j = 0; j < i; j++) c[i * columns + j] = c[j * columns + i];
  }

 private:
  void byEntries() const {
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        double sum = 0;
        for (int k = 0; k < inner; k++) sum += a[i * rowStep + k * innerStep] * b[k * columns + j];
        c[i * columns + j] = sum;
      }
    }
  }

  /// The last tile each way overlaps its neighbour, so nothing needs padding.
  template <int Packets> void byTiles(bool upperOnly) const {
    for (int i = 0; i < rows; i += 4) tileRow<Packets>(std::min(i, rows - 4), upperOnly ? i : 0);
  }

  template <int Packets> SEPARATE void tileRow(int i, int firstColumn) const {
    const int width = columns, step = innerStep, apart = rowStep;
    for (int next = firstColumn; next < width; next += 2 * Packets) {
      const int j = std::min(next, width - 2 * Packets);
      const double *left = a + i * apart, *right = b + j;
      Packet sums[4][Packets] = {};
      for (int k = inner; k > 0; k--, left += step, right += width) {
        Packet factors[Packets];
        UNROLLED for (int p = 0; p < Packets; p++) factors[p] = load(right + 2 * p);
        UNROLLED for (int r = 0; r < 4; r++) {
          // Nothing stores to A, so this load may safely fuse with its splat.
          const Packet entry{left[r * apart], left[r * apart]};
          UNROLLED for (int p = 0; p < Packets; p++) sums[r][p] += entry * factors[p];
        }
      }
      UNROLLED for (int r = 0; r < 4; r++)
        UNROLLED for (int p = 0; p < Packets; p++) store(c + (i + r) * width + j + 2 * p, sums[r][p]);
    }
  }
};
