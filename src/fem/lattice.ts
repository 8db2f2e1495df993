import { denseSolver } from "../linalg/dense.js";
import { lobatto } from "../linalg/legendre.js";
import type { Element } from "./element.js";
import { Rule } from "./quadrature.js";

/** The element's nodes, moved so that those on each side are Lobatto points (Blyth and Pozrikidis 2006). */
export function lobattoNodes({ order, indices }: Element): Rule {
  const v = order === 1 ? [0, 1] : lobatto(order);
  const coordinate = (own: number, a: number, b: number): number =>
    own === 0 ? 0 : (1 + 2 * v[own] - v[a] - v[b]) / 3;
  const points = indices.flatMap(([k, i, j]) => [coordinate(i, j, k), coordinate(j, k, i)]);
  return new Rule(
    points,
    indices.map(() => 0),
  );
}

/** A⁻¹B for a square matrix A with n rows. All are stored by rows. */
export function leftDivided(n: number, a: Float64Array, b: Float64Array): Float64Array {
  const solve = denseSolver(n, a.slice(), new Float64Array(n * n));
  const width = b.length / n;
  const result = new Float64Array(b.length);
  for (let j = 0; j < width; j++) {
    const column = Float64Array.from({ length: n }, (_, i) => b[i * width + j]);
    solve(column);
    for (let i = 0; i < n; i++) result[i * width + j] = column[i];
  }
  return result;
}

/** Row `row` of a matrix, times a vector. */
export function rowTimes(matrix: Float64Array, row: number, vector: Float64Array): number {
  let sum = 0;
  for (let i = 0, at = row * vector.length; i < vector.length; i++) sum += matrix[at + i] * vector[i];
  return sum;
}

/** Makes a table once for each element. */
export function perElement<T>(make: (element: Element) => T): (element: Element) => T {
  const made = new Map<Element, T>();
  return (element) => {
    const table = made.get(element) ?? make(element);
    made.set(element, table);
    return table;
  };
}
