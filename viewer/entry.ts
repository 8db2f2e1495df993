import type { Document } from "./session.js";
import { ifAllowed } from "./storage.js";

/** Bytes of files that the browser's history is asked to hold. */
const MAX_FILES = 12e6;

/** The text in the editor, and under `caloric view FILE` that of the file at the time. */
interface Typed {
  readonly text: string;
  readonly followed?: string;
}

/**
 * What the tab keeps for its present place in the history, and gives back after a reload, Back or Forward.
 * Unlike the making of a link, keeping takes no time, so no edit is too recent.
 */
export class Entry {
  private readonly key: string = history.state?.key ?? `caloric-${Math.random()}`;

  constructor() {
    if (!history.state) history.replaceState({ key: this.key }, "");
  }

  get document(): Document | undefined {
    return history.state?.document;
  }

  /** Browsers limit how often this may be done. */
  keepDocument(document: Document): void {
    const fits = [...document.files.values()].reduce((sum, { length }) => sum + length, 0) <= MAX_FILES;
    ifAllowed(() => history.replaceState({ key: this.key, document: fits ? document : undefined }, ""));
  }

  /** It is never older than the document's text. */
  get typed(): Typed | undefined {
    return ifAllowed(() => JSON.parse(sessionStorage.getItem(this.key) ?? ""));
  }

  keepTyped(typed: Typed): void {
    ifAllowed(() => {
      sessionStorage.removeItem(this.key);
      sessionStorage.setItem(this.key, JSON.stringify(typed));
    });
  }
}
