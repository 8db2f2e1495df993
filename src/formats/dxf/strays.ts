// Tells lines that enclose nothing, which are left out, from outlines that fail to close, which are refused.
import { distance } from "../../geometry/arc.js";
import { boxAround, showNumber, showPoint } from "../../geometry/box.js";
import type { Point } from "../../geometry/curve.js";
import { Partition } from "../../geometry/partition.js";
import { Loop, loopFinder } from "./loop.js";
import { finder } from "./mend.js";
import { lengthOf, type Piece, piecesByPoint, pointAlong, type Step } from "./piece.js";
import type { Plan } from "./plan.js";

/** Pieces in a row, between loose ends or junctions. */
interface Chain {
  readonly pieces: readonly Piece[];
  readonly ends: readonly [Point, Point];
  readonly length: number;
}

/** An outline is broken if its ends are closer than this share of its length. A semicircle has 0.64. */
const OWN_GAP = 0.6;
/** The same for a gap between two chains, beside the longer. */
const SHARED_GAP = 0.1;
const JOIN = "Join the ends. If the line is no outline, delete it or freeze its layer.";

const course = ({ ends }: Chain) => `from ${showPoint(ends[0])} to ${showPoint(ends[1])}`;
const isStraight = ({ ends, length }: Chain) => distance(...ends) > (1 - 1e-6) * length;
const refusal = ({ pieces }: Chain, cause: string) => pieces[0].trace.entity.error(cause, JOIN);

export function judgeStrays(
  open: readonly Piece[],
  loops: readonly Loop[],
  { tolerance, gap }: Plan,
  warn: (warning: string) => void,
): void {
  const loopsNear = loopFinder(loops);
  const onLoop = (point: Point, margin?: number) =>
    loopsNear(boxAround([point], margin)).some((loop) => loop.touches(point, margin));
  const strays = open.filter((piece) => ![0, 0.3, 0.7, 1].every((s) => onLoop(pointAlong(piece, s))));
  const chains = chainsOf(strays).sort((a, b) => b.length - a.length);
  if (chains.length === 0) return;
  refuseGaps(chains);
  if (loops.length === 0)
    throw refusal(chains[0], `there is no closed outline: a line runs ${course(chains[0])}`);
  for (const chain of chains.filter((other) => !isStraight(other))) {
    const { pieces, ends } = chain;
    const closed = new Loop([...pieces, { start: ends[1], end: ends[0], trace: pieces[0].trace }], tolerance);
    if (loopsNear(closed.box).some(({ samples }) => samples.every((point) => closed.contains(point)))) {
      throw refusal(chain, `an outline round others is not closed: it runs ${course(chain)}`);
    }
    const middle = pointAlong(pieces[pieces.length >> 1], 0.5);
    const inSolid = loopsNear(boxAround([middle])).filter((loop) => loop.contains(middle)).length % 2 === 1;
    if (!inSolid && ends.every((end) => onLoop(end, gap))) {
      throw refusal(chain, `the line ${course(chain)} ends on other outlines, and is not closed itself`);
    }
  }
  const shown = `${chains.slice(0, 3).map(course).join("; ")}${chains.length > 3 ? "; …" : ""}`;
  const count = chains.length === 1 ? "A line that is" : `${chains.length} lines that are`;
  warn(`${count} not part of a closed outline ${chains.length === 1 ? "is" : "are"} left out: ${shown}.`);
}

function chainsOf(pieces: readonly Piece[]): Chain[] {
  const at = piecesByPoint(pieces);
  const used = new Set<Piece>();
  const chains: Chain[] = [];
  // A chain runs as its first piece was drawn, if it can.
  const firsts = [...at.values()].filter((steps) => steps.length !== 2).flat();
  for (const first of firsts.sort((a, b) => Number(a.away !== a.piece) - Number(b.away !== b.piece))) {
    const row: Piece[] = [];
    for (let step: Step | undefined = first; step && !used.has(step.piece); ) {
      used.add(step.piece);
      row.push(step.away);
      const onward: Step[] = at.get(step.away.end) ?? [];
      step = onward.length === 2 ? onward.find(({ piece }) => !used.has(piece)) : undefined;
    }
    if (row.length === 0) continue;
    chains.push({ pieces: row, ends: [row[0].start, row[row.length - 1].end], length: lengthOf(row) });
  }
  return chains;
}

/** Refuses chains that would form a loop if the gaps between their nearest ends were closed. */
function refuseGaps(chains: readonly Chain[]): void {
  const refuse = (chain: Chain, a: Point, b: Point) =>
    refusal(
      chain,
      `an outline is not closed: there is a gap of ${showNumber(distance(a, b), 3)} between ${showPoint(a)} and ${showPoint(b)}`,
    );
  const broken = chains.find(({ ends, length }) => distance(...ends) < OWN_GAP * length);
  if (broken) throw refuse(broken, ...broken.ends);
  const ends = chains.flatMap((chain) => chain.ends);
  const near = finder(ends);
  const links = ends
    .flatMap((end, i) => {
      const reach = SHARED_GAP * chains[i >> 1].length;
      const [nearest] = near([end], reach)
        .map((j) => ({ i, j, width: distance(end, ends[j]) }))
        .filter(({ j, width }) => j !== i && width < reach)
        .sort((a, b) => a.width - b.width);
      return nearest ?? [];
    })
    .sort((a, b) => a.width - b.width);
  const sets = new Partition(chains.length);
  const places = new Partition(ends.length);
  for (const { i, j, width } of links) {
    if (places.find(i) === places.find(j)) continue;
    places.join(i, j);
    const [p, q] = [chains[i >> 1], chains[j >> 1]];
    // Two straight lines side by side are no outline.
    if (isStraight(p) && isStraight(q) && places.find(i ^ 1) === places.find(j ^ 1)) continue;
    if (width > 0 && sets.find(i >> 1) === sets.find(j >> 1)) throw refuse(p, ends[i], ends[j]);
    sets.join(i >> 1, j >> 1);
  }
}
