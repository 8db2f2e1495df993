// `solve --out`. Another thread solves; this one writes the files and hears Ctrl-C.
import { parse } from "node:path";
import { ComputationError, InputError, Interruption, reasonOf } from "../errors.js";
import type { Result } from "../solve/result.js";
import type { Summary } from "../solve/summary.js";
import { type Abortable, inThread } from "../solve/thread.js";
import { Draft } from "./draft.js";
import { texts } from "./failure.js";
import { STOP_SIGNALS } from "./files.js";
import { viewerPage } from "./page.js";
import type { ProgressBar } from "./progress.js";
import type { Rendered, Rendering } from "./render.js";
import { openedOf, serialised } from "./shown.js";

/** In milliseconds. A launcher such as npx passes on a Ctrl-C that the terminal has sent already. */
const ECHO = 300;

interface Input {
  readonly file: string;
  readonly problem: unknown;
  readonly directory: string;
  /** Whether `--set` has made the problem differ from its file. */
  readonly changed: boolean;
}

/** What the command has to tell. A run that was broken off has no summary. */
export interface Told {
  readonly result: Omit<Result, "fields">;
  readonly summary?: Summary;
  readonly written?: readonly string[];
}

/** The first signal asks the run to end with what it has, and the next ends it at once. */
function listen(bar: ProgressBar): Pick<Rendering, "stop"> & Abortable & { close(): void } {
  const [stop, controller] = [new Int32Array(new SharedArrayBuffer(4)), new AbortController()];
  let first: number | undefined;
  const hear = (): void => {
    if (first === undefined)
      bar.say("Stopping, to keep the frames so far. Another Ctrl-C does not wait for the step.");
    first ??= performance.now();
    Atomics.store(stop, 0, 1);
    if (performance.now() > first + ECHO) controller.abort(new ComputationError(new Interruption().message));
  };
  for (const name of STOP_SIGNALS) process.on(name, hear);
  const close = (): void => {
    for (const name of STOP_SIGNALS) process.off(name, hear);
  };
  return { stop, signal: controller.signal, close };
}

/** The result of a run of which only the frames are known. */
function resultFrom({ frames }: Draft, reason: string): Told["result"] {
  const { time, report = {} } = frames.at(-1) ?? {};
  const columns = Object.keys(report).map((name) => [name, frames.map((frame) => frame.report[name])]);
  const series = { t: frames.map((frame) => frame.time), ...Object.fromEntries(columns) };
  return {
    status: "failed",
    reason,
    time,
    report,
    series,
    method: "",
    steps: 0,
    solves: 0,
    dofs: 0,
    warnings: [],
  };
}

/** Publishes the frames so far. On a full disk, the last of them make way for their list. */
function salvage(draft: Draft, reason: string): Told {
  while (draft.frames.length > 0) {
    const result = resultFrom(draft, reason);
    try {
      return { result, written: draft.publish(result, false) };
    } catch (error) {
      if (!(error instanceof ComputationError)) throw error;
      draft.dropFrame();
    }
  }
  return { result: resultFrom(draft, reason) };
}

export async function solveInto(out: string, input: Input, bar: ProgressBar): Promise<Told> {
  const { file, problem, directory, changed } = input;
  const { name, base } = parse(file);
  const text = (changed ? undefined : texts.get(file)) ?? serialised(problem, base);
  const opened = await openedOf({ main: { name: base, text }, problem }, directory);
  const { stop, signal, close } = listen(bar);
  const draft = new Draft(out, name);
  try {
    const options: Rendering & Abortable = {
      name,
      directory,
      stop,
      signal,
      onFrame: (frame) => draft.addFrame(frame),
      onProgress: bar.update,
    };
    const rendered = await inThread<Rendered>("out", problem, options);
    if (!rendered) throw new Error("the solver's thread is missing from this installation");
    const { result, summary, complete, pictures, film } = rendered;
    for (const [extension, picture] of pictures) draft.add(extension, picture);
    draft.add("html", viewerPage({ opened, film: Buffer.from(film).toString("base64") }));
    return { result, summary, written: draft.publish(result, complete) };
  } catch (error) {
    const told = salvage(draft, reasonOf(error));
    if (!(error instanceof InputError)) return told;
    if (told.written) bar.say(`Wrote ${told.written.join(", ")}`);
    throw error;
  } finally {
    draft.discard();
    close();
  }
}
