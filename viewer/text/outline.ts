import { isMap, isScalar, parseDocument, type YAMLMap } from "yaml";

/** A plain number under `define`, and its range in the text. One of a region is named like "k (steel)". */
export interface Knob {
  name: string;
  value: number;
  from: number;
  to: number;
}

/** What the controls beside the text need to know of it. */
export interface Outline {
  knobs: Knob[];
  /** As written; "auto" if `time` names none, and absent without `time`. */
  method?: string;
}

const MAX_KNOBS = 24;

const entriesOf = (map: YAMLMap): [string, unknown][] =>
  map.items.map(({ key, value }) => [String(isScalar(key) ? key.value : key), value]);

function knobOf(name: string, node: unknown): Knob[] {
  if (!isScalar(node) || typeof node.value !== "number" || !Number.isFinite(node.value) || !node.range)
    return [];
  return [{ name, value: node.value, from: node.range[0], to: node.range[1] }];
}

function knobsOf(define: unknown): Knob[] {
  if (!isMap(define)) return [];
  return entriesOf(define).flatMap(([name, node]) =>
    isMap(node)
      ? entriesOf(node).flatMap(([region, value]) => knobOf(`${name} (${region})`, value))
      : knobOf(name, node),
  );
}

const under = (entries: [string, unknown][], key: string): unknown =>
  entries.find(([own]) => own.toLowerCase() === key)?.[1];

/** Never throws: a text that is not valid has an empty outline. */
export function outlineOf(text: string): Outline {
  try {
    const document = parseDocument(text, { prettyErrors: false, stringKeys: true });
    if (document.errors.length > 0 || !isMap(document.contents)) return { knobs: [] };
    const knobs = knobsOf(under(entriesOf(document.contents), "define")).slice(0, MAX_KNOBS);
    const time = under(Object.entries(document.toJS()), "time");
    if (time == null) return { knobs };
    return { knobs, method: String(under(Object.entries(time), "method") ?? "auto") };
  } catch {
    return { knobs: [] };
  }
}
