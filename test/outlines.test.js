import { describe, expect, test } from "vitest";
import { createMesh, InputError, summariseMesh } from "../src/index.js";
import { generateMesh } from "../src/mesh/generate.js";
import { readShapeFile } from "../src/problem/files.js";
import { checkMesh } from "./support/mesh-check.js";

const { PI } = Math;
const near = (value) => expect.closeTo(value, 4);

async function read(name, text) {
  const warnings = [];
  const files = new Map([[name, new TextEncoder().encode(text)]]);
  const shape = await readShapeFile(name, files, { warn: (warning) => warnings.push(warning) });
  const mesh = generateMesh([shape]);
  return { ...summariseMesh(mesh), box: boxOf(mesh), warnings: warnings.join("\n") };
}

function boxOf({ points }) {
  const [xs, ys] = [0, 1].map((k) => points.filter((_, i) => i % 2 === k));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

async function refusal(promise) {
  const error = await promise.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return `${error.position?.line ?? ""}: ${error.message}`;
}

describe("path", () => {
  // The areas under cubics are integrals of y dx, worked out from their polynomials.
  test.each([
    ["M0 0h4a2 2 0 01-4 0z", 2 * PI],
    ["M0 0h4a.1-.1 0 01-4 0z", 2 * PI],
    ["M0 0H1A1 1 0 1 0 0 1Z", 0.75 * PI],
    ["M0 0H1A1 1 0 0 0 0 1Z", 1 - PI / 4],
    ["M0 0A2 1 90 0 1 0 4Z", PI],
    ["M0 0 2 0A0 1 0 0 1 2 1L2 1a1 1 0 0 1 0 0H000z", 2],
    ["m1 1 2 0 0 1e0-2 0zm0 2h.5.5v1h-1", 3],
    ["M0 0Q1 2 2 0T4 0V-2H0Z", 8],
    ["M0 0q1 2 2 0z", 4 / 3],
    ["M0 0C0 1 1 1 1 0S2-1 2 0V-2H0Z", 4],
    ["M0 0S1 1 1 0Z", 0.3],
    ["M0 0C0 1 1 0 1 0Z", 0.3],
    ["M0 0C-.0001 0 1 1 1 0Z", 0.3],
    ["M0 0C1 1 0 1 1 0Z", 0.3],
    ["M0 0C0 0 2 0 2 0c0 0 0 0 0 0C2 3 2-1 2 1H0Z", 2],
    ["M0 0C2 2-2 2 0 0", 1.2],
    ["M0 0H3V3H0ZM1 1V2H2V1Z", 8],
    ["M0 0H3V3H0ZM1 1H2V2H1Z", 9],
  ])("%s", async (path, area) => {
    const mesh = await createMesh({ domain: { path } });
    checkMesh(mesh, { quality: false });
    expect(summariseMesh(mesh).area).toEqual(near(area));
  });

  test("one that runs just past its start leaves no crack to resolve", async () => {
    const { triangles, area } = summariseMesh(
      await createMesh({ domain: { path: "M0 0Q6 0 6 6H-6Q-6 0 .001 0Z" } }),
    );
    expect(area).toBeCloseTo(60, 2);
    expect(triangles).toBeLessThan(2000);
  });

  test("is taken as written, and can be scaled, named and cut", async () => {
    const notch = { path: "M0 0H1V1H0Z", cut: true, name: "notch" };
    const mesh = await createMesh({ domain: [{ path: "M0 0H2V1H0Z", scale: 2 }, notch] });
    expect(boxOf(mesh)).toEqual([0, 0, 4, 2]);
    expect(summariseMesh(mesh)).toMatchObject({ area: near(7), boundaries: { notch: near(2) } });
  });

  test.each([
    ["L1 1", "the command M"],
    ["M0 0L1", "ends where a number of L"],
    ["M0 0H1V1z 5 L1 1", '"5 L1 1" where a command'],
    ["M0 0A1 1 0 2 0 1 1", "a flag of A"],
    ["M0 0H1", "encloses no area"],
  ])("%s is refused", async (path, words) => {
    expect(await refusal(createMesh({ domain: { path } }))).toContain(words);
  });
});

describe("SVG", () => {
  const svg = (body) => `<svg xmlns="http://www.w3.org/2000/svg" viewBox="-100 -100 200 200">\n${body}</svg>`;
  const square = (more = "") => `<rect width="4" height="4" ${more}/>`;
  const disc = (more = "") => `<circle cx="2" cy="2" r="1" ${more}/>`;
  const frame = 'd="M0 0H3V3H0ZM1 1H2V2H1Z"';
  const pen = (body) => `<g fill="none" stroke="red">${body}</g>`;

  test.each([
    ['<rect width="4" height="2" ry="5"/>', 2 * PI],
    ['<rect width="4" height="3" rx="1"/>', 8 + PI],
    ['<ellipse rx="2" ry="1" transform="skewX(30) scale(-2 1)"/>', 4 * PI],
    ['<polygon points="0,0 2,0 2-1"/><polyline points="5 0 7 0 7 2"/>', 3],
    ['<rect width="1pc" height="25.4mm"/>', 1536],
    ['<rect width="1%" height="3pt"/>', 8],
    [`<g style="fill-rule: evenodd"><path ${frame}/></g>`, 8],
    [
      `<style><![CDATA[g > .a{fill-rule:evenodd} path{fill-rule:nonzero}]]></style><g><path class="b a" ${frame}/></g>`,
      8,
    ],
    [`<style>#a{display:none!important}</style>${square('id="a" style="display:inline"')}${disc()}`, PI],
    [`<g visibility="hidden">${square()}${disc('visibility="visible"')}</g><!-- ${square()} -->`, PI],
    [`${square('fill="none"')}${square('opacity="0"')}<clipPath>${square()}</clipPath>${disc()}`, PI],
    [`<defs>${disc('id="d"')}</defs><use href="#d"/><use xlink:href="#d" x="5"/>`, 2 * PI],
    [square('fill="#FFF"'), 16],
  ])("%s", async (body, area) => {
    expect(await read("a.svg", svg(body))).toMatchObject({ area: near(area), warnings: "" });
  });

  test.each([
    [
      '<g transform="translate(10,20)"><rect width="2" height="1" transform="rotate(90) scale(2)"/></g>',
      [8, -24, 10, -20],
    ],
    [square('transform="rotate(90 4 0)"'), [0, 0, 4, 4]],
    [
      `<symbol id="s" viewBox="0 0 4 4">${square()}</symbol><use href="#s" x="1" width="4" height="2"/>`,
      [2, -2, 4, 0],
    ],
    [
      `<svg y="1" width="8" height="2" viewBox="0 0 4 4" preserveAspectRatio="none">${square()}</svg>`,
      [0, -3, 8, -1],
    ],
    [
      `<svg width="2" height="8" viewBox="0 0 4 4" preserveAspectRatio="xMinYMax">${square()}</svg>`,
      [0, -8, 2, -6],
    ],
  ])("%s stands upright in its place", async (body, box) => {
    expect((await read("a.svg", svg(body))).box).toEqual(box.map(near));
  });

  test("ids, labels and groups are names, through prefixes and entities", async () => {
    const text = `<!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg">]><s:svg xmlns:s="&ns;" xmlns:o="other">
      <s:g inkscape:label="R&amp;D"><s:rect id="plate" width="4" height="4"/><s:circle id="pin" cx="2" cy="2" r="1"/></s:g>
      <o:rect width="9" height="9"/></s:svg>`;
    const { regions, boundaries } = await read("a.svg", text);
    expect(regions).toEqual({ "R&D": near(16), plate: near(16 - PI), pin: near(PI) });
    expect(boundaries).toMatchObject({ plate: near(16), pin: near(2 * PI) });
  });

  test.each([
    [square() + disc('fill="white"'), 16 - PI, "White fills"],
    [square('fill="rgb(255, 255, 255)"') + disc(), PI, "White fills"],
    [pen(square() + disc() + disc()), 16 - PI, "closed strokes"],
    [
      pen('<path d="M0 0H4"/><line x1="4" y1="4" x2="4" y2="1e-5"/><path d="M4 4A2 2 0 0 1 0 4V0"/>'),
      16 + 2 * PI,
      "closed strokes",
    ],
    [pen(`${square()}<path d="M1 1H9"/>`), 16, "do not close"],
    [square() + pen(disc()), 16, "Strokes without a fill are left out (line 2)"],
    [`${square()}<text>a</text><text>b</text>`, 16, "(line 2, and 1 more)"],
    [square('clip-path="url(#c)"'), 16, "clip-path"],
    [`<style>rect:first-child{fill:none}</style>${square()}`, 16, "rect:first-child"],
    [`<svg width="2" height="2">${square()}</svg>`, 16, "outside a <svg>"],
  ])("%s warns", async (body, area, words) => {
    expect(await read("a.svg", svg(body))).toMatchObject({
      area: near(area),
      warnings: expect.stringContaining(words),
    });
  });

  test.each([
    [svg(square()).slice(0, -9), "2: the XML is faulty"],
    ["<html/>", "not SVG"],
    ["0 0\n1 1", "not SVG"],
    [`<!DOCTYPE svg [<!ENTITY e SYSTEM "other.txt">]>${svg("&e;")}`, "&e;"],
    [svg("<text>a</text>"), "no filled shape"],
    [svg('<path d="M0 0L1"/>'), "2: in <path>, the path data ends"],
    [svg('<circle r="2em"/>'), 'r="2em"'],
    [svg('<circle r="-2"/>'), "negative"],
    [svg(square('transform="rotate(1 2)"')), "transform"],
    [svg('<g id="a"><use href="#a"/></g>'), "contains it"],
    [svg('<use href="other.svg#a"/>'), "not an element of this file"],
    [svg(pen(`<path d="M0 0H4V4H0V1"/>${disc()}`)), "open at (0, -1)"],
    [svg(pen('<path d="M0 0L2 2V0L0 2Z"/>')), "crosses itself at (1, -1)"],
  ])("%s is refused", async (text, words) => {
    expect(await refusal(read("a.svg", text))).toContain(words);
  });
});

describe("JSON", () => {
  const ring = (x, y, side) =>
    `[[${x},${y}],[${x + side},${y}],[${x + side},${y + side}],[${x},${y + side}],[${x},${y}]]`;
  const geometry = (type, coordinates) => `{"type":"${type}","coordinates":${coordinates}}`;
  const rings = `[${ring(0, 0, 3)},${ring(1, 1, 1)}]`;

  test.each([
    ["[[0,0],[0,3],[4,0]]", 6, /^$/],
    [rings, 8, /^$/],
    [`[${rings},[${ring(5, 0, 1)}]]`, 9, /^$/],
    [geometry("Polygon", rings), 8, /longitude/],
    [geometry("Polygon", `[${ring(1000, 0, 2)}]`), 4, /^$/],
    [geometry("MultiLineString", rings), 8, /longitude/],
    [geometry("Polygon", "[[[0,0,1],[4,0,2],[0,3,1]]]"), 6, /Open rings.*third coordinates/s],
    [
      `{"type":"GeometryCollection","geometries":[${geometry("Point", "[0,0]")},${geometry("MultiPolygon", `[${rings}]`)}]}`,
      8,
      /Points/,
    ],
  ])("%s", async (text, area, warnings) => {
    expect(await read("a.json", text)).toMatchObject({
      area: near(area),
      warnings: expect.stringMatching(warnings),
    });
  });

  test("features give names", async () => {
    const features = [
      `"properties":{"NAME":"land"},"geometry":${geometry("Polygon", rings)}`,
      `"id":7,"properties":null,"geometry":${geometry("Polygon", `[${ring(1, 1, 1)}]`)}`,
      '"geometry":null',
    ].map((members) => `{"type":"Feature",${members}}`);
    expect(await read("a.geojson", `{"type":"FeatureCollection","features":[${features}]}`)).toMatchObject({
      regions: { land: near(8), region7: near(1) },
      boundaries: { land: near(12), boundary7: near(4) },
    });
  });

  test.each([
    ["[[0,0],\n[1,", "2: the JSON ends too early"],
    ["<svg/>", "not valid JSON"],
    ['{"type":"Topology"}', "not GeoJSON"],
    ['[[0,0],[1,"0"],[1,1]]', "at [1]"],
    ["[[0,0],[2,2],[2,0],[0,2]]", "crosses itself at (1, 1)"],
    [geometry("LineString", "[[0,0],[1,0],[1,1]]"), "open at (1, 1)"],
  ])("%s is refused", async (text, words) => {
    expect(await refusal(read("a.json", text))).toContain(words);
  });
});

describe("points", () => {
  test.each([
    "0,0\n4.5,0\n0,2",
    "Plate 7\n\nx;y\n0;0\n;\n4,5;0\n0;2\n0;0\n",
    "0\t0\r\n4,5\t0\r\n0\t2\r\n",
    "0,0 0,0\n4,5 0,0\n0,0 2,0",
    '"0","0"\n"4,5","0"\n"0","2"',
    "name,Y (mm),X (mm)\nA,0,0\nB,0,4.5\nC,2,0",
    "# y x\n0 0\n0 4.5 # tip\n2 0",
    "1 0 0\n2 4.5 0\n3 0 2",
    "0, 0, 7\n4.5, 0, 7\n0, 2, 7",
    ",x,y\n0,0,0\n1,4.5,0\n2,0,2",
    "3\n0 0\n0.45D1 0\n0 2",
    "NACA 0012\n4.5 0\n0 2\n0 0",
    "WEDGE\n3. 2.\n\n0 0\n0 2\n4.5 0\n\n0 0\n4.5 0",
  ])("%j", async (text) => {
    expect(await read("a.dat", text)).toMatchObject({ area: near(4.5), box: [0, 0, 4.5, 2], warnings: "" });
  });

  test("a ring after a closed one is a hole, and an empty row alone gets a warning", async () => {
    expect((await read("a.xy", "0 0\n9 0\n0 9\n0 0\n\n1 1\n2 1\n1 2")).area).toEqual(near(40));
    expect((await read("a.xy", "0 0\n1 0\n2 0\n\n2 1\n1 1\n0 1")).warnings).toContain("above line 5");
  });

  test.each([
    ["0,0\n4,0\n4,3\n0,", "4: expected 2 columns"],
    ["0,O\n4,0\n4,3\n0,3", "1: expected a point"],
    ["x,y\n0,0\n4,n/a\n4,3\n0,3", "3: expected a number"],
    ["x,y\n0,5,0,5\n4,5,0,5\n0,5,2,5", "columns"],
    ["0,0\n#DIV/0!,0\n4,3\n0,3", "2: expected a number"],
    ["0 0 1\n4 0 2\n0 3 5", "not clear which"],
    ["0\t0\n1,200\t0\n0\t900", "decimals or thousands"],
    ["0;0\n1,5;0\n0;1.200", "has a point"],
    ["5\n0 0\n4 0\n4 3\n0 3", "1: the count 5"],
    ["0 0\n1 1", "fewer than three"],
    ["0 0\n2 2\n2 0\n0 2", "crosses itself at (1, 1)"],
    ["Dear reader", "no rows of x and y"],
  ])("%j is refused", async (text, words) => {
    expect(await refusal(read("a.csv", text))).toContain(words);
  });
});
