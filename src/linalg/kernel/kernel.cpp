// The kernel's interface, declared for TypeScript in kernel.ts. Complex arrays interleave their two parts.
#include "factor.h"

EXPORT(createFactor) Factor* createFactor(bool complex) {
  if (complex) return new FactorOf<Complex>;
  return new FactorOf<double>;
}

/// The structure must outlive the factor; the values need not.
EXPORT(factorise) Status factorise(Factor* factor, const int* structure, const void* values) {
  return factor->factorise(Structure(structure), values);
}

EXPORT(methodOf) Method methodOf(const Factor* factor) { return factor->method; }

EXPORT(solve) Status solve(Factor* factor, void* x) { return factor->solve(x); }

EXPORT(destroyFactor) void destroyFactor(Factor* factor) { delete factor; }

/// Eigen's approximate minimum degree ordering. `pattern` holds the row starts and then the columns.
EXPORT(minimumDegree) void minimumDegree(int size, const int* pattern, int* order) {
  const int entries = pattern[size];
  Eigen::SparseMatrix<signed char> graph(size, size);
  graph.resizeNonZeros(entries);
  std::copy_n(pattern, size + 1, graph.outerIndexPtr());
  std::copy_n(pattern + size + 1, entries, graph.innerIndexPtr());
  Eigen::PermutationMatrix<Eigen::Dynamic> permutation;
  Eigen::internal::minimum_degree_ordering(graph, permutation);
  std::copy_n(permutation.indices().data(), size, order);
}

/// Takes one turn of a loop that was shared out.
EXPORT(takeTurn) void takeTurn(Task task, void* context, int turn, int thread) { task(context, turn, thread); }
