import { InputError, type Place } from "../errors.js";
import type { Drawing } from "../geometry/shape.js";
import { readBytes } from "../platform.js";
import { isMapping } from "./schema.js";

/** Where the files that a problem names are: a folder's path, or their contents by name. */
export type Folder = string | ReadonlyMap<string, Uint8Array>;

export const isOutline = (name: string): boolean => /\.poly$/i.test(name);

/** The file that may hold the vertices of an outline. */
export const companionOf = (name: string): string =>
  name.slice(0, -4) + (name.endsWith("POLY") ? "NODE" : "node");

const baseOf = (name: string): string => name.replace(/^.*[/\\]/, "").toLowerCase();

function pathOf(name: string, folder?: Folder): string {
  const isAbsolute = /^([a-z][a-z\d+.-]*:|[/\\])/i.test(name);
  return isAbsolute || typeof folder !== "string" || !folder || folder === "." ? name : `${folder}/${name}`;
}

/** Files that were handed over come without their folders, so the last part of the name is enough. */
export function fileIn(files: ReadonlyMap<string, Uint8Array>, name: string): Uint8Array | undefined {
  return files.get(name) ?? [...files].find(([other]) => baseOf(other) === baseOf(name))?.[1];
}

async function readFile(name: string, folder: Folder | undefined, place?: Place): Promise<Uint8Array> {
  if (typeof folder === "object") {
    const bytes = fileIn(folder, name);
    if (bytes) return bytes;
    throw new InputError(`the file ${name} is missing`, { place, hint: "Add it beside the problem." });
  }
  const path = pathOf(name, folder);
  try {
    return await readBytes(path);
  } catch (error) {
    const missing = error instanceof Error && "code" in error && error.code === "ENOENT";
    const reason = missing ? "there is no such file" : error instanceof Error ? error.message : String(error);
    throw new InputError(`cannot read ${path}: ${reason}`, {
      place,
      hint: "A path is taken relative to the problem file.",
    });
  }
}

/** `seen` gets every file that is read. */
export async function readDrawing(
  name: string,
  folder?: Folder,
  place?: Place,
  seen?: Map<string, Uint8Array>,
): Promise<Drawing> {
  if (!isOutline(name)) {
    throw new InputError(`the format of ${name} is not known`, {
      place,
      hint: "Triangle .poly files can be read.",
    });
  }
  const [{ decodeText }, { needsNodeFile, readPoly }] = await Promise.all([
    import("../formats/text.js"),
    import("../formats/poly.js"),
  ]);
  const readText = async (file: string): Promise<string> => {
    const bytes = await readFile(file, folder, place);
    seen?.set(file, bytes);
    return decodeText(bytes);
  };
  const text = await readText(name);
  return readPoly(
    text,
    pathOf(name, folder),
    needsNodeFile(text) ? await readText(companionOf(name)) : undefined,
  );
}

const entryOf = (mapping: unknown, key: string): unknown =>
  isMapping(mapping) ? Object.entries(mapping).find(([own]) => own.toLowerCase() === key)?.[1] : undefined;

/** The names of the files in a problem, which may have faults. */
export const namesIn = (problem: unknown): string[] =>
  [entryOf(problem, "domain")]
    .flat()
    .map((shape) => entryOf(shape, "file"))
    .filter((name) => typeof name === "string");

/** Those files and their companions, as far as they can be read. */
export async function filesNamed(problem: unknown, folder: Folder): Promise<Map<string, Uint8Array>> {
  const seen = new Map<string, Uint8Array>();
  for (const name of namesIn(problem))
    await readDrawing(name, folder, undefined, seen).catch(() => undefined);
  return seen;
}
