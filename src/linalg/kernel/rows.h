// Copies of a sparse matrix that serve only to multiply by it. Threads take blocks of rows.
#pragma once

#include <algorithm>
#include <vector>

#include "scalar.h"
#include "threads.h"

struct Product {
  /// About so many entries make one turn.
  static constexpr int grain = 50'000;
  virtual ~Product() = default;
  /// out = factor · A x
  virtual void multiply(double factor, const double* x, double* out) = 0;
};

/// For short rows: compressed rows without their zeros. With `sums`, see `multiplyDifferences` in blocks.ts.
class Rows final : public Product {
 public:
  Rows(int size, const int* rowStart, const int* columns, const double* values, const double* sums)
      : size(size), starts(size + 1) {
    if (sums) levels.assign(sums, sums + size);
    const auto forEachEntry = [&](auto visit) {
      for (int i = 0, count = 0; i < size; starts[++i] = count)
        for (int k = rowStart[i]; k < rowStart[i + 1]; k++)
          if (values[k] != 0 && !(sums && columns[k] == i)) visit(k, count++);
    };
    forEachEntry([](int, int) {});
    indices.resize(starts[size]);
    entries.resize(starts[size]);
    forEachEntry([&](int k, int at) {
      indices[at] = columns[k];
      entries[at] = values[k];
    });
  }

  void multiply(double factor, const double* x, double* out) override {
    const int turns = 1 + starts[size] / grain, each = size / turns + 1;
    inParallel(turns, [&](int turn, int) {
      const int from = turn * each, to = std::min(size, from + each);
      levels.empty() ? take<false>(from, to, factor, x, out) : take<true>(from, to, factor, x, out);
    });
  }

 private:
  const int size;
  std::vector<int> starts, indices;
  std::vector<double> entries, levels;

  template <bool Differences> SEPARATE void take(int from, int to, double factor, const double* x, double* out) const {
    const int *start = starts.data(), *index = indices.data();
    const double *entry = entries.data(), *level = levels.data();
    for (int i = from; i < to; i++) {
      const double own = Differences ? x[i] : 0;
      const Packet base = splat(own);
      Packet sum{Differences ? level[i] * own : 0, 0};
      int k = start[i];
      const int end = start[i + 1];
      for (; k + 1 < end; k += 2) sum += load(entry + k) * (Packet{x[index[k]], x[index[k + 1]]} - base);
      out[i] = factor * (sum[0] + sum[1] + (k < end ? entry[k] * (x[index[k]] - own) : 0));
    }
  }
};
