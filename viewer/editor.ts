import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { yaml } from "@codemirror/lang-yaml";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Annotation, EditorState, type Extension, Prec } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { completion } from "./editor/completion.js";
import { hangingIndent } from "./editor/hanging.js";
import { highlighting } from "./editor/highlighting.js";
import { indentation } from "./editor/indentation.js";
import { difference, offsetOf, tokenAt } from "./editor/ranges.js";
import { theme } from "./editor/theme.js";

/** An error in the text. Lines and columns are counted from 1. */
export interface Fault {
  message: string;
  hint?: string;
  line?: number;
  column?: number;
}

export interface EditorEvents {
  /** After every change of the text. `byTyping` is false for `open` and `set`. */
  changed(byTyping: boolean): void;
  /** On Ctrl-Enter or Cmd-Enter. */
  submit(): void;
}

const bySet = Annotation.define<boolean>();

/** The editor of the problem's text. It fills its host. */
export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(
    host: HTMLElement,
    private readonly events: EditorEvents,
  ) {
    const submit = (): boolean => {
      events.submit();
      return true;
    };
    this.extensions = [
      Prec.highest(keymap.of(["Ctrl-Enter", "Meta-Enter"].map((key) => ({ key, run: submit })))),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      // A run of `set` calls, as from a slider, is undone at once.
      history(),
      lineNumbers(),
      bracketMatching(),
      indentation,
      yaml(),
      highlighting,
      completion,
      EditorView.lineWrapping,
      hangingIndent,
      theme,
      EditorView.contentAttributes.of({ "aria-label": "Problem text" }),
      // Dropped files are the page's: the event still bubbles to it.
      EditorView.domEventHandlers({ drop: (event) => (event.dataTransfer?.files.length ?? 0) > 0 }),
      EditorView.updateListener.of(({ docChanged, transactions }) => {
        if (docChanged) events.changed(transactions.some((each) => !each.annotation(bySet)));
      }),
    ];
    this.view = new EditorView({ parent: host, state: EditorState.create({ extensions: this.extensions }) });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts a new document, with nothing to undo. */
  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.view.dispatch({ effects: EditorView.scrollIntoView(0, { y: "start", yMargin: 100 }) });
    this.events.changed(false);
  }

  /** Replaces only what differs, and shows it. It can be undone. */
  set(text: string): void {
    const changes = difference(this.text, text.replace(/\r\n?/g, "\n"));
    if (changes.from === changes.to && !changes.insert) return;
    this.view.dispatch({
      changes,
      annotations: bySet.of(true),
      effects: EditorView.scrollIntoView(changes.from, { yMargin: 40 }),
    });
  }

  /** Underlines the place of a fault, in place of any other. */
  showFault(fault?: Fault): void {
    const { state } = this.view;
    const diagnostics = fault?.line
      ? [
          {
            ...tokenAt(state.doc, fault.line, fault.column),
            severity: "error" as const,
            message: fault.hint ? `${fault.message}\n${fault.hint}` : fault.message,
          },
        ]
      : [];
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  /** Takes the focus, with the cursor at a position. */
  reveal(line: number, column = 1): void {
    const anchor = offsetOf(this.view.state.doc, line, column);
    this.view.dispatch({
      selection: { anchor },
      effects: EditorView.scrollIntoView(anchor, { yMargin: 40 }),
    });
    this.view.focus();
  }
}
