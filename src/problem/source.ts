import { isMap, isNode, isScalar, isSeq, LineCounter, type Node, parseDocument, type YAMLError } from "yaml";
import { InputError, type Place, type Position } from "../errors.js";

/** A problem as text. */
export interface Source {
  /** The data, not yet checked. */
  readonly problem: unknown;
  /** Where a place of the problem stands in the text, as nearly as can be told. */
  locate(place: Place): Position;
}

const ADVICE: Partial<Record<YAMLError["code"], string>> = {
  TAB_AS_INDENT: "Indent with spaces.",
  DUPLICATE_KEY: "Each key may appear once in a mapping.",
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and put a value that holds ": " in quotes.',
  MULTILINE_IMPLICIT_KEY: 'Check the indentation, and that each key is followed by ": ".',
  UNEXPECTED_TOKEN: "Put the value in quotes if it is a formula.",
};

/** Reads YAML or JSON. */
export function parseSource(text: string, file?: string): Source {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, stringKeys: true });
  const positionAt = (offset: number): Position => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line: Math.max(1, line), column: Math.max(1, col) };
  };
  const [error] = [...document.errors, ...document.warnings];
  if (error) {
    throw new InputError(`not valid YAML: ${error.message.replace(/^./, (letter) => letter.toLowerCase())}`, {
      hint: ADVICE[error.code],
      position: positionAt(error.pos[0]),
    });
  }
  let problem: unknown;
  try {
    problem = document.toJS();
  } catch (cause) {
    throw new InputError(`not valid YAML: ${cause instanceof Error ? cause.message : cause}`, {
      position: { file },
    });
  }

  // The checked problem writes out short forms, so a step of the path may have no match in the text.
  const locate = ({ path, offset, ofKey }: Place): Position => {
    let node: Node | undefined = document.contents ?? undefined;
    let key: Node | undefined;
    for (const step of path) {
      if (isSeq(node) && typeof step === "number") {
        const item: unknown = node.items[step];
        if (isNode(item)) [key, node] = [undefined, item];
      } else if (isMap(node) && typeof step === "string") {
        const spelt = node.items.map((pair) => (isScalar(pair.key) ? String(pair.key.value) : ""));
        const folded = spelt.findIndex((word) => word.toLowerCase() === step.toLowerCase());
        const pair = node.items[spelt.includes(step) ? spelt.indexOf(step) : folded];
        if (!pair) return positionAt((key ?? node).range?.[0] ?? 0);
        key = isNode(pair.key) ? pair.key : undefined;
        node = isNode(pair.value) ? pair.value : key;
      }
    }
    const target = (ofKey || !isScalar(node) ? key : undefined) ?? node;
    const [start = 0, end = 0] = target?.range ?? [];
    const within = isScalar(target) ? text.slice(start, end).indexOf(String(target.value)) : -1;
    return positionAt(start + (within < 0 || offset === undefined ? 0 : within + offset));
  };
  return { problem, locate };
}
