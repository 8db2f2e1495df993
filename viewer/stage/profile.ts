import { type Lattice, type Values, valueAt } from "../../src/film/film.js";
import { clamp } from "./scale.js";
import { memo } from "./sheet.js";

/** The pieces of a 1D lattice in order of x. */
export class Profile {
  /** The points at the ends of each piece. */
  readonly lefts: Int32Array;
  readonly rights: Int32Array;
  readonly xs: Float64Array;

  constructor({ points, pieces }: Lattice) {
    const order = Array.from({ length: pieces.length / 2 }, (_, piece) => 2 * piece);
    order.sort((a, b) => points[pieces[a]] - points[pieces[b]]);
    this.lefts = Int32Array.from(order, (at) => pieces[at]);
    this.rights = Int32Array.from(order, (at) => pieces[at + 1]);
    this.xs = points;
  }

  /** The last piece that starts before x, or also at x if `fromRight`; failing that, the first. */
  find(x: number, fromRight = true): number {
    let [low, high] = [0, this.lefts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      const start = this.xs[this.lefts[middle]];
      if (start < x || (fromRight && start === x)) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  covers(x: number): boolean {
    const piece = this.find(x);
    return this.xs[this.lefts[piece]] <= x && x <= this.xs[this.rights[piece]];
  }

  /** The limit from one side. Outside the domain, the value at an end. */
  value(values: Values, x: number, fromRight = true): number {
    const piece = this.find(x, fromRight);
    const [a, b] = [this.lefts[piece], this.rights[piece]];
    const share = clamp((x - this.xs[a]) / (this.xs[b] - this.xs[a]) || 0, 0, 1);
    return (1 - share) * valueAt(values, a) + share * valueAt(values, b);
  }

  /** The x on either side of each gap or possible jump. */
  breaks(): number[] {
    const { lefts, rights, xs } = this;
    const found: number[] = [];
    for (let i = 1; i < lefts.length; i++) {
      if (lefts[i] !== rights[i - 1]) found.push(xs[rights[i - 1]], xs[lefts[i]]);
    }
    return found;
  }
}

export const profileOf = memo((lattice: Lattice) => new Profile(lattice));
