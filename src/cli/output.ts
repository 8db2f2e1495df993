import { join, parse } from "node:path";
import { packFilm } from "../film/pack.js";
import { record } from "../film/record.js";
import { writeCsv } from "../formats/csv.js";
import { writePvd, writeVtu } from "../formats/vtu.js";
import { drawField } from "../plot/field.js";
import type { Frame, Result } from "../solve/result.js";
import { formatted } from "../solve/summary.js";
import { texts } from "./failure.js";
import { makeFolder, writeFile } from "./files.js";
import { viewerPage } from "./page.js";
import { openedOf, serialised } from "./shown.js";

/** About this many small triangles make a smooth picture. */
const PICTURE_CELLS = 150_000;
/** The page holds at most so many values, which is 50 MB, and is drawn with half the viewer's detail. */
const PAGE = { budget: 1e7, detail: 0.5 };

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

  /** Writes the rest, and returns the paths worth telling. */
  finish(result: Result, page: string): string[] {
    const files = new Map<string, string | Uint8Array>();
    const [[unknown, field] = []] = Object.entries(result.fields);
    if (field) {
      const { dimension, zones } = field.mesh;
      const fine = dimension === 1 ? Math.ceil(2000 / zones.length) : Math.sqrt(PICTURE_CELLS / zones.length);
      const title = result.time === undefined ? this.name : `${this.name}, t = ${formatted(result.time)}`;
      files.set(
        "png",
        drawField(field.sample(Math.min(24, Math.max(1, Math.floor(fine)))), { title, label: unknown }),
      );
      files.set("pvd", writePvd(this.frames));
    }
    const last = { ...(result.time !== undefined && { t: result.time }), ...result.report };
    const columns = Object.entries(result.series ?? last).map(
      ([name, values]) => [name, [values].flat()] as const,
    );
    if (columns.length > 0) files.set("csv", writeCsv(new Map(columns)));
    files.set("html", page);
    files.set("result.json", `${JSON.stringify(result, null, 2)}\n`);
    return [...files].map(([extension, content]) => {
      const path = join(this.folder, `${this.name}.${extension}`);
      writeFile(path, content);
      return path;
    });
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
): Promise<{ result: Result; written: string[] }> {
  const { name, base } = parse(file);
  const folder = new OutputFolder(out, name);
  const text = (changed ? undefined : texts.get(file)) ?? serialised(problem, base);
  const opened = await openedOf({ main: { name: base, text }, problem }, directory);
  const film = await record(problem, { ...PAGE, folder: directory, onFrame: folder.addFrame, onProgress });
  const page = viewerPage({ opened, film: Buffer.from(packFilm(film)).toString("base64") });
  return { result: film.result, written: folder.finish(film.result, page) };
}
