import { isMap, isNode, isScalar, isSeq, type Node } from "yaml";
import { InputError, type Place, type Position } from "../errors.js";
import { tidyProblem, tidyText } from "./tidy.js";
import { checkLength, checkParsedDepth, dataOf } from "./yaml-limits.js";
import { parseYaml } from "./yaml-text.js";
import { explained, strayLine, trapIn } from "./yaml-traps.js";

/** A problem as text. */
export interface Source {
  /** The data, not yet checked. */
  readonly problem: unknown;
  /** Where a place of the problem stands in the text, as nearly as can be told. */
  locate(place: Place): Position;
}

/** Reads YAML or JSON. */
export function parseSource(written: string, file?: string): Source {
  checkLength(written, file);
  const { document, text, ...lines } = parseYaml(written);
  const positionAt = (offset: number): Position => ({ file, ...lines.positionAt(offset) });
  checkParsedDepth(document, file);
  const [error] = [...document.errors, ...document.warnings];
  const trap = strayLine(text) ?? (error ? explained(error, text) : trapIn(document, text));
  if (trap) throw new InputError(trap.cause, { hint: trap.hint, position: positionAt(trap.offset) });
  const problem = dataOf(document, file);

  // The checked problem writes out short forms, so a step of the path may have no match in the text.
  const locate = ({ path, offset, ofKey }: Place): Position => {
    let node: Node | undefined = document.contents ?? undefined;
    let key: Node | undefined;
    for (const step of path) {
      if (isSeq(node) && typeof step === "number") {
        const item: unknown = node.items[step];
        if (isNode(item)) [key, node] = [undefined, item];
      } else if (isMap(node) && typeof step === "string") {
        const spelt = node.items.map((pair) => (isScalar(pair.key) ? tidyText(String(pair.key.value)) : ""));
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
  try {
    return { problem: tidyProblem(problem), locate };
  } catch (fault) {
    if (fault instanceof InputError && fault.place) fault.position = locate(fault.place);
    throw fault;
  }
}
