import { describe, expect, test } from "vitest";
import { writeCsv } from "../src/formats/csv.js";
import { decodeText } from "../src/formats/text.js";
import { writePvd, writeVtu } from "../src/formats/vtu.js";

/** The arrays of a VTU file by name, checking the encoding and the byte count of each. */
function readArrays(xml) {
  const arrays = {};
  for (const [, type, name, text] of xml.matchAll(/<DataArray type="(\w+)" Name="([^"]*)"[^>]*>([^<]*)</g)) {
    const bytes = Buffer.from(text, "base64");
    expect(bytes.toString("base64")).toBe(text);
    expect(bytes.readUInt32LE(0)).toBe(bytes.length - 4);
    const Type = { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array }[type];
    arrays[name] = [...new Type(Uint8Array.from(bytes.subarray(4)).buffer)];
  }
  return arrays;
}

describe("VTU and PVD", () => {
  const square = {
    dimension: 2,
    points: Float64Array.of(0, 0, 1, 0, 1, 0.1, 0, 0.1),
    cells: Int32Array.of(0, 1, 2, 0, 2, 3),
    zones: Int32Array.of(0, 3),
  };

  test("triangles and fields come back bit for bit", () => {
    const u = [Math.PI, -1e-300, 0.1 + 0.2, NaN];
    const view = Float64Array.of(9, 1, 2, 3, 4, 9).subarray(1, 5);
    const xml = writeVtu(square, new Map(Object.entries({ u: Float64Array.from(u), v: view })));
    expect(xml).toContain('<Piece NumberOfPoints="4" NumberOfCells="2">\n<PointData Scalars="u">');
    expect(readArrays(xml)).toEqual({
      u,
      v: [1, 2, 3, 4],
      zone: [0, 3],
      Points: [0, 0, 0, 1, 0, 0, 1, 0.1, 0, 0, 0.1, 0],
      connectivity: [0, 1, 2, 0, 2, 3],
      offsets: [3, 6],
      types: [5, 5],
    });
  });

  test("intervals become lines along x", () => {
    const rod = {
      dimension: 1,
      points: Float64Array.of(1, 2, 4),
      cells: Int32Array.of(0, 1, 1, 2),
      zones: new Int32Array(2),
    };
    expect(readArrays(writeVtu(rod, new Map()))).toMatchObject({
      Points: [1, 0, 0, 2, 0, 0, 4, 0, 0],
      offsets: [2, 4],
      types: [3, 3],
    });
  });

  test("names are escaped", () => {
    const xml = writeVtu(square, new Map([['θ<"a">&\n\0', new Float64Array(4)]]));
    expect(xml).toContain('Name="θ&lt;&quot;a&quot;&gt;&amp;&#10;\ufffd"');
  });

  test("a field of the wrong length is refused", () => {
    expect(() => writeVtu(square, new Map([["u", new Float64Array(3)]]))).toThrow(/3 values for 4 points/);
  });

  test("a collection lists its frames with exact times", () => {
    const xml = writePvd([
      { time: 0, file: "a&b-0.vtu" },
      { time: 0.1 + 0.2, file: "a&b-1.vtu" },
    ]);
    expect(xml).toContain('<VTKFile type="Collection"');
    expect(xml.match(/<DataSet.*/g)).toEqual([
      '<DataSet timestep="0" part="0" file="a&amp;b-0.vtu"/>',
      '<DataSet timestep="0.30000000000000004" part="0" file="a&amp;b-1.vtu"/>',
    ]);
  });
});

describe("CSV", () => {
  const csv = (columns) => writeCsv(new Map(Object.entries(columns)));

  test("numbers keep every digit, and missing ones are empty", () => {
    expect(csv({ t: [0, 0.1 + 0.2, -1e-300, 4], u: [undefined, NaN, 2] })).toBe(
      "t,u\n0,\n0.30000000000000004,\n-1e-300,2\n4,\n",
    );
    expect(csv({ u: [undefined, 1] })).toBe('u\n""\n1\n');
    expect(csv({})).toBe("");
  });

  test("separators, quotes and line breaks are quoted", () => {
    expect(csv({ "u(1, 2)": ['a "b"', "c\nd", "e;f", "plain"] })).toBe(
      '"u(1, 2)"\n"a ""b"""\n"c\nd"\n"e;f"\nplain\n',
    );
  });

  test("text cannot become a formula, but a signed number stays one", () => {
    expect(csv({ "=A1": ["+A1", "-1+2", "@SUM(A1)", "\t=1", "-1.5e3", -2] })).toBe(
      "'=A1\n'+A1\n'-1+2\n'@SUM(A1)\n\"'\t=1\"\n-1.5e3\n-2\n",
    );
  });
});

describe("decodeText", () => {
  const text = "name: Größe θ 温度 🔥\ntime: 2\n";
  const encoders = {
    "UTF-8": (source) => Buffer.from(source),
    "UTF-16LE": (source) => Buffer.from(source, "utf16le"),
    "UTF-16BE": (source) => Buffer.from(source, "utf16le").swap16(),
  };

  test.each(Object.keys(encoders))("%s, with and without a byte order mark", (name) => {
    for (const source of [text, "1", ""]) {
      expect(decodeText(encoders[name](source))).toBe(source);
      expect(decodeText(encoders[name](`\ufeff${source}`))).toBe(source);
    }
  });

  test("what is not UTF-8 is Windows-1252", () => {
    expect(decodeText(Uint8Array.of(0x32, 0xb0, 0x43, 0x20, 0x80, 0x96, 0x93, 0xe9, 0x94, 0x9f))).toBe(
      "2°C €–“é”Ÿ",
    );
  });

  test("a stray zero byte does not make a file UTF-16", () => {
    const source = `${"1 0.5 0.25\n".repeat(9)}\0`;
    expect(decodeText(Buffer.from(source))).toBe(source);
  });

  test("all line endings become LF", () => {
    expect(decodeText(Buffer.from("a\r\nb\rc\n\r\nd"))).toBe("a\nb\nc\n\nd");
  });
});
