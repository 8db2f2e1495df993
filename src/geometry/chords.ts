import { InputError } from "../errors.js";
import { type Arc, foot, offset, reach } from "./arc.js";
import { boxAround, showPoint } from "./box.js";
import { BoxTree } from "./box-tree.js";
import type { Point } from "./curve.js";

/** The straight stand-in for a gently turning arc, from vertex a to vertex b. */
export interface Chord extends Arc {
  readonly a: number;
  readonly b: number;
  readonly straight: boolean;
}

/**
 * Halves curved chords until they form a plane graph like that of their arcs: no two cross or coincide, and
 * no vertex lies between a chord and its arc. `halve` adds the new vertex to `points`. The order is kept.
 */
export function untangle<T extends Chord>(
  points: readonly Point[],
  chords: readonly T[],
  halve: (chord: T) => [T, T],
): readonly T[] {
  const most = 4 * chords.length + 200_000;
  for (let round = 0; ; round++) {
    const tangled = findTangled(points, chords);
    if (tangled.size === 0) return chords;
    for (const chord of tangled) {
      if (chord.straight || round > 40 || chords.length > most) {
        throw new InputError(
          `outlines run too close together near ${showPoint(points[chord.a])} to be told apart`,
          {
            hint: "Make them coincide exactly, or move them apart.",
            place: { path: ["domain"] },
          },
        );
      }
    }
    chords = chords.flatMap((chord) => (tangled.has(chord) ? halve(chord) : [chord]));
  }
}

function findTangled<T extends Chord>(points: readonly Point[], chords: readonly T[]): Set<T> {
  const reaches = chords.map((chord) => (chord.straight ? 0 : reach(chord)));
  const boxes = chords.map(({ a, b }, i) => boxAround([points[a], points[b]], reaches[i]));
  const tree = BoxTree.of(boxes);

  const hides = (i: number, vertex: number) => {
    const chord = chords[i];
    if (chord.straight || vertex === chord.a || vertex === chord.b) return false;
    const height = offset(points[chord.a], points[chord.b], points[vertex]);
    if (Math.abs(height) > reaches[i]) return false;
    const { along, gap } = foot(chord, points[vertex]);
    // The margin keeps a vertex that lies on the chord from slipping through by rounding.
    return along > 0 && along < 1 && (height * gap <= 0 || Math.abs(height) < 0.01 * Math.abs(gap));
  };
  const straddles = (p: Chord, q: Chord) =>
    Math.sign(offset(points[p.a], points[p.b], points[q.a])) *
      Math.sign(offset(points[p.a], points[p.b], points[q.b])) <
    0;
  const overlap = (p: Chord, q: Chord) => {
    const shared = Number(p.a === q.a || p.a === q.b) + Number(p.b === q.a || p.b === q.b);
    return shared === 2 || (shared === 0 && straddles(p, q) && straddles(q, p));
  };

  const tangled = new Set<T>();
  chords.forEach((p, i) => {
    tree.search(boxes[i], (j) => {
      if (j <= i) return;
      const q = chords[j];
      if (hides(i, q.a) || hides(i, q.b)) tangled.add(p);
      else if (hides(j, p.a) || hides(j, p.b)) tangled.add(q);
      else if (overlap(p, q)) tangled.add(reaches[i] >= reaches[j] ? p : q);
    });
  });
  return tangled;
}
