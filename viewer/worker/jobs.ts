import { encode } from "modern-gif";
import { InputError, reasonOf } from "../../src/errors.js";
import type { Lattice } from "../../src/film/film.js";
import { glance } from "../../src/film/glance.js";
import { shoot } from "../../src/film/record.js";
import type { Mesh } from "../../src/mesh/mesh.js";
import { grouped } from "../../src/numerals.js";
import { filesNamed } from "../../src/problem/files.js";
import { type Model, readModel } from "../../src/problem/model.js";
import { parseSource } from "../../src/problem/source.js";
import { orderOf } from "../../src/solve/caputo.js";
import { chosenMethod } from "../../src/solve/choice.js";
import { studyFiles } from "../../src/study/files.js";
import { studyIn } from "../../src/study/study.js";
import { tablesOf } from "../../src/study/tables.js";
import { lagsSources } from "../../src/time/methods.js";
import type { Fault } from "../editor.js";
import { edited } from "../text/edits.js";
import { methodsFor } from "../text/methods.js";
import { outlineOf } from "../text/outline.js";
import type { Checked, Draft, Jobs, News } from "./protocol.js";
import { starterFor } from "./starter.js";
import { drawThumbnail } from "./thumbnail.js";

/** What a link may ask for before anyone has pressed Solve. */
const WARY = { unknowns: 200_000, saved: 20_000, budget: 1.5e7 };
const PROGRESS_INTERVAL = 50;

export function faultOf(error: unknown): Fault {
  if (!(error instanceof InputError)) return { message: reasonOf(error) };
  const { message, hint, position: { file, line, column } = {} } = error;
  if (!file) return { message, hint, line, column };
  return { message: `${file}${line ? `, line ${line}` : ""}: ${message}`, hint };
}

/** Gives errors their position in the text. */
async function withProblem<T>(text: string, job: (problem: unknown) => Promise<T>): Promise<T> {
  const source = parseSource(text);
  try {
    return await job(source.problem);
  } catch (error) {
    if (error instanceof InputError && error.place) error.position ??= source.locate(error.place);
    throw error;
  }
}

async function check({ text, files }: Draft): Promise<Checked> {
  const found = { ...outlineOf(text), methods: [] as Checked["methods"], named: [...files.keys()] };
  try {
    await withProblem(text, async (problem) => {
      found.named = [...(await filesNamed(problem, files)).keys()];
      // The menu comes first, so that a method that does not apply can be changed there.
      const model = await readModel(problem, files, lagsSources);
      if (!model.time) return;
      found.methods = methodsFor(orderOf(model.equation) < 1, model.until.length > 0);
      chosenMethod(model, model.time);
    });
    return found;
  } catch (error) {
    return { ...found, fault: faultOf(error) };
  }
}

function refuseLarge({ zones, dimension }: Mesh, { space, time, equations }: Model): void {
  const unknowns = (equations.length * zones.length * Math.max(1, space.order) ** dimension) / dimension;
  const sizes = [
    [unknowns, WARY.unknowns, "unknowns"],
    [time?.saved?.length ?? 0, WARY.saved, "saved times"],
  ] as const;
  for (const [size, limit, what] of sizes) {
    if (size <= limit) continue;
    throw new InputError(`this link asks for about ${grouped(Number(size.toPrecision(2)))} ${what}`, {
      hint: "Press Solve if you want to run it.",
    });
  }
}

type Handlers = { [Job in keyof Jobs]: (...input: Parameters<Jobs[Job]>) => Promise<ReturnType<Jobs[Job]>> };

export function jobsWith(tell: (news: News, transfer?: Transferable[]) => void): Handlers {
  let due = 0;
  const onProgress = (fraction: number): void => {
    if (performance.now() < due) return;
    due = performance.now() + PROGRESS_INTERVAL;
    tell({ kind: "progress", fraction });
  };
  return {
    check,
    edit: async ({ text, edit }) => edited(text, edit),
    starter: ({ name, files }) => starterFor(name, files),
    solve({ text, files, wary }) {
      let sent: Lattice | undefined;
      return withProblem(text, (problem) =>
        shoot(problem, {
          folder: files,
          fluid: true,
          ...(wary && { onMesh: refuseLarge, budget: WARY.budget }),
          onProgress,
          onHeading: (heading) => tell({ kind: "heading", heading }),
          onStill({ lattice, ...still }) {
            if (lattice !== sent) tell({ kind: "lattice", lattice });
            sent = lattice;
            tell(
              { kind: "still", still },
              still.values.map(({ data }) => data.buffer),
            );
          },
        }),
      );
    },
    async study({ text, files, title, options }) {
      const study = await withProblem(text, (problem) => studyIn(files, problem, { ...options, onProgress }));
      return { study, tables: tablesOf(study), downloads: studyFiles(study, title) };
    },
    async thumbnail({ text, files, width, height }) {
      return drawThumbnail(await glance(parseSource(text).problem, files), width, height);
    },
    gif: ({ width, height, frames }) => encode({ width, height, frames: [...frames], maxColors: 255 }),
  };
}
