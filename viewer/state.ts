import type { Border, Film } from "../src/film/film.js";
import type { Range } from "../src/range.js";
import type { Fault } from "./editor.js";
import type { MapName } from "./stage/colour-maps.js";
import type { Point, Scene } from "./stage/scene.js";
import type { Checked, Files } from "./worker/protocol.js";

/** How the user wants the film shown. What is absent is chosen to suit the film. */
export interface Look {
  /** The layer's label. */
  readonly layer?: string;
  readonly mode?: Scene["mode"];
  readonly colours?: MapName;
  readonly range?: "run" | "frame" | Range;
  readonly isolines?: boolean;
  readonly edges?: boolean;
  readonly axes?: boolean;
}

export interface State {
  /** The name of the problem's file. */
  readonly name: string;
  readonly files: Files;
  /** What is known of the text in the editor. */
  readonly checked?: Checked;
  readonly fault?: Fault;
  readonly film: Film;
  /** Whether the text has changed since the film was made. */
  readonly stale: boolean;
  /** While solving: the fraction that is done, or 0 before that is known. */
  readonly progress?: number;
  /** Why the film has no result. */
  readonly stopped?: string;
  /** The last still up to this time is shown. */
  readonly time: number;
  readonly playing: boolean;
  readonly look: Look;
  readonly dark: boolean;
  readonly probes: readonly Point[];
  /** The report whose history is plotted, if the user chose one. */
  readonly plotted?: string;
  readonly highlight?: Border;
  /** The polygon that is being drawn, and where its next corner would be. */
  readonly sketch?: { readonly cut: boolean; readonly points: readonly Point[]; readonly next?: Point };
}

export const NO_FILM: Film = { layers: [], stills: [] };
export const LATEST = Number.POSITIVE_INFINITY;

/** The state of the page. Panels change it with `update`, and draw themselves in `watch`. */
export class Store {
  private readonly watchers: { keys: readonly (keyof State)[]; draw(state: State): void }[] = [];
  private drawn?: State;
  private due = false;

  constructor(public state: State) {}

  update(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    if (this.due) return;
    this.due = true;
    queueMicrotask(() => {
      const { state, drawn } = this;
      [this.drawn, this.due] = [state, false];
      for (const { keys, draw } of this.watchers)
        if (!drawn || keys.some((key) => state[key] !== drawn[key])) draw(state);
    });
  }

  restyle(change: Look): void {
    this.update({ look: { ...this.state.look, ...change } });
  }

  watch(keys: readonly (keyof State)[], draw: (state: State) => void): void {
    this.watchers.push({ keys, draw });
  }
}

/** The problem's name, for the files that are saved. */
export const stemOf = ({ name }: State): string =>
  name.replace(/\.\w+$/, "").replace(/[^\p{L}\d_ -]/gu, "_") || "problem";
