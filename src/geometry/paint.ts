import type { Arrangement, Link } from "./arrangement.js";
import { showPoint } from "./box.js";
import type { Faces } from "./faces.js";
import { type Cover, fillLoops, tourOf } from "./fill.js";
import { Partition } from "./partition.js";
import { type Drawing, ownNames, type Shape, shapeError } from "./shape.js";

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
  /** The faces that each drawing or set of figures fills, by the index of its shape. */
  readonly drawings: ReadonlyMap<number, Cover>;
}

/** Paints the shapes over each other, face by face. */
export function paint(shapes: readonly Shape[], arrangement: Arrangement, faces: Faces): Painting {
  const tour = tourOf(faces);
  const top = new Array<Paint | undefined>(faces.count).fill(undefined);
  const drawings = new Map<number, Cover>();
  shapes.forEach((shape, index) => {
    const cover =
      shape.kind === "drawing"
        ? fillDrawing(shape.drawing, ownNames(shape), index, arrangement, faces)
        : fillLoops(shape, index, arrangement, faces, tour);
    if (shape.kind === "drawing" || shape.kind === "figures") drawings.set(index, cover);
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

function belongs(link: Link, shape: number): boolean {
  return link.uses.some(({ stroke }) => stroke.shape === shape);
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
  const names: Cover = Array.from({ length: faces.count }, () => (drawing.onlyRegions ? undefined : own));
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
