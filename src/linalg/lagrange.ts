/** The Lagrange polynomials of the nodes, at s. */
export function lagrangeValues(nodes: readonly number[], s: number): number[] {
  return nodes.map((own, i) =>
    nodes.reduce((p, other, j) => (j === i ? p : (p * (s - other)) / (own - other)), 1),
  );
}

/** Their derivatives at s. */
export function lagrangeSlopes(nodes: readonly number[], s: number): number[] {
  return nodes.map((own, i) => {
    let [value, slope] = [1, 0];
    nodes.forEach((other, j) => {
      if (j === i) return;
      [value, slope] = [(value * (s - other)) / (own - other), (slope * (s - other) + value) / (own - other)];
    });
    return slope;
  });
}

/** The coefficients of each Lagrange polynomial, from the constant up. */
export function lagrangeCoefficients(nodes: readonly number[]): number[][] {
  return nodes.map((own, i) =>
    nodes.reduce(
      (p, other, j) =>
        j === i ? p : p.concat(0).map((c, l) => ((p[l - 1] ?? 0) - other * c) / (own - other)),
      [1],
    ),
  );
}
