// The multifrontal factorisation P A Pᵀ = L D U, with U = Lᵀ for a symmetric matrix, on a fixed order of
// pivots (Duff and Reid's method). The fronts of a piece come in postorder, so the Schur complements that wait
// for their parent form a stack. The pieces of one level are taken side by side, and what they pass on is added
// in a fixed order, so the result does not depend on the threads.
#pragma once

#include <vector>

#include "decomposition.h"
#include "front.h"
#include "heap.h"
#include "matrix.h"
#include "threads.h"

template <class T> class Multifrontal final : public Decomposition<T> {
 public:
  Multifrontal(const Matrix<T>& a, bool symmetric)
      : s(a.structure), sides(symmetric ? 1 : 2), inverses(s.size), work(s.slotStart[s.pieceCount]) {
    const Demand demand = measure();
    const int threads = s.pieceCount > 1 ? threadCount() : 1;
    const uint64_t front = uint64_t(demand.tallest) * demand.tallest;
    requireMemory((demand.factor + threads * (demand.stack + front)) * sides * sizeof(T));
    allocateStrips();
    Elimination e{a, symmetric ? Vector<T>() : a.transposed(), std::vector<Vector<T>>(s.pieceCount), {}};
    e.workspaces.reserve(threads);
    for (int thread = 0; thread < threads; thread++) e.workspaces.emplace_back(s, sides, demand);
    for (int level = 0; level < s.levelCount && !brokeDown; level++) factorLevel(e, level);
  }

  /// Whether a pivot was zero or overflowed, which leaves the factor unusable.
  bool failed() const { return brokeDown; }

  bool pivotsPositive() const {
    return std::all_of(inverses.begin(), inverses.end(), [](T d) { return isPositive(d); });
  }

  bool solve(T* x, bool transposed) override {
    const std::vector<Stretch>& lower = strips[transposed ? sides - 1 : 0];
    const std::vector<Stretch>& upper = strips[transposed ? 0 : sides - 1];
    bool finite = true;
    for (int level = 0; level < s.levelCount; level++)
      forEachPiece(level, [&](int piece, int) { forward(piece, lower[piece].start, x); });
    for (int level = s.levelCount - 1; level >= 0; level--) {
      // What was read last is read first, while it is still in the cache.
      forEachPiece(level, [&](int mirrored, int) {
        const int piece = s.levelStart[level] + s.levelStart[level + 1] - 1 - mirrored;
        if (!backward(piece, upper[piece].end, x)) finite = false;
      });
    }
    return finite;
  }

 private:
  /// Numbers of entries for one side, and the most fronts that wait at a time.
  struct Demand {
    uint64_t factor = 0, stack = 0;
    int tallest = 0, waiting = 0;
  };

  struct Stretch {
    Cursor<T> start, end;
  };

  /// What one thread needs.
  struct Workspace {
    Front<T> front;
    Vector<T> stack;
    T* top;
    Cursor<T> cursors[2];
    /// The fronts whose Schur complements are on the stack.
    Vector<int> waiting;
    int depth = 0;
    /// The row in the current front of each unknown, and of each row of a child.
    Vector<int> local, places;
    bool brokeDown = false;

    Workspace(const Structure& s, int sides, const Demand& demand)
        : front(sides, demand.tallest), stack(sides * demand.stack), waiting(demand.waiting), local(s.size),
          places(demand.tallest) {}
  };

  struct Elimination {
    const Matrix<T>& a;
    /// The values of Aᵀ, if they differ from those of A.
    const Vector<T> transposed;
    /// The Schur complement of each piece, until the piece above has taken it.
    std::vector<Vector<T>> passed;
    std::vector<Workspace> workspaces;
  };

  const Structure s;
  const int sides;
  bool brokeDown = false;
  /// D⁻¹
  Vector<T> inverses;
  /// A vector in the order of elimination, and then the slots.
  Vector<T> work;
  /// Where each piece's part of L and of Uᵀ starts and ends.
  std::vector<Stretch> strips[2];
  std::vector<Vector<T>> chunks;

  uint64_t factorEntries(int f) const { return entriesBelowDiagonal(s.pivots(f), s.height(f)); }

  uint64_t updateEntries(int f) const {
    const uint64_t rest = s.height(f) - s.pivots(f);
    return rest * (rest + 1) / 2;
  }

  int topOf(int piece) const { return s.pieceStart[piece + 1] - 1; }

  template <class Act> void forEachPiece(int level, Act act) const {
    const int first = s.levelStart[level];
    inParallel(s.levelStart[level + 1] - first, [&](int turn, int thread) { act(first + turn, thread); });
  }

  Demand measure() const {
    Demand demand;
    for (int piece = 0; piece < s.pieceCount; piece++) {
      std::vector<uint64_t> tops{0};
      for (int f = s.pieceStart[piece]; f <= topOf(piece); f++) {
        tops.resize(tops.size() - s.childCount[f]);
        tops.push_back(tops.back() + (f < topOf(piece) ? updateEntries(f) : 0));
        demand.stack = std::max(demand.stack, tops.back());
        demand.waiting = std::max<int>(demand.waiting, tops.size());
        demand.factor += factorEntries(f);
        demand.tallest = std::max(demand.tallest, s.height(f));
      }
    }
    return demand;
  }

  /// A block for each piece, because none can exceed 2 GB, and smaller ones fit the gaps that others leave.
  void allocateStrips() {
    constexpr unsigned streams = Cursor<T>::streams, blockEntries = Cursor<T>::blockEntries;
    for (int piece = 0; piece < s.pieceCount; piece++) {
      unsigned entries = 0, blocks = 0;
      for (int f = s.pieceStart[piece]; f <= topOf(piece); f++) {
        entries += factorEntries(f);
        blocks += Cursor<T>::blocksOf(s.pivots(f), s.height(f));
      }
      const unsigned rest = entries - blocks * blockEntries, apart = (blocks + streams - 1) / streams * blockEntries;
      for (int side = 0; side < sides; side++) {
        T* first = chunks.emplace_back(Eigen::Index(streams * apart + rest)).data();
        const Cursor<T> start{first + streams * apart, first, apart, 0};
        strips[side].push_back({start, {start.rest + rest, first, apart, blocks}});
      }
    }
  }

  /// With fewer pieces than threads, the threads share each front instead.
  void factorLevel(Elimination& e, int level) {
    const int first = s.levelStart[level], end = s.levelStart[level + 1];
    for (int piece = first; piece < end; piece++) e.passed[piece].resize(sides * updateEntries(topOf(piece)));
    if (2 * (end - first) <= int(e.workspaces.size()))
      for (int piece = first; piece < end; piece++) factorPiece(e, piece, e.workspaces[0], true);
    else forEachPiece(level, [&](int piece, int thread) { factorPiece(e, piece, e.workspaces[thread], false); });
    for (int piece = first; piece < end; piece++) s.forEachBelow(piece, [&](int child) { e.passed[child].resize(0); });
    for (const Workspace& w : e.workspaces) brokeDown |= w.brokeDown;
  }

  void factorPiece(Elimination& e, int piece, Workspace& w, bool alone) {
    int join = -1;
    s.forEachBelow(piece, [&](int child) { join = s.joins[child]; });
    w.top = w.stack.data();
    w.depth = 0;
    for (int side = 0; side < sides; side++) w.cursors[side] = strips[side][piece].start;
    for (int f = s.pieceStart[piece]; f <= topOf(piece) && !w.brokeDown; f++) {
      assemble(e, f, w);
      if (f == join) s.forEachBelow(piece, [&](int child) { addChild(w, topOf(child), e.passed[child].data()); });
      if (f == topOf(piece)) w.top = e.passed[piece].data();
      eliminate(f, w, alone);
    }
  }

  /// Starts a front from the matrix and from its children on the stack.
  SEPARATE void assemble(const Elimination& e, int f, Workspace& w) const {
    w.front.reset(s.height(f));
    for (int i = 0; i < s.height(f); i++) w.local[s.rowOf(s.rows(f)[i])] = i;
    for (int c = 0; c < s.pivots(f); c++) {
      const int pivot = s.pivotStart[f] + c, row = s.order[pivot];
      T *lower = w.front.column(0, c), *upper = w.front.column(sides - 1, c);
      for (int k = s.rowStart[row], end = s.rowStart[row + 1]; k < end; k++) {
        const int other = s.position[s.columns[k]];
        if (other < pivot) continue;
        upper[w.local[other]] = e.a.values[k];
        if (sides == 2) lower[w.local[other]] = e.transposed[k];
      }
    }
    for (int i = 0; i < s.childCount[f]; i++) {
      const int child = w.waiting[--w.depth];
      addChild(w, child, w.top -= sides * updateEntries(child));
    }
  }

  void addChild(Workspace& w, int child, const T* update) const {
    const int count = s.height(child) - s.pivots(child);
    const int* rows = s.rows(child) + s.pivots(child);
    for (int i = 0; i < count; i++) w.places[i] = w.local[s.rowOf(rows[i])];
    for (int side = 0; side < sides; side++) update = w.front.add(side, update, w.places.data(), count);
  }

  SEPARATE void eliminate(int f, Workspace& w, bool alone) {
    const int pivots = s.pivots(f);
    T* inverse = inverses.data() + s.pivotStart[f];
    w.front.eliminate(pivots, inverse, alone);
    w.brokeDown = !allFinite(inverse, pivots) || std::count(inverse, inverse + pivots, T(0)) > 0;
    for (int side = 0; side < sides; side++) {
      w.front.packFactor(side, pivots, inverse, w.cursors[side]);
      w.top = w.front.packUpdate(side, pivots, w.top);
    }
    w.waiting[w.depth++] = f;
  }

  SEPARATE void forward(int piece, Cursor<T> lower, const T* x) {
    T* y = work.data();
    const int first = s.pieceStart[piece], end = s.pieceStart[piece + 1];
    const int* order = s.order;
    for (int i = s.pivotStart[first], last = s.pivotStart[end]; i < last; i++) y[i] = x[order[i]];
    std::fill(y + s.slotStart[piece], y + s.slotStart[piece + 1], T(0));
    s.forEachBelow(piece, [&](int child) {
      for (int slot = s.slotStart[child]; slot < s.slotStart[child + 1]; slot++) y[s.target(slot)] += y[slot];
    });
    for (int f = first; f < end; f++) forwardFront(lower, s.rows(f), s.pivots(f), s.height(f), inverses.data(), y);
  }

  /// Tells whether this part of the solution is finite.
  SEPARATE bool backward(int piece, Cursor<T> upper, T* x) {
    T* y = work.data();
    const int first = s.pieceStart[piece], end = s.pieceStart[piece + 1];
    for (int slot = s.slotStart[piece]; slot < s.slotStart[piece + 1]; slot++) y[slot] = y[s.target(slot)];
    for (int f = end - 1; f >= first; f--) backwardFront(upper, s.rows(f), s.pivots(f), s.height(f), y);
    const int* order = s.order;
    for (int i = s.pivotStart[first], last = s.pivotStart[end]; i < last; i++) x[order[i]] = y[i];
    return allFinite(y + s.pivotStart[first], s.pivotStart[end] - s.pivotStart[first]);
  }
};
