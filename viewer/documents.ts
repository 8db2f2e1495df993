import shelves from "built:gallery";
import { unpackFilm } from "../src/film/pack.js";
import type { Opened, Start } from "../src/film/start.js";
import { decodeText } from "../src/formats/text.js";
import { fileIn, isOutline } from "../src/problem/files.js";
import { toast } from "./dom.js";
import { Entry } from "./entry.js";
import { filesOf, fromBase64, isLink, LinkError, readLink, writeLink } from "./link.js";
import { runOnce } from "./runner.js";
import type { Document, Session } from "./session.js";
import type { Store } from "./state.js";
import type { Files } from "./worker/protocol.js";

const FIRST_EXAMPLE = "plate.yaml";
const EXAMPLE = "#example=";
const MAX_TEXT = 5e6;
/** Milliseconds of rest before the address follows an edit. */
const REST = 400;
const EMPTY: Document = { name: "problem.yaml", text: "", files: new Map() };

const isProblem = (name: string): boolean => /\.(ya?ml|json)$/i.test(name);

const isBare = (name: string, files: Files): boolean =>
  isOutline(name, /\.json$/i.test(name) ? decodeText(files.get(name) ?? new Uint8Array()) : "");

export function exampleAt(path: string): Document | undefined {
  const example = shelves.flatMap(({ examples }) => examples).find((other) => other.path === path);
  return example && { name: path.replace(/.*\//, ""), text: example.text, files: filesOf(example.files) };
}

/** Where problems come from. The address follows the editor, and neither a reload nor Back loses an edit. */
export class Documents {
  private entry = new Entry();
  /** Counts changes of the document, so that what was begun for an earlier one is dropped. */
  private version = 0;
  private timer?: ReturnType<typeof setTimeout>;
  private stream?: EventSource;
  /** The text of the file that the stream follows. */
  private followed = "";

  constructor(
    private readonly store: Store,
    private readonly session: Session,
    private readonly start: Start,
  ) {
    session.onEdit = () => {
      this.entry.keepTyped({ text: session.editor.text, followed: this.followed });
      this.rememberSoon();
    };
    store.watch(["look", "probes"], () => this.entry.document && this.rememberSoon());
    addEventListener("popstate", () => this.openAddress());
  }

  /** The text with the files that it names. */
  get current(): Document {
    const { name, files, checked } = this.store.state;
    const named = (checked?.named ?? [...files.keys()]).flatMap((file): [string, Uint8Array][] => {
      const bytes = fileIn(files, file);
      return bytes ? [[file, bytes]] : [];
    });
    return { name, text: this.session.editor.text, files: new Map(named) };
  }

  async openAddress(): Promise<void> {
    const { hash } = location;
    const { watch, opened, film } = this.start;
    this.leave();
    this.entry = new Entry();
    const { version, entry } = this;
    const open: Session["open"] = (document, options) => {
      if (version !== this.version) return;
      const { text = document.text } = entry.typed ?? {};
      if (text === document.text) return this.session.open(document, options);
      this.session.open({ ...document, text }, { wary: true });
      this.rememberSoon();
    };
    if (entry.document) open(entry.document, { wary: true });
    else if (isLink(hash)) {
      try {
        open(await readLink(hash), { wary: true });
      } catch (error) {
        if (!(error instanceof LinkError)) throw error;
        // No other problem is shown, since it could be taken for that of the link.
        open(EMPTY, { refusal: error.message });
      }
    } else if (watch && !hash.startsWith(EXAMPLE)) this.follow(watch);
    else if (opened && film && !hash.startsWith(EXAMPLE)) {
      const document = await this.documentOf(filesOf(opened.files));
      if (document) open(document, { film: unpackFilm(fromBase64(film)) });
    } else {
      const example = exampleAt(hash.startsWith(EXAMPLE) ? hash.slice(EXAMPLE.length) : FIRST_EXAMPLE);
      open(example ?? EMPTY, { refusal: example ? undefined : "There is no such example." });
    }
  }

  openExample(path: string): Promise<void> {
    return this.go(EXAMPLE + path);
  }

  async go(hash: string): Promise<void> {
    await this.moveOn(hash);
    await this.openAddress();
  }

  /** Files that the open problem names are given to it; anything else starts a new one. */
  async openFiles(given: Files): Promise<void> {
    const { store, session } = this;
    const names = [...given.keys()];
    const text = session.editor.text.toLowerCase();
    const isNamed = (name: string): boolean =>
      text.includes(name.toLowerCase().replace(/\.(node|ele|edge)$/, "."));
    const files = new Map([...[...store.state.files].filter(([name]) => !fileIn(given, name)), ...given]);
    if (names.every((name) => isNamed(name) && (!isProblem(name) || isBare(name, given)))) {
      store.update({ files });
      session.check();
      if (!this.stream) this.remember();
      return session.solve();
    }
    const document = await this.documentOf(given, files);
    if (!document) return;
    await this.moveOn("#");
    this.entry = new Entry();
    session.open(document);
    await this.remember();
  }

  /** The first problem among the files, or else a problem on the first outline. */
  private async documentOf(given: Files, files = given): Promise<Document | undefined> {
    const names = [...given.keys()];
    const name =
      names.find((own) => isProblem(own) && !isBare(own, given)) ??
      names.find((own) => isBare(own, given)) ??
      names[0];
    if (isBare(name, given)) {
      const outcome = await runOnce("starter", { name, files });
      if (outcome.kind === "done")
        return { name: name.replace(/\.\w+$/, ".yaml"), text: outcome.output, files };
      if (outcome.kind === "fault")
        toast([outcome.fault.message, outcome.fault.hint].filter(Boolean).join(". "));
      return undefined;
    }
    const bytes = given.get(name) ?? new Uint8Array();
    const text = bytes.length > MAX_TEXT ? undefined : decodeText(bytes);
    if (text !== undefined && (isProblem(name) || given === files || /^\W*domain\W*:/im.test(text)))
      return { name, text, files: new Map([...files].filter(([other]) => other !== name)) };
    toast(
      text === undefined && isProblem(name)
        ? `${name} is larger than the ${MAX_TEXT / 1e6} MB that the editor takes.`
        : `${name} is neither a problem (.yaml, .json) nor an outline or a mesh in a known format.`,
    );
    return undefined;
  }

  /** Shows a file of the local server. An edit in the page stands until the file changes; Undo brings it back. */
  private follow(address: string): void {
    const stream = new EventSource(address);
    let last: string | undefined;
    this.stream = stream;
    stream.onmessage = async ({ data }: MessageEvent<string>) => {
      if (data === last) return;
      const first = last === undefined;
      last = data;
      const document = await this.documentOf(filesOf((JSON.parse(data) as Opened).files));
      if (!document || this.stream !== stream || data !== last) return;
      const { editor } = this.session;
      const { text, followed } = first
        ? (this.entry.typed ?? { text: document.text, followed: document.text })
        : { text: editor.text, followed: this.followed };
      this.followed = document.text;
      if (first) this.session.open({ ...document, text });
      else this.store.update({ files: document.files });
      if (followed !== document.text) editor.set(document.text);
      else if (first) return;
      this.session.check();
      this.session.solve();
    };
    stream.onerror = () => {
      stream.close();
      toast("caloric view has stopped, so changes to the file no longer show here. All else still works.");
      this.stream = undefined;
    };
  }

  private leave(): void {
    this.version++;
    clearTimeout(this.timer);
    this.stream?.close();
    [this.timer, this.stream] = [undefined, undefined];
  }

  private async moveOn(hash: string): Promise<void> {
    if (this.timer) await this.remember();
    this.leave();
    history.pushState(null, "", hash);
  }

  private rememberSoon(): void {
    clearTimeout(this.timer);
    // Under `caloric view FILE` the file is the document.
    if (!this.stream) this.timer = setTimeout(() => this.remember(), REST);
  }

  private async remember(): Promise<void> {
    const { files, look, probes } = this.store.state;
    const document = { ...this.current, look, probes };
    const version = ++this.version;
    clearTimeout(this.timer);
    this.timer = undefined;
    this.entry.keepDocument({ ...document, files });
    const hash = await writeLink(document).catch((error: unknown) => {
      if (error instanceof LinkError) return "#";
      throw error;
    });
    if (version === this.version) history.replaceState(history.state, "", hash);
  }
}
