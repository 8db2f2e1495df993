import { syntaxTree } from "@codemirror/language";
import type { Extension, Range } from "@codemirror/state";
import { Decoration, type EditorView, ViewPlugin } from "@codemirror/view";

/** Keeps the decorations of the part of the text that is drawn up to date. */
export function decorating(decorate: (view: EditorView) => Range<Decoration>[]): Extension {
  return ViewPlugin.define(
    (view) => ({
      decorations: Decoration.set(decorate(view), true),
      update({ docChanged, viewportChanged, state, startState }) {
        if (docChanged || viewportChanged || syntaxTree(state) !== syntaxTree(startState))
          this.decorations = Decoration.set(decorate(view), true);
      },
    }),
    { decorations: (plugin) => plugin.decorations },
  );
}
