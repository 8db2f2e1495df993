// Solves for `solve --out`, in a thread of its own, and makes the contents of the files.
import { Interruption } from "../errors.js";
import type { Field } from "../fem/field.js";
import { divisionsFor } from "../fem/fineness.js";
import type { Sampled } from "../fem/sampled.js";
import { packFilm } from "../film/pack.js";
import { record } from "../film/record.js";
import { writeVtu } from "../formats/vtu.js";
import { formatted } from "../numerals.js";
import { bulkRange } from "../plot/bulk.js";
import { drawField } from "../plot/field.js";
import { planOf } from "../solve/adaptive/plan.js";
import { originOf } from "../solve/frame.js";
import type { Frame, Result } from "../solve/result.js";
import { fallsShort } from "../solve/shortfall.js";
import type { Summary } from "../solve/summary.js";
import type { SavedFrame } from "./draft.js";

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

export interface Rendering {
  readonly name: string;
  readonly directory: string;
  /** The caller makes this 1 to interrupt the run. */
  readonly stop: Int32Array;
  onFrame(frame: SavedFrame): void;
  onProgress(fraction: number): void;
}

export interface Rendered {
  readonly result: Omit<Result, "fields">;
  readonly summary: Summary;
  /** Whether the run got to its end, even if short of its tolerance. */
  readonly complete: boolean;
  /** By the extensions of their files. */
  readonly pictures: ReadonlyMap<string, Uint8Array>;
  readonly film: Uint8Array;
}

export async function render(problem: unknown, options: Rendering): Promise<Rendered> {
  // Cells that the solver chooses may be too large to be drawn from their nodes.
  let adapted = false;
  let interrupted = false;
  const onFrame = ({ time, fields }: Frame): void => {
    const samples = Object.entries(fields).map(
      ([unknown, field]) => [unknown, adapted ? smoothSample(field, "file") : field.sample()] as const,
    );
    const values = new Map(samples.map(([unknown, sample]) => [unknown, sample.values]));
    options.onFrame({ time, report: originOf(fields)?.report ?? {}, vtu: writeVtu(samples[0][1], values) });
  };
  const film = await record(problem, {
    ...PAGE,
    folder: options.directory,
    onFrame,
    onMesh(_, model) {
      adapted = planOf(model).mesh !== "fixed";
    },
    onProgress(fraction) {
      options.onProgress(fraction);
      interrupted = Atomics.load(options.stop, 0) === 1;
      if (interrupted) throw new Interruption();
    },
  });
  const { result, summary } = film;
  const unknowns = Object.keys(result.fields);
  const pictures = new Map(
    unknowns.map((unknown) => [
      unknowns.length > 1 ? `${unknown}.png` : "png",
      pictureOf(result, unknown, options.name),
    ]),
  );
  const complete = !interrupted && (result.status !== "failed" || fallsShort(result));
  return { result, summary, complete, pictures, film: packFilm(film) };
}
