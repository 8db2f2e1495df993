// What model space shows, with its blocks expanded and without annotation.
import { grouped } from "../../numerals.js";
import { CURVES, DEGREE, normalOf } from "./curves.js";
import type { Block, Document } from "./document.js";
import type { Entity } from "./entity.js";
import { type Frame, moved, ORIGIN, objectFrame, placed, type Span } from "./frame.js";

/** One entity where it is drawn, in world coordinates. */
export interface Trace {
  readonly entity: Entity;
  readonly layer: string;
  readonly spans: readonly Span[];
}

const ANNOTATION =
  /TEXT$|DIMENSION$|LEADER$|UNDERLAY$|^OLE|^(ATTRIB|ATTDEF|SEQEND|HATCH|POINT|TOLERANCE|SOLID|TRACE|SHAPE|IMAGE|WIPEOUT|VIEWPORT|XLINE|RAY|ACAD_TABLE|LIGHT)$/;
const BODIES = /SURFACE$|^(3DSOLID|3DFACE|BODY|MESH|REGION)$/;
/** The names of line types with dashes and dots, which mark axes and imagined parts. */
const CENTRE_LINE = /CENTER|CENTRE|MITTE|DASH_?DOT|STRICHPUNKT|PHANTOM|DIVIDE|ISO(0[4-689]|1[0-5])W/i;
const FROZEN = 1;
const EXTERNAL = 4;
const MOST_PARTS = 1_000_000;

/** What a block's entities take from the INSERT that places them. */
interface Context {
  readonly frame: Frame;
  readonly layer: string;
  readonly lineType: string;
  readonly within: readonly Block[];
}

export function tracesOf({ entities, layers, blocks }: Document, warn: (warning: string) => void): Trace[] {
  const traces: Trace[] = [];
  const unknown = new Set<string>();
  let parts = 0;
  const count = (entity: Entity, more: number) => {
    parts += more;
    if (parts > MOST_PARTS) throw entity.error(`the drawing has more than ${grouped(MOST_PARTS)} parts`);
  };

  const draw = (entity: Entity, context: Context): void => {
    const { type } = entity;
    if (ANNOTATION.test(type) || entity.number(60, 0) === 1) return;
    const name = entity.text(8, "0") === "0" ? context.layer : entity.text(8);
    const entry = layers.get(name.toUpperCase());
    const layer = entry?.text(2) ?? name;
    if (entry?.flag(FROZEN) || layer.toUpperCase() === "DEFPOINTS") return;
    const own = entity.text(6, "BYLAYER").toUpperCase();
    const lineType = own === "BYLAYER" ? (entry?.text(6) ?? "") : own === "BYBLOCK" ? context.lineType : own;
    // A layer that is off, unlike a frozen one, does not hide what its blocks have on other layers.
    if (type === "INSERT") insert(entity, { ...context, layer, lineType });
    if (type === "INSERT" || (entry?.number(62, 0) ?? 0) < 0 || CENTRE_LINE.test(lineType)) return;
    if (BODIES.test(type)) {
      throw entity.error(
        `the drawing has a ${type}, which is a body or a face, not an outline`,
        "Explode it into lines, export a flat section, or freeze its layer.",
      );
    }
    const spans = CURVES.get(type)?.(entity).map((span) => placed(span, context.frame));
    if (!spans) unknown.add(type);
    else if (spans.length > 0) traces.push({ entity, layer, spans });
    count(entity, spans?.length ?? 0);
  };

  const insert = (entity: Entity, context: Context): void => {
    const name = entity.text(2);
    // Dimensions and hatches keep their lines in blocks with such names.
    if (/^\*[DX]\d*$/i.test(name)) return;
    const block = blocks.get(name.toUpperCase());
    if (!block) throw entity.error(`the block "${name}" is inserted, but not defined`);
    if (context.within.includes(block)) throw entity.error(`the block "${name}" contains itself`);
    if (context.within.length > 100) throw entity.error("the blocks are nested more than 100 deep");
    if (block.head.flag(EXTERNAL) && block.entities.length === 0) {
      throw entity.error(
        `the block "${name}" is in another file`,
        "Bind the external reference, or detach it.",
      );
    }
    const [columns, rows] = [70, 71].map((code) => Math.max(1, entity.number(code, 1)));
    count(entity, columns * rows * (1 + block.entities.length));
    const within = [...context.within, block];
    for (let i = 0; i < columns * rows; i++) {
      const local = placement(entity, block, i % columns, Math.floor(i / columns));
      const frame: Frame = (point) => context.frame(local(point));
      for (const member of block.entities) draw(member, { ...context, frame, within });
    }
  };

  const world: Context = { frame: (point) => point, layer: "0", lineType: "", within: [] };
  for (const entity of entities) {
    if (entity.number(67, 0) === 0 && /^model$/i.test(entity.text(410, "model"))) draw(entity, world);
  }
  if (unknown.size > 0) warn(`Entities of these types are left out: ${[...unknown].join(", ")}.`);
  return traces;
}

/** The spacing of an array turns with the block, but is not scaled. */
function placement(insert: Entity, { head }: Block, column: number, row: number): Frame {
  const [base, at] = [head.point(10, ORIGIN), insert.point(10, ORIGIN)];
  const [kx, ky, kz] = [41, 42, 43].map((code) => insert.number(code, 1));
  if (kx * ky === 0) throw insert.error(`the block "${insert.text(2)}" is inserted with the scale 0`);
  const [dx, dy] = [column * insert.number(44, 0), row * insert.number(45, 0)];
  const angle = insert.number(50, 0) * DEGREE;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const frame = objectFrame(normalOf(insert));
  return (point) => {
    const [u, v, w] = moved(point, -1, base);
    const [x, y] = [kx * u + dx, ky * v + dy];
    return frame(moved(at, 1, [cos * x - sin * y, sin * x + cos * y, kz * w]));
  };
}
