import { quality } from "../triangle.js";
import { type RawMesh, showNode } from "./raw.js";

/** The squared sine of an angle that is only rounding. */
const FLAT = 1e-26;

/** A slot is 3 · triangle + corner. It also stands for the side from that corner to the next. */
export const next = (slot: number): number => (slot % 3 === 2 ? slot - 2 : slot + 1);
export const cellOf = (slot: number): number => Math.floor(slot / 3);

/** The cells of a file as anticlockwise triangles, each once, and how they meet. */
export class Triangles {
  /** By slot, the node in the file. */
  nodes: Int32Array;
  /** By slot, the node that stands for it after welding. */
  vertices: Int32Array;
  /** By triangle, where its cell starts in `raw.cells`. */
  sources: Int32Array;
  labels: Int32Array;
  /** By slot, the same edge in the neighbour, or -1. */
  twins = new Int32Array(0);
  /** The slots at vertex v are `around[starts[v]]` up to `around[starts[v + 1]]`. */
  private starts = new Int32Array(0);
  private around = new Int32Array(0);
  count = 0;

  constructor(
    readonly raw: RawMesh,
    readonly points: Float64Array,
  ) {
    const { cells } = raw;
    const most = Math.ceil((2 * raw.length) / 7);
    [this.nodes, this.sources, this.labels] = [3, 1, 1].map((width) => new Int32Array(width * most));
    for (let at = 0; at < raw.length; at += 3 + cells[at] * cells[at + 1]) {
      if (cells[at] === 3) this.add(at, cells[at + 3], cells[at + 4], cells[at + 5]);
      else this.split(at, cells[at + 3], cells[at + 4], cells[at + 5], cells[at + 6]);
    }
    this.vertices = this.nodes.slice(0, 3 * this.count);
    this.connect();
  }

  private add(source: number, a: number, b: number, c: number): void {
    const shape = quality(this.points, a, b, c);
    if (!(Math.abs(shape) > FLAT))
      throw this.raw.error(`the cell ${this.show([a, b, c])} is degenerate: it has no area`);
    const t = this.count++;
    this.nodes[3 * t] = a;
    this.nodes[3 * t + 1] = shape > 0 ? b : c;
    this.nodes[3 * t + 2] = shape > 0 ? c : b;
    this.sources[t] = source;
    this.labels[t] = this.raw.cells[source + 2];
  }

  /** Cuts a quadrilateral along the diagonal that leaves the larger smallest angle. */
  private split(source: number, a: number, b: number, c: number, d: number): void {
    if (a === b || b === c || c === d || d === a) {
      this.add(source, a, a === b || b === c ? c : b, d === a ? c : d);
      return;
    }
    const [ac, bd] = [this.merit(a, b, c, d), this.merit(b, c, d, a)];
    if (!(Math.max(ac, bd) > FLAT))
      throw this.raw.error(`the quadrilateral ${this.show([a, b, c, d])} is degenerate or crosses itself`);
    // A tie goes by the node numbers, so that a repeated cell is cut in the same way.
    const first = Math.abs(ac - bd) < 1e-9 * (ac + bd) ? Math.min(a, c) < Math.min(b, d) : ac > bd;
    this.add(source, a, b, first ? c : d);
    this.add(source, first ? a : b, c, d);
  }

  private merit(a: number, b: number, c: number, d: number): number {
    const [p, q] = [quality(this.points, a, b, c), quality(this.points, a, c, d)];
    return p * q > 0 ? Math.min(Math.abs(p), Math.abs(q)) : 0;
  }

  private show(nodes: readonly number[]): string {
    return nodes.map((v) => showNode(this.points, v)).join(" ");
  }

  /** Finds the twins, after `vertices` has changed. */
  connect(): void {
    this.index();
    if (this.dropRepeats()) this.index();
    const { vertices } = this;
    this.twins = new Int32Array(vertices.length);
    for (let slot = 0; slot < vertices.length; slot++) {
      const a = vertices[slot];
      const b = vertices[next(slot)];
      this.twins[slot] = this.side(b, a);
      if (this.side(a, b) === slot) continue;
      const edge = `the edge from ${showNode(this.points, a)} to ${showNode(this.points, b)}`;
      throw this.raw.error(
        this.twins[slot] < 0
          ? `cells overlap: two lie on the same side of ${edge}`
          : `${edge} belongs to three or more cells`,
      );
    }
  }

  /** The first slot whose side runs from a to b, or -1. It looks round the end that has fewer cells. */
  side(a: number, b: number): number {
    const { starts, around, vertices } = this;
    const fromA = starts[a + 1] - starts[a] <= starts[b + 1] - starts[b];
    const v = fromA ? a : b;
    for (let i = starts[v]; i < starts[v + 1]; i++) {
      const slot = fromA ? around[i] : next(next(around[i]));
      if (vertices[slot] === a && vertices[next(slot)] === b) return slot;
    }
    return -1;
  }

  /** The slots of the sides that have no neighbour. */
  rim(): number[] {
    const slots: number[] = [];
    for (let slot = 0; slot < this.twins.length; slot++) if (this.twins[slot] < 0) slots.push(slot);
    return slots;
  }

  /** The label with the names of both. */
  union(p: number, q: number): number {
    const { labels } = this.raw;
    return p === 0 ? q : labels.of([...new Set([...labels.names[p], ...labels.names[q]])]);
  }

  private index(): void {
    const { vertices } = this;
    const starts = new Int32Array(this.points.length / 2 + 2);
    for (let slot = 0; slot < vertices.length; slot++) starts[vertices[slot] + 2]++;
    for (let v = 1; v < starts.length; v++) starts[v] += starts[v - 1];
    this.around = new Int32Array(vertices.length);
    for (let slot = 0; slot < vertices.length; slot++) this.around[starts[vertices[slot] + 1]++] = slot;
    this.starts = starts;
  }

  /** Keeps the first copy of each triangle, with the names of all. Tells whether there were others. */
  private dropRepeats(): boolean {
    const { vertices, labels, count } = this;
    const repeated = new Uint8Array(count);
    for (let t = 0; t < count; t++) {
      const first = this.side(vertices[3 * t], vertices[3 * t + 1]);
      if (first === 3 * t || vertices[next(next(first))] !== vertices[3 * t + 2]) continue;
      labels[cellOf(first)] = this.union(labels[cellOf(first)], labels[t]);
      repeated[t] = 1;
    }
    if (!repeated.includes(1)) return false;
    const kept = (array: Int32Array, width: number): Int32Array =>
      array.filter((_, i) => repeated[Math.floor(i / width)] === 0);
    [this.nodes, this.vertices] = [kept(this.nodes, 3), kept(vertices, 3)];
    [this.sources, this.labels] = [kept(this.sources, 1), kept(labels, 1)];
    this.count = this.labels.length;
    return true;
  }
}
