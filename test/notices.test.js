import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const read = (path) => readFileSync(path, "utf8");
const notice = read("NOTICE.md");
const rows = [...notice.matchAll(/^\| `(.+?)` +\| (.+?) +\| (.+?) +\|$/gm)];

test.each([
  ["command", "dist/cli/LICENSES.txt"],
  ["viewer", "dist/viewer/index.html"],
])("the notices list just the packages in the %s, with their licences", (part, file) => {
  const bundled = read(file)
    .match(/(?<=^== )\S+$/gm)
    .map((name) => `${name} ${JSON.parse(read(`node_modules/${name}/package.json`)).license}`);
  const listed = rows.filter((row) => row[3].includes(part)).map(([, name, licence]) => `${name} ${licence}`);
  expect(listed.sort()).toEqual(bundled.sort());
});

test("the notices name every colour map and every module of Eigen in use", () => {
  const source = ["src", "viewer"]
    .flatMap((root) => readdirSync(root, { recursive: true }).map((path) => `${root}/${path}`))
    .filter((path) => /\.(ts|h|cpp)$/.test(path))
    .map(read);
  const maps = source
    .flatMap((text) => /\{[^{]*\} from "d3-scale-chromatic"/.exec(text) ?? [])
    .flatMap((names) => names.match(/(?<=interpolate|scheme)\w+/g));
  const modules = source.flatMap((text) => text.match(/(?<=#include <Eigen\/)\w+(?=>)/g) ?? []);
  expect([maps, modules]).toEqual([expect.arrayContaining(["Viridis"]), expect.arrayContaining(["Core"])]);
  expect([...maps, ...modules].filter((name) => !notice.includes(name))).toEqual([]);
});
