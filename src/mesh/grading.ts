/**
 * Sizes that restore the orders of Pk at reentrant corners. With the angle ω and β = π/ω the solution holds
 * d^β, and elements of size h (d/R)^(1 - 1/g) with g > k/β resolve it (Thomée 2006, chapter 19).
 */
import { distance, tangent } from "../geometry/arc.js";
import { type Box, boxAround, extent, rounding } from "../geometry/box.js";
import { BoxTree } from "../geometry/box-tree.js";
import type { Point } from "../geometry/curve.js";
import type { PlanarGraph } from "../geometry/graph.js";
import { type Corner, isReentrant } from "./corners.js";
import type { SizeFunction } from "./size.js";

export interface Grading {
  /** All corners of the domain; the convex ones limit the reach of the others. */
  readonly corners: readonly Corner[];
  /** The k of Pk. */
  readonly order: number;
  /** Multiplies the size, also the default one. */
  readonly scale: number;
}

/** g over its bound k/β. At the bound itself a logarithm spoils the order. */
const MARGIN = 4 / 3;
/** The smallest size at a cusp, over the extent. The slivers beside a cusp number about the inverse of this. */
const CUSP_FLOOR = 1e-4;

/** The size, made smaller towards the reentrant corners of a domain. */
export function gradedSize(
  size: SizeFunction,
  { corners, order }: Grading,
  graph: PlanarGraph,
): SizeFunction {
  const { box, tolerance } = graph;
  const cusps = cuspsOf(graph);
  const all = BoxTree.of(corners.map(({ point }) => boxAround([point])));
  const discs = corners.filter(isReentrant).flatMap((corner) => {
    const { point, angle, mixed } = corner;
    const beta = Math.PI / (mixed ? 2 * angle : angle);
    const g = (MARGIN * order) / beta;
    // The derivatives of order k + 1 are like (1 - β) d^(β - k - 1), so a mild corner is felt only nearby.
    const strength = Math.min(1, 3 * (1 - beta)) ** (1 / (order + 1 - beta));
    const radius = strength * reachOf(corner, corners, all, box);
    const h = size(...point);
    if (h >= radius) return [];
    const atCusp = cusps.some((cusp) => distance(cusp, point) <= tolerance);
    const floor = Math.max(atCusp ? CUSP_FLOOR * extent(box) : 10 * tolerance, 1e4 * rounding(box));
    return [{ point, radius, power: 1 - 1 / g, least: Math.max(floor, radius * (h / radius) ** g) }];
  });
  const tree = BoxTree.of(discs.map(({ point, radius }) => boxAround([point], radius)));
  return (x, y) => {
    const h = size(x, y);
    let graded = h;
    tree.search([x, y, x, y], (i) => {
      const { point, radius, power, least } = discs[i];
      graded = Math.min(graded, Math.max(least, h * (distance(point, [x, y]) / radius) ** power));
    });
    return graded;
  };
}

/**
 * The distance up to which the outline looks like this corner: until other corners undo most of its turn, or
 * add half as much again and more. So the two corners that end a thin slot reach along the slot, and those of
 * a polygon with many sides only to their neighbours.
 */
function reachOf(corner: Corner, corners: readonly Corner[], tree: BoxTree, box: Box): number {
  const farthest = extent(box) / 2;
  for (let radius = farthest / 4 ** 6; radius <= farthest; radius *= 4) {
    const near: { gap: number; turn: number }[] = [];
    tree.search(boxAround([corner.point], radius), (i) => {
      const gap = distance(corner.point, corners[i].point);
      if (gap > 0 && gap <= radius) near.push({ gap, turn: corners[i].angle - Math.PI });
    });
    let share = 0;
    for (const { gap, turn } of near.sort((p, q) => p.gap - q.gap)) {
      share += turn / (corner.angle - Math.PI);
      if (share < -0.75 || share > 1.5) return gap;
    }
  }
  return farthest;
}

/** The vertices that a curve leaves in the same direction as another edge. */
function cuspsOf({ points, edges }: PlanarGraph): Point[] {
  const fans = points.map((): { heading: Point; straight: boolean }[] => []);
  for (const { a, b, curve, from, to, straight } of edges) {
    fans[a].push({ heading: tangent({ curve, from, to }, from), straight });
    fans[b].push({ heading: tangent({ curve, from: to, to: from }, to), straight });
  }
  return points.filter((_, v) =>
    fans[v].some((p) => !p.straight && fans[v].some((q) => q !== p && distance(p.heading, q.heading) < 1e-3)),
  );
}
