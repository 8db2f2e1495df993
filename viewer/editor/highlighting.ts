import { HighlightStyle, syntaxHighlighting, syntaxTree } from "@codemirror/language";
import type { Extension, Range } from "@codemirror/state";
import { Decoration } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { decorating } from "./decorate.js";

const structure = HighlightStyle.define([
  { tag: tags.definition(tags.propertyName), color: "var(--code-key)" },
  { tag: tags.comment, color: "var(--code-comment)", fontStyle: "italic" },
  { tag: [tags.separator, tags.punctuation, tags.bracket, tags.meta], color: "var(--muted)" },
]);

/** The groups are those of MARKS. Other names are matched too, so that their digits are no numbers. */
const TOKENS =
  /((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|\b(?:true|false|pi)\b)|([-+*/^<>=!≤≥]|\b(?:and|or|not)\b)|(\p{L}[\p{L}\p{M}\d_]*(?=\())|[\p{L}_][\p{L}\p{M}\d_]*/gu;
const MARKS = ["cm-number", "cm-operator", "cm-function"].map((name) => Decoration.mark({ class: name }));
const VALUES = ["Literal", "QuotedLiteral", "BlockLiteralContent"];
/** Follows a key whose value is a word, and no formula. */
const WORDY = /\b(name|file|method|mass|projection)["']?\s*:\s*$/i;

const formulas = decorating(({ state, viewport }) => {
  const ranges: Range<Decoration>[] = [];
  syntaxTree(state).iterate({
    ...viewport,
    enter({ name, from, to }) {
      if (name === "Key") return false;
      if (!VALUES.includes(name) || WORDY.test(state.sliceDoc(state.doc.lineAt(from).from, from)))
        return true;
      for (const match of state.sliceDoc(from, to).matchAll(TOKENS)) {
        const mark = MARKS.find((_, group) => match[group + 1]);
        if (mark) ranges.push(mark.range(from + match.index, from + match.index + match[0].length));
      }
      return false;
    },
  });
  return ranges;
});

/** Colours for the YAML, and for the formulas in its values. */
export const highlighting: Extension = [syntaxHighlighting(structure), formulas];
