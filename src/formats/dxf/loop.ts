import { type Arc, distance, foot, offset, pointOn, reach } from "../../geometry/arc.js";
import { type Box, boxAround } from "../../geometry/box.js";
import { BoxTree } from "../../geometry/box-tree.js";
import type { Point } from "../../geometry/curve.js";
import { areaOf, type Piece, partsOf } from "./piece.js";

/** A closed chain of pieces, which tells where points lie with respect to its true curves. */
export class Loop {
  readonly area: number;
  readonly box: Box;
  /** Spread along it, with the corners of its parts among them. */
  readonly samples: readonly Point[];
  private readonly parts: readonly Arc[];
  private readonly corners: readonly Point[];
  private readonly tree: BoxTree;

  constructor(
    readonly pieces: readonly Piece[],
    private readonly tolerance: number,
  ) {
    this.area = Math.abs(areaOf(pieces));
    this.parts = pieces.flatMap(partsOf);
    this.corners = [...this.parts, this.parts[0]].map((part) => pointOn(part, 0));
    this.samples = this.parts.flatMap((part) => [pointOn(part, 0), pointOn(part, 0.4)]);
    const boxes = this.parts.map((part, i) => boxAround(this.corners.slice(i, i + 2), reach(part) || 0));
    this.tree = BoxTree.of(boxes);
    this.box = boxAround(
      boxes.flatMap(([x0, y0, x1, y1]): Point[] => [
        [x0, y0],
        [x1, y1],
      ]),
      tolerance,
    );
  }

  touches(point: Point, margin = 2 * this.tolerance): boolean {
    let found = false;
    this.tree.search(boxAround([point], margin), (i) => {
      const { along, s, gap } = foot(this.parts[i], point);
      found ||=
        (along > 0 && along < 1 ? Math.abs(gap) : distance(point, this.parts[i].curve.at(s))) <= margin;
    });
    return found;
  }

  /** By the chords that a ray to the right crosses, and the slivers between chords and arcs. */
  contains(point: Point): boolean {
    const [x, y] = point;
    let inside = false;
    this.tree.search([x, y, Infinity, y], (i) => {
      const [a, b] = [this.corners[i], this.corners[i + 1]];
      const left = offset(a, b, point) > 0;
      if (a[1] > y !== b[1] > y && left === b[1] > y) inside = !inside;
      const { along, gap } = foot(this.parts[i], point);
      if (along > 0 && along < 1 && left !== gap > 0) inside = !inside;
    });
    return inside;
  }
}

/** Finds the loops whose boxes meet a given one. */
export function loopFinder(loops: readonly Loop[]): (box: Box) => Loop[] {
  const tree = BoxTree.of(loops.map(({ box }) => box));
  return (box) => {
    const found: Loop[] = [];
    tree.search(box, (i) => found.push(loops[i]));
    return found;
  };
}
