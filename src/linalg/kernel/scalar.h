// Real and complex arithmetic under one set of names, on single numbers and on SIMD registers.
#pragma once

#include <cmath>
#include <complex>
#include <limits>

using Complex = std::complex<double>;

constexpr double epsilon = std::numeric_limits<double>::epsilon();

/// The modulus to within a factor √2, without a square root or overflow.
inline double magnitude(double a) { return std::abs(a); }
inline double magnitude(Complex a) { return std::abs(a.real()) + std::abs(a.imag()); }

/// The product, without the library's recovery of complex infinities.
inline double times(double a, double b) { return a * b; }
inline Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

inline double reciprocal(double a) { return 1 / a; }
inline Complex reciprocal(Complex a) {
  const double size = magnitude(a), re = a.real() / size, im = a.imag() / size;
  const double scale = 1 / ((re * re + im * im) * size);
  return {re * scale, -im * scale};
}

inline bool isPositive(double a) { return a > 0; }
inline bool isPositive(Complex) { return false; }

template <class T> bool allFinite(const T* x, int count) {
  for (int i = 0; i < count; i++)
    if (!(magnitude(x[i]) <= std::numeric_limits<double>::max())) return false;
  return true;
}

/// One register: two real numbers or one complex number.
typedef double Packet __attribute__((vector_size(16), aligned(8), may_alias));

template <class T> constexpr int perPacket = sizeof(Packet) / sizeof(T);
template <class T> Packet load(const T* from) { return *reinterpret_cast<const Packet*>(from); }
template <class T> void store(T* to, Packet value) { *reinterpret_cast<Packet*>(to) = value; }
inline Packet swapped(Packet a) { return __builtin_shufflevector(a, a, 1, 0); }
/// The maximum without a branch, which single numbers do not have.
inline Packet larger(Packet a, Packet b) { return __builtin_wasm_pmax_f64x2(a, b); }

/// The empty assembly keeps LLVM 14 from fusing a load into the splat, which it then moves past stores.
inline Packet splat(double a) {
  asm("" : "+r"(a));
  return Packet{a, a};
}

/// A number laid out to multiply many packets.
template <class T> struct Multiplier;

template <> struct Multiplier<double> {
  Packet both;
  Multiplier() = default;
  Multiplier(double a) : both(splat(a)) {}
  Packet operator*(Packet b) const { return both * b; }
};

template <> struct Multiplier<Complex> {
  Packet re, im;
  Multiplier() = default;
  Multiplier(Complex a) : re(splat(a.real())), im{-a.imag(), a.imag()} {}
  Packet operator*(Packet b) const { return re * b + im * swapped(b); }
};

/// Unrolls a loop of fixed length, so that the small arrays it indexes stay in registers.
#define UNROLLED _Pragma("clang loop unroll(full)")
#define INLINED __attribute__((always_inline))
/// Marks a hot function that is called often. Engines switch to optimised code only between calls, so a loop
/// merged into one long call would run unoptimised to its end.
#define SEPARATE __attribute__((noinline))
