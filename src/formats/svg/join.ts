// Joins strokes end to end into loops.
import { type Arc, distance, foot, line, pointOn } from "../../geometry/arc.js";
import { boxAround, extent } from "../../geometry/box.js";
import { BoxTree } from "../../geometry/box-tree.js";
import type { Point } from "../../geometry/curve.js";
import type { DrawingLine } from "../../geometry/shape.js";

/** At least one line, each starting where the one before ends. */
export type Chain = readonly DrawingLine[];

/** Ends closer than this share of the drawing's extent meet. */
const GAP = 1e-5;

const arcOf = (part: DrawingLine): Arc =>
  "curve" in part ? part : { curve: line(part.start, part.end), from: 0, to: 1 };

export const samplesOf = (chain: Chain): Point[] =>
  chain.flatMap((part) => [0, 0.5, 1].map((t) => pointOn(arcOf(part), t)));

export const tipOf = (chain: Chain): Point => pointOn(arcOf(chain[chain.length - 1]), 1);

const reversed = (chain: Chain): Chain =>
  chain.toReversed().map((part) => {
    return "curve" in part
      ? { ...part, from: part.to, to: part.from }
      : { ...part, start: part.end, end: part.start };
  });

/** A chain is continued where just one other ends. What is drawn twice counts once. */
export function joinEnds(strokes: readonly Chain[]): { loops: Chain[]; open: Chain[] } {
  const gap = GAP * extent(boxAround(strokes.flatMap(samplesOf)));
  const keyOf = (chain: Chain) =>
    String(
      [...new Set(samplesOf(chain).map((point) => String(point.map((x) => Math.round(x / gap)))))].sort(),
    );
  const distinct = [...new Map(strokes.map((chain) => [keyOf(chain), chain])).values()];
  const closes = (chain: Chain) => distance(pointOn(arcOf(chain[0]), 0), tipOf(chain)) <= gap;
  const chains = distinct.filter(closes);

  // Way 2i runs along a stroke, and 2i + 1 against it.
  const ways = distinct.filter((chain) => !closes(chain)).flatMap((chain) => [chain, reversed(chain)]);
  const tips = ways.map(tipOf);
  const tree = BoxTree.of(tips.map((tip) => boxAround([tip])));
  const onward = tips.map((tip, way) => {
    const others: number[] = [];
    tree.search(boxAround([tip], gap), (other) => other !== way && others.push(other));
    return others.length === 1 ? others[0] ^ 1 : -1;
  });
  const taken = new Set<number>();
  const fromLooseEnds = [...ways.keys()].filter((way) => onward[way ^ 1] < 0);
  for (const first of [...fromLooseEnds, ...ways.keys()]) {
    const parts: Chain[] = [];
    for (let way = first; way >= 0 && !taken.has(way >> 1); way = onward[way]) {
      taken.add(way >> 1);
      parts.push(ways[way]);
    }
    if (parts.length > 0) chains.push(parts.flat());
  }
  const loops = chains
    .filter((chain) => closes(chain) && extent(boxAround(samplesOf(chain))) > 2 * gap)
    .map((chain) => chain.map((part, i) => startingAt(part, tipOf([chain.at(i - 1) ?? part]))));
  return { loops, open: chains.filter((chain) => !closes(chain)) };
}

/** With another start close by. A curve is bent to reach it. */
function startingAt(part: DrawingLine, start: Point): DrawingLine {
  if (!("curve" in part)) return { ...part, start };
  const { curve, from, to } = part;
  const [x0, y0] = curve.at(from);
  const at = (s: number): Point => {
    const [[x, y], share] = [curve.at(s), (to - s) / (to - from)];
    return [x + share * (start[0] - x0), y + share * (start[1] - y0)];
  };
  return { ...part, curve: { at } };
}

/**
 * With a line back to its start. Rounded coordinates often take a path a little past its start; the line back would
 * then leave a hairline crack, so the path is cut short instead.
 */
export function closeChain(chain: Chain): Chain {
  const last = chain[chain.length - 1];
  const [start, end] = [pointOn(arcOf(chain[0]), 0), tipOf(chain)];
  const gap = distance(start, end);
  if (gap === 0) return chain;
  const { curve, from, to } = arcOf(last);
  const { along, s } = foot({ curve, from: to - (to - from) / 20, to }, start);
  const overshoots = chain.length > 1 && along > 0 && along < 1 && distance(curve.at(s), start) < gap / 100;
  if (!overshoots || gap > 1e-3 * extent(boxAround(samplesOf(chain))))
    return [...chain, { start: end, end: start, names: last.names }];
  const [back] = reversed(["curve" in last ? { ...last, to: s } : last]);
  return [...chain.slice(0, -1), ...reversed([startingAt(back, start)])];
}
