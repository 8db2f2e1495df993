import { join, parse } from "node:path";
import { study } from "../study/study.js";
import { tablesOf } from "../study/tables.js";
import type { StudyOptions } from "../study/types.js";
import { splitVariants } from "../study/variant-list.js";
import { makeFolder, writeWhole } from "./files.js";
import { type CommonOptions, withProblem } from "./input.js";
import { ProgressBar } from "./progress.js";
import { aligned, printLines, printWarnings } from "./terminal.js";
import { version } from "./version.js";

interface Options extends CommonOptions, Pick<StudyOptions, "refine" | "errors"> {
  readonly levels?: string;
  readonly method?: readonly string[];
  readonly out?: string;
  readonly queue?: string;
}

export async function studyCommand(file: string, options: Options): Promise<void> {
  const { refine, errors, out, queue } = options;
  const levels = options.levels === undefined ? undefined : Number(options.levels);
  const methods = options.method?.flatMap(splitVariants);
  const bar = new ProgressBar();
  const result = await withProblem(file, options.set ?? [], async (problem, directory) => {
    if (out !== undefined) makeFolder(out);
    const wanted = { refine, errors, levels, methods, directory, onProgress: bar.update };
    if (queue === undefined) return study(problem, wanted);
    const { studyBy } = await import("../sweep/spread.js");
    const { queueRunner } = await import("../sweep/queue/submit.js");
    return studyBy(queueRunner(queue, version, bar.say), problem, wanted);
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
    const { studyFiles } = await import("../study/files.js");
    const files = {
      ...studyFiles(result, name),
      json: `${JSON.stringify(result, null, 2)}\n`,
    };
    const paths = Object.entries(files).map(([extension, content]) => {
      const path = join(out, `${name}.study.${extension}`);
      writeWhole(path, content);
      return path;
    });
    process.stderr.write(`Wrote ${paths.join(", ")}\n`);
  }
  if (result.status !== "failed") return;
  process.stderr.write(`${file}: ${result.reason}\n`);
  process.exitCode = 1;
}
