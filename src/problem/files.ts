import { InputError, type Place } from "../errors.js";
import { extensionOf, READERS, type Source } from "../formats/readers.js";
import type { Shape } from "../geometry/shape.js";
import { readBytes } from "../platform.js";
import { withUsableNames } from "./names.js";
import { isMapping } from "./schema.js";

/** Where the files that a problem names are: a folder's path, or their contents by name. */
export type Folder = string | ReadonlyMap<string, Uint8Array>;

/** Whether a file is a domain rather than a problem. JSON may be either, which its text tells. */
export function isOutline(name: string, text = ""): boolean {
  const extension = extensionOf(name);
  if (extension !== "json") return Object.hasOwn(READERS, extension);
  return !/"domain"\s*:/i.test(text) && /^\s*\[|"(coordinates|features)"\s*:/.test(text);
}

/** The file of the same name with another extension, in the same letter case. */
const companionOf = (name: string, extension: string): string =>
  name.replace(/[^.]+$/, (own) => (own === own.toUpperCase() ? extension.toUpperCase() : extension));

/** The files that may be read along with one. */
export const companionsOf = (name: string): string[] =>
  ["poly", "node", "ele"].includes(extensionOf(name))
    ? ["node", "ele", "edge"].map((other) => companionOf(name, other))
    : [];

const baseOf = (name: string): string =>
  name
    .replace(/^.*[/\\]/, "")
    .normalize()
    .toLowerCase();

function pathOf(name: string, folder?: Folder): string {
  const isAbsolute = /^([a-z][a-z\d+.-]*:|[/\\])/i.test(name);
  return isAbsolute || typeof folder !== "string" || !folder || folder === "." ? name : `${folder}/${name}`;
}

/** Files that were handed over come without their folders, so the last part of the name is enough. */
export function fileIn(files: ReadonlyMap<string, Uint8Array>, name: string): Uint8Array | undefined {
  return files.get(name) ?? [...files].find(([other]) => baseOf(other) === baseOf(name))?.[1];
}

const isMissing = (error: unknown): boolean =>
  error instanceof Error && "code" in error && error.code === "ENOENT";

/** A path as written, and then as another system may have stored it. */
function spellingsOf(name: string): Set<string> {
  const slashed = name.replaceAll("\\", "/");
  const forms = [name, slashed, slashed.normalize("NFC"), slashed.normalize("NFD")];
  const cased = (form: string): string[] => [
    form.replace(/\.\w+$/, (extension) => extension.toLowerCase()),
    form.replace(/\.\w+$/, (extension) => extension.toUpperCase()),
  ];
  return new Set([...forms, ...forms.flatMap(cased)]);
}

async function readAnySpelling(name: string, folder?: string): Promise<Uint8Array> {
  let missing: unknown;
  for (const spelling of spellingsOf(name)) {
    try {
      return await readBytes(pathOf(spelling, folder));
    } catch (error) {
      if (!isMissing(error)) throw error;
      missing ??= error;
    }
  }
  throw missing;
}

async function readFile(name: string, folder: Folder | undefined, place?: Place): Promise<Uint8Array> {
  if (typeof folder === "object") {
    const bytes = fileIn(folder, name);
    if (bytes) return bytes;
    throw new InputError(`the file ${name} is missing`, { place, hint: "Add it beside the problem." });
  }
  const path = pathOf(name, folder);
  try {
    return await readAnySpelling(name, folder);
  } catch (error) {
    const reason = isMissing(error)
      ? "there is no such file"
      : error instanceof Error
        ? error.message
        : String(error);
    throw new InputError(`cannot read ${path}: ${reason}`, {
      place,
      hint: "A path is taken relative to the problem file.",
    });
  }
}

export interface Reading {
  readonly place?: Place;
  /** Gets every file that is read. */
  readonly seen?: Map<string, Uint8Array>;
  readonly scaled?: boolean;
  warn?(warning: string): void;
}

/** The shape in a file. */
export async function readShapeFile(
  name: string,
  folder?: Folder,
  { place, seen, scaled, warn }: Reading = {},
): Promise<Shape> {
  if (!Object.hasOwn(READERS, extensionOf(name))) {
    throw new InputError(`the format of ${name} is not known`, {
      place,
      hint: `The name may end in ${Object.keys(READERS)
        .filter((extension) => extension !== "dwg")
        .map((extension) => `.${extension}`)
        .join(", ")}.`,
    });
  }
  const sourceOf = async (file: string): Promise<Source> => {
    const bytes = await readFile(file, folder, place);
    seen?.set(file, bytes);
    return {
      file: pathOf(file, folder),
      bytes,
      scaled,
      companion: (extension) => sourceOf(companionOf(file, extension)),
      warn: (warning) => warn?.(`${file}: ${warning}`),
    };
  };
  const [read, source] = await Promise.all([READERS[extensionOf(name)](), sourceOf(name)]);
  return withUsableNames(await read(source), source.warn);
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
  for (const name of namesIn(problem)) await readShapeFile(name, folder, { seen }).catch(() => undefined);
  return seen;
}
