import { InputError } from "../../errors.js";
import { showPoint } from "../../geometry/box.js";
import { Zones } from "../../geometry/zones.js";
import { withRoom } from "../half-edges.js";

/** The nodes and cells of a mesh file, before any check. */
export class RawMesh {
  /** x, y and z of each node. */
  readonly nodes: number[] = [];
  /** Numbers the lists of names that cells and lines carry. The label 0 has no name. */
  readonly labels = new Zones();
  /** Two nodes and a label for each line that has a name. */
  readonly lines: number[] = [];
  /** Boundary tags by node, from a file that has none for edges. */
  markers?: readonly number[];
  /** For each cell: its number of corners, its order, its label, its corners, and the inner nodes of each side. */
  cells: Int32Array = new Int32Array(0);
  /** The part of `cells` that is in use. */
  length = 0;

  constructor(
    readonly file: string,
    readonly warn: (warning: string) => void,
  ) {
    this.labels.of([]);
  }

  /** A line (2 corners), triangle or quadrilateral. Nodes count from 0; those inside a cell come last. */
  add(corners: number, order: number, label: number, nodes: ArrayLike<number>): void {
    if (corners === 2) {
      if (label > 0) this.lines.push(nodes[0], nodes[1], label);
      return;
    }
    const cells = withRoom(this.cells, this.length + 3 + corners * order);
    this.cells = cells;
    cells[this.length++] = corners;
    cells[this.length++] = order;
    cells[this.length++] = label;
    for (let i = 0; i < corners * order; i++) cells[this.length++] = nodes[i];
  }

  error(cause: string, hint?: string): InputError {
    return new InputError(cause, { hint, position: { file: this.file } });
  }
}

/** The name of a tag for which the file gives none. */
export const tagName = (dimension: number, tag: number): string =>
  `${dimension === 1 ? "boundary" : "region"}${tag}`;

export const showNode = (points: Float64Array, v: number): string =>
  showPoint([points[2 * v], points[2 * v + 1]]);
