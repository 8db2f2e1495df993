/** VTK's XML formats, as ParaView reads them. See https://itk.org/Wiki/VTK_XML_Formats. */
import type { Sampled } from "../fem/sampled.js";
import { escapeXml } from "../xml.js";

const VTK_LINE = 3;
const VTK_TRIANGLE = 5;
/** Typed arrays are written as they lie in memory, so the file declares the machine's byte order. */
const BYTE_ORDER = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? "LittleEndian" : "BigEndian";

/** An unstructured grid with the fields as point data, the first one active, and `zone` as cell data. */
export function writeVtu(
  geometry: Omit<Sampled, "values">,
  fields: ReadonlyMap<string, Float64Array>,
): string {
  const { dimension, points, cells, zones } = geometry;
  const pointCount = points.length / dimension;
  for (const [name, values] of fields) {
    if (values.length !== pointCount) {
      throw new RangeError(`The field "${name}" has ${values.length} values for ${pointCount} points`);
    }
  }
  const spatial = new Float64Array(3 * pointCount);
  for (let i = 0; i < pointCount; i++) {
    for (let axis = 0; axis < dimension; axis++) spatial[3 * i + axis] = points[dimension * i + axis];
  }
  const ends = zones.map((_, cell) => (dimension + 1) * (cell + 1));
  const types = new Uint8Array(zones.length).fill(dimension === 1 ? VTK_LINE : VTK_TRIANGLE);
  const [active] = fields.keys();
  const data = [
    active === undefined ? "<PointData>" : `<PointData Scalars="${escapeXml(active)}">`,
    ...Array.from(fields, ([name, values]) => dataArray(name, values)),
    "</PointData>",
    "<CellData>",
    dataArray("zone", zones),
    "</CellData>",
  ];
  return vtkFile("UnstructuredGrid", gridLines({ points: spatial, cells, ends, types }, data));
}

interface Grid {
  /** x, y and z for each. */
  readonly points: Float64Array;
  readonly cells: Int32Array;
  /** Where each cell ends in `cells`. */
  readonly ends: Int32Array;
  readonly types: Uint8Array;
}

export function gridLines({ points, cells, ends, types }: Grid, data: readonly string[]): string[] {
  return [
    `<Piece NumberOfPoints="${points.length / 3}" NumberOfCells="${types.length}">`,
    ...data,
    "<Points>",
    dataArray("Points", points, ' NumberOfComponents="3"'),
    "</Points>",
    "<Cells>",
    dataArray("connectivity", cells),
    dataArray("offsets", ends),
    dataArray("types", types),
    "</Cells>",
    "</Piece>",
  ];
}

/** A time series of grids. Each `file` is a path relative to the collection. */
export function writePvd(frames: readonly { time: number; file: string }[]): string {
  return vtkFile(
    "Collection",
    frames.map(({ time, file }) => `<DataSet timestep="${time}" part="0" file="${escapeXml(file)}"/>`),
  );
}

export function vtkFile(type: string, lines: readonly string[]): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<VTKFile type="${type}" version="1.0" byte_order="${BYTE_ORDER}" header_type="UInt32">`,
    `<${type}>`,
    ...lines,
    `</${type}>`,
    "</VTKFile>\n",
  ].join("\n");
}

/** Inline binary data: the byte count, then the bytes, as one base64 stream. */
export function dataArray(
  name: string,
  data: Float64Array | Int32Array | Uint8Array,
  attributes = "",
): string {
  const type = data instanceof Float64Array ? "Float64" : data instanceof Int32Array ? "Int32" : "UInt8";
  const block = new Uint8Array(4 + data.byteLength);
  new Uint32Array(block.buffer, 0, 1)[0] = data.byteLength;
  block.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), 4);
  const opening = `<DataArray type="${type}" Name="${escapeXml(name)}"${attributes} format="binary">`;
  return `${opening}${base64(block)}</DataArray>`;
}

const DIGITS = new TextEncoder().encode("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");

function base64(bytes: Uint8Array): string {
  const text = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let i = 0, j = 0; i < bytes.length; i += 3, j += 4) {
    const group = (bytes[i] << 16) | ((bytes[i + 1] ?? 0) << 8) | (bytes[i + 2] ?? 0);
    text[j] = DIGITS[group >> 18];
    text[j + 1] = DIGITS[(group >> 12) & 63];
    text[j + 2] = DIGITS[(group >> 6) & 63];
    text[j + 3] = DIGITS[group & 63];
  }
  text.fill("=".charCodeAt(0), Math.ceil((4 * bytes.length) / 3));
  return new TextDecoder().decode(text);
}
