// Which faces of an arrangement lie inside closed loops, by winding numbers.
import type { Arrangement } from "./arrangement.js";
import { showPoint } from "./box.js";
import type { Faces } from "./faces.js";
import { type Figure, ownNames, type Shape, shapeError } from "./shape.js";

/** Per face, the region names that a shape gives it, or nothing outside the shape. */
export type Cover = (readonly string[] | undefined)[];

/** A figure, with what is known of it at the present place of a tour. */
interface Layer {
  readonly order: number;
  readonly rule: Figure["rule"];
  /** Nothing if it erases. */
  readonly names?: readonly string[];
  /** The sum of its loops' winding numbers. */
  winding: number;
  /** How many of its loops go round the place. */
  around: number;
  /** Whether its first loop does. */
  inFirst: boolean;
}

interface Loop {
  readonly layer: Layer;
  readonly first: boolean;
  winding: number;
  /** Its winding number in the first face that it was found to enclose. */
  sense: number;
  /** Whether it shares a face with the first loop of its figure. */
  meetsFirst: boolean;
}

const FILLS: Record<Figure["rule"], (layer: Layer) => boolean> = {
  nonzero: ({ winding }) => winding !== 0,
  evenodd: ({ winding }) => winding % 2 !== 0,
  nested: ({ around }) => around % 2 === 1,
  rings: ({ around, inFirst }) => inFirst && around === 1,
};

/** A walk from the outside through every face and back, as the half-edges that it crosses from right to left. */
export function tourOf({ count, leftOf }: Faces): number[] {
  const exits = Array.from({ length: count }, (): number[] => []);
  for (let half = 0; half < leftOf.length; half++) exits[leftOf[half ^ 1]].push(half);
  // Breadth first, so that the walk lies within few loops at a time.
  const onward = exits.map((): number[] => []);
  const reached = new Set([0]);
  for (const face of reached) {
    for (const half of exits[face]) {
      if (reached.has(leftOf[half])) continue;
      reached.add(leftOf[half]);
      onward[face].push(half);
    }
  }
  const tour: number[] = [];
  const trail: number[] = [];
  for (let face = 0; ; face = leftOf[tour[tour.length - 1]]) {
    const next = onward[face].pop();
    const step = next ?? trail.pop();
    if (step === undefined) return tour;
    if (next !== undefined) trail.push(next ^ 1);
    tour.push(step);
  }
}

/** What a shape's figures fill. Any other closed shape is one loop, which may touch but not cross itself. */
export function fillLoops(
  shape: Shape,
  index: number,
  arrangement: Arrangement,
  faces: Faces,
  tour: readonly number[],
): Cover {
  const { points, links } = arrangement;
  const loops = loopsOf(shape);
  const cross = (half: number, turn: (loop: Loop, by: number) => void) => {
    for (const { stroke, forward } of links[half >> 1].uses) {
      if (stroke.shape === index) turn(loops[stroke.loop ?? 0], forward === (half % 2 === 0) ? 1 : -1);
    }
  };
  const crossingError = (loop: Loop) => {
    const winding = new Int32Array(faces.count);
    for (const half of tour) {
      winding[faces.leftOf[half]] = winding[faces.leftOf[half ^ 1]];
      cross(half, (other, by) => {
        if (other === loop) winding[faces.leftOf[half]] += by;
      });
    }
    const crossing = findCrossing(arrangement, faces, winding);
    const where = crossing < 0 ? "" : ` at ${showPoint(points[crossing])}`;
    return shapeError(
      index,
      `${shape.kind === "figures" ? "an outline" : `the ${shape.kind}`} crosses itself${where}`,
      "List its points in the order in which they follow each other round the outline.",
    );
  };

  const cover: Cover = new Array(faces.count).fill(undefined);
  const inside = new Set<Loop>();
  const turn = (loop: Loop, by: number) => {
    const { layer } = loop;
    layer.winding += by;
    layer.around += Number(loop.winding === 0) - Number(loop.winding + by === 0);
    loop.winding += by;
    if (loop.first) layer.inFirst = loop.winding !== 0;
    if (loop.winding === 0) inside.delete(loop);
    else inside.add(loop);
  };
  for (const half of tour) {
    cross(half, turn);
    let top: Layer | undefined;
    for (const loop of inside) {
      const { layer } = loop;
      loop.sense ||= Math.sign(loop.winding);
      loop.meetsFirst ||= layer.inFirst;
      const simple = layer.rule === "nested" || layer.rule === "rings";
      if (simple && loop.winding !== loop.sense) throw crossingError(loop);
      if (layer.order > (top?.order ?? -1) && FILLS[layer.rule](layer)) top = layer;
    }
    cover[faces.leftOf[half]] = top?.names;
  }

  const stray = loops.findIndex((loop) => loop.layer.rule === "rings" && loop.sense && !loop.meetsFirst);
  const link = links.find(({ uses }) =>
    uses.some(({ stroke }) => stroke.shape === index && stroke.loop === stray),
  );
  if (link) {
    throw shapeError(
      index,
      `the hole at ${showPoint(points[link.a])} lies outside its outline`,
      "The first ring is the outline, and the others are holes in it.",
    );
  }
  if (cover.every((names) => !names)) {
    const start = shape.kind === "polygon" ? ` that starts at ${showPoint(shape.points[0])}` : "";
    const subject = shape.kind === "figures" ? "the outlines enclose" : `the ${shape.kind}${start} encloses`;
    throw shapeError(index, `${subject} no area`);
  }
  return cover;
}

/** In the order in which strokes number them. */
function loopsOf(shape: Shape): Loop[] {
  const figures: readonly Figure[] =
    shape.kind === "figures" ? shape.figures : [{ loops: [[]], rule: "rings", names: [] }];
  return figures.flatMap(({ loops, rule, names, cut }, order) => {
    const all = cut ? undefined : [...new Set([...ownNames(shape), ...names])];
    const layer: Layer = { order, rule, names: all, winding: 0, around: 0, inFirst: false };
    return loops.map((_, i) => ({ layer, first: i === 0, winding: 0, sense: 0, meetsFirst: false }));
  });
}

/** A vertex round which the winding numbers differ by two, as they do at a crossing; or -1. */
function findCrossing({ points, links }: Arrangement, faces: Faces, winding: Int32Array): number {
  const low = points.map(() => Infinity);
  const high = points.map(() => -Infinity);
  faces.leftOf.forEach((face, half) => {
    for (const v of [links[half >> 1].a, links[half >> 1].b]) {
      low[v] = Math.min(low[v], winding[face]);
      high[v] = Math.max(high[v], winding[face]);
    }
  });
  return points.findIndex((_, v) => high[v] - low[v] > 1);
}
