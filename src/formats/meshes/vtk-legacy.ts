// VTK's legacy format: lines of keywords, each followed by its numbers as text or big-endian binary.
import type { RawMesh } from "../../mesh/import/raw.js";
import type { NumberType, Scanner } from "./scanner.js";
import { addGrids, type Field, POLYGON, POLYLINE, STRIP, VERTICES } from "./vtk-grid.js";

const TYPES: readonly [RegExp, NumberType][] = [
  [/^(float|vtktypefloat32)$/, "Float32"],
  [/^(double|vtktypefloat64)$/, "Float64"],
  [/^((signed_)?char|vtktypeint8)$/, "Int8"],
  [/^(unsigned_char|vtktypeuint8)$/, "Uint8"],
  [/^(short|vtktypeint16)$/, "Int16"],
  [/^(unsigned_short|vtktypeuint16)$/, "Uint16"],
  [/^(int|vtkidtype|vtktypeint32)$/, "Int32"],
  [/^(unsigned_int|vtktypeuint32)$/, "Uint32"],
  [/^((unsigned_)?long|vtktypeu?int64)$/, "BigInt64"],
];
/** The sections of POLYDATA, in the order in which the cell data count them. */
const POLYDATA = new Map([
  ["VERTICES", VERTICES],
  ["LINES", POLYLINE],
  ["POLYGONS", POLYGON],
  ["TRIANGLE_STRIPS", STRIP],
]);
const COMPONENTS = new Map([
  ["VECTORS", 3],
  ["NORMALS", 3],
  ["TENSORS", 9],
  ["TENSORS6", 6],
  ["GLOBAL_IDS", 1],
  ["PEDIGREE_IDS", 1],
  ["EDGE_FLAGS", 1],
]);

interface Cells {
  readonly connectivity: Float64Array;
  readonly ends: Float64Array;
}

/** The words of the next line, after any block of metadata. */
function heading(scan: Scanner): string[] {
  while (scan.peek() === "METADATA") {
    scan.more();
    while (scan.line() !== "");
  }
  if (!scan.more()) return [];
  return scan.line().split(/\s+/);
}

function array(scan: Scanner, count: number, name = ""): Float64Array {
  const word = name.toLowerCase();
  if (word === "bit") return scan.values(scan.binary ? Math.ceil(count / 8) : count, "Uint8").subarray(0, 0);
  if (word.endsWith("string")) {
    for (let left = scan.counted(count); left > 0; left--) skipString(scan);
    return new Float64Array(0);
  }
  const type = TYPES.find(([pattern]) => pattern.test(word))?.[1];
  if (type) return scan.values(count, type);
  throw scan.more() ? scan.error(`the type "${name}" in ${scan.part} is not known`) : scan.cutShort();
}

/** In binary, the first two bits tell how many bytes the length has. */
function skipString(scan: Scanner): void {
  if (scan.binary) {
    const first = scan.value("Uint8");
    const length = scan
      .values(2 ** (3 - (first >> 6)) - 1, "Uint8")
      .reduce((n, b) => 256 * n + b, first & 63);
    scan.at += length;
  } else scan.line();
}

function readCells(scan: Scanner, count: number, size: number): Cells {
  if (scan.peek() === "OFFSETS") {
    const ends = array(scan, count, heading(scan)[1]).subarray(1);
    return { ends, connectivity: array(scan, size, heading(scan)[1]) };
  }
  const ends = new Float64Array(scan.counted(count));
  const list = scan.values(size, "Int32");
  let [from, to] = [0, 0];
  for (let cell = 0; cell < count && from <= size; cell++) {
    const nodes = list[from++];
    if (!(nodes >= 0 && from + nodes <= size)) from = Infinity;
    else for (let i = 0; i < nodes; i++) list[to++] = list[from++];
    ends[cell] = to;
  }
  if (from !== size) throw scan.error(`the ${count} cells of ${scan.part} do not add up to ${size} numbers`);
  return { ends, connectivity: list.subarray(0, to) };
}

/** The sections of POLYDATA as one list. */
function joined(sections: ReadonlyMap<string, Cells>): Cells & { types: number[] } {
  const [nodes, ends, types]: number[][] = [[], [], []];
  for (const [keyword, type] of POLYDATA) {
    for (const end of sections.get(keyword)?.ends ?? []) {
      ends.push(nodes.length + end);
      types.push(type);
    }
    for (const node of sections.get(keyword)?.connectivity ?? []) nodes.push(node);
  }
  return { connectivity: Float64Array.from(nodes), ends: Float64Array.from(ends), types };
}

export function readLegacyVtk(scan: Scanner, raw: RawMesh): void {
  scan.more();
  if (!/^#\s*vtk/i.test(scan.line()))
    throw raw.error("this is not a VTK file", 'A legacy VTK file starts with "# vtk DataFile Version".');
  scan.line();
  const encoding = scan.word().toUpperCase();
  if (encoding !== "ASCII" && encoding !== "BINARY") throw scan.error("expected ASCII or BINARY");
  const kind = [scan.word(), scan.word().toUpperCase()][1];
  if (kind !== "UNSTRUCTURED_GRID" && kind !== "POLYDATA") {
    if (!scan.more()) throw scan.cutShort();
    throw scan.error(
      `a VTK data set of the kind ${kind} is not supported`,
      "Save it as an unstructured grid.",
    );
  }
  scan.binary = encoding === "BINARY";

  const sections = new Map<string, Cells>();
  const fields = new Map<string, Field>();
  const data = new Map<string, Float64Array>();
  let points: Float64Array | undefined;
  let types: Float64Array | undefined;
  let [owner, tuples] = ["", 0];
  const readField = (written: string, components: number, count: number, type: string): void => {
    const values = array(scan, components * count, type);
    const name = written.replace(/%([2-7][\da-f])/gi, (_, hex) =>
      String.fromCharCode(Number.parseInt(hex, 16)),
    );
    if (owner === "") data.set(name, values);
    else if (owner === "CELL_DATA" && components === 1 && values.length > 0)
      fields.set(name, { integer: !/float|double/i.test(type), values: () => values });
  };
  for (let words = heading(scan); words.length > 0; words = heading(scan)) {
    const [written, first, second, third] = words;
    const keyword = written.toUpperCase();
    const components = COMPONENTS.get(keyword);
    const previous = scan.part;
    scan.part = keyword;
    if (keyword === "POINTS") points = array(scan, 3 * +first, second);
    else if (keyword === "CELLS" || POLYDATA.has(keyword))
      sections.set(keyword, readCells(scan, +first, +second));
    else if (keyword === "CELL_TYPES") types = scan.values(+first, "Int32");
    else if (keyword === "CELL_DATA" || keyword === "POINT_DATA") [owner, tuples] = [keyword, +first];
    else if (keyword === "SCALARS") {
      if (scan.peek().toUpperCase() === "LOOKUP_TABLE") heading(scan);
      readField(first, +(third ?? 1), tuples, second);
    } else if (keyword === "FIELD") {
      for (let left = scan.counted(+second); left > 0; left--) {
        const [name, width, count, type] = heading(scan);
        if (name !== "NULL_ARRAY") readField(name, +width, +count, type);
      }
    } else if (components) array(scan, components * tuples, second);
    else if (keyword === "TEXTURE_COORDINATES") array(scan, +second * tuples, third);
    else if (keyword === "COLOR_SCALARS") scan.values(+second * tuples, "Uint8");
    else if (keyword === "LOOKUP_TABLE") scan.values(4 * +second, "Uint8");
    else {
      scan.at--;
      throw scan.error(
        `expected a keyword after ${previous}, but found ${JSON.stringify(written.slice(0, 30))}`,
        "The file is cut short, or a count is wrong.",
      );
    }
  }
  const cells = kind === "POLYDATA" ? joined(sections) : { types, ...sections.get("CELLS") };
  const { connectivity, ends } = cells;
  if (!points || !connectivity || !ends || !cells.types) {
    const missing = points ? (ends ? "CELL_TYPES" : "CELLS") : "POINTS";
    throw scan.error(`the file ends before ${missing}`, "It may be cut short.");
  }
  addGrids(raw, [{ points, connectivity, ends, types: cells.types, fields }], data);
}
