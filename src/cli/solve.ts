import { parse } from "node:path";
import { InputError } from "../errors.js";
import { isOutline } from "../problem/files.js";
import type { Result } from "../solve/result.js";
import { solve } from "../solve/solve.js";
import { findingsOf, formatted, headlineOf } from "../solve/summary.js";
import { type CommonOptions, withProblem } from "./input.js";
import { ProgressBar } from "./progress.js";
import { aligned, printLines, printWarnings } from "./terminal.js";

function summary(result: Result): string[] {
  const reports = Object.entries(result.report).map(([name, value]) => [name, formatted(value)]);
  return [headlineOf(result), ...aligned([...reports, ...findingsOf(result)])];
}

export async function solveCommand(file: string, options: CommonOptions & { out?: string }): Promise<void> {
  if (isOutline(file)) {
    throw new InputError("this is an outline, not a problem", {
      position: { file },
      hint: `Write a problem file with domain: { file: ${parse(file).base} }, or run caloric mesh.`,
    });
  }
  const bar = new ProgressBar();
  const { result, written } = await withProblem(
    file,
    options.set ?? [],
    async (problem, directory): Promise<{ result: Result; written?: string[] }> => {
      const { out, set = [] } = options;
      if (out === undefined) return { result: await solve(problem, { directory, onProgress: bar.update }) };
      const { solveInto } = await import("./output.js");
      return solveInto(out, { file, problem, directory, changed: set.length > 0 }, bar.update);
    },
  ).finally(() => bar.clear());
  printLines(options.json ? [JSON.stringify(result)] : summary(result));
  printWarnings(result.warnings);
  if (written) process.stderr.write(`Wrote ${written.join(", ")}\n`);
  if (result.status !== "failed") return;
  process.stderr.write(`${file}: ${result.reason}\n`);
  process.exitCode = 1;
}
