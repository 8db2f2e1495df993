import { lstatSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../errors.js";
import { didYouMean } from "../spelling.js";
import { type Example, filesOf, listExamples } from "./catalogue.js";
import { aligned, printLines } from "./terminal.js";

/** A command as this user has to type it. */
const typed = (command: string): string => (process.env.npm_command === "exec" ? `npx ${command}` : command);

function listing(examples: readonly Example[]): string[] {
  const width = process.stdout.columns || Infinity;
  const rows = aligned(examples.map(({ name, summary }) => [name, summary]));
  const lines = rows.flatMap((row, i) => [
    ...(examples[i].topic === examples[i - 1]?.topic ? [] : ["", examples[i].topic]),
    row.length > width ? `${row.slice(0, width - 1)}…` : row,
  ]);
  return [...lines.slice(1), "", `To copy one into this folder: ${typed("caloric examples plate")}`];
}

function find(written: string, examples: readonly Example[]): Example {
  const wanted = basename(written.toLowerCase(), ".yaml");
  const example = examples.find(({ name }) => name === wanted);
  if (example) return example;
  const names = examples.map(({ name }) => name);
  const holding = wanted ? names.filter((name) => name.includes(wanted)).map((name) => `"${name}"`) : [];
  const likely =
    holding.length > 0 && holding.length <= 6
      ? `Did you mean ${holding.join(" or ")}?`
      : didYouMean(wanted, names);
  throw new InputError(`there is no example "${written}"`, {
    hint: likely ?? `"${typed("caloric examples")}" lists them.`,
  });
}

/** Writes the files that are not there yet, all or none, and gives their names. */
function writeNew(files: ReadonlyMap<string, Buffer>): string[] {
  const fresh = [...files].filter(([name, bytes]) => {
    if (!lstatSync(name, { throwIfNoEntry: false })) return true;
    if (statSync(name, { throwIfNoEntry: false })?.isFile() && bytes.equals(readFileSync(name))) return false;
    throw new InputError(`${name} is already here, and differs from the example's`, {
      hint: "Nothing was copied. Rename it, or go to another folder.",
    });
  });
  const written: string[] = [];
  for (const [name, bytes] of fresh) {
    try {
      writeFileSync(name, bytes, { flag: "wx" });
      written.push(name);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      for (const ours of code === "ENOSPC" ? [...written, name] : written) rmSync(ours, { force: true });
      throw new InputError(`cannot write ${name} (${code})`, {
        hint: "Go to a folder that you can write to.",
      });
    }
  }
  return written;
}

export function examplesCommand(wanted: string | undefined, { json }: { readonly json?: boolean }): void {
  const examples = listExamples();
  if (wanted === undefined) {
    const entries = examples.map(({ name, topic, summary }) => ({ name, topic, summary }));
    printLines(json ? [JSON.stringify({ examples: entries })] : listing(examples));
    return;
  }
  const { name, path } = find(wanted, examples);
  const contents = filesOf(path);
  const written = writeNew(contents);
  const files = [...contents.keys()];
  const own = String(contents.get(files[0])).match(/(?<=^# )caloric .*/gm) ?? [];
  const commands = [...new Set([`caloric solve ${files[0]}`, `caloric view ${files[0]}`, ...own])];
  const done = written.length > 0 ? `Wrote ${written.join(", ")}.` : `${files[0]} is already here.`;
  printLines(
    json
      ? [JSON.stringify({ name, files, commands })]
      : [`${done} To run it:`, ...commands.map((command) => `  ${typed(command)}`)],
  );
}
