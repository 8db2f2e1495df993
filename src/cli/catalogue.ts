/** The examples that come with the package. */
import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** The same folder from src and from dist. */
const PACKAGE = fileURLToPath(new URL("../../", import.meta.url));

export interface Example {
  readonly name: string;
  readonly topic: string;
  /** The first sentence of its opening comment. */
  readonly summary: string;
  readonly path: string;
}

function summaryOf(text: string): string {
  const comment = /^(?:# (?!caloric ).*\n)*/.exec(text)?.[0] ?? "";
  const sentences = comment.replace(/^# /gm, "").replace(/\s+/g, " ").trim();
  return sentences.split(/(?<=\.) /)[0];
}

const textAt = (path: string): string => readFileSync(path, "utf8").replaceAll("\r\n", "\n");

/** A folder's examples, then those of the folders in it. The title of its README.md is their topic. */
export function listExamples(folder = join(PACKAGE, "examples")): Example[] {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  const topic = textAt(join(folder, "README.md")).split("\n")[0].replace("# ", "");
  const own = entries
    .filter(({ name }) => name.endsWith(".yaml"))
    .map(({ name }) => join(folder, name))
    .map((path) => ({ name: basename(path, ".yaml"), topic, summary: summaryOf(textAt(path)), path }));
  const inner = entries.filter((entry) => entry.isDirectory());
  return [...own, ...inner.flatMap(({ name }) => listExamples(join(folder, name)))];
}

/** An example and the files that it names, with their paths rewritten so that all lie in one folder. */
export function filesOf(path: string, files = new Map<string, Buffer>()): Map<string, Buffer> {
  if (files.has(basename(path))) return files;
  files.set(basename(path), readFileSync(path));
  if (!path.endsWith(".yaml")) return files;
  const takenFrom = (folder: string) => (named: string) => {
    filesOf(join(folder, named), files);
    return basename(named);
  };
  const text = textAt(path)
    .replace(/(?<=^[ -]*file: )\S+/gm, takenFrom(dirname(path)))
    .replace(/(?<=^# caloric \w+ )examples\/\S+/gm, takenFrom(PACKAGE));
  return files.set(basename(path), Buffer.from(text));
}
