// What can be learnt from a sparse matrix without factorising it.
#pragma once

#include <numeric>

#include "eigen.h"
#include "scalar.h"
#include "structure.h"

/// Weights for which diag(row) A diag(column) has a largest entry near 1 in every row and column.
struct Scaling {
  Vector<double> row, column;
};

/// (Ax)ᵢ and (|A||x|)ᵢ
template <class T> struct RowProduct {
  T sum = 0;
  double terms = 0;
};

template <class T> struct Matrix {
  Structure structure;
  const T* values;

  /// visit(row, column, index) for each entry.
  template <class Visit> void forEachEntry(Visit visit) const {
    const int *rowStart = structure.rowStart, *columns = structure.columns;
    for (int i = 0, size = structure.size; i < size; i++)
      for (int k = rowStart[i], end = rowStart[i + 1]; k < end; k++) visit(i, columns[k], k);
  }

  /// Whether holds(row, column, index, index of the transposed entry) for each entry on or below the diagonal.
  template <class Test> SEPARATE bool allPairs(Test holds) const {
    const int *rowStart = structure.rowStart, *columns = structure.columns;
    // Going up the rows meets the entries of each column in the order that its own row ends with.
    Vector<int> next = Vector<int>::Map(rowStart + 1, structure.size);
    for (int i = structure.size - 1; i >= 0; i--)
      for (int k = rowStart[i], end = rowStart[i + 1]; k < end && columns[k] <= i; k++)
        if (!holds(i, columns[k], k, --next[columns[k]])) return false;
    return true;
  }

  RowProduct<T> rowTimes(int i, const T* x) const {
    RowProduct<T> product;
    for (int k = structure.rowStart[i], end = structure.rowStart[i + 1]; k < end; k++) {
      const T term = times(values[k], x[structure.columns[k]]);
      product.sum += term;
      product.terms += magnitude(term);
    }
    return product;
  }

  /// The values of Aᵀ.
  Vector<T> transposed() const {
    Vector<T> result(structure.entryCount());
    allPairs([to = result.data(), from = values](int, int, int k, int mirror) {
      to[k] = from[mirror];
      to[mirror] = from[k];
      return true;
    });
    return result;
  }

  /// √|aᵢᵢ|
  Vector<double> diagonalRoots() const {
    Vector<double> roots(structure.size);
    for (int i = 0; i < structure.size; i++) {
      int k = structure.rowStart[i];
      while (structure.columns[k] != i) k++;
      roots[i] = std::sqrt(magnitude(values[k]));
    }
    return roots;
  }
};

/// Whether A = Aᵀ up to rounding. An entry that cancels in assembly is all rounding, so a difference may
/// also be small against √|aᵢᵢ aⱼⱼ|. That holds only where a chain of firm couplings ties the scales of
/// unknowns i and j together: otherwise it could be a true one-way coupling between different units.
template <class T> bool isSymmetric(const Matrix<T>& a) {
  constexpr double rounding = 64 * epsilon, firm = 1e-8;
  const auto asymmetry = [&](int k, int mirror) {
    const double difference = magnitude(a.values[k] - a.values[mirror]);
    return difference > rounding * magnitude(a.values[k]) ? difference : 0;
  };
  if (a.allPairs([&](int, int, int k, int mirror) { return asymmetry(k, mirror) == 0; })) return true;

  const Vector<double> roots = a.diagonalRoots();
  Vector<int> link(roots.size());
  std::iota(link.begin(), link.end(), 0);
  const auto group = [&](int i) {
    while (link[i] != i) i = link[i] = link[link[i]];
    return i;
  };
  const bool close = a.allPairs([&](int i, int j, int k, int mirror) {
    const double scale = roots[i] * roots[j];
    if (link[i] != link[j] && magnitude(a.values[k]) > firm * scale) link[group(i)] = group(j);
    return !(asymmetry(k, mirror) > rounding * scale);
  });
  return close && a.allPairs([&](int i, int j, int k, int mirror) {
    return link[i] == link[j] || group(i) == group(j) || asymmetry(k, mirror) == 0;
  });
}

/// Whether each diagonal entry outweighs the rest of its row, by a margin far above rounding.
template <class T> bool isDominant(const Matrix<T>& a) {
  const int *rowStart = a.structure.rowStart, *columns = a.structure.columns;
  for (int i = 0, k = 0; i < a.structure.size; i++) {
    double own = 0, rest = 0;
    for (const int end = rowStart[i + 1]; k < end; k++) {
      if (columns[k] == i) own = std::max(std::abs(std::real(a.values[k])), std::abs(std::imag(a.values[k])));
      else rest += magnitude(a.values[k]);
    }
    if (!(own > (1 + 1e-6) * rest)) return false;
  }
  return true;
}

/// The scaling to a unit diagonal, which equilibrates a definite matrix. An unknown with a zero on the
/// diagonal takes its scale from its neighbours.
template <class T> Scaling diagonalScaling(const Matrix<T>& a) {
  const Vector<double> roots = a.diagonalRoots();
  Vector<double> weights(roots.size());
  for (int i = 0; i < roots.size(); i++) {
    double size = roots[i];
    if (size == 0) {
      for (int k = a.structure.rowStart[i]; k < a.structure.rowStart[i + 1]; k++) {
        const double neighbour = roots[a.structure.columns[k]];
        if (neighbour > 0) size = std::max(size, magnitude(a.values[k]) / neighbour);
      }
    }
    weights[i] = size > 0 ? 1 / size : 1;
  }
  return {weights, weights};
}

/// The largest scaled entry of each row and column. `inColumn` must start as zero.
template <class T>
SEPARATE void largestEntries(const Matrix<T>& a, const Scaling& scaling, double* inRow, double* inColumn) {
  const int *rowStart = a.structure.rowStart, *columns = a.structure.columns;
  const double* weights = scaling.column.data();
  const T* values = a.values;
  for (int i = 0, k = 0; i < a.structure.size; i++) {
    const double weight = scaling.row[i];
    Packet largest{};
    for (const int end = rowStart[i + 1]; k < end; k++) {
      const int j = columns[k];
      const Packet entry = splat(weight * magnitude(values[k]) * weights[j]);
      largest = larger(largest, entry);
      inColumn[j] = larger(splat(inColumn[j]), entry)[0];
    }
    inRow[i] = largest[0];
  }
}

/// Ruiz's iteration, which divides rows and columns by the square roots of their largest entries.
template <class T> Scaling equilibrate(const Matrix<T>& a) {
  Scaling scaling = diagonalScaling(a);
  const int size = a.structure.size;
  Vector<double> inRow(size), inColumn(size);
  for (int sweep = 0; sweep < 30; sweep++) {
    largestEntries(a, scaling, inRow.data(), inColumn.setZero().data());
    bool balanced = true;
    const auto rescale = [&](double& weight, double largest) {
      if (largest == 0) return;
      weight /= std::sqrt(largest);
      balanced &= largest > 0.25 && largest < 4;
    };
    for (int i = 0; i < size; i++) {
      rescale(scaling.row[i], inRow[i]);
      rescale(scaling.column[i], inColumn[i]);
    }
    if (balanced) break;
  }
  return scaling;
}
