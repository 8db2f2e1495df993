import type { Film, Lattice } from "../src/film/film.js";
import { Reel } from "../src/film/reel.js";
import { byId, toast } from "./dom.js";
import { Editor, type Fault } from "./editor.js";
import { Runner, runOnce } from "./runner.js";
import type { Point } from "./stage/scene.js";
import { LATEST, type Look, NO_FILM, type Store } from "./state.js";
import type { Edit } from "./text/edits.js";
import type { Draft, News } from "./worker/protocol.js";

/** A problem, and how it is looked at. */
export interface Document extends Draft {
  readonly name: string;
  readonly look?: Look;
  readonly time?: number;
  readonly probes?: readonly Point[];
}

/** Milliseconds: of rest in typing before a check; and for which an old picture waits for the whole new one. */
const TYPING = 250;
const PATIENCE = 700;
/** Seconds that a check may take, and that a link may compute before anyone has pressed Solve. */
const CHECK_LIMIT = 10;
const LINK_LIMIT = 20;

/** Keeps the text, its check and its film in step. */
export class Session {
  readonly editor: Editor;
  /** Called when the user has changed the text. */
  onEdit?: () => void;
  private readonly solver = new Runner();
  private readonly checker = new Runner();
  private checkTimer?: ReturnType<typeof setTimeout>;
  private checkAgain = false;
  private solveTimer?: ReturnType<typeof setTimeout>;
  private solveAgain = false;
  private startedAt = 0;
  private filmed?: Draft;
  /** What the last solve found, which may be more than a check does. */
  private refused?: Draft & { readonly fault: Fault };

  constructor(private readonly store: Store) {
    this.editor = new Editor(byId("editor"), {
      changed: (byTyping) => this.changed(byTyping),
      submit: () => this.solve(),
    });
    store.watch(["fault"], ({ fault }) => this.editor.showFault(fault));
  }

  get draft(): Draft {
    return { text: this.editor.text, files: this.store.state.files };
  }

  /** It is solved unless it comes with its film, or with why it is empty. `wary` is for a stranger's problem. */
  open(
    document: Document,
    { film, refusal, wary }: { film?: Film; refusal?: string; wary?: boolean } = {},
  ): void {
    const { name, text, files, look = {}, probes = [], time } = document;
    const { onEdit } = this;
    this.cancel();
    this.checker.cancel();
    this.onEdit = undefined;
    this.store.update({ name, files, look, probes, film: film ?? NO_FILM });
    this.editor.open(text);
    this.onEdit = onEdit;
    [this.filmed, this.refused] = [this.draft, undefined];
    const playing = time === undefined && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    const unset = {
      checked: undefined,
      fault: undefined,
      stopped: refusal,
      sketch: undefined,
      plotted: undefined,
    };
    this.store.update({ ...unset, stale: false, playing, time: time ?? (playing ? 0 : LATEST) });
    clearTimeout(this.checkTimer);
    if (refusal) return;
    this.check();
    if (!film) this.solve(wary);
  }

  async edit(edit: Edit): Promise<void> {
    const { text } = this.editor;
    const outcome = await runOnce("edit", { text, edit });
    if (outcome.kind === "fault") toast(`The text must be mended first: ${outcome.fault.message}`);
    if (outcome.kind !== "done" || text !== this.editor.text) return;
    this.editor.set(outcome.output);
    this.solve();
  }

  /** For changes that come in a stream: a solve that has only just begun may end first. */
  solveSoon(): void {
    const wait = this.solver.busy ? this.startedAt + PATIENCE - performance.now() : 0;
    clearTimeout(this.solveTimer);
    this.solveAgain = true;
    this.solveTimer = setTimeout(() => this.solve(), Math.max(0, wait));
  }

  async solve(wary = false): Promise<void> {
    const { store, draft } = this;
    clearTimeout(this.solveTimer);
    [this.solveAgain, this.startedAt] = [false, performance.now()];
    this.refused = undefined;
    const reel = new Reel();
    let film = NO_FILM;
    let lattice: Lattice | undefined;
    const show = (): void => {
      if (film.stills.length === 0) return;
      this.filmed = draft;
      store.update({ film, stale: !this.isCurrent(this.filmed) });
    };
    const patience = store.state.film.stills.length > 0 ? PATIENCE : 0;
    const onNews = (news: News): void => {
      if (news.kind === "progress") store.update({ progress: news.fraction });
      else if (news.kind === "heading") reel.onHeading(news.heading);
      else if (news.kind === "lattice") lattice = news.lattice;
      else if (lattice) {
        reel.onStill({ ...news.still, lattice });
        film = reel.preview();
      }
      if (film !== store.state.film && performance.now() >= this.startedAt + patience) show();
    };
    const running = this.solver.run("solve", { ...draft, wary }, { onNews, seconds: wary ? LINK_LIMIT : 0 });
    store.update({ progress: 0, stopped: undefined });
    const outcome = await running;
    // A newer solve has taken over.
    if (outcome.kind === "cancelled") return;
    const current = this.isCurrent(draft);
    if (outcome.kind === "done") {
      film = reel.finished(outcome.output);
      this.filmed = draft;
      store.update({ film, stale: !this.isCurrent(this.filmed), ...(current && { fault: undefined }) });
    } else if (outcome.kind === "fault") {
      this.refused = { ...draft, fault: outcome.fault };
      if (current) store.update({ fault: outcome.fault });
    } else {
      show();
      store.update({
        stopped: `A link may compute for ${LINK_LIMIT} seconds. Press Solve to run it to the end.`,
      });
    }
    store.update({ progress: undefined });
    if (this.solveAgain) this.solve();
  }

  cancel(): void {
    clearTimeout(this.solveTimer);
    if (!this.solver.busy) return;
    this.solver.cancel();
    const stopped = this.store.state.film.result
      ? "Cancelled. This is the run before."
      : "Cancelled before the end.";
    this.store.update({ progress: undefined, playing: false, stopped });
  }

  private isCurrent(draft?: Draft): boolean {
    return draft?.text === this.editor.text && draft.files === this.store.state.files;
  }

  private changed(byTyping: boolean): void {
    this.store.update({ stale: !this.isCurrent(this.filmed) });
    clearTimeout(this.checkTimer);
    this.checkTimer = setTimeout(() => this.check(), byTyping ? TYPING : 0);
    this.onEdit?.();
  }

  async check(): Promise<void> {
    clearTimeout(this.checkTimer);
    this.checkAgain = this.checker.busy;
    if (this.checkAgain) return;
    const { draft } = this;
    const outcome = await this.checker.run("check", draft, { seconds: CHECK_LIMIT });
    if (outcome.kind === "cancelled") return;
    if (this.checkAgain) return this.check();
    if (draft.text !== this.editor.text) return;
    if (outcome.kind !== "done") {
      this.store.update({ checked: undefined, fault: { message: "the text takes too long to check" } });
      return;
    }
    const { refused } = this;
    const fault = outcome.output.fault ?? (this.isCurrent(refused) ? refused?.fault : undefined);
    this.store.update({ checked: outcome.output, fault });
  }
}
