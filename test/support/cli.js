import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** A folder with the files, for one test, and a way to run the built command in it. */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "caloric-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const run = (...args) => spawnSync(process.execPath, [MAIN, ...args], { cwd: folder, encoding: "utf8" });
  return { run, path: (name) => join(folder, name) };
}
