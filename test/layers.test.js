import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { modulesIn, readModule } from "./support/modules.js";

const manual = readFileSync(new URL("../docs/architecture.md", import.meta.url), "utf8");
const section = manual.split("\n## ").find((part) => part.startsWith("Layers"));
const rows = [...section.matchAll(/^\| `(\w+)` *\|[^|]*\|([^|]*)\|$/gm)];
const folders = rows.map(([, folder]) => folder);
const allowed = new Map(
  rows.map(([, folder, uses], i) => [
    folder,
    uses.includes("all above") ? folders.slice(0, i) : (uses.match(/\w+/g) ?? []),
  ]),
);
const ofNode = [.../Node's modules appear only in (.*)/.exec(section)[1].matchAll(/`(.*?)`/g)].map(
  ([, path]) => `src/${path}`,
);

const [source, viewer] = ["src", "viewer"].map(modulesIn);
const folderOf = (path) => /^src\/(\w+)\//.exec(path)?.[1];

function goesAgainstLayers(path, from) {
  if (path.startsWith("viewer/")) return folderOf(from) === "cli";
  if (from === "src/index.ts" || from.startsWith("viewer/")) return true;
  const [own, other] = [path, from].map(folderOf);
  if (!other || other === own) return false;
  return path === "src/index.ts" ? other === "cli" : !allowed.get(own)?.includes(other);
}

const breaches = (modules) =>
  modules.flatMap(({ path, imports }) =>
    imports.filter(({ from }) => goesAgainstLayers(path, from)).map(({ from }) => `${path} imports ${from}`),
  );

/** Exports that no other module takes. A type may also serve the signatures of its own module. */
function unused(modules, users) {
  const taken = new Map();
  for (const { imports, text } of users)
    for (const { from, names } of imports)
      taken.set(from, [...(taken.get(from) ?? []), names.includes("*") ? text : names.join(" ")]);
  return modules.flatMap(({ path, text, exports }) =>
    exports
      .filter((name) => {
        const word = new RegExp(`\\b${name}\\b`);
        const isType = new RegExp(`export (type|interface) ${name}\\b`).test(text);
        return !taken.get(path)?.some((use) => word.test(use)) && !(isType && text.split(word).length > 2);
      })
      .map((name) => `${path}: ${name}`),
  );
}

test("the table has every folder, and each may import only from those above it", () => {
  expect(new Set(source.flatMap(({ path }) => folderOf(path) ?? []))).toEqual(new Set(folders));
  for (const [i, folder] of folders.entries())
    expect(folders.slice(0, i), folder).toEqual(expect.arrayContaining(allowed.get(folder)));
});

test("imports keep to the layers", () => {
  expect(breaches([...source, ...viewer])).toEqual([]);
});

test.each([
  ["src/solve/a.ts", 'import { a } from "../plot/ticks.js";'],
  ["src/time/events/a.ts", 'import type { Mesh } from "../../mesh/mesh.js";'],
  ["src/study/a.ts", 'const a = await import("../sweep/task.js");'],
  ["src/a.ts", 'export { a } from "./mesh/mesh.js";'],
  ["viewer/a.ts", 'import "../src/cli/main.js";'],
])("a breach is seen in %s: %s", (path, text) => {
  expect(breaches([readModule(path, text)])).toHaveLength(1);
});

test("Node's modules appear only where the manual says", () => {
  const users = [...source, ...viewer].filter(({ text }) => /["`]node:/.test(text)).map(({ path }) => path);
  expect(users.filter((path) => !ofNode.some((place) => path.startsWith(place)))).toEqual([]);
  expect(ofNode.filter((place) => !users.some((path) => path.startsWith(place)))).toEqual([]);
});

test("nothing that a browser can reach loads Node's modules at once", () => {
  const reached = new Set(["src/index.ts", ...viewer.map(({ path }) => path)]);
  const byPath = new Map([...source, ...viewer].map((module) => [module.path, module]));
  for (const path of reached)
    for (const { from, late, typeOnly } of byPath.get(path)?.imports ?? [])
      if (!typeOnly && !(late && from.startsWith("node:"))) reached.add(from);
  expect(reached).toContain("src/platform.ts");
  expect([...reached].filter((path) => path.startsWith("node:"))).toEqual([]);
});

test("every export is used", () => {
  const users = [...source, ...viewer, ...["test", "scripts", "bench"].flatMap(modulesIn)];
  const inner = source.filter(({ path }) => path !== "src/index.ts");
  expect(unused(inner, users)).toEqual([]);
});

test("an export that is not used is seen", () => {
  const a = readModule("src/a.ts", "export const b = 1, c = b; export type D = 1; export type E = D;");
  const user = readModule("src/f.ts", 'import { c as b } from "./a.js";');
  expect(unused([a], [user])).toEqual(["src/a.ts: b", "src/a.ts: E"]);
});
