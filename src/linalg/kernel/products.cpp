// Products that nonlinear problems take again and again, declared for TypeScript in kernel.ts.
#include "dense.h"
#include "heap.h"
#include "panels.h"

/// C = A B, all stored by rows.
EXPORT(multiplyDense) void multiplyDense(int rows, int inner, int columns, const double* a, const double* b, double* c) {
  DenseProduct{rows, inner, columns, a, inner, 1, b, c}.take(false);
}

/// C = Aᵀ B. If C is known to be symmetric, half of it is copied from the other.
EXPORT(multiplyTransposed)
void multiplyTransposed(int rows, int inner, int columns, const double* a, const double* b, double* c, bool symmetric) {
  DenseProduct{rows, inner, columns, a, 1, rows, b, c}.take(symmetric);
}

/// `pattern` holds the row starts and then the columns. No argument is kept, and `sums` may be null.
EXPORT(createPanels)
Product* createPanels(int size, int blocks, const int* pattern, const double* values, const double* sums) {
  // Rows this short have no neighbours with the same columns.
  if (blocks == 1 && pattern[size] / size < 14) return new Rows(size, pattern, pattern + size + 1, values, sums);
  return new Panels(size, blocks, pattern, pattern + size + 1, values, sums);
}

EXPORT(multiplyPanels) void multiplyPanels(Product* panels, double factor, const double* x, double* out) {
  panels->multiply(factor, x, out);
}

EXPORT(destroyPanels) void destroyPanels(Product* panels) { delete panels; }
