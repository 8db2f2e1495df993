import { Partition } from "../geometry/partition.js";
import type { Bernstein, Spot } from "./bernstein.js";
import type { Relief } from "./relief.js";

/** A connected part of the set within one cell on which a polynomial is not negative. */
export interface Island {
  /** Lattice points and local maxima, over the cell and over its sides. */
  readonly spots: Spot[];
  /** Points of its outline. */
  readonly shore: Spot[];
}

const RAYS = 32;

/** The islands of the cell that the relief has loaded. */
export function islandsOf(relief: Relief, dimension: 1 | 2): Island[] {
  const { polynomial, samples } = relief;
  const { neighbours, indices, spacing } = relief.lattice;
  relief.sample();
  const spots = Array.from(samples, (_, q) => relief.spot(q));
  const links: [number, number][] = [];
  const shores: [number, Spot][] = [];
  const tops: number[] = [];
  const add = (spot: Spot, from: number): number => {
    if (spots[from].value >= 0) links.push([from, spots.length]);
    return spots.push(spot) - 1;
  };
  for (let q = 0; q < samples.length; q++) {
    for (const other of samples[q] >= 0 ? neighbours[q] : []) {
      if (samples[other] >= 0) links.push([q, other]);
      else shores.push([q, lastAbove(polynomial, spots[q], spots[other])]);
    }
    const top = relief.hilltop(q, 0);
    if (top && top.value >= 0) tops.push(add(top, q));
    // An island that crosses a side between two samples is joined to the next cell by its top on the side.
    for (let side = 0; dimension === 2 && polynomial.lower < 0 && side < 3; side++) {
      const pass = indices[q][side] === 0 && relief.hilltop(q, 0, side);
      if (!pass || pass.value < 0) continue;
      tops.push(add(polynomial.climb(pass.xi, pass.eta, spacing / 2), add(pass, q)));
    }
  }

  const partition = new Partition(spots.length);
  for (const [a, b] of links) partition.join(a, b);
  const distinct: number[] = [];
  for (const a of tops) {
    const twin = distinct.find(
      (b) => Math.hypot(spots[a].xi - spots[b].xi, spots[a].eta - spots[b].eta) < 1e-6,
    );
    if (twin !== undefined) {
      partition.join(a, twin);
      continue;
    }
    for (const b of distinct) {
      const apart = partition.find(a) !== partition.find(b);
      if (apart && ridgeJoins(polynomial, spots[a], spots[b], dimension)) partition.join(a, b);
    }
    distinct.push(a);
    for (let k = 0; polynomial.lower < 0 && k < RAYS; k += dimension === 1 ? RAYS / 2 : 1) {
      const turn = (2 * Math.PI * k) / RAYS;
      const end = ray(spots[a], spacing * 2 * Math.cos(turn), (dimension - 1) * spacing * 2 * Math.sin(turn));
      if (polynomial.at(end.xi, end.eta) < 0) shores.push([a, lastAbove(polynomial, spots[a], end)]);
    }
  }

  const islands = new Map<number, Island>();
  spots.forEach((spot, i) => {
    if (!(spot.value >= 0)) return;
    const island = islands.get(partition.find(i)) ?? { spots: [], shore: [] };
    islands.set(partition.find(i), island);
    island.spots.push(spot);
  });
  for (const [i, spot] of shores) islands.get(partition.find(i))?.shore.push(spot);
  return [...islands.values()];
}

type Place = Pick<Spot, "xi" | "eta">;

const between = (a: Place, b: Place, s: number): Place => {
  return { xi: a.xi + s * (b.xi - a.xi), eta: a.eta + s * (b.eta - a.eta) };
};

/** The end of a step, cut short at the rim of the cell. */
function ray({ xi, eta }: Place, dXi: number, dEta: number): Place {
  const room = (lambda: number, change: number): number =>
    change < -1e-12 ? Math.max(0, lambda) / -change : 1;
  const s = Math.min(1, room(xi, dXi), room(eta, dEta), room(1 - xi - eta, -dXi - dEta));
  return { xi: xi + s * dXi, eta: eta + s * dEta };
}

/** Where the polynomial changes sign on the way from a point above to one below. */
function lastAbove(polynomial: Bernstein, above: Place, below: Place): Spot {
  for (let i = 0; i < 30; i++) {
    const middle = between(above, below, 0.5);
    if (polynomial.at(middle.xi, middle.eta) >= 0) above = middle;
    else below = middle;
  }
  return { xi: above.xi, eta: above.eta, value: 0 };
}

/** Whether a ridge, however narrow, leads from a to b: every cut across the way has a point above. */
function ridgeJoins(polynomial: Bernstein, a: Place, b: Place, dimension: 1 | 2): boolean {
  const height = ({ xi, eta }: Place): number => polynomial.at(xi, eta);
  for (let s = 1 / 16; s < 1; s += 1 / 16) {
    const middle = between(a, b, s);
    const width = (dimension - 1) * s * (1 - s);
    let [p, q] = [width, -width].map((w) => ray(middle, w * (b.eta - a.eta), w * (a.xi - b.xi)));
    for (let i = 0; height(between(p, q, 0.5)) < 0; i++) {
      if (i === 50) return false;
      const [near, far] = [between(p, q, 1 / 3), between(p, q, 2 / 3)];
      if (height(near) < height(far)) p = near;
      else q = far;
    }
  }
  return true;
}
