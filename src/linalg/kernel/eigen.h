// Eigen, set up for WebAssembly. Its SSE2 kernels become SIMD128 through Emscripten's <emmintrin.h>.
#pragma once

#define EIGEN_MPL2_ONLY
#define EIGEN_NO_IO
#define EIGEN_ARCH_DEFAULT_NUMBER_OF_REGISTERS 16
#include <Eigen/src/Core/util/Macros.h>
// Eigen takes SSE2 with a GNU-like compiler as leave to use x86 assembly.
#undef EIGEN_COMP_GNUC
#define EIGEN_COMP_GNUC 0

#include <Eigen/Core>
#include <Eigen/OrderingMethods>

// SparseLU formats one message, which is never read, with std::ostringstream. That would link the locales
// of the C++ library, a large part of the module and a cost at every start.
struct NoStream {
  void operator<<(Eigen::Index) {}
  const char* str() { return ""; }
};
#define ostringstream enable_if_t<true, NoStream>
#include <Eigen/SparseLU>
#undef ostringstream

template <class T> using Vector = Eigen::Matrix<T, Eigen::Dynamic, 1>;
