// Sums so many bytes of doubles on so many threads, and prints the median seconds of one pass.
// Usage: sum BYTES THREADS
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

enum { rounds = 9 };

static int ascending(const void* a, const void* b) { return *(const double*)a < *(const double*)b ? -1 : 1; }

int main(int, char** words) {
  const long count = atol(words[1]) / sizeof(double);
  double *numbers = malloc(count * sizeof(double)), seconds[rounds];
  omp_set_num_threads(atoi(words[2]));
#pragma omp parallel for
  for (long i = 0; i < count; i++) numbers[i] = 1;
  for (int round = 0; round < rounds; round++) {
    double sum = 0, start = omp_get_wtime();
#pragma omp parallel for simd reduction(+ : sum)
    for (long i = 0; i < count; i++) sum += numbers[i];
    seconds[round] = omp_get_wtime() - start;
    if (sum != count) return 1;
  }
  qsort(seconds, rounds, sizeof(double), ascending);
  printf("%g\n", seconds[rounds / 2]);
}
