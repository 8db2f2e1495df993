// What the banded, the multifrontal and the pivoting factorisations have in common.
#pragma once

template <class T> struct Decomposition {
  virtual ~Decomposition() = default;
  /// x ← A⁻¹x, or A⁻ᵀx (unconjugated). Tells whether the result is finite.
  virtual bool solve(T* x, bool transposed) = 0;
};
