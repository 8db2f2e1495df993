// The multifrontal factorisation P A Pᵀ = L D U, with U = Lᵀ for a symmetric matrix, on a fixed order of
// pivots (Duff and Reid's method). Fronts come in postorder, so a subtree is a range of fronts that needs
// nothing from outside, and the Schur complements that wait for their parent form a stack.
#pragma once

#include <vector>

#include "decomposition.h"
#include "front.h"
#include "heap.h"
#include "matrix.h"

template <class T> class Multifrontal final : public Decomposition<T> {
 public:
  Multifrontal(const Matrix<T>& a, bool symmetric)
      : s(a.structure), sides(symmetric ? 1 : 2), inverses(s.size), work(s.size) {
    const Demand demand = measure();
    const uint64_t front = uint64_t(demand.tallest) * demand.tallest;
    requireMemory((demand.factor + demand.stack + front) * sides * sizeof(T));
    allocateStrips();
    Workspace workspace(s, sides, demand);
    if (!symmetric) workspace.transposed = a.transposed();
    for (int f = 0; f < s.frontCount && !brokeDown; f++) factorFront(a, f, workspace);
  }

  /// Whether a pivot was zero or overflowed, which leaves the factor unusable.
  bool failed() const { return brokeDown; }

  bool pivotsPositive() const {
    return std::all_of(inverses.begin(), inverses.end(), [](T d) { return isPositive(d); });
  }

  void solve(T* x, bool transposed) override {
    const std::vector<T*>& lower = strips[transposed ? sides - 1 : 0];
    const std::vector<T*>& upper = strips[transposed ? 0 : sides - 1];
    T* y = work.data();
    for (int i = 0; i < s.size; i++) y[i] = x[s.order[i]];
    for (int f = 0; f < s.frontCount; f++)
      forwardFront(lower[f], s.rows(f), s.pivots(f), s.height(f), inverses.data(), y);
    for (int f = s.frontCount - 1; f >= 0; f--)
      backwardFront(upper[f], s.rows(f), s.pivots(f), s.height(f), y);
    for (int i = 0; i < s.size; i++) x[i] = y[s.position[i]];
  }

 private:
  /// Numbers of entries for one side.
  struct Demand {
    uint64_t factor = 0, stack = 0;
    int tallest = 0;
  };

  struct Workspace {
    Front<T> front;
    Vector<T> stack;
    T* top;
    /// The fronts whose Schur complements are on the stack.
    std::vector<int> waiting;
    /// The row in the current front of each unknown, and of each row of a child.
    Vector<int> local, places;
    /// The values of Aᵀ, if they differ from those of A.
    Vector<T> transposed;

    Workspace(const Structure& s, int sides, const Demand& demand)
        : front(sides, demand.tallest), stack(sides * demand.stack), top(stack.data()), local(s.size),
          places(demand.tallest) {}
  };

  const Structure s;
  const int sides;
  bool brokeDown = false;
  /// D⁻¹
  Vector<T> inverses;
  Vector<T> work;
  /// Where each front's part of L and of Uᵀ starts.
  std::vector<T*> strips[2];
  std::vector<Vector<T>> chunks;

  uint64_t factorEntries(int f) const { return entriesBelowDiagonal(s.pivots(f), s.height(f)); }

  uint64_t updateEntries(int f) const {
    const uint64_t rest = s.height(f) - s.pivots(f);
    return rest * (rest + 1) / 2;
  }

  Demand measure() const {
    Demand demand;
    std::vector<uint64_t> tops{0};
    for (int f = 0; f < s.frontCount; f++) {
      tops.resize(tops.size() - s.childCount[f]);
      tops.push_back(tops.back() + updateEntries(f));
      demand.stack = std::max(demand.stack, tops.back());
      demand.factor += factorEntries(f);
      demand.tallest = std::max(demand.tallest, s.height(f));
    }
    return demand;
  }

  /// In chunks, because no single block can exceed 2 GB, and smaller ones fit the gaps that others leave.
  void allocateStrips() {
    constexpr uint64_t chunkEntries = (64 << 20) / sizeof(T);
    for (int side = 0; side < sides; side++) {
      strips[side].resize(s.frontCount);
      for (int f = 0; f < s.frontCount;) {
        int end = f;
        uint64_t entries = 0;
        while (end < s.frontCount && entries < chunkEntries) entries += factorEntries(end++);
        T* next = chunks.emplace_back(Eigen::Index(entries)).data();
        for (; f < end; next += factorEntries(f++)) strips[side][f] = next;
      }
    }
  }

  SEPARATE void factorFront(const Matrix<T>& a, int f, Workspace& w) {
    const int pivots = s.pivots(f);
    w.front.reset(s.height(f));
    for (int i = 0; i < s.height(f); i++) w.local[s.rows(f)[i]] = i;
    addEntries(a, f, w);
    for (int child = 0; child < s.childCount[f]; child++) addChild(w);

    T* inverse = inverses.data() + s.pivotStart[f];
    w.front.eliminate(pivots, inverse);
    brokeDown = !allFinite(inverse, pivots) || std::count(inverse, inverse + pivots, T(0)) > 0;
    for (int side = 0; side < sides; side++) {
      w.front.packFactor(side, pivots, inverse, strips[side][f]);
      w.top = w.front.packUpdate(side, pivots, w.top);
    }
    w.waiting.push_back(f);
  }

  void addEntries(const Matrix<T>& a, int f, Workspace& w) const {
    for (int c = 0; c < s.pivots(f); c++) {
      const int pivot = s.pivotStart[f] + c, row = s.order[pivot];
      T *lower = w.front.column(0, c), *upper = w.front.column(sides - 1, c);
      for (int k = s.rowStart[row], end = s.rowStart[row + 1]; k < end; k++) {
        const int other = s.position[s.columns[k]];
        if (other < pivot) continue;
        upper[w.local[other]] = a.values[k];
        if (sides == 2) lower[w.local[other]] = w.transposed[k];
      }
    }
  }

  /// Moves the Schur complement on top of the stack into the front.
  void addChild(Workspace& w) const {
    const int child = w.waiting.back(), count = s.height(child) - s.pivots(child);
    w.waiting.pop_back();
    const int* rows = s.rows(child) + s.pivots(child);
    for (int i = 0; i < count; i++) w.places[i] = w.local[rows[i]];
    const T* update = w.top -= sides * updateEntries(child);
    for (int side = 0; side < sides; side++) update = w.front.add(side, update, w.places.data(), count);
  }
};
