import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { decodeText } from "../src/formats/text.js";
import { solve } from "../src/index.js";
import { readShapeFile } from "../src/problem/files.js";
import { readModel } from "../src/problem/model.js";
import { checkShape } from "../src/problem/schema.js";
import { Scope } from "../src/problem/scope.js";
import { applySetting } from "../src/problem/settings.js";
import { parseSource } from "../src/problem/source.js";
import { FREEFEM, gmsh2, gmsh4, LISTS, legacy, MEDIT, vtu } from "./support/mesh-samples.js";
import { interval, refusal } from "./support/problems.js";

const wide = (text) => Buffer.from(text, "utf16le");
const SAVINGS = Object.entries({
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16LE": (text) => wide(`\ufeff${text}`),
  "UTF-16BE": (text) => wide(`\ufeff${text}`).swap16(),
  "UTF-16LE without a mark": wide,
  "UTF-16BE without a mark": (text) => wide(text).swap16(),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "decomposed accents": (text) => Buffer.from(text.normalize("NFD")),
});
const wordsOf = ({ message, hint }) => `${message} ${hint}`;

describe("problem files", () => {
  const clean = `domain:
  - rectangle: [0, 0, 2, 1]
    name: côté est
define:
  ké: 2
equation: dt(u) = ké*lap(u)
boundary:
  côté est: u = 1
time:
  end: 1
`;
  const read = (bytes) => checkShape(parseSource(decodeText(Buffer.from(bytes))).problem);

  test.each([
    ...SAVINGS,
    ["a stray byte", (text) => Buffer.concat([Buffer.from(text), Buffer.from("# 20 \xb0C", "latin1")])],
    ["no-break spaces", (text) => text.replaceAll(" ", "\u00a0")],
    ["a no-break space after each key", (text) => text.replaceAll(":", "\u00a0:")],
    ["spaces without width", (text) => text.replaceAll(":", "\u200b:")],
    ["a tab for two spaces", (text) => text.replaceAll("  ", "\t")],
    ["a tab for the first level", (text) => text.replace(/^ {2}/gm, "\t")],
    ["tabs after signs", (text) => text.replaceAll(": ", ":\t")],
    ["capitals", (text) => text.replace(/domain|rectangle|name|time|end/g, (key) => key.toUpperCase())],
  ])("with %s", (_, save) => expect(read(save(clean))).toEqual(read(clean)));

  test("a stray byte spoils no other character", () => {
    const bytes = Buffer.concat([Buffer.from("α² "), Buffer.of(0x96), Buffer.from(" 𝑥")]);
    expect(decodeText(bytes)).toBe("α² – 𝑥");
  });

  test("a column counts a tab as one", () => {
    const { locate } = parseSource("time:\n\tend: 1 + q\n");
    expect(locate({ path: ["time", "end"], offset: 4 })).toMatchObject({ line: 2, column: 11 });
  });

  test("010 is ten in any version of YAML", () => {
    expect(parseSource("%YAML 1.1\n---\na: 010\nno: on").problem).toEqual({ a: 10, no: "on" });
  });

  test("--set takes what YAML would misread as a formula", () => {
    const problem = { define: { é: 1 } };
    applySetting(problem, "define.e\u0301=! x");
    expect(problem).toEqual({ define: { é: "! x" } });
  });

  test.each([
    ["report: { a: u(1, 2) }", /comma after "u\(1".*quotes/],
    ["until: [u = max(1, 2)]", /comma after "u = max\(1".*quotes/],
    ["boundary: { left, right: u = 0 }", /"left, right" in quotes/],
    ["```yaml\ninitial: 1\n```", /cannot begin with ```/],
    ['// saved today\n{"initial": 1}', /cannot begin with \/\//],
    ["mesh: { size: 0,5 }", /comma in 0,5.*point/],
    ["time: { end: 9, save: [0,5, 1,5] }", /0,5 may be one time or two/],
    ["initial: 1,5", /decimals with a point/],
    ["domain: { interval: [0, 1,5] }", /list of 3.*decimals with a point/],
    ["initial: x > 0 ? 1 : 2", /"\? :".*if\(/],
    ["initial:\n  x > 0 ? 1 : 2", /"\? :".*if\(/],
    ["initial: x>0?1:2", /if\(condition/],
    ["initial: 1\ninitial: 2", /"initial" is given twice/],
    ['define: {"k": 1, "k": 2}', /"k" is given twice/],
    ["initial: 1\nInitial: 2", /"initial" is given twice/],
    ["define: { é: 1, e\u0301: 2 }", /"é" is given twice/],
    ["initial: 1#2", /comment needs a space/],
    ["define:\n  k: #2", /"#" begins a comment/],
    ["initial: - x", /"-" at the start.*space after a minus/],
    ["initial: *x", /"\*" at the start.*alias/],
    ["initial: [1, 0]*x", /"\[" at the start.*quotes/],
    ["initial: !(x > 1)", /"!" at the start.*"not"/],
    ["initial: ! x", /"!" at the start.*"not"/],
    ["initial: |x|", /abs\(/],
    ["initial: “1 + x”", /straight quotes/],
    ['initial: "\\sin x"', /backslash/],
    ["initial: 1_000", /without grouping/],
    ["domain: { interval: [0, 1], cut: no }", /true or false.*"no"/],
    ["domain: { interval: [0, 1], name: 010 }", /a name.*quotes/],
    ["define:\n  a:\n    b: 1\n\tc: 2", /Indent with spaces/],
  ])("%j is refused", async (text, words) => {
    const base = { domain: interval, equation: "dt(u) = lap(u)", time: 1 };
    const error = await refusal(text, async () => readModel({ ...base, ...parseSource(text).problem }));
    expect(wordsOf(error)).toMatch(words);
  });
});

describe("outlines and meshes", () => {
  const sample = (name) => readFileSync(new URL(`../meshes/${name}`, import.meta.url), "utf8");
  const read = (name, data) => readShapeFile(name, new Map([[name, Buffer.from(data)]]));
  const TABLE = "x,y\n0,0\n2.5,0\n2.5,1.25\n0,1\n";

  test.each([
    ["a.svg", '<svg>\n<rect id="côté" width="2" height="1"/>\n</svg>'],
    ["a.dxf", sample("bracket.dxf")],
    ["a.poly", sample("heat-sink.poly")],
    ["a.geojson", sample("lake.geojson")],
    ["a.csv", TABLE],
    ["a.msh", String(gmsh2()).replace("hot", "côté")],
    ["b.msh", String(gmsh4()).replace("hot", "côté")],
    ["c.msh", FREEFEM],
    ["a.mesh", MEDIT],
    ["a.vtk", String(legacy("UNSTRUCTURED_GRID", LISTS))],
    ["a.vtu", String(vtu({ fields: [["côté", 3, 2]] }))],
  ])("%s is the same however it is saved", async (name, text) => {
    const clean = JSON.stringify(await read(name, text));
    for (const [how, save] of SAVINGS)
      expect(JSON.stringify(await read(name.toUpperCase(), save(text))), how).toBe(clean);
  });

  test.each([
    "x;y\n0;0\n2,5;0\n2,5;1,25\n0;1\n",
    "0\t0\n2,5\t0\n2,5\t1,25\n0\t1",
    "Wall, north side\n\nX (m);Y (m)\n0;0\n;\n2,5;0\n\n2,5;1,25\n0;1\n;\n",
    '"x","y"\n"0","0"\n"2,5","0"\n"2,5","1,25"\n"0","1"\n',
  ])("the table %j", async (text) => {
    expect(JSON.stringify(await read("a.csv", text))).toBe(JSON.stringify(await read("a.csv", TABLE)));
  });

  test("a path and a name are found as another system stored them", async () => {
    const directory = mkdtempSync(join(tmpdir(), "caloric-"));
    onTestFinished(() => rmSync(directory, { recursive: true }));
    mkdirSync(join(directory, "mes pièces".normalize("NFD")));
    const mesh = String(gmsh2()).replace("hot", "côté".normalize("NFD"));
    writeFileSync(join(directory, "mes pièces/tôle 1.MSH".normalize("NFD")), mesh);
    const problem = {
      domain: { file: "mes pièces\\tôle 1.msh" },
      equation: "lap(u) = 0",
      boundary: { "côté\u00a0side": "u = 3" },
      space: { order: 1 },
      report: { far: "u(2, 1)" },
    };
    expect((await solve(problem, { directory })).report.far).toBeCloseTo(3, 10);
  });
});

describe("pasted formulas", () => {
  test.each([
    ["5 − 2 – 1", 2],
    ["2 × α · α ÷ 9", 2],
    ["2*π", 2 * Math.PI],
    ["-α²", -9],
    ["(1 + α)³/2", 32],
    ["5·10⁻³ + 2×10²", 200.005],
    ["√(α + 1)", 2],
    ["α**2 + α.^2 + α.*α./3", 21],
    ["1E-3 + 1e−3", 0.002],
    ["(α == 3) + (α ≠ 3) + (α ≤ 3)", 2],
    ["max(1,5,2) + max(1, 5, 2)", 10],
  ])("%s is %d", (text, value) => expect(new Scope({ α: 3 }).number(text, [])).toBeCloseTo(value, 12));

  test.each([
    ["2x", "2*x"],
    ["2(x + 1)", "2*("],
    ["sin(πx)", "π*x"],
    ["ku", "k*u"],
    ["1d-3", "1e-3"],
    ["1 e-3", "1e-3"],
    ["0·5", "decimal with a point"],
    ["max(x, 0,5)", "decimals with a point"],
    ["sin x", "sin(x)"],
    ["√x", "sqrt(x)"],
    ["sin²(x)", "sin(x)^2"],
    ["cos^2 x", "cos(x)^2"],
    ["Sin[x]", "round brackets"],
    ["Math.sin(x)", "Use sin."],
    ["np.arccos(x)", "Use acos."],
    ["np.pi", "Use pi."],
    ["ln(x)", "Use log."],
    ["1 if x > 0 else 2", "if(condition"],
    ["(x > 0 && t > 0)", '"and"'],
    ["2*|x|", "abs("],
    ["u_t", "dt(u)"],
    ["u_xx", "dx(dx(u))"],
    ["∂u/∂t", "dt(u)"],
    ["Δu", "lap(u)"],
    ["Δ(u)", "Use lap."],
    ["∇²u", "lap(u)"],
    ["∇·(k∇u)", "div(k*grad(u))"],
    ["\\frac{1}{2}", "LaTeX"],
    ["e^{-t}", "round brackets"],
  ])("%s is refused, and the advice has %s", async (term, advice) => {
    const problem = { domain: interval, define: { k: 1 }, equation: `dt(u) = lap(u) + ${term}`, time: 1 };
    expect((await refusal(problem, readModel)).hint).toContain(advice);
  });

  test.each(["u_t = u_xx", "u_t = Δu", "u_t = lap(u)", "∂u/∂t = ∇²u"])("%s is refused", async (equation) => {
    expect((await refusal({ domain: interval, equation, time: 1 }, readModel)).hint).toContain("dt(u)");
  });
});
