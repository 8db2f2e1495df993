import { join, parse } from "node:path";
import { packFilm } from "../film/pack.js";
import { record } from "../film/record.js";
import { writeCsv } from "../formats/csv.js";
import { writePvd, writeVtu } from "../formats/vtu.js";
import { formatted } from "../numerals.js";
import { bulkRange } from "../plot/bulk.js";
import { drawField } from "../plot/field.js";
import type { Frame, Result } from "../solve/result.js";
import type { Summary } from "../solve/summary.js";
import { texts } from "./failure.js";
import { makeFolder, writeFile } from "./files.js";
import { viewerPage } from "./page.js";
import { openedOf, serialised } from "./shown.js";

/** About this many small triangles make a smooth picture. */
const PICTURE_CELLS = 150_000;
/** The page holds at most so many values, which is 50 MB, and is drawn with half the viewer's detail. */
const PAGE = { budget: 1e7, detail: 0.5 };

function pictureOf({ fields, time, event, status }: Result, unknown: string, name: string): Uint8Array {
  const { dimension, zones } = fields[unknown].mesh;
  const fine = dimension === 1 ? Math.ceil(2000 / zones.length) : Math.sqrt(PICTURE_CELLS / zones.length);
  const field = fields[unknown].sample(Math.min(24, Math.max(1, Math.floor(fine))));
  return drawField(field, {
    title: time === undefined ? name : `${name}, t = ${formatted(time)}`,
    label: unknown,
    marks: event?.points,
    range: event || status === "failed" ? bulkRange(field) : undefined,
  });
}

/** The files of `solve --out`. Frames are written as they come, so a long run holds none of them. */
class OutputFolder {
  private readonly frames: { time: number; file: string }[] = [];

  constructor(
    private readonly folder: string,
    private readonly name: string,
  ) {
    makeFolder(folder);
  }

  readonly addFrame = ({ time, fields }: Frame): void => {
    const samples = Object.entries(fields).map(([unknown, field]) => [unknown, field.sample()] as const);
    const file = `${this.name}-${String(this.frames.length).padStart(4, "0")}.vtu`;
    const values = new Map(samples.map(([unknown, sample]) => [unknown, sample.values]));
    writeFile(join(this.folder, file), writeVtu(samples[0][1], values));
    this.frames.push({ time, file });
  };

  /** Lists the frames so far. Gives the path of the list, if there are any. */
  collect(): string[] {
    return this.frames.length > 0 ? [this.write("pvd", writePvd(this.frames))] : [];
  }

  /** Writes the rest, and returns the paths worth telling. */
  finish(result: Result, page: string): string[] {
    const files = new Map<string, string | Uint8Array>();
    const unknowns = Object.keys(result.fields);
    for (const unknown of unknowns)
      files.set(unknowns.length > 1 ? `${unknown}.png` : "png", pictureOf(result, unknown, this.name));
    const last = { ...(result.time !== undefined && { t: result.time }), ...result.report };
    const columns = Object.entries(result.series ?? last).map(
      ([name, values]) => [name, [values].flat()] as const,
    );
    if (columns.length > 0) files.set("csv", writeCsv(new Map(columns)));
    files.set("html", page);
    files.set("result.json", `${JSON.stringify(result, null, 2)}\n`);
    return [...files].map(([extension, content]) => this.write(extension, content));
  }

  private write(extension: string, content: string | Uint8Array): string {
    const path = join(this.folder, `${this.name}.${extension}`);
    writeFile(path, content);
    return path;
  }
}

interface Input {
  readonly file: string;
  readonly problem: unknown;
  readonly directory: string;
  /** Whether `--set` has made the problem differ from its file. */
  readonly changed: boolean;
}

export async function solveInto(
  out: string,
  { file, problem, directory, changed }: Input,
  onProgress: (fraction: number) => void,
): Promise<{ result: Result; summary: Summary; written: string[] }> {
  const { name, base } = parse(file);
  const folder = new OutputFolder(out, name);
  const text = (changed ? undefined : texts.get(file)) ?? serialised(problem, base);
  const opened = await openedOf({ main: { name: base, text }, problem }, directory);
  const film = await record(problem, {
    ...PAGE,
    folder: directory,
    onFrame: folder.addFrame,
    onProgress,
  }).catch((error: unknown) => {
    folder.collect();
    throw error;
  });
  const { result, summary } = film;
  const page = viewerPage({ opened, film: Buffer.from(packFilm(film)).toString("base64") });
  return { result, summary, written: [...folder.collect(), ...folder.finish(result, page)] };
}
