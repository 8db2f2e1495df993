// The safety net: Eigen's supernodal LU with partial pivoting, on the equilibrated matrix.
#pragma once

#include "decomposition.h"
#include "matrix.h"

template <class T> class PivotedLU final : public Decomposition<T> {
 public:
  PivotedLU(const Matrix<T>& a, const Scaling& scaling) : scaling(scaling), work(a.structure.size) {
    const Structure& s = a.structure;
    const Vector<T> byColumn = a.transposed();
    Sparse scaled(s.size, s.size);
    scaled.reserve(s.entryCount());
    for (int j = 0; j < s.size; j++) {
      scaled.startVec(j);
      for (int k = s.rowStart[j]; k < s.rowStart[j + 1]; k++) {
        const int i = s.columns[k];
        const T entry = byColumn[k];
        if (entry != T(0) || i == j) scaled.insertBack(i, j) = scaling.row[i] * entry * scaling.column[j];
      }
    }
    scaled.finalize();
    lu.compute(scaled);
  }

  /// Whether a column had no pivot at all.
  bool failed() const { return lu.info() != Eigen::Success; }

  bool solve(T* x, bool transposed) override {
    auto vector = Vector<T>::Map(x, work.size());
    vector.array() *= (transposed ? scaling.column : scaling.row).array();
    if (transposed) work = lu.transpose().solve(vector);
    else work = lu.solve(vector);
    vector = work.array() * (transposed ? scaling.row : scaling.column).array();
    return allFinite(x, work.size());
  }

 private:
  using Sparse = Eigen::SparseMatrix<T>;

  /// Eigen's first guess at the fill, 20 times the matrix, would use up the address space too early.
  struct FrugalLU : Eigen::SparseLU<Sparse> {
    FrugalLU() { this->m_perfv.fillfactor = 8; }
  };

  const Scaling scaling;
  FrugalLU lu;
  Vector<T> work;
};
