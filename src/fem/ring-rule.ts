// Quadrature over a cell for integrands that are smooth only between circles about a point.
import { gauss } from "../linalg/legendre.js";
import { CORNERS } from "./quadrature.js";

/** Takes a point of the reference cell with its weight. */
export type Visit = (xi: number, eta: number, weight: number) => void;

/** The circles about the origin. Beyond `reach` the integrand vanishes. */
export interface Rings {
  readonly radii: readonly number[];
  readonly reach: number;
}

/** 0, `end`, and between them the s at which (x, y) + s (dx, dy) meets a circle; for radius 0, comes nearest. */
function crossings(
  x: number,
  y: number,
  dx: number,
  dy: number,
  end: number,
  radii: readonly number[],
): number[] {
  const square = dx * dx + dy * dy;
  const foot = -(x * dx + y * dy) / square;
  const gap = (x * dy - y * dx) ** 2 / square;
  const cuts = [0, end];
  for (const r of radii) {
    if (r > 0 && r * r <= gap) continue;
    const half = r > 0 ? Math.sqrt((r * r - gap) / square) : 0;
    if (foot - half > 0 && foot - half < end) cuts.push(foot - half);
    if (r > 0 && foot + half > 0 && foot + half < end) cuts.push(foot + half);
  }
  return cuts.length > 2 ? cuts.sort((a, b) => a - b) : cuts;
}

/** n Gauss points on each piece of a segment; `visit` takes s and the weight. */
export function alongSegment(
  [x, y, dx, dy]: readonly number[],
  end: number,
  { radii, reach }: Rings,
  n: number,
  visit: (s: number, weight: number) => void,
): void {
  const { nodes, weights } = gauss(n);
  const cuts = crossings(x, y, dx, dy, end, radii);
  for (let i = 1; i < cuts.length; i++) {
    const length = cuts[i] - cuts[i - 1];
    const middle = cuts[i] - length / 2;
    if (cuts.length > 2 && (x + middle * dx) ** 2 + (y + middle * dy) ** 2 > reach * reach) continue;
    for (let q = 0; q < n; q++) visit(cuts[i - 1] + nodes[q] * length, weights[q] * length);
  }
}

/**
 * Slices a triangle, given by x, y of its vertices, parallel to the side that points most nearly at the origin.
 * The slices are cut at the circles, and their family where a circle meets a side or touches a slice.
 */
export function overTriangle(vertices: readonly number[], rings: Rings, n: number, visit: Visit): void {
  const from = (i: number, j: number, axis: number): number =>
    vertices[2 * (j % 3) + axis] - vertices[2 * (i % 3) + axis];
  const [mx, my] = [0, 1].map((axis) => vertices[axis] + vertices[2 + axis] + vertices[4 + axis]);
  const aims = [0, 1, 2].map(
    (i) =>
      (mx * from(i, i + 1, 0) + my * from(i, i + 1, 1)) ** 2 /
      (from(i, i + 1, 0) ** 2 + from(i, i + 1, 1) ** 2),
  );
  const a = aims.indexOf(Math.max(...aims));
  const [x, y] = [vertices[2 * a], vertices[2 * a + 1]];
  const [dx, dy, ux, uy] = [from(a, a + 1, 0), from(a, a + 1, 1), from(a, a + 2, 0), from(a, a + 2, 1)];
  const length = Math.hypot(dx, dy);
  const touches: number[] = [];
  for (const r of rings.radii) {
    for (const side of r > 0 ? [r, -r] : [0]) {
      const v = (side * length - (x * dy - y * dx)) / (ux * dy - uy * dx);
      const foot = -((x + v * ux) * dx + (y + v * uy) * dy) / length ** 2;
      if (v > 0 && foot > 0 && foot < 1 - v) touches.push(v);
    }
  }
  const circles = rings.radii.filter((r) => r > 0);
  const cuts = crossings(x, y, ux, uy, 1, circles)
    .concat(crossings(x + dx, y + dy, ux - dx, uy - dy, 1, circles), touches)
    .sort((p, q) => p - q);
  const [[xiA, etaA], [xiB, etaB], [xiC, etaC]] = [0, 1, 2].map((i) => CORNERS[(a + i) % 3]);
  for (let i = 1; i < cuts.length; i++) {
    const span = cuts[i] - cuts[i - 1];
    if (span === 0) continue;
    // Near a tangent the chord goes as a square root, which the map 3z² - 2z³ takes away.
    const mapped = touches.includes(cuts[i]) || touches.includes(cuts[i - 1]);
    const { nodes, weights } = gauss(mapped ? 2 * n : n);
    nodes.forEach((z, q) => {
      const v = cuts[i - 1] + span * (mapped ? z * z * (3 - 2 * z) : z);
      const outer = span * weights[q] * (mapped ? 6 * z * (1 - z) : 1);
      alongSegment([x + v * ux, y + v * uy, dx, dy], 1 - v, rings, n, (s, weight) =>
        visit(
          xiA + s * (xiB - xiA) + v * (xiC - xiA),
          etaA + s * (etaB - etaA) + v * (etaC - etaA),
          outer * weight,
        ),
      );
    });
  }
}
