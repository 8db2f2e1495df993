import { parse } from "node:path";
import { entryOf } from "../entry.js";
import { InputError } from "../errors.js";
import { withError } from "../numerals.js";
import { isOutline } from "../problem/files.js";
import { modelOf, solveModel } from "../solve/solve.js";
import { type Summary, summaryOf } from "../solve/summary.js";
import { type CommonOptions, withProblem } from "./input.js";
import type { Told } from "./output.js";
import { ProgressBar } from "./progress.js";
import { aligned, printLines, printWarnings } from "./terminal.js";

function linesOf({ report, error }: Told["result"], summary?: Summary): string[] {
  if (!summary) return [];
  const { headline, event, norms, caveat } = summary;
  const reports = Object.entries(report).map(([name, value]) => [
    name,
    withError(value, entryOf(error, name)),
  ]);
  return [headline, ...aligned([...event, ...reports, ...norms]), ...(caveat ? [caveat] : [])];
}

export async function solveCommand(file: string, options: CommonOptions & { out?: string }): Promise<void> {
  if (isOutline(file)) {
    throw new InputError("this is a domain, not a problem", {
      position: { file },
      hint: `Write a problem file with domain: { file: ${parse(file).base} }, or run caloric mesh.`,
    });
  }
  const bar = new ProgressBar();
  const { result, summary, written } = await withProblem(
    file,
    options.set ?? [],
    async (problem, directory): Promise<Told> => {
      const { out, set = [] } = options;
      if (out === undefined) {
        const model = await modelOf(problem, directory);
        const result = solveModel(model, { onProgress: bar.update });
        return { result, summary: summaryOf(model, result) };
      }
      const { solveInto } = await import("./output.js");
      return solveInto(out, { file, problem, directory, changed: set.length > 0 }, bar);
    },
  ).finally(() => bar.clear());
  printLines(options.json ? [JSON.stringify(result)] : linesOf(result, summary));
  printWarnings(result.warnings);
  if (written?.length) process.stderr.write(`Wrote ${written.join(", ")}\n`);
  if (result.status !== "failed") return;
  process.stderr.write(`${file}: ${result.reason}\n`);
  process.exitCode = 1;
}
