import type { Arrangement, Link } from "./arrangement.js";
import { showPoint } from "./box.js";
import type { Faces } from "./faces.js";
import { Partition } from "./partition.js";
import { type Drawing, ownNames, type Shape, shapeError } from "./shape.js";

/** Per face, the region names that a shape gives it, or nothing outside the shape. */
type Cover = (readonly string[] | undefined)[];

/** What is on top in a face once all shapes are painted. */
export interface Paint {
  readonly shape: number;
  readonly names: readonly string[];
  /** Neighbouring faces with the same key fuse. */
  readonly key: string;
}

export interface Painting {
  /** Per face; nothing outside the domain. */
  readonly top: readonly (Paint | undefined)[];
  /** The faces that each drawing fills, by the index of its shape. */
  readonly drawings: ReadonlyMap<number, Cover>;
}

/** Paints the shapes over each other, face by face. */
export function paint(shapes: readonly Shape[], arrangement: Arrangement, faces: Faces): Painting {
  const route = routeFromOutside(faces);
  const top = new Array<Paint | undefined>(faces.count).fill(undefined);
  const drawings = new Map<number, Cover>();
  shapes.forEach((shape, index) => {
    const cover =
      shape.kind === "drawing"
        ? fillDrawing(shape.drawing, ownNames(shape), index, arrangement, faces)
        : fillLoop(shape, index, arrangement, faces, route);
    if (shape.kind === "drawing") drawings.set(index, cover);
    // A shape that changes no region can only be there for its outline, so it does not fuse.
    const idle = cover.every((names, face) => !names || String(names) === top[face]?.names.toString());
    cover.forEach((names, face) => {
      if (!names) return;
      top[face] = shape.cut
        ? undefined
        : { shape: index, names, key: JSON.stringify([names, idle && index]) };
    });
  });
  return { top, drawings };
}

/** Half-edges that lead into every face once: each has the new face on its left, and an earlier one on its right. */
function routeFromOutside({ count, leftOf }: Faces): number[] {
  const around = Array.from({ length: count }, (): number[] => []);
  for (let half = 0; half < leftOf.length; half++) around[leftOf[half ^ 1]].push(half);
  const route: number[] = [];
  const reached = new Set([0]);
  for (const face of reached) {
    for (const half of around[face]) {
      if (reached.has(leftOf[half])) continue;
      reached.add(leftOf[half]);
      route.push(half);
    }
  }
  return route;
}

function belongs(link: Link, shape: number): boolean {
  return link.uses.some(({ stroke }) => stroke.shape === shape);
}

/** The inside of a closed outline, by winding numbers. It may touch itself, but not cross itself. */
function fillLoop(
  shape: Shape,
  index: number,
  arrangement: Arrangement,
  faces: Faces,
  route: number[],
): Cover {
  const { points, links } = arrangement;
  const winding = new Array<number>(faces.count).fill(0);
  for (const half of route) {
    let turns = winding[faces.leftOf[half ^ 1]];
    for (const { stroke, forward } of links[half >> 1].uses) {
      if (stroke.shape === index) turns += forward === (half % 2 === 0) ? 1 : -1;
    }
    winding[faces.leftOf[half]] = turns;
  }
  const sense = Math.sign(winding.find((turns) => turns !== 0) ?? 0);
  if (sense === 0) {
    const start = shape.kind === "polygon" ? ` that starts at ${showPoint(shape.points[0])}` : "";
    throw shapeError(index, `the ${shape.kind}${start} encloses no area`);
  }
  if (winding.some((turns) => turns !== 0 && turns !== sense)) {
    // At a crossing, the winding numbers round a vertex differ by two.
    const around = points.map((): number[] => []);
    links.forEach(({ a, b }, i) => {
      for (const v of [a, b]) around[v].push(winding[faces.leftOf[2 * i]], winding[faces.leftOf[2 * i + 1]]);
    });
    const crossing = around.findIndex((turns) => Math.max(...turns) - Math.min(...turns) > 1);
    const where = crossing < 0 ? "" : ` at ${showPoint(points[crossing])}`;
    throw shapeError(
      index,
      `the ${shape.kind} crosses itself${where}`,
      "List its points in the order in which they follow each other round the outline.",
    );
  }
  const names = ownNames(shape);
  return winding.map((turns) => (turns === 0 ? undefined : names));
}

/** All that a drawing's lines enclose, less the faces that hold a hole point. */
function fillDrawing(
  drawing: Drawing,
  own: string[],
  index: number,
  arrangement: Arrangement,
  faces: Faces,
): Cover {
  const { points, links } = arrangement;
  const rooms = new Partition(faces.count);
  const degree = new Int32Array(points.length);
  links.forEach((link, i) => {
    if (belongs(link, index)) for (const v of [link.a, link.b]) degree[v]++;
    else rooms.join(faces.leftOf[2 * i], faces.leftOf[2 * i + 1]);
  });
  const names: Cover = Array.from({ length: faces.count }, () => own);
  for (const region of drawing.regions)
    names[rooms.find(faces.at(region.at))] = [...new Set([...own, ...region.names])];
  for (const hole of drawing.holes) names[rooms.find(faces.at(hole))] = undefined;
  names[0] = undefined;
  const cover = names.map((_, face) => names[rooms.find(face)]);
  if (cover.every((filled) => !filled)) {
    const holes = cover.some((_, face) => rooms.find(face) !== 0) ? " but holes" : "";
    const loose = degree.indexOf(1);
    const open = loose < 0 ? "" : `: the outline is open at ${showPoint(points[loose])}`;
    throw shapeError(
      index,
      `the segments enclose nothing${holes}${open}`,
      loose < 0 && holes ? "Check the hole points." : "Close the outer boundary with segments.",
    );
  }
  return cover;
}
