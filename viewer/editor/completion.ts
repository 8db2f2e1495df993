import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import type { Extension, Text } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import { FUNCTIONS, KEYS } from "./vocabulary.js";

/** The key that a key with so much indentation, on that line, stands under; "" at the top level. */
function parentOf(doc: Text, line: number, indentation: number): string {
  for (let n = line - 1; n >= 1; n--) {
    const [, margin, key] = /^( *(?:- +)?)([^\s#:][^#:]*):/.exec(doc.line(n).text) ?? [];
    if (key && margin.length < indentation) return key.trim().toLowerCase();
  }
  return "";
}

function complete({ state, pos, explicit }: CompletionContext): CompletionResult | null {
  const line = state.doc.lineAt(pos);
  const before = line.text.slice(0, pos - line.from);
  const word = /[a-z]\w*$/i.exec(before)?.[0] ?? "";
  const lead = before.slice(0, before.length - word.length);
  if (/(^|\s)#/.test(lead) || !(word || explicit)) return null;
  const common = { from: pos - word.length, validFor: /^\w*$/ };
  if (/^ *(- +)?$/.test(lead)) {
    const hasColon = /^\w*\s*:/.test(line.text.slice(before.length));
    const keys = KEYS.get(parentOf(state.doc, line.number, lead.length));
    if (keys)
      return { ...common, options: keys.map((label) => ({ label, apply: hasColon ? label : `${label}: ` })) };
  }
  return explicit ? { ...common, options: FUNCTIONS.map((label) => ({ label, apply: `${label}(` })) } : null;
}

/**
 * Offers keys while they are typed, and functions on Ctrl-Space. Nothing is selected at first, so Enter stays a
 * new line until an entry is picked with the arrow keys.
 */
export const completion: Extension = [
  autocompletion({ override: [complete], selectOnOpen: false, icons: false }),
  keymap.of([{ key: "Tab", run: acceptCompletion }]),
];
