import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

export const caloric = (...args) => [process.execPath, pathOf("../dist/cli/main.js"), ...args, "--json"];

/** The problem of heat.yaml on so many squares each way. */
export const heat = (cells, order = 1) =>
  caloric("solve", pathOf("heat.yaml"), "--set", `mesh.cells=${cells}`, "--set", `space.order=${order}`);

/** The report `centre` of a run of Caloric. */
export const centre = ({ output }) => JSON.parse(output).report.centre;

/** One whole process: wall time, peak memory by GNU time, and what it printed. */
function once(command) {
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  const start = performance.now();
  const run = spawnSync("/usr/bin/time", ["-f", "%M", ...command], { encoding: "utf8", env });
  const seconds = (performance.now() - start) / 1000;
  if (run.status !== 0) {
    const packages = "time freefem++ libfreefem++ libopenblas0-pthread gmsh python3-dolfinx python3-dev";
    throw new Error(
      `${command.join(" ")} failed. It needs Debian's ${packages}.\n${run.error ?? run.stderr}`,
    );
  }
  return { seconds, megabytes: Number(run.stderr.trim().split("\n").at(-1)) / 1024, output: run.stdout };
}

/** The run with the median time for each command. They take turns, so that they share any disturbance. */
export function compare(commands, rounds) {
  const runs = Array.from({ length: rounds }, () => commands.map(once));
  return commands.map(
    (_, i) => runs.map((round) => round[i]).sort((a, b) => a.seconds - b.seconds)[rounds >> 1],
  );
}

export function check(met, claim) {
  console.log(`  ${met ? "ok    " : "MISSED"} ${claim}`);
  if (!met) process.exitCode = 1;
}

export const describe = (name, { seconds, megabytes }, value = "") =>
  console.log(
    `  ${name.padEnd(12)}${seconds.toFixed(2)} s  ${megabytes.toFixed(0).padStart(4)} MB  ${value}`,
  );
