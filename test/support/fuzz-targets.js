// Every parser, with sound inputs to damage.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { Journal } from "../../src/cli/journal.js";
import { parseVary } from "../../src/cli/vary.js";
import { InputError } from "../../src/errors.js";
import { parsePath } from "../../src/formats/svg/path-data.js";
import { readShapeFile } from "../../src/problem/files.js";
import { readModel } from "../../src/problem/model.js";
import { applySetting } from "../../src/problem/settings.js";
import { parseSource } from "../../src/problem/source.js";
import { encode } from "../../src/sweep/wire.js";
import { methodNamed } from "../../src/time/methods.js";
import { LinkError, readLink } from "../../viewer/link.js";
import * as cad from "./dxf.js";
import * as meshes from "./mesh-samples.js";

// Paths are from the project's root, where both the tests and the script run.
const sample = (name) => readFileSync(`meshes/${name}`);
const examples = readdirSync("examples", { recursive: true })
  .filter((name) => name.endsWith(".yaml"))
  .sort()
  .map((name) => readFileSync(`examples/${name}`, "utf8").replace(/^#.*\n/gm, ""));

const NO_FILES = new Map();
const base = () => ({
  domain: [{ rectangle: [0, 0, 1, 1], name: "plate" }],
  define: { k: 2, q: "-k*grad(u)" },
  equation: "dt(u) = div(k*grad(u))",
  time: 1,
});
const text = (read) => (bytes) => read(bytes.toString());
/** A parser that is reached through a part of a problem. */
const part = (change) => text((written) => readModel({ ...base(), ...change(written) }, NO_FILES));
const file =
  (name, others = {}) =>
  (bytes) =>
    readShapeFile(
      name,
      new Map(Object.entries({ ...others, [name]: bytes }).map(([k, v]) => [k, Buffer.from(v)])),
    );

async function problemFile(written) {
  const { problem, locate } = parseSource(written);
  await readModel(problem, NO_FILES).catch((error) => {
    if (error.place) locate(error.place);
    throw error;
  });
}

function journal(bytes) {
  const folder = mkdtempSync(join(tmpdir(), "caloric-"));
  try {
    writeFileSync(join(folder, "key.1.jsonl"), bytes);
    return new Journal(folder, "key", "1").read();
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const link = (json) =>
  readLink(`#v1.${deflateSync(json).toString("base64url")}`).catch((error) => {
    throw error instanceof LinkError ? new InputError(error.message) : error;
  });

const FORMULAS = [
  "if(0 < x < 1 and not y >= 2, sin(pi*x)^2, -1.5e-3)",
  "max(x, y, 0.5) + mlf(0.5, 1, -x)*besselj(0, 2)/abs(k)",
  "dot([x, 1], [[1, 0], [0, k]]*grad(x*y)) − √(x²)",
];
const EQUATIONS = [
  "(1 + x)*dt(u) + dx(u) = div([[k, 0], [0, 1]]*grad(u)) + 1/(1 - u)",
  "caputo(u, 0.5, t, 1) = lap(u + u^2)",
  "dt(u) = -fraclap(u, 0.5)",
  "dt(u) = nonlocal(u, exp(-dist^2)) - lap(lap(u))",
];
const PATHS = ["M0 0H4V2a1 1 0 01-2 0L0 2z", "m1,1 c1-1 2-1 3 0s1 2 0 3Q2 5 1 4T0 2A2 1 30 1 0 1 1Z"];
const SVG = `<svg xmlns="http://www.w3.org/2000/svg" width="10mm" viewBox="0 0 10 10"><style>.a{fill:none}</style>
<defs><circle id="c" r="1"/></defs><g transform="rotate(30 1 1) scale(2)"><rect id="r" width="50%" height="4" rx="1"/>
<use href="#c" x="2" y="2"/><ellipse cx="7" cy="7" rx="2" ry="1"/></g><polygon class="a" points="0,0 1,0 1,1"/>
<path fill-rule="evenodd" d="${PATHS[0]}"/></svg>`;
const DRAWINGS = [
  cad.dxf([cad.polyline("0,0 4,0,0.5 4,3 0,3"), cad.circle(2, 1, 0.5)]),
  cad.dxf([cad.line(-1, 0, 1, 0), cad.arc(0, 0, 1, 0, 180)]),
  cad.dxf([cad.spline(2, [0, 0, 0, 1, 1, 1], "0,0 1,2,0.7 2,0"), cad.fitted("2,0 1,-1 0,0")]),
  cad.dxf([cad.insert("b", 1, 1, 41, 2, 50, 30, 70, 2, 44, 5)], {
    BLOCKS: cad.block("b", 0, 0, cad.box(0, 0, 1, 1)),
  }),
];
const TABLES = [
  "x,y\n0,0\n2,0\n2,1\n0,1\n",
  'Wall\n"n";"X (m)";"Y (m)"\n1;0;0\n2;2,5;0\n\n3;2;1\n',
  "3\n0 0\n1e0 0\n0 1",
];
const SOLVED = { kind: "solved", result: { status: "finished", warnings: [], report: { a: Infinity } } };
const { ELE, NODE } = meshes;

/** A name, a function of the bytes, and the samples. */
export const TARGETS = [
  ["formula", part((initial) => ({ initial })), FORMULAS],
  ["equation", part((equation) => ({ equation })), EQUATIONS],
  ["condition", part((all) => ({ boundary: { all } })), ["flux(u) = 5*(20 - u^4)", "dn(u) + 2*u = sin(t)"]],
  [
    "report",
    part((a) => ({ report: { a } })),
    ["u(0.5, 0.5) + max(dx(u))", "integral(flux(u), plate.left)/t"],
  ],
  ["level", part((until) => ({ until })), ["u = inf", "u = 1/k"]],
  [
    "selector",
    part((key) => ({ boundary: { [key]: "u = 0" } })),
    ['left, "plate.top"', "x = 1 and abs(y) < 0.5"],
  ],
  ["method", text(methodNamed), ["pade(1, 2)", "bdf(2) after 2 euler", "l2-1sigma", "cq(3)", "dg(1)"]],
  [
    "--set",
    text((setting) => {
      const problem = base();
      applySetting(problem, setting);
      return readModel(problem, NO_FILES);
    }),
    ["mesh.size=0.1", "domain[0].rectangle.2=k", "time={ end: 1, save: [0.5] }", "define.k.plate=3"],
  ],
  ["--vary", text((option) => parseVary([option])), ["k=1,2,max(1, pi)", "k=0:1:11"]],
  ["problem", text(problemFile), [...examples, JSON.stringify(base(), null, "\t"), "a: &a\n\t- [1]\nb: *a"]],
  ["path", text((data) => parsePath(data, (cause) => new InputError(cause))), PATHS],
  ["svg", file("a.svg"), [SVG, sample("gasket.svg")]],
  ["dxf", file("a.dxf"), [...DRAWINGS, sample("bracket.dxf")]],
  ["geojson", file("a.geojson"), [sample("lake.geojson"), "[[0, 0], [1, 0], [0, 1]]"]],
  ["table", file("a.csv"), TABLES],
  ["poly", file("a.poly"), [sample("heat-sink.poly"), sample("wall-corner.poly")]],
  [
    "gmsh",
    file("a.msh"),
    [undefined, "LE"].flatMap((endian) => [meshes.gmsh2(endian), meshes.gmsh4(endian)]),
  ],
  ["freefem", file("a.msh"), [meshes.FREEFEM]],
  ["medit", file("a.mesh"), [meshes.MEDIT]],
  ["node", file("a.node", { "a.ele": ELE }), [NODE]],
  ["ele", file("a.ele", { "a.node": NODE }), [ELE]],
  [
    "vtk",
    file("a.vtk"),
    [undefined, "BE"].flatMap((endian) => [
      meshes.legacy("UNSTRUCTURED_GRID", meshes.LISTS, endian),
      meshes.legacy("UNSTRUCTURED_GRID", meshes.OFFSETS, endian),
      meshes.legacy("POLYDATA", meshes.STRIP, endian),
    ]),
  ],
  [
    "vtu",
    file("a.vtu"),
    ["ascii", "binary", "raw"].flatMap((form) => [
      meshes.vtu({ form }),
      meshes.vtu({ form, zlib: "ZLib", wide: true }),
    ]),
  ],
  ["journal", journal, [encode({ format: 1, values: { k: 1 }, outcome: SOLVED })]],
  [
    "link",
    link,
    ['{"text":"a: 1","files":[{"name":"a","base64":"AA=="}],"look":{"range":[0,1]},"probes":[[0,1]]}'],
  ],
].map(([name, read, samples]) => ({ name, read, samples: samples.map((data) => Buffer.from(data)) }));
