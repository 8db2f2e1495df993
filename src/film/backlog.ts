import type { Observer } from "../solve/log.js";
import type { Snapshot } from "../solve/prepare.js";

interface Run {
  readonly end?: number;
  readonly states: Snapshot[];
}

/** Holds back the runs of a ladder, so that only the one that counts is filmed. */
export class Backlog implements Observer {
  private runs: Run[] = [];
  private count = 0;

  /** The first `live` runs pass at once. `added` gives the times that the observer will ask for. */
  constructor(
    private readonly observer: Observer,
    private readonly live: number,
    private readonly added: (end?: number) => readonly number[],
  ) {}

  begin(end?: number): readonly number[] {
    if (this.count++ < this.live) return this.observer.begin?.(end) ?? [];
    this.runs = [...this.runs.filter(({ states }) => states.length > 0).slice(-1), { end, states: [] }];
    return this.added(end);
  }

  see(snapshot: Snapshot): void {
    const run = this.runs.at(-1);
    if (run) run.states.push(snapshot);
    else this.observer.see(snapshot);
  }

  /** Passes on the last run, or the one before if only that reached the time of the result. */
  release(time?: number): void {
    const seen = this.runs.filter(({ states }) => states.length > 0);
    const run = seen.findLast(({ states }) => states.at(-1)?.t === time) ?? seen.at(-1);
    if (!run) return;
    this.observer.begin?.(run.end);
    for (const state of run.states) this.observer.see(state);
  }
}
