// What is pinned here has been released. Add to it with care, and take nothing away.
import { readFileSync } from "node:fs";
import { Command } from "commander";
import { expect, test, vi } from "vitest";
import * as library from "../src/index.js";
import { schema } from "../src/problem/schema.js";
import { workspace } from "./support/cli.js";
import { membersBehind } from "./support/declarations.js";
import { readModule } from "./support/modules.js";

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), "utf8");
const words = (list) => [...list].sort().join(" ");

const VALUES =
  "ComputationError InputError assemble createMesh critical mlf solve study summariseMesh sweep".split(" ");
const TYPES = [
  ..."Assembled Critical CriticalOptions Field Frame Mesh MeshSummary Problem Result Sampled".split(" "),
  ..."ShapeSpec SolveOptions Study StudyOptions Sweep SweepOptions".split(" "),
];

/** The keys of problems, options and results, and all else that the exports lead to. */
const MEMBERS = {
  Problem:
    "$schema boundary define domain equation exact initial mesh report space symmetry time tolerance until version",
  ShapeSpec: "circle cut ellipse file interval name path polygon rectangle scale",
  TimeSpec: "adapt cycles end grading method save solver step steps",
  MeshSpec: "adapt cells corners size",
  SpaceSpec: "mass method order penalty projection",
  CriticalOptions: "...Abortable between directory onStep parameter",
  Abortable: "signal",
  Critical: "bracket by error method parameter reason report runs side status value warnings",
  ComputationError: "...Error name",
  InputError: "...Error hint name place position",
  Place: "offset path",
  Position: "column file line",
  InputErrorDetails: "hint place position",
  Field: "at mesh sample",
  Mesh: "cells dimension facets points zoneNames zones",
  Facet: "cell names neighbour side",
  Sampled: "cells dimension points values zones",
  MeshSummary: "area boundaries holes minAngle regions triangles vertices",
  Assembled: "fixed fixedValues initial load mass mesh nodes stiffness",
  Matrix: "columns rowStart size values",
  assemble: "time",
  SolveOptions: "...Abortable directory onFrame onProgress",
  Frame: "fields time",
  Result:
    "covers dofs error event fields method norms reason report series solves status steps time warnings",
  Event: "error exponent points time unknowns",
  Norms: "H1 L2 max",
  StudyOptions: "...Abortable directory errors levels methods onProgress refine",
  Study: "...Convergence against errors methods reason refine status warnings",
  Convergence: "eventOrder expected expectedPower levels method order reportOrder",
  Level: "dofs error event event.difference event.order event.time history norms order report size steps",
  SweepOptions: "...Abortable cores directory onProgress vary",
  Sweep: "reason runs status",
  Run: '...Omit<Result, "fields"> values',
};

const COMMANDS = {
  solve: "<file> --json --out= --set=",
  mesh: "<file> --format= --json --out= --set= --size=",
  study: "<file> --errors= --json --levels= --method= --out= --queue= --refine= --set=",
  sweep: "<file> --cores= --json --merge --out= --queue= --set= --shard= --vary=!",
  worker: "--cores= --json --queue=!",
  critical: "<file> --between=! --json --parameter=! --set=",
  examples: "[name] --json",
  view: "[file] --json --no-open --port= --set=",
};

test("the exports", () => {
  expect(Object.keys(JSON.parse(read("package.json")).exports)).toEqual([
    ".",
    "./schema.json",
    "./package.json",
  ]);
  expect(words(Object.keys(library))).toBe(words(VALUES));
  expect(words(readModule("src/index.ts").exports)).toBe(words([...VALUES, ...TYPES]));
});

test("each export has its row in the manual", () => {
  const named = read("docs/library.md")
    .match(/^\| `[^|]*/gm)
    .join("");
  expect([...VALUES, ...TYPES].filter((name) => !new RegExp(`\`${name}[\`(]`).test(named))).toEqual([]);
});

test("the members of the public types", () => {
  expect(membersBehind("src/index.ts")).toEqual(MEMBERS);
});

test("a problem file takes the keys of its type, and these words", () => {
  const [mappings, choices] = [[], []];
  const visit = ({ def }, key) => {
    if (def.shape) mappings.push(words(Object.keys(def.shape)));
    if (def.entries) choices.push(`${key}: ${words(Object.keys(def.entries))}`);
    for (const [name, part] of Object.entries(def.shape ?? {})) visit(part, name);
    const inner = def.out ?? def.innerType ?? def.element;
    if (inner) visit(inner, key);
  };
  visit(schema);
  const { Problem, ShapeSpec, TimeSpec, MeshSpec, SpaceSpec } = MEMBERS;
  expect(mappings).toEqual([Problem, ShapeSpec, TimeSpec, MeshSpec, SpaceSpec]);
  expect(choices).toEqual([
    "symmetry: cylindrical spherical",
    "adapt: arc-length",
    "solver: auto direct multigrid",
    "adapt: arc-length",
    "corners: graded uniform",
    "mass: consistent lumped",
    "projection: l2 nodal ritz",
    "method: galerkin h-1 h1 mixed nitsche nonsymmetric",
  ]);
});

test("what is internal is left out of the published types", () => {
  const declared = read("dist/geometry/mesh.d.ts");
  expect(declared).toContain("readonly neighbour");
  expect(declared).not.toContain("readonly arc");
});

test("the commands and their flags; = takes a value, and ! is required", async () => {
  const parse = vi.spyOn(Command.prototype, "parseAsync").mockResolvedValue();
  await import("../src/cli/main.js");
  const usageOf = ({ registeredArguments, options }) => [
    ...registeredArguments.map((each) => (each.required ? `<${each.name()}>` : `[${each.name()}]`)),
    ...options
      .map(({ long, required, mandatory }) => long + (required ? "=" : "") + (mandatory ? "!" : ""))
      .sort(),
  ];
  const { commands } = parse.mock.contexts[0];
  expect(Object.fromEntries(commands.map((each) => [each.name(), usageOf(each).join(" ")]))).toEqual(
    COMMANDS,
  );
});

const FILES = {
  "rod.yaml": read("test/frozen/v1/rod.yaml"),
  "quench.yaml": read("test/frozen/v1/quench.yaml"),
  "fold.yaml": `{ domain: { interval: [0, 1] }, define: { k: 1 }, equation: lap(u) + k*exp(u) = 0,
    boundary: { all: u = 0 }, mesh: { cells: 4 }, report: { top: max(u) } }`,
  "bad.yaml": "domian: 1",
};

/** `worker` needs a server, so the cluster's tests have its keys. */
const PRINTED = {
  "solve rod.yaml": "dofs method norms report series solves status steps time warnings",
  "solve quench.yaml": "covers dofs event method report solves status steps time warnings",
  "solve bad.yaml": "column file hint line reason status",
  "mesh rod.yaml": "area boundaries holes minAngle regions triangles vertices warnings",
  "study rod.yaml --levels 2":
    "against errors expected levels method order refine reportOrder status warnings",
  "sweep rod.yaml --vary k=1,2 --cores 1": "runs status",
  "critical fold.yaml --parameter k --between 3 4":
    "error method parameter report runs side status value warnings",
  examples: "examples",
  "view --no-open": "url",
};

test("the keys that the commands print", async () => {
  const { start } = workspace(FILES);
  const runs = Object.keys(PRINTED).map((line) => [line, start([...line.split(" "), "--json"])]);
  await vi.waitUntil(() => runs.every(([, { stdout }]) => stdout.endsWith("\n")), { timeout: 60_000 });
  const keys = runs.map(([line, { stdout }]) => [line, words(Object.keys(JSON.parse(stdout)))]);
  expect(Object.fromEntries(keys)).toEqual(PRINTED);
});
