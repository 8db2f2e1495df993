import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { isMapping } from "../problem/schema.js";
import { idOf, type Values } from "../sweep/cases.js";
import { isFinal, type Outcomes } from "../sweep/sweep.js";
import type { Outcome } from "../sweep/task.js";
import { decode, encode, isOutcome } from "../sweep/wire.js";
import { attempt, makeFolder } from "./files.js";

const FORMAT = 1;

/**
 * The outcomes of a sweep so far, a line of JSON for each, in files `KEY.PART.jsonl`. The key is the fingerprint of
 * the problem. Each shard appends to its own part, since appending is not atomic on a network's disk.
 */
export class Journal {
  private readonly path: string;

  constructor(
    private readonly folder: string,
    private readonly key: string,
    part: string,
  ) {
    this.path = join(folder, `${key}.${part}.jsonl`);
  }

  private names(): string[] {
    if (!existsSync(this.folder)) return [];
    const names = attempt("read", this.folder, () => readdirSync(this.folder));
    return names.filter((name) => name.endsWith(".jsonl")).sort();
  }

  /** Whether the folder has journals of another problem or version. */
  hasOthers(): boolean {
    return this.names().some((name) => !name.startsWith(this.key));
  }

  /** What all parts hold. A damaged line is passed over, so its case is solved again. */
  read(): Outcomes {
    const outcomes: Outcomes = new Map();
    for (const name of this.names().filter((name) => name.startsWith(this.key))) {
      const path = join(this.folder, name);
      const bytes = attempt("read", path, () => readFileSync(path));
      // The whole may be too long for a string.
      for (let start = 0, end = 0; start < bytes.length; start = end + 1) {
        end = bytes.indexOf("\n", start);
        if (end < 0) end = bytes.length;
        const entry = decode(bytes.toString("utf8", start, end));
        if (!isMapping(entry)) continue;
        if (Number(entry.format) > FORMAT)
          throw new InputError(`${path} was written by a later version of Caloric`, { position: {} });
        if (!isMapping(entry.values) || !isOutcome(entry.outcome)) continue;
        const id = idOf(entry.values as Values);
        if (!isFinal(outcomes.get(id))) outcomes.set(id, entry.outcome);
      }
    }
    return outcomes;
  }

  /** Makes sure that it can be written, and ends a line that was torn. */
  open(): void {
    makeFolder(this.folder);
    const torn = existsSync(this.path) && (readFileSync(this.path).at(-1) ?? 10) !== 10;
    this.append(torn ? "\n" : "");
  }

  add(values: Values, outcome: Outcome): void {
    this.append(`${encode({ format: FORMAT, values, outcome })}\n`);
  }

  remove(): void {
    rmSync(this.path, { force: true });
  }

  private append(text: string): void {
    attempt("write", this.path, () => appendFileSync(this.path, text));
  }
}
