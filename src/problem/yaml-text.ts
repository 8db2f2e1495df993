// YAML as it is pasted and typed: with no-break spaces, and with tabs for indentation.
import { type Document, isScalar, LineCounter, parseDocument, visit } from "yaml";
import type { Position } from "../errors.js";

export interface Parsed {
  readonly document: Document;
  /** The text that the document's offsets refer to. */
  readonly text: string;
  /** The line and column in the text as it was written. */
  positionAt(offset: number): Position;
}

/** Spaces that YAML does not know. One between two letters or digits may belong to a file's name. */
const ODD_SPACE = /(?<![\p{L}\d])[^\P{Zs} ]|[^\P{Zs} ](?![\p{L}\d])/gu;
const TAB_WIDTHS = [2, 4, 8];

function parsed(written: string, text = written): Parsed {
  const lineCounter = new LineCounter();
  // The core schema, whatever the file declares: 010 is ten, and "no" is a word.
  const document = parseDocument(text, {
    lineCounter,
    prettyErrors: false,
    stringKeys: true,
    schema: "core",
  });
  const positionAt = (offset: number): Position => {
    const { line, col } = lineCounter.linePos(offset);
    const [before, after] = [written, text].map((whole) => whole.split("\n", line)[line - 1]?.length ?? 0);
    return { line: Math.max(1, line), column: Math.max(1, col - after + before) };
  };
  return { document, text, positionAt };
}

const expanded = (text: string, width: number): string =>
  text.replace(/^[ \t]*(-[ \t]+)?/gm, (indent) =>
    indent.split("\t").reduce((done, part) => done + " ".repeat(width - (done.length % width)) + part),
  );

/** Every node with its depth. Aliases are not followed. */
function outlineOf(document: Document): string {
  const nodes: unknown[] = [];
  visit(document, (_, node, path) => void nodes.push(path.length, isScalar(node) ? node.source : null));
  return JSON.stringify(nodes);
}

/** Tabs are taken if all the usual widths that give sound YAML give the same data. */
export function parseYaml(written: string): Parsed {
  const text = written.replace(ODD_SPACE, " ");
  const plain = parsed(text);
  if (plain.document.errors.length === 0 || !/^[ -]*\t/m.test(text)) return plain;
  const tries = TAB_WIDTHS.map((width) => parsed(text, expanded(text, width)));
  const sound = tries.filter(({ document }) => document.errors.length === 0);
  if (sound.length === 0) return tries[0];
  const readings = new Set(sound.map(({ document }) => outlineOf(document)));
  return readings.size === 1 ? sound[0] : plain;
}
