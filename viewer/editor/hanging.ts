import type { Range } from "@codemirror/state";
import { Decoration } from "@codemirror/view";
import { decorating } from "./decorate.js";

const MAX_COLUMNS = 16;

/** The rest of a wrapped line stands two columns right of where its text begins. */
export const hangingIndent = decorating(({ state: { doc }, viewport }) => {
  const ranges: Range<Decoration>[] = [];
  for (let n = doc.lineAt(viewport.from).number; n <= doc.lineAt(viewport.to).number; n++) {
    const { from, text } = doc.line(n);
    const columns = Math.min(MAX_COLUMNS, (/^ *(- +)?/.exec(text)?.[0].length ?? 0) + 2);
    ranges.push(Decoration.line({ attributes: { style: `--hang: ${columns}ch` } }).range(from));
  }
  return ranges;
});
