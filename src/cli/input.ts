import { basename, dirname } from "node:path";
import { InputError } from "../errors.js";
import { isOutline } from "../problem/files.js";
import type { Problem } from "../problem/problem.js";
import { applySetting, type Setting, settingAt } from "../problem/settings.js";
import { parseSource, type Source } from "../problem/source.js";
import { texts } from "./failure.js";
import { readText } from "./files.js";

export interface CommonOptions {
  readonly json?: boolean;
  readonly set?: readonly string[];
}

/** Runs a job on the problem in a file, changed by `--set`. Errors are given their position in the file. */
export async function withProblem<T>(
  file: string,
  changes: readonly string[],
  job: (problem: Problem, directory: string) => Promise<T>,
): Promise<T> {
  const text = readText(file);
  texts.set(file, text);
  const source: Source = isOutline(file, text)
    ? { problem: { domain: { file: basename(file) } }, locate: () => ({ file }) }
    : parseSource(text, file);
  const settings: Setting[] = [];
  try {
    for (const change of changes) settings.push(applySetting(source.problem, change));
    // The library checks the shape of whatever it is given.
    return await job(source.problem as Problem, dirname(file));
  } catch (error) {
    if (error instanceof InputError && !error.position) {
      const setting = error.place && settingAt(settings, error.place);
      error.position = setting
        ? { file: `${file} (--set ${setting.text})` }
        : error.place
          ? source.locate(error.place)
          : { file };
    }
    throw error;
  }
}
