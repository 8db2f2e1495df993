import shelves from "built:gallery";
import { unpackFilm } from "../src/film/pack.js";
import type { Opened, Start } from "../src/film/start.js";
import { decodeText } from "../src/formats/text.js";
import { fileIn, isOutline } from "../src/problem/files.js";
import { toast } from "./dom.js";
import { filesOf, fromBase64, isLink, LinkError, readLink, writeLink } from "./link.js";
import { runOnce } from "./runner.js";
import type { Document, Session } from "./session.js";
import type { Store } from "./state.js";
import type { Files } from "./worker/protocol.js";

const FIRST_EXAMPLE = "plate.yaml";
const EXAMPLE = "#example=";
const MAX_TEXT = 5e6;

const isProblem = (name: string): boolean => /\.(ya?ml|json)$/i.test(name);

export function exampleAt(path: string): Document | undefined {
  const example = shelves.flatMap(({ examples }) => examples).find((other) => other.path === path);
  return example && { name: path.replace(/.*\//, ""), text: example.text, files: filesOf(example.files) };
}

/**
 * Where problems come from. The address always leads to what is in the editor, so that a reload or the
 * Back button loses no edit.
 */
export class Documents {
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
      clearTimeout(this.timer);
      // Under `caloric view FILE` the file is the document.
      if (!this.stream) this.timer = setTimeout(() => this.remember(), 400);
    };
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
    this.leave();
    if (isLink(hash)) {
      try {
        const document = await readLink(hash);
        if (hash === location.hash) this.session.open(document, { wary: true });
        return;
      } catch (error) {
        if (!(error instanceof LinkError)) throw error;
        // No other problem is shown, since it could be taken for that of the link.
        this.session.open({ name: "problem.yaml", text: "", files: new Map() }, { refusal: error.message });
        return;
      }
    }
    const { watch, opened, film } = this.start;
    const example = exampleAt(hash.startsWith(EXAMPLE) ? hash.slice(EXAMPLE.length) : FIRST_EXAMPLE);
    if (!example)
      this.session.open(
        { name: "problem.yaml", text: "", files: new Map() },
        { refusal: "There is no such example." },
      );
    else if (hash.startsWith(EXAMPLE)) this.session.open(example);
    else if (watch) this.follow(watch);
    else if (opened && film) {
      const document = await this.documentOf(filesOf(opened.files));
      if (document) this.session.open(document, { film: unpackFilm(fromBase64(film)) });
    } else this.session.open(example);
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
    const isNamed = (name: string): boolean => text.includes(name.toLowerCase().replace(/\.node$/, ".poly"));
    const files = new Map([...[...store.state.files].filter(([name]) => !fileIn(given, name)), ...given]);
    if (!names.some(isProblem) && names.every(isNamed)) {
      store.update({ files });
      session.check();
      session.onEdit?.();
      return session.solve();
    }
    const document = await this.documentOf(given, files);
    if (!document) return;
    await this.moveOn("#");
    session.open(document);
    await this.remember();
  }

  /** The first problem among the files, or else a problem on the first outline. */
  private async documentOf(given: Files, files = given): Promise<Document | undefined> {
    const names = [...given.keys()];
    const name = names.find(isProblem) ?? names.find(isOutline) ?? names[0];
    if (isOutline(name)) {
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
        : `${name} is neither a problem (.yaml, .json) nor an outline (.poly).`,
    );
    return undefined;
  }

  /** Shows a file of the local server, and each change of it. A change can be undone in the editor. */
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
      this.followed = document.text;
      if (first || this.session.editor.text === "") return this.session.open(document);
      this.store.update({ files: document.files });
      this.session.editor.set(document.text);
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
    clearTimeout(this.timer);
    this.stream?.close();
    [this.timer, this.stream] = [undefined, undefined];
  }

  private async moveOn(hash: string): Promise<void> {
    if (this.timer || (this.stream && this.session.editor.text !== this.followed)) await this.remember();
    this.leave();
    history.pushState(null, "", hash);
  }

  private async remember(): Promise<void> {
    const before = location.hash;
    clearTimeout(this.timer);
    this.timer = undefined;
    try {
      const link = await writeLink(this.current);
      if (location.hash === before) history.replaceState(null, "", link);
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
    }
  }
}
