// VTK's XML format for unstructured grids. Raw appended data are not XML, so the tags are scanned directly.

import type { RawMesh } from "../../mesh/import/raw.js";
import { MAX_NESTING } from "../../nesting.js";
import { decodeText } from "../text.js";
import { type NumberType, Scanner, SIZES } from "./scanner.js";
import { fromBase64, unpacked } from "./vtk-binary.js";
import { addGrids, type Field, type Grid } from "./vtk-grid.js";

interface Tag {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: Tag[];
  /** The ranges of bytes between its children. */
  readonly texts: [number, number][];
}

const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

const unescaped = (text: string): string =>
  text.replace(/&(?:(lt|gt|amp|quot|apos)|#(x[\da-f]{1,5}|\d{1,6}));/g, (_, name, code) =>
    name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`)),
  );

/** The root element. The scanner is left at the appended data, if there are any. */
function parse(scan: Scanner): Tag | undefined {
  const { bytes } = scan;
  const open: Tag[] = [{ name: "", attributes: new Map(), children: [], texts: [] }];
  scan.part = "the XML";
  for (let from = 0; scan.find("<"); from = scan.at) {
    const [start, parent] = [scan.at, open[open.length - 1]];
    parent.texts.push([from, start]);
    const comment = String.fromCharCode(...bytes.subarray(start, start + 4)) === "<!--";
    let text = "";
    // A value in quotes may hold ">".
    do {
      if (!scan.find(comment ? "-->" : ">") || (text && scan.at > start + 1e4)) throw scan.cutShort();
      scan.at += comment ? 3 : 1;
      text = decodeText(bytes.subarray(start, scan.at));
    } while (!comment && /["']/.test(text.replace(/"[^"]*"|'[^']*'/g, "")));
    const [, closing, name] = /^<(\/?)([\w:.-]*)/.exec(text) ?? [];
    if (!name) continue;
    if (open.length === 1 && name !== "VTKFile") return undefined;
    if (closing) {
      if (open.pop()?.name !== name) throw scan.error(`expected </${parent.name}>, but found </${name}>`);
      if (open.length === 1) return parent;
      continue;
    }
    const pairs = text.matchAll(/([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g);
    const attributes = new Map(Array.from(pairs, ([, key, a, b]) => [key, unescaped(a ?? b).trim()]));
    const tag: Tag = { name, attributes, children: [], texts: [] };
    parent.children.push(tag);
    if (name === "AppendedData" && scan.find("_")) {
      scan.at++;
      return open[1];
    }
    if (!text.endsWith("/>")) open.push(tag);
    if (open.length > MAX_NESTING + 1)
      throw scan.error(`the XML is nested beyond the limit of ${MAX_NESTING} levels`);
  }
  if (open.length === 1) return undefined;
  scan.at = bytes.length;
  throw scan.cutShort();
}

const within = (tag: Tag | undefined, name: string): Tag[] =>
  tag?.children.filter((child) => child.name === name) ?? [];
const descendants = (tag: Tag): Tag[] => [tag, ...tag.children.flatMap(descendants)];
const nameOf = (tag: Tag): string => tag.attributes.get("Name") ?? "";

function typeOf(name = ""): NumberType | undefined {
  const own = name.replace("UInt", "Uint").replace(/^\w+nt64$/, "Big$&");
  return Object.keys(SIZES).find((type): type is NumberType => type === own);
}

/** Gives a function that decodes a DataArray, once. */
function decoder({ bytes, file, at: appended }: Scanner, root: Tag): (tag: Tag) => Float64Array {
  const compressor = root.attributes.get("compressor");
  const header = typeOf(root.attributes.get("header_type")) ?? "Uint32";
  const encoding = within(root, "AppendedData")[0]?.attributes.get("encoding");
  const offsets = descendants(root).map((tag) => appended + Number(tag.attributes.get("offset")));
  const decode = (tag: Tag): Float64Array => {
    const scanner = (data: Uint8Array, binary: boolean): Scanner =>
      Object.assign(new Scanner(data, file), {
        binary,
        littleEndian: root.attributes.get("byte_order") !== "BigEndian",
        part: `the array "${nameOf(tag)}"`,
      });
    const format = tag.attributes.get("format") ?? "ascii";
    if (format === "ascii") {
      const values: number[] = [];
      for (const [from, to] of tag.texts) {
        const scan = scanner(bytes.subarray(0, to), false);
        for (scan.at = from; scan.more(); ) values.push(scan.number());
      }
      return Float64Array.from(values);
    }
    const start = appended + Number(tag.attributes.get("offset"));
    const end = offsets.reduce((least, at) => (at > start ? Math.min(least, at) : least), bytes.length);
    const text = tag.texts.find(([from, to]) => bytes.subarray(from, to).some((byte) => byte > 32)) ?? [0, 0];
    const data = format === "appended" ? bytes.subarray(start, end) : bytes.subarray(...text);
    const scan = scanner(format === "appended" && encoding === "raw" ? data : fromBase64(data), true);
    if (format === "appended" && !(encoding && start >= appended)) throw scan.cutShort();
    if (compressor && compressor !== "vtkZLibDataCompressor")
      throw scan.error(
        `the compressor ${compressor} is not supported`,
        "Save the file with zlib, or with none.",
      );
    const type = typeOf(tag.attributes.get("type"));
    if (!type) throw scan.error(`${scan.part} does not hold numbers`);
    const plain = unpacked(scan, header, Boolean(compressor));
    return scanner(plain, true).values(plain.length / SIZES[type], type);
  };
  const known = new Map<Tag, Float64Array>();
  return (tag) => {
    const values = known.get(tag) ?? decode(tag);
    known.set(tag, values);
    return values;
  };
}

export function readVtu(scan: Scanner, raw: RawMesh): void {
  const root = parse(scan);
  if (!root) throw raw.error("this is not a VTU file", "It has no element VTKFile at its root.");
  const [grid] = within(root, "UnstructuredGrid");
  if (!grid) {
    const kind = root.attributes.get("type");
    throw raw.error(`a VTK file of the type ${kind} is not supported`, "Save it as one unstructured grid.");
  }
  const valuesOf = decoder(scan, root);
  const arrays = (parent: Tag, section: string): Tag[] =>
    within(within(parent, section)[0], "DataArray").filter((tag) => typeOf(tag.attributes.get("type")));
  const pieces = within(grid, "Piece").filter((piece) => piece.attributes.get("NumberOfCells") !== "0");
  const grids = pieces.map((piece): Grid => {
    const required = (section: string, name?: string, count?: number): Float64Array => {
      const tag = arrays(piece, section).find((own) => !name || nameOf(own).toLowerCase() === name);
      if (!tag) throw raw.error(`a piece has no array of ${name ?? "points"}`);
      const values = valuesOf(tag);
      if (count === undefined || values.length === count) return values;
      throw raw.error(
        `the array of ${name ?? "points"} has ${values.length} numbers, but should have ${count}`,
      );
    };
    const [points, cells] = ["NumberOfPoints", "NumberOfCells"].map((key) =>
      Number(piece.attributes.get(key)),
    );
    const fields = arrays(piece, "CellData")
      .filter(({ attributes }) => Number(attributes.get("NumberOfComponents") || 1) === 1)
      .map((tag): [string, Field] => [
        nameOf(tag),
        { integer: /Int/.test(tag.attributes.get("type") ?? ""), values: () => valuesOf(tag) },
      ]);
    return {
      points: required("Points", undefined, 3 * points),
      connectivity: required("Cells", "connectivity"),
      ends: required("Cells", "offsets", cells),
      types: required("Cells", "types", cells),
      fields: new Map(fields),
    };
  });
  const data = [grid, ...pieces].flatMap((parent) => arrays(parent, "FieldData"));
  addGrids(raw, grids, new Map(data.map((tag) => [nameOf(tag), valuesOf(tag)])));
}
