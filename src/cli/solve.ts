import { parse } from "node:path";
import { InputError } from "../errors.js";
import type { Result } from "../solve/result.js";
import { solve } from "../solve/solve.js";
import { type CommonOptions, isOutline, withProblem } from "./input.js";
import { ProgressBar } from "./progress.js";
import { aligned, counted, formatted, printLines, printWarnings } from "./terminal.js";

function summary({ status, time, method, dofs, steps, report, norms }: Result): string[] {
  const size = counted(dofs, "unknown");
  const work = `${size}, ${steps > 0 ? `${counted(steps, "step")} of ` : ""}${method}`;
  const heading = { steady: `Steady state (${size})`, finished: `Finished at t = ${time} (${work})` };
  const errors = Object.entries(norms ?? {}).map(([name, value]) => [
    `${name} error`,
    value.toExponential(3),
  ]);
  return [
    status === "failed" ? `Failed${time ? `; the last result is at t = ${time}` : ""}` : heading[status],
    ...aligned([...Object.entries(report).map(([name, value]) => [name, formatted(value)]), ...errors]),
  ];
}

export async function solveCommand(file: string, options: CommonOptions & { out?: string }): Promise<void> {
  if (isOutline(file)) {
    throw new InputError("this is an outline, not a problem", {
      position: { file },
      hint: `Write a problem file with domain: { file: ${parse(file).base} }, or run caloric mesh.`,
    });
  }
  const bar = new ProgressBar();
  const { result, written } = await withProblem(file, options.set ?? [], async (problem, directory) => {
    const { out } = options;
    const folder =
      out === undefined ? undefined : new (await import("./output.js")).OutputFolder(out, parse(file).name);
    const solved = await solve(problem, { directory, onFrame: folder?.addFrame, onProgress: bar.update });
    return { result: solved, written: folder?.finish(solved) };
  }).finally(() => bar.clear());
  printLines(options.json ? [JSON.stringify(result)] : summary(result));
  printWarnings(result.warnings);
  if (written) process.stderr.write(`Wrote ${written.join(", ")}\n`);
  if (result.status !== "failed") return;
  process.stderr.write(`${file}: ${result.reason}\n`);
  process.exitCode = 1;
}
