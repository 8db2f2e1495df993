// Chooses a factorisation, tries it on a probe, and keeps it only if it is sound.
#pragma once

#include <memory>

#include "accuracy.h"
#include "banded.h"
#include "multifrontal.h"
#include "pivoted.h"

/// These two are mirrored in direct.ts.
enum class Status { ok, notFinite, singular, inaccurate };
enum class Method { definiteLdlt, ldlt, lu, pivotedLu };

struct Factor {
  Method method;
  virtual ~Factor() = default;
  virtual Status factorise(const Structure& structure, const void* values) = 0;
  virtual Status solve(void* x) = 0;
};

template <class T> class FactorOf final : public Factor {
 public:
  Status factorise(const Structure& structure, const void* values) override {
    size = structure.size;
    const Matrix<T> a{structure, static_cast<const T*>(values)};
    if (!allFinite(a.values, structure.entryCount())) return Status::notFinite;
    const Status status = tryUnpivoted(a);
    return status == Status::inaccurate ? tryPivoted(a) : status;
  }

  Status solve(void* vector) override {
    T* x = static_cast<T*>(vector);
    Vector<T> b;
    if (refinement) b = Vector<T>::Map(x, size);
    if (!decomposition->solve(x, false)) return Status::notFinite;
    if (!refinement) return Status::ok;
    const Matrix<T> a{refinement->structure, refinement->values.data()};
    const BackwardError error = refine(a, refinement->scaling, *decomposition, b.data(), x);
    return error.normwise <= acceptable ? Status::ok : Status::inaccurate;
  }

 private:
  /// Backward errors: one that needs no refinement, the most that refinement is trusted to remove, and the
  /// most that a refined solution may keep.
  static constexpr double stable = 1e-13, refinable = 1e-7, acceptable = 1e-11;
  /// Within this relative distance of a singular matrix, rounding the entries decides the solution.
  static constexpr double singularDistance = epsilon;

  struct Refinement {
    Structure structure;
    Vector<T> values;
    Scaling scaling;
  };

  int size;
  std::unique_ptr<Decomposition<T>> decomposition;
  std::unique_ptr<Refinement> refinement;

  Status tryUnpivoted(const Matrix<T>& a) {
    const bool symmetric = isSymmetric(a);
    const int width = a.structure.bandwidth;
    if (width <= 1) return judge(std::make_unique<Banded<T, 1>>(a), a, symmetric, isDominant(a));
    if (width <= 3) return judge(std::make_unique<Banded<T, 3>>(a), a, symmetric, isDominant(a));
    if (width <= 5) return judge(std::make_unique<Banded<T, 5>>(a), a, symmetric, isDominant(a));
    return judge(std::make_unique<Multifrontal<T>>(a, symmetric), a, symmetric, false);
  }

  /// A `dominant` matrix needs no probe: it is far from singular, and elimination at most doubles its entries.
  template <class Unpivoted>
  Status judge(std::unique_ptr<Unpivoted> candidate, const Matrix<T>& a, bool symmetric, bool dominant) {
    if (candidate->failed()) return Status::inaccurate;
    method = !symmetric ? Method::lu : candidate->pivotsPositive() ? Method::definiteLdlt : Method::ldlt;
    if (!dominant)
      return adopt(std::move(candidate), a, method == Method::definiteLdlt ? diagonalScaling(a) : equilibrate(a));
    decomposition = std::move(candidate);
    return Status::ok;
  }

  Status tryPivoted(const Matrix<T>& a) {
    const Scaling scaling = equilibrate(a);
    auto lu = std::make_unique<PivotedLU<T>>(a, scaling);
    if (lu->failed()) return Status::singular;
    method = Method::pivotedLu;
    return adopt(std::move(lu), a, scaling);
  }

  /// Takes the candidate as the factorisation if it passes the probe.
  Status adopt(std::unique_ptr<Decomposition<T>> candidate, const Matrix<T>& a, const Scaling& scaling) {
    const bool pivoted = method == Method::pivotedLu;
    const Vector<T> b = probeVector<T>(scaling.row, 1);
    Vector<T> z = b, w;
    candidate->solve(z.data(), false);
    if (pivoted || method == Method::lu) {
      // Not the same probe, because bᵀA⁻¹b vanishes for every skew-symmetric matrix.
      w = probeVector<T>(scaling.column, 0x9e3779b9);
      candidate->solve(w.data(), true);
    }
    const double distance = distanceToSingularity(a, z, w.size() > 0 ? w : z);

    // Positive pivots prove that the elimination was stable.
    double error = 0;
    if (method != Method::definiteLdlt)
      error = backwardError(a, scaling, b.data(), z.data(), Vector<T>(size).data()).componentwise;
    // Refinement converges only if the backward error is less than the distance to singularity.
    if (!pivoted && error > stable && error > std::min(refinable, distance)) return Status::inaccurate;
    if (distance <= singularDistance) return Status::singular;

    if (pivoted || error > stable) {
      const BackwardError refined = refine(a, scaling, *candidate, b.data(), z.data());
      if (pivoted ? refined.normwise > acceptable : refined.componentwise > stable) return Status::inaccurate;
      const auto values = Vector<T>::Map(a.values, a.structure.entryCount());
      refinement.reset(new Refinement{a.structure, values, scaling});
    }
    decomposition = std::move(candidate);
    return Status::ok;
  }
};
