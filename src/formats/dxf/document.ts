import { InputError } from "../../errors.js";
import { Entity } from "./entity.js";
import { groupsOf, SAVE_AGAIN } from "./groups.js";

export interface Block {
  readonly head: Entity;
  readonly entities: Entity[];
}

/** The sections of a file that bear on its outlines. Names are in upper case, since DXF ignores case. */
export interface Document {
  /** The value of $INSUNITS; 0 if it is not given. */
  readonly units: number;
  readonly layers: ReadonlyMap<string, Entity>;
  readonly blocks: ReadonlyMap<string, Block>;
  readonly entities: readonly Entity[];
}

export function readDocument(bytes: Uint8Array, file: string): Document {
  const sections = readSections(bytes, file);
  const section = (name: string) => sections.get(name) ?? [];
  const key = (entity: Entity) => entity.text(2).toUpperCase();
  const blocks = new Map<string, Block>();
  let block: Block | undefined;
  for (const entity of section("BLOCKS")) {
    if (entity.type === "BLOCK") {
      block = { head: entity, entities: [] };
      blocks.set(key(entity), block);
    } else if (entity.type === "ENDBLK") block = undefined;
    else block?.entities.push(entity);
  }
  const header = section("HEADER")[0]?.groups ?? [];
  const layers = section("TABLES").filter(({ type }) => type === "LAYER");
  return {
    units: Number(header.find((_, i) => header[i - 1]?.value === "$INSUNITS")?.value ?? 0),
    layers: new Map(layers.map((layer) => [key(layer), layer])),
    blocks,
    entities: section("ENTITIES").slice(1),
  };
}

/** By name. Each starts with its SECTION marker, which holds the variables of a header. */
function readSections(bytes: Uint8Array, file: string): Map<string, Entity[]> {
  const sections = new Map<string, Entity[]>();
  let open: Entity[] | undefined;
  let entity: Entity | undefined;
  let line: number | undefined;
  const fail = (cause: string, hint: string) => new InputError(cause, { hint, position: { file, line } });
  for (const group of groupsOf(bytes, file)) {
    line = group.line;
    if (group.code !== 0) {
      entity?.groups.push(group);
      continue;
    }
    entity = new Entity(group.value.toUpperCase(), file, line);
    const previous = open?.at(-1);
    if (entity.type === "EOF") break;
    if (!open) {
      if (entity.type !== "SECTION") throw fail(`expected a SECTION, but found "${group.value}"`, SAVE_AGAIN);
      open = [entity];
    } else if (entity.type === "ENDSEC") {
      const name = open[0].text(2).toUpperCase();
      sections.set(name, (sections.get(name) ?? []).concat(open));
      open = undefined;
    } else if (entity.type === "VERTEX" && previous?.type === "POLYLINE") previous.vertices.push(entity);
    else open.push(entity);
  }
  const cutShort = "It may be cut short. Copy or save it again.";
  if (open) throw fail(`the file ends inside its ${open[0].text(2, "last")} section`, cutShort);
  if (sections.size === 0) throw fail("this is not a DXF file: it has no sections", SAVE_AGAIN);
  if (!sections.has("ENTITIES")) throw fail("the file ends without an ENTITIES section", cutShort);
  return sections;
}
