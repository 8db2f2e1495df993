import { join, parse } from "node:path";
import { writeLatex } from "../study/latex.js";
import { study } from "../study/study.js";
import { studyCsv, tablesOf } from "../study/tables.js";
import type { StudyOptions } from "../study/types.js";
import { makeFolder, writeFile } from "./files.js";
import { type CommonOptions, withProblem } from "./input.js";
import { ProgressBar } from "./progress.js";
import { aligned, printLines, printWarnings } from "./terminal.js";

interface Options extends CommonOptions, Pick<StudyOptions, "refine" | "errors"> {
  readonly levels?: string;
  readonly method?: readonly string[];
  readonly out?: string;
}

export async function studyCommand(file: string, options: Options): Promise<void> {
  const { refine, errors, out } = options;
  const levels = options.levels === undefined ? undefined : Number(options.levels);
  // Commas separate methods too, but not those inside brackets.
  const methods = options.method
    ?.flatMap((list) => list.split(/,(?![^(]*\))/))
    .map((method) => method.trim());
  const bar = new ProgressBar();
  const result = await withProblem(file, options.set ?? [], (problem, directory) => {
    if (out !== undefined) makeFolder(out);
    return study(problem, { refine, errors, levels, methods, directory, onProgress: bar.update });
  }).finally(() => bar.clear());

  const tables = tablesOf(result);
  const shown = tables.flatMap(({ title, head, rows }, i) => [
    ...(i ? [""] : []),
    title,
    ...aligned([head, ...rows]),
  ]);
  printLines(options.json ? [JSON.stringify(result)] : shown);
  printWarnings(result.warnings);
  if (out !== undefined) {
    const { name } = parse(file);
    const { drawStudy } = await import("../study/chart.js");
    const files = {
      svg: drawStudy(result, name),
      csv: studyCsv(result),
      tex: writeLatex(tables),
      json: `${JSON.stringify(result, null, 2)}\n`,
    };
    const paths = Object.entries(files).map(([extension, content]) => {
      const path = join(out, `${name}.study.${extension}`);
      writeFile(path, content);
      return path;
    });
    process.stderr.write(`Wrote ${paths.join(", ")}\n`);
  }
  if (result.status !== "failed") return;
  process.stderr.write(`${file}: ${result.reason}\n`);
  process.exitCode = 1;
}
