// The curves on which a function changes sign: Newton's method finds a point of each, and continuation follows it.
import { type Arc, angleBetween, distance, line, minus, offset, projection } from "./arc.js";
import { type Box, extent, rounding } from "./box.js";
import type { Curve, Point } from "./curve.js";

/** The value of a function, and its derivatives by x and y. */
export type Jet = (point: Point) => readonly [value: number, dx: number, dy: number];

/** A function that is smooth in pieces. */
export interface Piecewise {
  readonly jet: Jet;
  /** The piece that holds the point, continued beyond its borders. */
  pieceAt(point: Point): Jet;
}

/** A line across the box, a curve that leaves it at both ends, or a closed one. */
export interface Contour extends Arc {
  readonly straight: boolean;
  readonly periodic?: boolean;
}

/** A point of a curve, with the unit tangent. */
interface Station {
  readonly point: Point;
  readonly heading: Point;
}

/** Points from which Newton's method starts. */
const STARTS = 200;
const MAX_CONTOURS = 48;
/** A step of the continuation turns by at most this angle, and is at most this part of the box. */
const TURN = 0.06;
const STRIDE = 1 / 64;
const MAX_STEPS = 4000;

const moved = ([x, y]: Point, [dx, dy]: Point, by: number): Point => [x + by * dx, y + by * dy];

/** The zero that Newton's method reaches along the gradient, to within `noise`. */
function settle(jet: Jet, start: Point, noise: number, iterations: number): Station | undefined {
  for (let i = 0, point = start; i < iterations; i++) {
    const [value, dx, dy] = jet(point);
    const slope = Math.sqrt(dx * dx + dy * dy);
    if (!(slope > 0 && slope < Infinity)) break;
    point = moved(point, [dx, dy], -value / slope / slope);
    if (Math.abs(value) <= noise * slope) return { point, heading: [-dy / slope, dx / slope] };
  }
  return undefined;
}

/** The two points at this distance to the left and right of a curve. */
export function flanks(point: Point, [tx, ty]: Point, gap: number): Point[] {
  return [gap, -gap].map((by) => moved(point, [-ty, tx], by));
}

/**
 * The contours of f in the box, which must have a margin round the domain. `hints` are more points to start from.
 * There are none if they are too many. One that comes to a singular point `within` the domain is left out.
 */
export function contoursOf(
  f: Piecewise,
  box: Box,
  within: (point: Point) => boolean,
  hints: readonly Point[],
): Contour[] {
  const [x0, y0, x1, y1] = box;
  const size = extent(box);
  const noise = Math.max(1e-13 * size, 4 * rounding(box));
  const inBox = ([x, y]: Point) => x0 < x && x < x1 && y0 < y && y < y1;
  // Multiples of the plastic number's powers spread evenly, and share no coordinate.
  const starts = Array.from({ length: STARTS }, (_, i): Point => {
    return [
      x0 + (x1 - x0) * ((0.31 + i * 0.7548776662) % 1),
      y0 + (y1 - y0) * ((0.43 + i * 0.569840291) % 1),
    ];
  });
  const found: { contour?: Contour; holds: (point: Point) => boolean }[] = [];
  for (const start of [...starts, ...hints]) {
    const seed = settle(f.jet, start, noise, 50);
    if (!seed || !inBox(seed.point) || found.some(({ holds }) => holds(seed.point))) continue;
    const [left, right] = flanks(seed.point, seed.heading, 1e3 * noise).map((point) => f.jet(point)[0]);
    if (!(left * right < 0)) continue;
    if (found.length === MAX_CONTOURS) return [];
    const jet = f.pieceAt(seed.point);
    if (isStraight(jet, seed, size, noise)) {
      const [a, b] = [-2, 2].map((by) => moved(seed.point, seed.heading, by * size));
      const contour = { curve: line(a, b), from: 0, to: 1, straight: true };
      found.push({ contour, holds: (point) => Math.abs(offset(a, b, point)) < 1e3 * noise });
      continue;
    }
    const ahead = follow(jet, seed, inBox, size, noise);
    const periodic = ahead.length > 1 && ahead.at(-1) === seed;
    const behind = periodic ? [] : follow(jet, reversed(seed), inBox, size, noise).slice(1);
    const stations = [...behind.map(reversed).reverse(), ...ahead];
    if (stations.length > MAX_STEPS) return [];
    const whole =
      periodic || ![stations[0], stations[stations.length - 1]].some(({ point }) => within(point));
    const { holds, ...arc } = through(jet, stations, periodic, noise);
    found.push({ contour: whole && arc.to > 0 ? { ...arc, straight: false, periodic } : undefined, holds });
  }
  return found.flatMap(({ contour }) => contour ?? []);
}

const reversed = ({ point, heading }: Station): Station => ({ point, heading: [-heading[0], -heading[1]] });

/** Whether the function vanishes along the tangent. One way is enough, since the contour of an angle is a ray. */
function isStraight(jet: Jet, { point, heading }: Station, size: number, noise: number): boolean {
  return [size, -size].some((way) =>
    [0.0013, 0.047, 0.31, 1].every((share) => {
      const [value, dx, dy] = jet(moved(point, heading, share * way));
      return Math.abs(value) < 100 * noise * Math.hypot(dx, dy);
    }),
  );
}

/** Stations from the seed on, until the curve leaves the box, is back at the seed, or can be followed no further. */
function follow(
  jet: Jet,
  seed: Station,
  inBox: (point: Point) => boolean,
  size: number,
  noise: number,
): Station[] {
  const stations = [seed];
  for (let last = seed, step = STRIDE * size; step > 1e4 * noise && stations.length <= MAX_STEPS; ) {
    const { point, heading } = last;
    const bend = (to: Point) => Math.abs(angleBetween(heading, to));
    const closes = stations.length > 2 && distance(point, seed.point) < 1.5 * step;
    if (closes && bend(seed.heading) < 2 * TURN && bend(minus(seed.point, point)) < TURN)
      return [...stations, seed];
    let next = settle(jet, moved(point, heading, step), noise, 8);
    // The gradient turns round where another contour crosses.
    if (next && bend(next.heading) > Math.PI / 2) next = reversed(next);
    const turn = next ? Math.max(bend(next.heading), 2 * bend(minus(next.point, point))) : Infinity;
    if (next && turn <= TURN) {
      stations.push(next);
      if (!inBox(next.point)) break;
      last = next;
    }
    step = Math.min(STRIDE * size, step * Math.max(0.25, Math.min(1.5, (0.8 * TURN) / turn)));
  }
  return stations;
}

/** The contour by its length: Hermite's cubics between the stations, settled on the zeros. */
function through(jet: Jet, stations: readonly Station[], periodic: boolean, noise: number) {
  const lengths = [0];
  for (let i = 1; i < stations.length; i++) {
    const [a, b] = [stations[i - 1], stations[i]];
    const turn = angleBetween(a.heading, b.heading);
    lengths.push(lengths[i - 1] + distance(a.point, b.point) * (1 + turn ** 2 / 24));
  }
  const to = lengths[lengths.length - 1];
  const between = (i: number, t: number): Point => {
    const [a, b, h] = [stations[i], stations[i + 1], lengths[i + 1] - lengths[i]];
    const level = moved(a.point, minus(b.point, a.point), t * t * (3 - 2 * t));
    const near = moved(moved(level, a.heading, h * t * (1 - t) ** 2), b.heading, -h * t * t * (1 - t));
    return settle(jet, near, noise, 4)?.point ?? near;
  };
  const curve: Curve = {
    at(parameter) {
      const s = periodic ? parameter - to * Math.floor(parameter / to) : parameter;
      let [low, high] = [0, lengths.length - 1];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (lengths[middle] <= s) low = middle;
        else high = middle;
      }
      return between(low, (s - lengths[low]) / (lengths[high] - lengths[low]));
    },
  };
  const holds = (point: Point): boolean =>
    stations.some(({ point: a }, i) => {
      const b = stations[i + 1]?.point;
      const t = b ? projection(a, b, point) : Number.NaN;
      if (!(t > -0.01 && t < 1.01 && Math.abs(offset(a, b, point)) < distance(a, b))) return false;
      const [p, q] = [between(i, t), between(i, t + 1e-3)];
      return Math.abs(offset(p, q, point)) < Math.max(1e3 * noise, 1e-7 * distance(a, b));
    });
  return { curve, from: 0, to, holds };
}
