import { critical } from "../critical/critical.js";
import type { Critical } from "../critical/types.js";
import { formatted } from "../numerals.js";
import { type CommonOptions, withProblem } from "./input.js";
import { aligned, printLines, printWarnings } from "./terminal.js";

interface Options extends CommonOptions {
  readonly parameter: string;
  readonly between: readonly string[];
}

function summary({ status, parameter, value, error, method, side, bracket, by, report }: Critical): string[] {
  const digits = Math.ceil(Math.log10(Math.abs(value) / error)) + 2;
  const figure = `${parameter} = ${+value.toPrecision(Math.min(13, Math.max(3, digits || 0)))} ± ${error.toExponential(1)}`;
  if (status === "failed") return [`Failed; so far ${figure}`];
  const what = bracket ? `The level is reached${by ? ` by t = ${by}` : ""}` : "The steady state is lost";
  return [
    `${figure} (${method === "fold" ? "a fold of the steady states" : "by bisection"})`,
    `${what} ${side} this value.`,
    ...aligned(Object.entries(report ?? {}).map(([name, number]) => [name, formatted(number)])),
  ];
}

export async function criticalCommand(file: string, options: Options): Promise<void> {
  const [a, b] =
    options.between.length === 2 ? options.between.map((text) => Number(text.trim() || Number.NaN)) : [];
  const onStep = (line: string): void => void process.stderr.write(`${line}\n`);
  const result = await withProblem(file, options.set ?? [], (problem, directory) =>
    critical(problem, { parameter: options.parameter, between: [a, b], directory, onStep }),
  );
  printLines(options.json ? [JSON.stringify(result)] : summary(result));
  printWarnings(result.warnings);
  if (result.status !== "failed") return;
  process.stderr.write(`${file}: ${result.reason}\n`);
  process.exitCode = 1;
}
