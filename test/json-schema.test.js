import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import * as z from "zod";
import { listExamples } from "../src/cli/catalogue.js";
import { solve } from "../src/index.js";
import { parseSource } from "../src/problem/source.js";

const schema = JSON.parse(readFileSync("dist/schema.json", "utf8"));
const validator = z.fromJSONSchema(schema);
const valid = (problem) => validator.safeParse(problem).success;
const BAR = { domain: { interval: [0, 1] }, equation: "dt(u) = lap(u) + 1", time: 1, report: { a: "u(0)" } };

test("every example is valid", () => {
  const refused = listExamples().filter(({ path }) => !valid(parse(readFileSync(path, "utf8"))));
  expect(refused).toEqual([]);
});

test.each([
  { equations: "u = 0" },
  { time: { ende: 1 } },
  { domain: [{ circel: [0, 0, 1] }] },
  { domain: { circle: [0, 0] } },
  { space: { mass: "heavy" } },
])("%j is refused", (change) => {
  expect([valid(BAR), valid({ ...BAR, ...change })]).toEqual([true, false]);
});

test("keys are described at every depth", () => {
  const { domain, time, tolerance } = schema.properties;
  expect(tolerance.description).toContain("error");
  expect(domain.anyOf[0].properties.cut.description).toContain("Removes");
  expect(time.anyOf[1].properties.save.description).toContain("spacing");
});

test.each([
  ["bar.json", JSON.stringify({ $schema: "schema.json", ...BAR })],
  ["bar.yaml", `# yaml-language-server: $schema=schema.json\n${JSON.stringify(BAR)}`],
])("%s may name the schema", async (file, text) => {
  const { problem } = parseSource(text, file);
  expect(valid(problem)).toBe(true);
  expect((await solve(problem)).report.a).toBeCloseTo(1, 6);
});
