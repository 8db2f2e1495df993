// Small meshes in every format.
import { deflateSync } from "node:zlib";

export const lines = (rows) => rows.map((row) => `${[row].flat(2).join(" ")}\n`).join("");

/** A Gmsh 2.2 file. An element is its type, its physical group, and its nodes from 1. */
export const msh = (nodes, elements) => ({
  "a.msh": lines([
    ...["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", nodes.length],
    ...nodes.map(([x, y, z = 0], i) => [i + 1, x, y, z]),
    ...["$EndNodes", "$Elements", elements.length],
    ...elements.map(([type, group, ...own], i) => [i + 1, type, 2, group, 1, own]),
    "$EndElements",
  ]),
});
export const pairs = (text) => text.split(",").map((row) => row.trim().split(" ").map(Number));

/** Text, and runs of numbers [type, ...values] that become text or binary. */
function packed(parts, endian) {
  const bytes = ([type, ...values]) =>
    values.map((value) => {
      const buffer = Buffer.alloc(type === "Int32" ? 4 : 8);
      buffer[`write${type}${endian}`](type === "BigInt64" ? BigInt(value) : value);
      return buffer;
    });
  const encoded = (part) => (endian ? bytes(part) : Buffer.from(lines([part.slice(1)])));
  return Buffer.concat(parts.flatMap((part) => (Array.isArray(part) ? encoded(part) : Buffer.from(part))));
}
const [int, size, real] = ["Int32", "BigInt64", "Double"].map((type) => (...values) => [type, ...values]);

// In every format: a 2 by 1 rectangle with the tag 3, whose left side has the tag 5.
const CORNERS = pairs("0 0, 2 0, 2 1, 0 1");
const XYZ = CORNERS.flatMap((p) => [...p, 0]);
const TAGS = [7, 900, 3, 2e9];
const NAMES =
  '$PhysicalNames\n2\n1 5 "hot side"\n2 5 "other"\n$EndPhysicalNames\n$Notes\n$Nodes?\n$EndNotes\n';
const format = (version, endian) => [
  `$MeshFormat\n${version} ${endian ? 1 : 0} 8\n`,
  ...(endian ? [int(1), "\n"] : []),
  `$EndMeshFormat\n${NAMES}`,
];

export function gmsh2(endian) {
  const element = (type, group, ...nodes) =>
    endian ? int(type, 1, 2, 1, group, 1, ...nodes) : int(1, type, 2, group, 1, ...nodes);
  const nodes = CORNERS.flatMap((p, i) => [int(TAGS[i]), real(...p, 0)]);
  const elements = [
    element(1, 5, 7, 2e9),
    element(1, 6, 7, 2e9),
    element(3, 3, ...TAGS),
    element(3, 5, ...TAGS),
  ];
  return packed(
    [
      ...format("2.2", endian),
      "$Nodes\n4\n",
      ...nodes,
      "\n$EndNodes\n$Elements\n4\n",
      ...elements,
      "\n$EndElements",
    ],
    endian,
  );
}

export function gmsh4(endian) {
  const entity = (...groups) => [int(1), real(0, 0, 0, 2, 1, 0), size(2), int(...groups), size(0)];
  return packed(
    [
      ...format("4.1", endian),
      ...["$Entities\n", size(0, 1, 1, 0), ...entity(5, -6), ...entity(3, 5), "\n$EndEntities\n"],
      ...["$Nodes\n", size(1, 4, 3, 2e9), int(2, 1, 1), size(4, ...TAGS)],
      ...CORNERS.map((p) => real(...p, 0, 0.3, 0.4)),
      ...["\n$EndNodes\n$Elements\n", size(2, 2, 1, 2), int(1, 1, 1), size(1, 1, 7, 2e9)],
      ...[int(2, 1, 3), size(1, 2, ...TAGS), "\n$EndElements"],
    ],
    endian,
  );
}

export const legacy = (kind, cells, endian) =>
  packed(
    [
      `# vtk DataFile Version 5.1\n\n${endian ? "BINARY" : "ASCII"}\nDATASET ${kind}\nPOINTS 4 double\n`,
      ...[real(...XYZ), "\nMETADATA\nINFORMATION 0\n\n", ...cells],
      ...["\nCELL_DATA 2\nSCALARS heat double\nLOOKUP_TABLE default\n", real(1, 2)],
      ...["\nFIELD f 1\nmat_id 1 2 int\n", int(5, 3)],
    ],
    endian,
  );
const TYPES = ["\nCELL_TYPES 2\n", int(3, 9)];
export const LISTS = ["CELLS 2 8\n", int(2, 0, 3, 4, 0, 1, 2, 3), ...TYPES];
export const OFFSETS = [
  ...["CELLS 3 6\nOFFSETS vtktypeint64\n", size(0, 2, 6)],
  ...["\nCONNECTIVITY vtktypeint64\n", size(0, 3, 0, 1, 2, 3), ...TYPES],
];
export const STRIP = ["TRIANGLE_STRIPS 1 5\n", int(4, 0, 1, 3, 2), "\nLINES 1 3\n", int(2, 0, 3)];

export function vtu({ form = "ascii", zlib, wide, endian = "LE", shifts = [0], fields = [] } = {}) {
  let appended = Buffer.alloc(0);
  const array = (name, run) => {
    const opening = `<DataArray Name="${name}" type="${run[0] === "Double" ? "Float64" : "Int32"}"`;
    if (form === "ascii") return `${opening} format="ascii">${run.slice(1).join(" ")}</DataArray>`;
    const data = packed([run], endian);
    const blocks = zlib
      ? [0, 64].filter((at) => at < data.length).map((at) => deflateSync(data.subarray(at, at + 64)))
      : [data];
    const sizes = [...(zlib ? [blocks.length, 64, data.length % 64] : []), ...blocks.map((b) => b.length)];
    const parts = [packed([(wide ? size : int)(...sizes)], endian), Buffer.concat(blocks)];
    const text = parts.map((part) => part.toString("base64")).join("");
    if (form === "binary") return `${opening} format="binary">\n${text}\n</DataArray>`;
    const offset = appended.length;
    appended = Buffer.concat([appended, ...(form === "raw" ? parts : [Buffer.from(text)])]);
    return `${opening} format="appended" offset="${offset}"/>`;
  };
  const piece = (shift) => `<Piece NumberOfPoints="4" NumberOfCells="2">
    <Points>${array("p", real(...XYZ.map((x, i) => (i % 3 === 1 ? x + shift : x))))}</Points>
    <Cells>${array("connectivity", int(0, 3, 0, 1, 2, 3))}${array("offsets", int(2, 6))}${array("types", int(3, 9))}</Cells>
    <CellData>${array("boundary", int(5, 0))}${array("region", int(0, 3))}</CellData></Piece>`;
  const head = `<?xml version="1.0"?><!-- a > b's --><VTKFile type="UnstructuredGrid" header_type="UInt${wide ? 64 : 32}"
    byte_order="${endian === "LE" ? "Little" : "Big"}Endian" ${zlib ? `compressor="vtk${zlib}DataCompressor"` : ""}>
    <UnstructuredGrid><FieldData>${fields.map(([name, ...values]) => array(name, int(...values))).join("")}</FieldData>
    ${shifts.map(piece).join("")}</UnstructuredGrid>`;
  const tail = appended.length
    ? [`<AppendedData encoding="${form}">\n _`, appended, "\n</AppendedData>"]
    : [];
  return Buffer.concat([head, ...tail, "</VTKFile>"].map((part) => Buffer.from(part)));
}

export const NODE = "# nodes\n4 2 1 1\n0 0 0 9.5 5\n1 2 0 9.5 0\n2 2 1 9.5 0\n3 0 1 9.5 5 # last\n";
export const ELE = "2 3 1\n0 0 1 2 3\n1 0 3 2 3\n";
export const FREEFEM = "4 2 1\n0 0 5\n2 0 0\n2 1 0\n0 1 5\n1 2 3 3\n1 3 4 3\n4 1 5\n";
export const MEDIT = `MeshVersionFormatted 2\nDimension\n3\nIdentifier\n"Two words"\nVertices 4\n${lines(CORNERS.map((p) => [p, 7, 0]))}Corners 1 1\nEdges\n1\n1 4 5\nQuadrilaterals\n1\n1 2 3 4 3\nEnd`;
