import type { AdaptiveMesh } from "./adaptive.js";
import { Forest } from "./forest.js";
import { checkCellCount, smallestSize } from "./limits.js";
import type { Mesh } from "./mesh.js";
import { extentOf } from "./triangle.js";

/** Adapts triangles by growing a new forest from the base mesh, to the depths that the old leaves ask for. */
export function bisectedMesh(base: Mesh): AdaptiveMesh {
  const smallest = smallestSize(base);
  const of = (forest: Forest): AdaptiveMesh => {
    const { mesh, leaves } = forest.harvest();
    return {
      mesh,
      adapt(factors) {
        const wanted = new Int32Array(forest.count);
        let expected = 0;
        for (let cell = 0; cell < leaves.length; cell++) {
          // A bisection halves the area.
          let more = Math.ceil(-2 * Math.log2(Math.max(0, factors[cell])) - 1e-12) || 0;
          if (factors[cell] < 1) more = Math.min(Math.max(1, more), bisectionsLeft(mesh, cell, smallest));
          wanted[leaves[cell]] = Math.max(0, forest.depth(leaves[cell]) + more);
          expected += 2 ** more;
        }
        checkCellCount(expected);
        const next = regrown(base, forest, wanted, Math.ceil(2.5 * expected) + base.zones.length);
        return next ? of(next) : this;
      },
    };
  };
  return of(new Forest(base, base.zones.length));
}

/** How often a cell can be bisected before its least height is too small for its coordinates. */
function bisectionsLeft({ points, cells }: Mesh, cell: number, smallest: (at: number) => number): number {
  const a = 2 * cells[3 * cell];
  const { longest, height } = extentOf(points, cells, cell);
  const least = smallest(Math.max(Math.abs(points[a]), Math.abs(points[a + 1])) + longest);
  return Math.max(0, Math.floor(2 * Math.log2(Math.abs(height) / least)));
}

/**
 * The smallest conforming forest that reaches the depth `wanted` of each old leaf, or nothing if that is the
 * old one. Hanging vertices are removed by further bisection. This ends whichever sides are halved first,
 * because all the triangles of one even depth make a conforming mesh.
 */
function regrown(base: Mesh, old: Forest, wanted: Int32Array, expected: number): Forest | undefined {
  for (let triangle = old.count - 1; triangle >= 0; triangle--) {
    const child = old.child(triangle);
    for (let k = 0; child && k < old.brood(triangle); k++) {
      wanted[triangle] = Math.max(wanted[triangle], wanted[child + k]);
    }
  }
  const forest = new Forest(base, expected);
  const { edges } = forest;
  // For each triangle, the same one in the old forest, or else the old leaf that holds it.
  const source = Array.from(base.zones, (_, cell) => cell);
  const pending = source.toReversed();
  let deeper = false;
  for (let triangle = pending.pop(); triangle !== undefined; triangle = pending.pop()) {
    if (forest.child(triangle)) continue;
    let due = forest.depth(triangle) < wanted[source[triangle]];
    for (let side = 0; side < 3; side++) due ||= edges.first(forest.side(triangle, side)) > 0;
    if (!due) continue;
    forest.split(triangle, pending);
    const oldChild = old.child(source[triangle]);
    deeper ||= !oldChild;
    for (let k = 0; source.length < forest.count; k++) {
      pending.push(source.length);
      source.push(oldChild ? oldChild + k : source[triangle]);
    }
  }
  return deeper || forest.count < old.count ? forest : undefined;
}
