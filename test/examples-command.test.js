import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { filesOf, listExamples } from "../src/cli/catalogue.js";
import { filesNamed } from "../src/problem/files.js";
import { parseSource } from "../src/problem/source.js";
import { workspace } from "./support/cli.js";

test("lists every example under a name of its own, with a summary", () => {
  const { examples } = JSON.parse(workspace().run("examples", "--json").stdout);
  const files = readdirSync("examples", { recursive: true }).filter((path) => path.endsWith(".yaml"));
  expect(new Set(examples.map(({ name }) => name)).size).toBe(files.length);
  for (const { summary } of examples) expect(summary).toMatch(/^.{15,}\.$/);
});

test("the copy of each example has all the files that it and its commands name", async () => {
  for (const { name, path } of listExamples()) {
    const files = filesOf(path);
    const text = String(files.get(`${name}.yaml`));
    const named = await filesNamed(
      parseSource(text, path).problem,
      workspace(Object.fromEntries(files)).path("."),
    );
    expect([...files.keys()]).toEqual(
      expect.arrayContaining([...named.keys(), ...(text.match(/\S+\.yaml/g) ?? [])]),
    );
  }
});

test("keeps a file that is the same, and copies nothing if one differs", () => {
  const { run, path } = workspace({ "gasket.svg": "mine" });
  const refused = run("examples", "gasket");
  expect([refused.status, readdirSync(path("."))]).toEqual([2, ["gasket.svg"]]);
  expect(refused.stderr).toContain("gasket.svg is already here");
  expect(readFileSync(path("gasket.svg"), "utf8")).toBe("mine");
  writeFileSync(path("gasket.svg"), readFileSync("meshes/gasket.svg"));
  expect(run("examples", "gasket").stdout).toMatch(/^Wrote gasket.yaml\. .*\n.*caloric solve gasket.yaml/);
});

test("suggests a name", () => {
  const { status, stdout } = workspace().run("examples", "palte", "--json");
  expect([status, JSON.parse(stdout).hint]).toEqual([2, 'Did you mean "plate"?']);
});

// `.ci/install.js` runs those of the other commands.
test("the examples in the help of mesh work", () => {
  const { run } = workspace();
  const lines = run("mesh", "--help").stdout.match(/(?<=^ {2}caloric ).*/gm);
  expect(lines.map((line) => run(...line.split(" ")).status)).toEqual([0, 0, 0]);
});
