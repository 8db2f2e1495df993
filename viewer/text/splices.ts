import { isMap, isScalar, isSeq, type Pair, type YAMLMap, type YAMLSeq } from "yaml";
import { isMapping } from "../../src/problem/schema.js";
import {
  commentsIn,
  endOf,
  inline,
  inlinePair,
  lead,
  lineEnd,
  lineStart,
  marginAt,
  type Style,
  startOf,
} from "./layout.js";

const spliced = (text: string, from: number, to: number, insert = ""): string =>
  text.slice(0, from) + insert + text.slice(to);

/** Small changes to one text, at nodes of its document. Each gives the new text, which the caller must check. */
export class Splicer {
  constructor(
    private readonly text: string,
    private readonly style: Style,
  ) {}

  replaceValue(map: YAMLMap, pair: Pair, value: unknown): string {
    const { text, style } = this;
    const [from, to] = [startOf(pair.value), endOf(text, pair)];
    const written = inline(value, style, map.flow === true);
    if (from >= to) return spliced(text, to, to, ` ${written}`);
    const quote = isScalar(pair.value) && typeof value === "string" ? /["']/.exec(text[from])?.[0] : "";
    return spliced(text, from, to, quote ? quote + value + quote : written);
  }

  addPair(map: YAMLMap, key: string, value: unknown): string {
    const pair = inlinePair(key, value, this.style, map.flow === true);
    if (map.flow) return this.addInFlow(map, pair);
    return this.addLines(map, marginAt(this.text, startOf(map.items[0])), [pair]);
  }

  addItem(list: YAMLSeq, value: unknown): string {
    const { text, style } = this;
    if (list.flow) return this.addInFlow(list, inline(value, style, true));
    const last = list.items.at(-1);
    const dash = /^- +(?=[^\s#])/.exec(text.slice(startOf(list)))?.[0] ?? "- ";
    const lines =
      isMapping(value) && !(isMap(last) && last.flow)
        ? Object.entries(value).map(([key, entry]) => inlinePair(key, entry, style, false))
        : [inline(value, style, false)];
    const marked = lines.map((line, i) => (i === 0 ? dash : " ".repeat(dash.length)) + line);
    return this.addLines(list, marginAt(text, startOf(list)), marked);
  }

  /** The comments of the pair stay. */
  removePair(map: YAMLMap, pair: Pair): string {
    const { text, style } = this;
    const [from, to] = [startOf(pair), endOf(text, pair)];
    if (map.flow) return this.removeInFlow(map, pair);
    const end = lineEnd(text, to);
    const comments = commentsIn(text.slice(from, end));
    if (comments.length > 0)
      return spliced(text, from, end, comments.join(style.newline + marginAt(text, from)));
    const start = lineStart(text, from);
    if (end < text.length) return spliced(text, start, text.indexOf("\n", end) + 1);
    return text.slice(0, start).replace(/\r?\n$/, "");
  }

  /** Turns `key: value` into `key: { inner: value }`. */
  wrapInMapping(map: YAMLMap, pair: Pair, inner: string): string {
    const { text, style } = this;
    const [from, to] = [startOf(pair.value), endOf(text, pair)];
    const key = inline(inner, style, true);
    if (map.flow) return spliced(text, from, to, `{ ${key}: ${text.slice(from, to)} }`);
    if (!lead(text, from).trim()) return spliced(text, from, from, `${key}: `);
    const margin = marginAt(text, startOf(pair)) + style.indent;
    return spliced(text, text.slice(0, from).trimEnd().length, from, `${style.newline}${margin}${key}: `);
  }

  /** Turns `key: value` into `key: [value]`. */
  wrapInList(map: YAMLMap, pair: Pair): string {
    const { text } = this;
    const [from, to] = [startOf(pair.value), endOf(text, pair)];
    const old = text.slice(from, to);
    if (map.flow || lead(text, from).trim()) return spliced(text, from, to, `[${old}]`);
    return spliced(text, from, to, `- ${old.replace(/\n(?=.*\S)/g, "\n  ")}`);
  }

  private addLines(after: unknown, margin: string, lines: readonly string[]): string {
    const at = lineEnd(this.text, endOf(this.text, after));
    return spliced(this.text, at, at, lines.map((line) => this.style.newline + margin + line).join(""));
  }

  private addInFlow(collection: YAMLMap | YAMLSeq, item: string): string {
    const { text, style } = this;
    const last = collection.items.at(-1);
    if (last === undefined) {
      const at = startOf(collection) + 1;
      return spliced(text, at, at, isSeq(collection) ? item : ` ${item}${text[at] === "}" ? " " : ""}`);
    }
    const [margin, to] = [lead(text, startOf(last)), endOf(text, last)];
    if (margin.trim()) return spliced(text, to, to, `, ${item}`);
    const end = lineEnd(text, to);
    const [rest, comma] = /^\s*(,?)\s*(?:#.*)?$/.exec(text.slice(to, end)) ?? [];
    if (rest === undefined) return spliced(text, to, to, `,${style.newline}${margin}${item}`);
    return spliced(text, to, end, `${comma ? "" : ","}${rest}${style.newline}${margin}${item}${comma}`);
  }

  private removeInFlow(map: YAMLMap, pair: Pair): string {
    const { text, style } = this;
    const index = map.items.indexOf(pair);
    const [before, after] = [map.items[index - 1], map.items[index + 1]];
    const [from, to] = [startOf(pair), endOf(text, pair)];
    const [start, end] = after ? [from, startOf(after)] : [before ? endOf(text, before) : from, to];
    if (!text.slice(start, end).includes("#")) return spliced(text, start, end);
    const comma = /^\s*,[ \t]*/.exec(text.slice(to))?.[0] ?? "";
    const comments = commentsIn(text.slice(from, to)).map(
      (comment) => ` ${comment}${style.newline}${marginAt(text, from)}`,
    );
    return spliced(text, from, to + comma.length, comments.join(""));
  }
}
