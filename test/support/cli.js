import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** A process for one test, with what it has printed so far and a promise of its exit status. */
export function started(program, args, options) {
  const child = spawn(program, args, options);
  const seen = { child, stdout: "", stderr: "", ended: new Promise((resolve) => child.on("close", resolve)) };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].on("data", (chunk) => {
      seen[stream] += chunk;
    });
  }
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await seen.ended;
  });
  return seen;
}

/** A folder with the files, for one test, and ways to run the built command in it: to its end, or alongside. */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "caloric-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const env = { ...process.env, XDG_CACHE_HOME: join(folder, "cache") };
  return {
    run: (...args) => spawnSync(process.execPath, [MAIN, ...args], { cwd: folder, encoding: "utf8", env }),
    start: (args, more) =>
      started(process.execPath, [MAIN, ...args], { cwd: folder, env: { ...env, ...more } }),
    path: (name) => join(folder, name),
  };
}
