import { indentService, indentUnit } from "@codemirror/language";
import type { Extension } from "@codemirror/state";

const UNIT = "  ";

/** A new line goes one level in after a key without a value, and otherwise as the language says. */
export const indentation: Extension = [
  indentUnit.of(UNIT),
  indentService.of((context, at) => {
    if (context.simulatedBreak !== at) return undefined;
    const [, margin] = /^( *(?:- +)?)[^\s#][^#]*:\s*(?:#.*)?$/.exec(context.lineAt(at, -1).text) ?? [];
    return margin === undefined ? undefined : margin.length + UNIT.length;
  }),
];
