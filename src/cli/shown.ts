import { basename } from "node:path";
import { Document, isMap, visit } from "yaml";
import { InputError } from "../errors.js";
import type { Opened } from "../film/start.js";
import { filesNamed, isOutline } from "../problem/files.js";
import { applySetting } from "../problem/settings.js";
import { parseSource } from "../problem/source.js";
import { readText } from "./files.js";

/** What the viewer is to show of a file. */
export interface Shown {
  /** The problem's file. There is none for a bare outline, which is the file that its problem names. */
  readonly main?: { readonly name: string; readonly text: string };
  /** Absent if the text cannot be parsed. */
  readonly problem?: unknown;
}

export function serialised(problem: unknown, name: string): string {
  if (/\.json$/i.test(name)) return `${JSON.stringify(problem, null, 2)}\n`;
  const document = new Document(problem);
  visit(document, {
    Seq(_, list) {
      list.flow = !list.items.some(isMap);
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

function problemIn(text: string): unknown {
  try {
    return parseSource(text).problem ?? undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A file as `--set` changes it. A text that cannot be parsed is left as it is, for the page to underline. */
export function readShown(file: string, settings: readonly string[]): Shown {
  const [name, text] = [basename(file), readText(file)];
  const bare = isOutline(name, text);
  const problem = bare ? { domain: { file: name } } : problemIn(text);
  if (problem === undefined || settings.length === 0)
    return { main: bare ? undefined : { name, text }, problem };
  for (const setting of settings) applySetting(problem, setting);
  return {
    main: { name: bare ? name.replace(/\.\w+$/, ".yaml") : name, text: serialised(problem, name) },
    problem,
  };
}

/** The problem's file with those that it names, which are in `directory`. */
export async function openedOf({ main, problem }: Shown, directory: string): Promise<Opened> {
  const named = await filesNamed(problem, directory);
  const contents = [...(main ? [[main.name, Buffer.from(main.text)] as const] : []), ...named];
  return {
    files: contents.map(([name, bytes]) => ({ name, base64: Buffer.from(bytes).toString("base64") })),
  };
}
