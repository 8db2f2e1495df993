// Problems for multigrid, each with about n² unknowns.

const square = { rectangle: [0, 0, 1, 1] };
const disc = { circle: [0, 0, 1] };
const L = [{ rectangle: [-1, -1, 1, 1] }, { rectangle: [0, -1, 1, 0], cut: true }];
const conduction = "dt(u) = div(k*grad(u))";
const onDisc = (order, method) => (n) => ({
  domain: disc,
  mesh: { size: (2 * order) / n },
  space: { order, method },
});

const CHANGES = {
  "Square of nested cells": (n) => ({ mesh: { cells: n } }),
  "Odd number of cells": (n) => ({ mesh: { cells: n + 1 } }),
  "Cells stretched 64 to 1": (n) => ({ mesh: { cells: [8 * n, n / 8] } }),
  "Unstructured disc": onDisc(1),
  "Insulated disc": (n) => ({ ...onDisc(1)(n), boundary: {} }),
  "Patches that conduct 1000 times better": (n) => ({
    define: { k: "if(sin(17*x)*sin(19*y) > 0.3, 1000, 1)" },
    equation: conduction,
    mesh: { cells: n },
  }),
  "Advection, Péclet number 50": (n) => ({ equation: "dt(u) + 50*dx(u) = lap(u)", mesh: { cells: n } }),
  "Graded L-shape, P2": (n) => ({ domain: L, mesh: { size: 8 / n, corners: "graded" }, space: { order: 2 } }),
  "Nitsche's method, P2": onDisc(2, "nitsche"),
  "Disc, P3": onDisc(3),
  "Disc, P4": onDisc(4),
  "Disc, P6": onDisc(6),
};

export const CASES = Object.keys(CHANGES);

export const problemOf = (name, n) => ({
  domain: square,
  equation: "dt(u) = lap(u)",
  initial: 1,
  boundary: { all: "u = 0" },
  time: { end: 1, solver: "multigrid" },
  space: { order: 1 },
  ...CHANGES[name](n),
});

/** Solves (σM + K) x = M v for a rough v; gives the parts of x. */
export function solveShifted(system, re, im = 0) {
  const v = new Float64Array(system.size).map((_, i) => 1 + Math.sin(i * i));
  const x = im === 0 ? [system.mass(0, v)] : [system.mass(0, v), new Float64Array(system.size)];
  system.solve({ re, im }, 0, ...x);
  return x;
}
