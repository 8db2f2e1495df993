// A sparse matrix as dense panels. In elements of high order, the rows of one edge or one cell have the same
// columns, so x is gathered once for all of them. Blocks of a system that are zero get no panels.
#pragma once

#include <algorithm>
#include <vector>

#include "rows.h"

class Panels final : public Product {
 public:
  /// The layout of blocks, and the meaning of `sums`, are those of blocks.ts.
  Panels(int size, int blocks, const int* rowStart, const int* columns, const double* values, const double* sums)
      : differences(sums) {
    const int nodes = size / blocks;
    size_t entryCount = 0;
    for (int row = 0, end; row < size; row = end) {
      if (turns.empty() || entryCount > turns.back().entry + grain)
        turns.push_back({row, panels.size(), indices.size(), entryCount});
      const int whole = rowStart[row + 1] - rowStart[row], length = whole / blocks;
      const int* own = columns + rowStart[row];
      for (end = row + 1; end % nodes != 0 && rowStart[end + 1] - rowStart[end] == whole; end++)
        if (!std::equal(own, own + length, columns + rowStart[end])) break;
      for (int block = 0; block < blocks; block++) {
        const int first = rowStart[row] + block * length;
        if (isZero(values + first, end - row, length, whole)) continue;
        panels.push_back({row, end - row, length, block, block * nodes + row % nodes});
        for (int k = 0; k < padded(length); k++) indices.push_back(columns[first + std::min(k, length - 1)]);
        entryCount += size_t(end - row) * (padded(length) + differences);
        longest = std::max<size_t>(longest, padded(length));
      }
    }
    turns.push_back({size, panels.size(), indices.size(), entryCount});
    // Apart by more than a cache line.
    gathered.resize((turns.size() - 1) * (longest += 16));
    entries.resize(entryCount);
    double* to = entries.data();
    for (const Panel& panel : panels) {
      for (int i = panel.row; i < panel.row + panel.rows; i++, to += padded(panel.length)) {
        if (sums) *to++ = sums[i * blocks + panel.block];
        std::copy_n(values + rowStart[i] + panel.block * panel.length, panel.length, to);
      }
    }
  }

  void multiply(double factor, const double* x, double* out) override {
    inParallel(turns.size() - 1, [&](int turn, int) {
      differences ? take<true>(turn, factor, x, out) : take<false>(turn, factor, x, out);
    });
  }

 private:
  struct Panel {
    int row, rows, length, block;
    /// The unknown of this block at the node of the first row.
    int own;
  };

  /// Where the work of one turn starts.
  struct Turn {
    int row;
    size_t panel, index, entry;
  };

  const bool differences;
  size_t longest = 0;
  std::vector<Turn> turns;
  std::vector<Panel> panels;
  std::vector<int> indices;
  /// Row after row: its sum, if differences are taken, and its entries, padded with zeros.
  std::vector<double> entries;
  std::vector<double> gathered;

  static int padded(int length) { return (length + 3) & ~3; }

  static bool isZero(const double* values, int rows, int length, int stride) {
    for (int i = 0; i < rows; i++, values += stride)
      if (std::any_of(values, values + length, [](double value) { return value != 0; })) return false;
    return true;
  }

  template <bool Differences> SEPARATE void take(int turn, double factor, const double* x, double* out) {
    const Turn from = turns[turn], to = turns[turn + 1];
    const int* index = indices.data() + from.index;
    const double* entry = entries.data() + from.entry;
    double* near = gathered.data() + turn * longest;
    std::fill(out + from.row, out + to.row, 0.0);
    for (size_t p = from.panel; p < to.panel; p++) {
      const Panel panel = panels[p];
      const int length = padded(panel.length);
      for (int k = 0; k < length; k += 2, index += 2) store(near + k, Packet{x[index[0]], x[index[1]]});
      for (int i = 0; i < panel.rows; i++) {
        const double own = Differences ? x[panel.own + i] : 0, level = Differences ? *entry++ * own : 0;
        const Packet base = splat(own);
        Packet even{}, odd{};
        for (const double *at = near, *end = near + length; at < end; at += 4, entry += 4) {
          even += load(entry) * (Differences ? load(at) - base : load(at));
          odd += load(entry + 2) * (Differences ? load(at + 2) - base : load(at + 2));
        }
        even += odd;
        out[panel.row + i] += factor * (level + (even[0] + even[1]));
      }
    }
  }
};
