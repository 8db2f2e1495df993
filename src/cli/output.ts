import { join, parse } from "node:path";
import type { Field } from "../fem/field.js";
import { divisionsFor } from "../fem/fineness.js";
import type { Sampled } from "../fem/sampled.js";
import { packFilm } from "../film/pack.js";
import { record } from "../film/record.js";
import { writeCsv } from "../formats/csv.js";
import { writePvd, writeVtu } from "../formats/vtu.js";
import { formatted } from "../numerals.js";
import { bulkRange } from "../plot/bulk.js";
import { drawField } from "../plot/field.js";
import { planOf } from "../solve/adaptive/plan.js";
import type { Frame, Result } from "../solve/result.js";
import { fallsShort, type Summary } from "../solve/summary.js";
import { texts } from "./failure.js";
import { makeFolder, writeFile } from "./files.js";
import { viewerPage } from "./page.js";
import { openedOf, serialised } from "./shown.js";

/** By dimension, about this many pieces make a smooth picture, and a smooth field file on a mesh of the solver's. */
const PIECES = { picture: { 1: 2000, 2: 150_000 }, file: { 1: 400, 2: 8000 } };
/** The page holds at most so many values, which is 50 MB, and is drawn with half the viewer's detail. */
const PAGE = { budget: 1e7, detail: 0.5 };

/** At the nodes, or more finely if the cells are large. */
function smoothSample(field: Field, use: keyof typeof PIECES): Sampled {
  const { dimension, zones } = field.mesh;
  const [nodal, divisions] = [field.sample(), divisionsFor(field.mesh, PIECES[use][dimension])];
  return zones.length * divisions ** dimension > nodal.zones.length ? field.sample(divisions) : nodal;
}

function pictureOf(result: Result, unknown: string, name: string): Uint8Array {
  const { fields, time, event, status } = result;
  const field = smoothSample(fields[unknown], "picture");
  return drawField(field, {
    title: time === undefined ? name : `${name}, t = ${formatted(time)}`,
    label: unknown,
    marks: event?.points,
    range: event || (status === "failed" && !fallsShort(result)) ? bulkRange(field) : undefined,
  });
}

/** The files of `solve --out`. Frames are written as they come, so a long run holds none of them. */
class OutputFolder {
  /** Whether the solver chooses the mesh, whose cells may then be too large to be drawn from their nodes. */
  adapted = false;
  private readonly frames: { time: number; file: string }[] = [];

  constructor(
    private readonly folder: string,
    private readonly name: string,
  ) {
    makeFolder(folder);
  }

  readonly addFrame = ({ time, fields }: Frame): void => {
    const samples = Object.entries(fields).map(
      ([unknown, field]) => [unknown, this.adapted ? smoothSample(field, "file") : field.sample()] as const,
    );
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
    onMesh(_, model) {
      folder.adapted = planOf(model).mesh !== "fixed";
    },
    onProgress,
  }).catch((error: unknown) => {
    folder.collect();
    throw error;
  });
  const { result, summary } = film;
  const page = viewerPage({ opened, film: Buffer.from(packFilm(film)).toString("base64") });
  return { result, summary, written: [...folder.collect(), ...folder.finish(result, page)] };
}
