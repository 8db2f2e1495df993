import type { Box } from "./box.js";

const LEAF_SIZE = 8;

/** A bounding volume hierarchy that finds the boxes which meet a given one. */
export class BoxTree {
  private readonly order: Int32Array;
  /** Nodes in depth-first order: four bounds each. */
  private readonly bounds: number[] = [];
  /** Per node: its range in `order`, and the first node that is not below it. */
  private readonly links: number[] = [];

  /** `boxes` holds x0, y0, x1, y1 for each item. */
  constructor(private readonly boxes: Float64Array) {
    this.order = new Int32Array(boxes.length / 4).map((_, i) => i);
    if (this.order.length > 0) this.build(0, this.order.length);
  }

  static of(boxes: readonly Box[]): BoxTree {
    const flat = new Float64Array(4 * boxes.length);
    for (let i = 0; i < boxes.length; i++) flat.set(boxes[i], 4 * i);
    return new BoxTree(flat);
  }

  search([x0, y0, x1, y1]: Box, visit: (item: number) => void): void {
    const { boxes, order, bounds, links } = this;
    for (let node = 0; 3 * node < links.length; ) {
      const b = 4 * node;
      const after = links[3 * node + 2];
      if (bounds[b] > x1 || bounds[b + 1] > y1 || bounds[b + 2] < x0 || bounds[b + 3] < y0) {
        node = after;
        continue;
      }
      if (after === node + 1) {
        for (let i = links[3 * node]; i < links[3 * node + 1]; i++) {
          const k = 4 * order[i];
          if (boxes[k] <= x1 && boxes[k + 1] <= y1 && boxes[k + 2] >= x0 && boxes[k + 3] >= y0)
            visit(order[i]);
        }
      }
      node++;
    }
  }

  /** Halves the longer side of the items' bounds, or the list of items where that separates none. */
  private build(start: number, end: number): void {
    const { boxes, order, bounds, links } = this;
    let x0 = Infinity;
    let y0 = Infinity;
    let x1 = -Infinity;
    let y1 = -Infinity;
    for (let i = start; i < end; i++) {
      const k = 4 * order[i];
      if (boxes[k] < x0) x0 = boxes[k];
      if (boxes[k + 1] < y0) y0 = boxes[k + 1];
      if (boxes[k + 2] > x1) x1 = boxes[k + 2];
      if (boxes[k + 3] > y1) y1 = boxes[k + 3];
    }
    bounds.push(x0, y0, x1, y1);
    const slot = links.push(start, end, 0) - 1;
    if (end - start > LEAF_SIZE) {
      const axis = x1 - x0 >= y1 - y0 ? 0 : 1;
      const twiceCentre = axis === 0 ? x0 + x1 : y0 + y1;
      let middle = start;
      for (let i = start; i < end; i++) {
        const item = order[i];
        if (boxes[4 * item + axis] + boxes[4 * item + axis + 2] >= twiceCentre) continue;
        order[i] = order[middle];
        order[middle++] = item;
      }
      if (middle === start || middle === end) middle = (start + end) >> 1;
      this.build(start, middle);
      this.build(middle, end);
    }
    links[slot] = links.length / 3;
  }
}
