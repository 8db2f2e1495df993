// What can be learnt from a sparse matrix without factorising it.
#pragma once

#include "eigen.h"
#include "scalar.h"
#include "structure.h"

/// Weights for which diag(row) A diag(column) has a largest entry near 1 in every row and column.
struct Scaling {
  Vector<double> row, column;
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
  const int size = a.structure.size, entries = a.structure.entryCount();
  const auto asymmetry = [&](int k) {
    const double difference = magnitude(a.values[k] - a.values[a.structure.mirror[k]]);
    return difference > rounding * magnitude(a.values[k]) ? difference : 0;
  };
  int first = 0;
  while (first < entries && asymmetry(first) == 0) first++;
  if (first == entries) return true;

  const Vector<double> roots = a.diagonalRoots();
  Vector<int> link = Vector<int>::LinSpaced(size, 0, size - 1);
  const auto group = [&](int i) {
    while (link[i] != i) i = link[i] = link[link[i]];
    return i;
  };
  bool symmetric = true;
  a.forEachEntry([&](int i, int j, int k) {
    const double scale = roots[i] * roots[j];
    if (asymmetry(k) > rounding * scale) symmetric = false;
    if (symmetric && j < i && magnitude(a.values[k]) > firm * scale) link[group(i)] = group(j);
  });
  if (!symmetric) return false;
  a.forEachEntry([&](int i, int j, int k) {
    if (asymmetry(k) > 0 && group(i) != group(j)) symmetric = false;
  });
  return symmetric;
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

/// Ruiz's iteration, which divides rows and columns by the square roots of their largest entries.
template <class T> Scaling equilibrate(const Matrix<T>& a) {
  Scaling scaling = diagonalScaling(a);
  const int size = a.structure.size;
  Vector<double> inRow(size), inColumn(size);
  for (int sweep = 0; sweep < 30; sweep++) {
    inRow.setZero();
    inColumn.setZero();
    a.forEachEntry([&](int i, int j, int k) {
      const double entry = scaling.row[i] * magnitude(a.values[k]) * scaling.column[j];
      inRow[i] = std::max(inRow[i], entry);
      inColumn[j] = std::max(inColumn[j], entry);
    });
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
