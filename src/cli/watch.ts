import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError } from "../errors.js";
import { companionsOf, namesIn } from "../problem/files.js";
import type { Feed } from "./server.js";
import { openedOf, readShown, type Shown } from "./shown.js";

/** In milliseconds. A change is passed on once the files have been still for so long. */
const INTERVAL = 100;

function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return "missing";
  }
}

/** Follows a problem's file and those that it names. Each message is an `Opened` as JSON. */
export class Watch implements Feed {
  private readonly listeners = new Set<(message: string) => void>();
  private message = "";
  /** The last that could be parsed, so that a slip in the text does not take the named files away. */
  private problem: unknown;
  private timer?: NodeJS.Timeout;
  private closed = false;

  private constructor(
    private readonly file: string,
    private readonly settings: readonly string[],
    private readonly warn: (message: string) => void,
  ) {}

  /** Throws an InputError if the file cannot be read or a setting is refused. Later, `warn` gets such refusals. */
  static async start(
    file: string,
    settings: readonly string[],
    warn: (message: string) => void,
  ): Promise<Watch> {
    const watch = new Watch(file, settings, warn);
    await watch.publish(readShown(file, settings));
    // With no stamps to go by, it reads once more, so a change during the first reading is not missed.
    watch.poll("", "");
    return watch;
  }

  subscribe(listener: (message: string) => void): () => void {
    this.listeners.add(listener);
    listener(this.message);
    return () => this.listeners.delete(listener);
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.timer);
  }

  /** `seen` are the stamps at the last look, and `read` those before the last reading. */
  private poll(seen: string, read: string): void {
    if (this.closed) return;
    this.timer = setTimeout(async () => {
      const named = namesIn(this.problem)
        .flatMap((name) => [name, ...companionsOf(name)])
        .map((name) => resolve(dirname(this.file), name));
      const stamps = [this.file, ...named].map(stampOf).join();
      const isDue = stamps === seen && stamps !== read;
      // A file that is gone may be in the middle of being saved.
      if (isDue && stampOf(this.file) !== "missing")
        await this.reread().catch((error) => this.warn(error.message));
      this.poll(stamps, isDue ? stamps : read);
    }, INTERVAL);
  }

  private async reread(): Promise<void> {
    try {
      await this.publish(readShown(this.file, this.settings));
    } catch (error) {
      if (!(error instanceof InputError) || this.settings.length === 0) throw error;
      await this.publish(readShown(this.file, []));
      this.warn(`${error.message}; the file is shown without --set`);
    }
  }

  private async publish({ main, problem }: Shown): Promise<void> {
    this.problem = problem ?? this.problem;
    const opened = await openedOf({ main, problem: this.problem }, dirname(this.file));
    if (opened.files.length === 0) return;
    const message = JSON.stringify(opened);
    if (message === this.message) return;
    this.message = message;
    for (const listener of this.listeners) listener(message);
  }
}
