// The files of `solve --out` gather in a hidden folder, and take their places together when the run is over.
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeCsv } from "../formats/csv.js";
import { writePvd } from "../formats/vtu.js";
import type { Result } from "../solve/result.js";
import { attempt, makeFolder } from "./files.js";

export interface SavedFrame {
  readonly time: number;
  readonly report: Result["report"];
  readonly vtu: string;
}

/** The file that comes last, and so tells that the others are whole. */
const SEAL = "result.json";

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

const frameName = (stem: string, index: number): string => `${stem}-${String(index).padStart(4, "0")}.vtu`;

export class Draft {
  readonly frames: Omit<SavedFrame, "vtu">[] = [];
  private readonly hidden: string;
  private readonly extensions = new Set<string>();

  constructor(
    private readonly folder: string,
    private readonly name: string,
  ) {
    makeFolder(folder);
    // A run that was killed outright has left its draft.
    for (const entry of attempt("read", folder, () => readdirSync(folder))) {
      const [, own, pid] = /^\.(.*)\.(\d+)\.draft$/s.exec(entry) ?? [];
      if (own === name && !isRunning(Number(pid)))
        rmSync(join(folder, entry), { recursive: true, force: true });
    }
    this.hidden = join(folder, `.${name}.${process.pid}.draft`);
    makeFolder(this.hidden);
  }

  addFrame({ vtu, ...frame }: SavedFrame): void {
    this.write(String(this.frames.length), frameName(this.name, this.frames.length), vtu);
    this.frames.push(frame);
  }

  add(extension: string, content: string | Uint8Array): void {
    this.extensions.delete(extension);
    this.write(extension, `${this.name}.${extension}`, content);
    this.extensions.add(extension);
  }

  /** Makes room by giving up the last frame. */
  dropFrame(): void {
    this.frames.pop();
    rmSync(join(this.hidden, String(this.frames.length)));
  }

  /**
   * Adds the list of frames, the series and the result, and puts all in place. A run that is not complete goes
   * beside an earlier result, not over it. Gives the paths worth telling.
   */
  publish(result: Omit<Result, "fields">, complete: boolean): string[] {
    const { folder, name, frames, hidden } = this;
    const stem = !complete && existsSync(join(folder, `${name}.${SEAL}`)) ? `${name}.partial` : name;
    const last = { ...(result.time !== undefined && { t: result.time }), ...result.report };
    const columns = Object.entries(result.series ?? last).map(
      ([key, values]) => [key, [values].flat()] as const,
    );
    const list = frames.map(({ time }, i) => ({ time, file: frameName(stem, i) }));
    for (const extension of ["pvd", "csv", SEAL]) this.extensions.delete(extension);
    if (list.length > 0) this.add("pvd", writePvd(list));
    if (columns.length > 0) this.add("csv", writeCsv(new Map(columns)));
    this.add(SEAL, `${JSON.stringify(result, null, 2)}\n`);

    const move = (from: string, to: string): string => {
      const path = join(folder, to);
      attempt("write", path, () => renameSync(join(hidden, from), path));
      return path;
    };
    attempt("write", folder, () => this.removeEarlier(stem));
    for (const [i, { file }] of list.entries()) move(String(i), file);
    return [...this.extensions].map((extension) => move(extension, `${stem}.${extension}`));
  }

  discard(): void {
    rmSync(this.hidden, { recursive: true, force: true });
  }

  /** The list goes before its frames, so that it never names those of two runs. */
  private removeEarlier(stem: string): void {
    const path = (extension: string): string => join(this.folder, `${stem}.${extension}`);
    if (!existsSync(path(SEAL)) && !existsSync(path("pvd"))) return;
    const count = existsSync(path("pvd"))
      ? readFileSync(path("pvd"), "utf8").split("<DataSet ").length - 1
      : 0;
    for (const extension of [SEAL, "pvd", "csv", "html", "png"]) rmSync(path(extension), { force: true });
    for (let i = 0; i < count; i++) rmSync(join(this.folder, frameName(stem, i)), { force: true });
  }

  private write(entry: string, shown: string, content: string | Uint8Array): void {
    const path = join(this.hidden, entry);
    try {
      attempt("write", join(this.folder, shown), () => writeFileSync(path, content));
    } catch (error) {
      rmSync(path, { force: true });
      throw error;
    }
  }
}
