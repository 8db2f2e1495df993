import {
  type Document,
  isMap,
  isScalar,
  isSeq,
  type Pair,
  parseDocument,
  stringify,
  visit,
  type YAMLMap,
} from "yaml";
import { InputError } from "../../src/errors.js";
import { isMapping } from "../../src/problem/schema.js";
import { parseSource } from "../../src/problem/source.js";
import { isJson, styleOf } from "./layout.js";
import { Splicer } from "./splices.js";

type Mapping = Record<string, unknown>;
/** Built-in keys in lower case. They match those of the text in any letter case. */
type Path = readonly string[];
type Splice = (splicer: Splicer, map: YAMLMap, pair?: Pair) => string | undefined;

const documentOf = (text: string): Document => parseDocument(text, { prettyErrors: false, stringKeys: true });

const keyIn = (mapping: Mapping, key: string): string =>
  Object.keys(mapping).find((own) => own.toLowerCase() === key) ?? key;

const pairIn = (map: YAMLMap, key: string): Pair | undefined =>
  map.items.find((pair) => isScalar(pair.key) && String(pair.key.value).toLowerCase() === key);

/** A copy in which no two places share a value, as they do through an alias. */
function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOf);
  if (!isMapping(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, copyOf(entry)]));
}

function splicedAt(text: string, path: Path, splice: Splice): string | undefined {
  const document = documentOf(text);
  let map: unknown = document.contents;
  for (const key of path.slice(0, -1)) map = isMap(map) ? pairIn(map, key)?.value : undefined;
  if (!isMap(map)) return undefined;
  return splice(new Splicer(text, styleOf(text, document)), map, pairIn(map, path[path.length - 1]));
}

/** The text in the standard layout with its comments, and with values in place of anchors and aliases. */
function normalised(text: string): string {
  const document = documentOf(text);
  visit(document, {
    Alias(_, alias) {
      const node = document.createNode(copyOf(alias.toJS(document)), { flow: true });
      return Object.assign(node, { comment: alias.comment, commentBefore: alias.commentBefore });
    },
  });
  visit(document, {
    Value(_, node) {
      node.anchor = undefined;
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

/** A problem's text under change. After each change the text is read back, and must mean what the data do. */
export class Draft {
  readonly problem: Mapping;
  private readonly json: boolean;

  constructor(public text: string) {
    const problem = parseSource(text).problem ?? {};
    if (!isMapping(problem)) {
      throw new InputError("the problem is not a mapping", {
        hint: "Write keys such as domain and equation, each followed by a colon.",
      });
    }
    try {
      JSON.stringify(problem);
    } catch {
      throw new InputError("an alias in the problem refers to itself");
    }
    this.problem = copyOf(problem) as Mapping;
    this.json = isJson(text);
  }

  get(...path: Path): unknown {
    return path.reduce<unknown>(
      (owner, key) => (isMapping(owner) ? owner[keyIn(owner, key)] : undefined),
      this.problem,
    );
  }

  set(path: Path, value: unknown): void {
    const [owner, key] = this.placeOf(path);
    if (owner[key] === value) return;
    owner[key] = value;
    this.follow(path, (splicer, map, pair) =>
      pair ? splicer.replaceValue(map, pair, value) : splicer.addPair(map, key, value),
    );
  }

  /** A mapping that would be left empty goes too. */
  remove(path: Path): void {
    if (this.get(...path) === undefined) return;
    const [owner, key] = this.placeOf(path);
    if (path.length > 1 && Object.keys(owner).length === 1) {
      this.remove(path.slice(0, -1));
      return;
    }
    delete owner[key];
    this.follow(path, (splicer, map, pair) => pair && splicer.removePair(map, pair));
  }

  /** Writes out a short form: a value that is no mapping becomes one, under the key `inner`. */
  expand(path: Path, inner: string): void {
    const [owner, key] = this.placeOf(path);
    if (isMapping(owner[key])) return;
    owner[key] = { [inner]: owner[key] };
    this.follow(path, (splicer, map, pair) => pair && splicer.wrapInMapping(map, pair, inner));
  }

  /** Adds to a list. A single value becomes its first entry. */
  append(path: Path, value: unknown): void {
    const [owner, key] = this.placeOf(path);
    if (owner[key] == null) {
      this.set(path, [value]);
      return;
    }
    if (!Array.isArray(owner[key])) {
      owner[key] = [owner[key]];
      this.follow(path, (splicer, map, pair) => pair && splicer.wrapInList(map, pair));
    }
    (owner[key] as unknown[]).push(value);
    this.follow(path, (splicer, _, pair) =>
      isSeq(pair?.value) ? splicer.addItem(pair.value, value) : undefined,
    );
  }

  private placeOf(path: Path): [owner: Mapping, key: string] {
    const owner = this.get(...path.slice(0, -1)) as Mapping;
    return [owner, keyIn(owner, path[path.length - 1])];
  }

  /** Brings the text up to the data, in the least intrusive way that is right. */
  private follow(path: Path, splice: Splice): void {
    const wanted = JSON.stringify(this.problem);
    const attempts = [
      () => splicedAt(this.text, path, splice),
      () => splicedAt(normalised(this.text), path, splice),
      () => (isMap(documentOf(this.text).contents) ? undefined : this.withLines()),
    ];
    for (const attempt of attempts) {
      try {
        const text = attempt();
        if (text === undefined || (this.json && !isJson(text))) continue;
        if (JSON.stringify(parseSource(text).problem) !== wanted) continue;
        this.text = text;
        return;
      } catch {
        // The next attempt is more cautious.
      }
    }
    this.text = this.json ? `${JSON.stringify(this.problem, null, 2)}\n` : stringify(this.problem);
  }

  /** For a text that holds only comments. */
  private withLines(): string {
    const document = documentOf(stringify(this.problem));
    visit(document, {
      Seq(_, list) {
        list.flow = !list.items.some(isMap);
      },
    });
    return this.text.replace(/[^\n]$/, "$&\n") + document.toString({ flowCollectionPadding: false });
  }
}
