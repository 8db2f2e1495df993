// Measures of a factorisation's quality, and iterative refinement.
#pragma once

#include <cstdint>

#include "decomposition.h"
#include "matrix.h"

/// The least relative changes to A and b that make x an exact solution. Infinite if x is not finite.
struct BackwardError {
  /// Entry by entry, max |b − Ax|ᵢ / (|A||x| + |b|)ᵢ (Oettli and Prager). No scaling changes it.
  double componentwise;
  /// The same with the maxima taken separately, on equilibrated rows. It stays small where x has zeros.
  double normwise;
};

/// Also writes the residual b − Ax.
template <class T>
BackwardError backwardError(const Matrix<T>& a, const Scaling& scaling, const T* b, const T* x, T* residual) {
  const Structure& s = a.structure;
  double worst = 0, largestResidual = 0, largestTerms = std::numeric_limits<double>::min();
  for (int i = 0; i < s.size; i++) {
    const RowProduct<T> row = a.rowTimes(i, x);
    const T sum = b[i] - row.sum;
    const double terms = magnitude(b[i]) + row.terms;
    if (!std::isfinite(terms)) return {INFINITY, INFINITY};
    residual[i] = sum;
    if (terms > 0) worst = std::max(worst, magnitude(sum) / terms);
    largestResidual = std::max(largestResidual, scaling.row[i] * magnitude(sum));
    largestTerms = std::max(largestTerms, scaling.row[i] * terms);
  }
  return {worst, largestResidual / largestTerms};
}

/// Improves a solution x of Ax = b until its backward error is rounding or stops falling.
template <class T>
BackwardError refine(const Matrix<T>& a, const Scaling& scaling, Decomposition<T>& factor, const T* b, T* x) {
  Vector<T> correction(a.structure.size);
  BackwardError error = backwardError(a, scaling, b, x, correction.data());
  for (int step = 0; step < 8 && error.componentwise > 4 * epsilon && std::isfinite(error.normwise); step++) {
    factor.solve(correction.data(), false);
    Vector<T>::Map(x, correction.size()) += correction;
    const BackwardError before = error;
    error = backwardError(a, scaling, b, x, correction.data());
    if (error.componentwise > before.componentwise / 2 && error.normwise > before.normwise / 2) break;
  }
  return error;
}

/// A fixed pseudorandom right side, of size about 1 after multiplication by `weights`.
template <class T> Vector<T> probeVector(const Vector<double>& weights, uint32_t seed) {
  Vector<T> probe(weights.size());
  uint32_t state = seed;
  for (int i = 0; i < probe.size(); i++) {
    state = state * 1664525 + 1013904223;
    probe[i] = (0.25 + state * 0x1p-32) / weights[i];
  }
  return probe;
}

/// An estimate of the least relative change to the entries that makes A singular, from z = A⁻¹b and
/// w = A⁻ᵀc for random b and c. Near singularity these are the right and left null vectors, and to first
/// order the distance is |wᵀAz| / |w|ᵀ|A||z|, which no scaling of rows or columns changes. As in a
/// Rayleigh quotient, the errors of z and w enter only through their product.
template <class T> double distanceToSingularity(const Matrix<T>& a, const Vector<T>& z, const Vector<T>& w) {
  const Structure& s = a.structure;
  T product = 0;
  double terms = 0;
  for (int i = 0; i < s.size; i++) {
    const RowProduct<T> row = a.rowTimes(i, z.data());
    product += times(w[i], row.sum);
    terms += magnitude(w[i]) * row.terms;
  }
  return std::isfinite(terms) ? magnitude(product) / terms : 0;
}
