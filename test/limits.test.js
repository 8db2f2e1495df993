import { mkdirSync, symlinkSync, truncateSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readText } from "../src/cli/files.js";
import { viewerPage } from "../src/cli/page.js";
import { writeCsv } from "../src/formats/csv.js";
import { writeMeshVtu } from "../src/formats/write/vtu.js";
import { createMesh, solve, study, sweep } from "../src/index.js";
import { writeMeshSvg } from "../src/plot/mesh-svg.js";
import { readShapeFile } from "../src/problem/files.js";
import { applySetting } from "../src/problem/settings.js";
import { parseSource } from "../src/problem/source.js";
import { studyFiles } from "../src/study/files.js";
import { workspace } from "./support/cli.js";

const BAR = {
  domain: { interval: [0, 1] },
  define: { k: 1 },
  equation: "dt(u) = lap(u) + k",
  mesh: { cells: 4 },
  time: { end: 1, steps: 2 },
  report: { end: "u(0)" },
};
const SQUARE = { ...BAR, domain: { rectangle: [0, 0, 1, 1] }, report: {} };
const upTo = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const nested = (open, close, depth, core = "") => open.repeat(depth) + core + close.repeat(depth);

async function expectRefusal(work, message) {
  const error = await (async () => work())().then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error.name).toBe("InputError");
  expect(error.message).toMatch(message);
}

describe("a limit is named", () => {
  const chain = (count, link) => ({
    k: "a0",
    ...Object.fromEntries(upTo(count, (i) => [`a${i}`, link(`a${i + 1}`)])),
    [`a${count}`]: "x",
  });

  test.each([
    [{ mesh: { size: 1e-9 } }, /limit of 20 million/],
    [{ mesh: { cells: [1e5, 1e5] } }, /limit of 20 million/],
    [{ mesh: { size: 0.001 }, space: { order: 10 } }, /limit of 2,300,000 for elements of order 10/],
    [{ mesh: { cells: [3000, 3000] } }, /limit of 11,000,000 for elements of order 2/],
    [{ space: { order: 11 } }, /to 10,/],
    [{ time: { end: 1, steps: 1e12 } }, /to 100000000,/],
    [{ time: { end: 1, step: 1e-12 } }, /more than 100000000 steps/],
    [{ time: { end: 1, save: 1e-12 } }, /at most 1000000 times/],
    [{ initial: nested("(", ")", 101, "x") }, /100/],
    [{ initial: `x${"+x".repeat(3000)}` }, /4,?000/],
    [{ define: chain(40, (next) => `sin(${next})*cos(${next})`) }, /200000 parts/],
    [{ define: chain(5000, (next) => `sin(${next})`) }, /1000 operations deep/],
    [{ define: chain(50, (next) => next + "+x".repeat(500)) }, /1000 operations deep/],
  ])("in problem %#", (change, message) => expectRefusal(() => solve({ ...SQUARE, ...change }), message));

  test("in a study and in a sweep", async () => {
    await expectRefusal(() => study(BAR, { levels: 17 }), /to 16,/);
    await expectRefusal(() => study(SQUARE, { levels: 16 }), /level 16 would have .* limit/);
    await expectRefusal(() => sweep(BAR, { vary: { k: upTo(100_001, Number) } }), /at most 100,000/);
  });

  const laughs = upTo(12, (i) => `a${i + 1}: &a${i + 1} [${upTo(9, () => `*a${i}`)}]`);
  test.each([
    ["length", " ".repeat(10e6 + 1), /10 million characters/],
    ["nesting", `a: ${nested("[", "]", 101)}`, /100 levels/],
    ["nesting beyond the stack", `a: ${nested("[", "]", 5000)}`, /100 levels/],
    ["an alias within itself", "a: &a [*a]", /100 levels/],
    ["aliases", ["a0: &a0 [1]", ...laughs].join("\n"), /1,000 copies/],
  ])("in YAML: %s", (_, text, message) => expectRefusal(() => parseSource(text), message));

  const svg = (body) => `<svg xmlns="http://www.w3.org/2000/svg">${body}</svg>`;
  const blocks = upTo(102, (i) => `0|BLOCK|2|B${i}|0|INSERT|2|B${i + 1}|0|ENDBLK`).join("|");
  const packed = Buffer.concat([Buffer.from(Uint32Array.of(1, 6e8, 0, 7e5).buffer), Buffer.alloc(7e5)]);
  const array = `<DataArray type="Float64" NumberOfComponents="3" format="binary">${packed.toString("base64")}</DataArray>`;
  test.each([
    ["deep.geojson", `{"type":"Polygon","coordinates":${nested("[", "]", 1e4)}}`, /100 levels/],
    ["deep.vtu", `<VTKFile>${nested("<a>", "</a>", 1e4)}</VTKFile>`, /100 levels/],
    ["deep.svg", svg(nested("<g>", "</g>", 501)), /500 levels/],
    ["deeper.svg", svg(nested("<g>", "</g>", 2e4)), /500 levels/],
    ["used.svg", svg(upTo(600, (i) => `<use id="a${i}" href="#a${i + 1}"/>`).join("")), /500 levels/],
    [
      "deep.dxf",
      `0|SECTION|2|BLOCKS|${blocks}|0|ENDSEC|0|SECTION|2|ENTITIES|0|INSERT|2|B0|0|ENDSEC|0|EOF|`.replaceAll(
        "|",
        "\n",
      ),
      /100 deep/,
    ],
    [
      "packed.vtu",
      `<VTKFile type="UnstructuredGrid" compressor="vtkZLibDataCompressor"><UnstructuredGrid><Piece NumberOfPoints="3" NumberOfCells="1"><Points>${array}</Points></Piece></UnstructuredGrid></VTKFile>`,
      /500 MB/,
    ],
  ])("in %s", (name, text, message) =>
    expectRefusal(() => readShapeFile(name, new Map([[name, new TextEncoder().encode(text)]])), message),
  );

  test.skipIf(process.platform === "win32")("for a huge file, a folder and an endless device", async () => {
    const { path } = workspace({ "huge.svg": "" });
    truncateSync(path("huge.svg"), 500e6 + 1);
    mkdirSync(path("folder.svg"));
    symlinkSync("/dev/zero", path("endless.svg"));
    for (const [name, message] of Object.entries({
      huge: /500 MB/,
      folder: /is a folder/,
      endless: /device/,
    })) {
      await expectRefusal(() => createMesh({ domain: { file: path(`${name}.svg`) } }), message);
      await expectRefusal(() => readText(path(`${name}.svg`)), message);
    }
  });
});

describe("names", () => {
  const uses = (name) => ({
    define: { ...BAR, define: { [name]: 1 }, equation: `dt(u) = lap(u) + ${name}` },
    region: { ...BAR, domain: { interval: [0, 1], name }, define: { k: { all: 5, [name]: 1 } } },
    unknown: {
      ...BAR,
      equation: `dt(${name}) = lap(${name})`,
      initial: { [name]: 1 },
      report: { end: `${name}(0)` },
    },
    report: { ...BAR, mesh: undefined, report: { end: "u(0)", [name]: "u(1)" } },
  });

  test.each(["constructor", "toString"])("%s is a name like any other", async (name) => {
    for (const problem of Object.values(uses(name))) {
      const { report, error = {} } = await solve(problem);
      for (const value of Object.values(report)) expect(value).toBeCloseTo(1, 8);
      for (const value of Object.values(error)) expect(value).toBeLessThan(1e-3);
    }
    await expectRefusal(() => solve({ ...BAR, initial: name }), /unknown name/);
    await expectRefusal(() => solve({ ...BAR, initial: `${name}(1)` }), /unknown function/);
    await expectRefusal(() => sweep(BAR, { vary: { [name]: [1] } }), /not a name under/);
    const files = studyFiles(await study({ ...BAR, report: { [name]: "u(0)" } }, { levels: 3 }), "bar");
    expect(files.csv + files.tex).not.toMatch(/native code|NaN/);
  });

  test("__proto__ is refused, not dropped", async () => {
    for (const problem of Object.values(uses("__proto__")))
      await expectRefusal(() => solve(problem), /reserved/);
    await expectRefusal(() => sweep(BAR, { vary: { ["__proto__"]: [1] } }), /not a name under/);
    for (const setting of ["__proto__.a=1", "define.k.__proto__.a=1", "constructor.prototype.a=1"])
      await expectRefusal(() => applySetting(structuredClone(BAR), setting), /not a path/);
  });

  test("code in a name or a formula is refused", async () => {
    const code = 'a");globalThis.reached=1;("';
    const { define, region, unknown } = uses(code);
    for (const problem of [define, region, unknown, { ...BAR, initial: "x.constructor" }])
      await expectRefusal(() => solve(problem), /./);
    expect(globalThis.reached).toBeUndefined();
  });

  test("stay text in HTML, SVG, XML, LaTeX and CSV", async () => {
    const name = '=</script><b a="&">\\input{x}';
    const mesh = { ...(await createMesh(SQUARE)), zoneNames: [[name]] };
    const files = studyFiles(await study({ ...BAR, report: { [name]: "u(0)" } }, { levels: 3 }), name);
    for (const text of [writeMeshSvg(mesh, name), writeMeshVtu(mesh)])
      expect(String(Buffer.from(text))).toContain("&lt;b a=&quot;&amp;");
    const page = viewerPage({ opened: { files: [{ name, base64: "" }] } });
    for (const text of [page, files.svg]) expect(String(Buffer.from(text))).not.toContain("</script><b a=");
    expect(files.tex).toContain("\\textbackslash{}input\\{x\\}");
    expect(writeCsv(new Map([[name, [1]]]))).toBe(`"'${name.replaceAll('"', '""')}"\n1\n`);
  });
});
