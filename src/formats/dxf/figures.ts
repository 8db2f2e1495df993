import { showPoint } from "../../geometry/box.js";
import type { Figure } from "../../geometry/shape.js";
import { type Loop, loopFinder } from "./loop.js";
import { append, drawingLine, namesOf } from "./piece.js";

/** The layer of a loop that lies on a single one. */
function layerOf({ pieces }: Loop): string {
  const { layer } = pieces[0].trace;
  return pieces.every(({ trace }) => trace.layer === layer) ? layer : "0";
}

/** A loop that is drawn twice would cancel itself. The first with a name is kept. */
export function distinctLoops(loops: readonly Loop[]): Loop[] {
  const near = loopFinder(loops);
  const kept = new Set<Loop>();
  const liesOn = (loop: Loop, other: Loop) => loop.samples.every((point) => other.touches(point));
  for (const loop of loops.toSorted((a, b) => Number(layerOf(a) === "0") - Number(layerOf(b) === "0"))) {
    const repeats = (other: Loop) => kept.has(other) && liesOn(loop, other) && liesOn(other, loop);
    if (!near(loop.box).some(repeats)) kept.add(loop);
  }
  return [...kept];
}

/** A figure for each layer that has solid loops, with the holes in them. */
export function figuresOf(loops: readonly Loop[]): Figure[] {
  const near = loopFinder(loops);
  const placed = new Map<Loop, { solid: boolean; layer: string }>();
  const byLayer = new Map<string, Loop[]>();
  for (const loop of loops.toSorted((a, b) => b.area - a.area)) {
    const [parent] = near(loop.box)
      .filter((other) => placed.has(other) && encloses(other, loop))
      .sort((a, b) => a.area - b.area);
    const round = placed.get(parent);
    const layer = round?.solid ? round.layer : layerOf(loop);
    placed.set(loop, { solid: !round?.solid, layer });
    append(byLayer, layer, loop);
  }
  return Array.from(byLayer, ([layer, own]) => ({
    loops: own.map(({ pieces }) => pieces.map(drawingLine)),
    rule: "nested",
    names: namesOf(layer),
  }));
}

/** It refuses loops that overlap in part, since the one may be meant to add to the other or to cut it. */
function encloses(outer: Loop, loop: Loop): boolean {
  const apart = loop.samples.filter((point) => !outer.touches(point));
  const inside = apart.filter((point) => outer.contains(point));
  if (inside.length === 0 || inside.length === apart.length) return inside.length > 0;
  throw loop.pieces[0].trace.entity.error(
    `two outlines cross: the one through ${showPoint(inside[0])} lies partly inside another`,
    "Trim them to one outline, or freeze the layer of one.",
  );
}
