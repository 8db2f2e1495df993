import { type Arc, pointOn } from "../geometry/arc.js";
import type { Point } from "../geometry/curve.js";

/** An array of integers that is at least `length` long and begins with the given one. */
export function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const longer = new Int32Array(2 * length);
  longer.set(array);
  return longer;
}

const ORIGIN = 0;
const OWNER = 1;
const HALF = 2;
const FIELDS = 3;

/** Directed edges that can be halved again and again. Edge e ^ 1 is the reverse of edge e. */
export class HalfEdges {
  readonly points: number[];
  private data: Int32Array;
  private count = 0;
  /** By the even one of each pair. */
  private readonly arcs = new Map<number, Arc>();

  constructor(points: Float64Array, expected: number) {
    this.points = Array.from(points);
    this.data = new Int32Array(FIELDS * expected);
  }

  /** A new edge from vertex a to vertex b. */
  add(a: number, b: number, arc?: Arc): number {
    const edge = this.count;
    this.count += 2;
    const data = withRoom(this.data, FIELDS * this.count);
    this.data = data;
    data[FIELDS * edge + ORIGIN] = a;
    data[FIELDS * (edge + 1) + ORIGIN] = b;
    data[FIELDS * edge + OWNER] = data[FIELDS * (edge + 1) + OWNER] = -1;
    if (arc) this.arcs.set(edge, arc);
    return edge;
  }

  origin(edge: number): number {
    return this.data[FIELDS * edge + ORIGIN];
  }

  point(vertex: number): Point {
    return [this.points[2 * vertex], this.points[2 * vertex + 1]];
  }

  /** The distance between its ends. */
  chord(edge: number): number {
    const { points } = this;
    const a = 2 * this.origin(edge);
    const b = 2 * this.origin(edge ^ 1);
    return Math.sqrt((points[b] - points[a]) ** 2 + (points[b + 1] - points[a + 1]) ** 2);
  }

  /** The last triangle that took the edge as a side, or -1. */
  owner(edge: number): number {
    return this.data[FIELDS * edge + OWNER];
  }

  own(edge: number, triangle: number): void {
    this.data[FIELDS * edge + OWNER] = triangle;
  }

  arc(edge: number): Arc | undefined {
    const arc = this.arcs.get(edge & ~1);
    return arc && edge & 1 ? { curve: arc.curve, from: arc.to, to: arc.from } : arc;
  }

  /** The half that begins at the origin, or 0 if the edge is whole. */
  first(edge: number): number {
    return this.data[FIELDS * edge + HALF];
  }

  second(edge: number): number {
    return this.first(edge ^ 1) ^ 1;
  }

  /** Halves a whole edge, on its curve. */
  halve(edge: number): void {
    const { points } = this;
    const a = this.origin(edge);
    const b = this.origin(edge ^ 1);
    const middle = points.length / 2;
    const arc = this.arc(edge);
    if (arc) points.push(...pointOn(arc, 0.5));
    else points.push((points[2 * a] + points[2 * b]) / 2, (points[2 * a + 1] + points[2 * b + 1]) / 2);
    const s = arc ? arc.from + 0.5 * (arc.to - arc.from) : 0;
    const first = this.add(a, middle, arc && { ...arc, to: s });
    const second = this.add(middle, b, arc && { ...arc, from: s });
    this.data[FIELDS * edge + HALF] = first;
    this.data[FIELDS * (edge ^ 1) + HALF] = second ^ 1;
  }
}
