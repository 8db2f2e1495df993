import { type Document, isCollection, isMap, isNode, isPair, Lexer, visit } from "yaml";
import { isMapping } from "../../src/problem/schema.js";

/** The habits of a text, which an addition to it follows. */
export interface Style {
  readonly json: boolean;
  readonly newline: string;
  /** One level of indentation. */
  readonly indent: string;
}

export const lineStart = (text: string, at: number): number => text.slice(0, at).lastIndexOf("\n") + 1;
export const lineEnd = (text: string, at: number): number => at + text.slice(at).search(/\r?\n|$/);
/** What stands before a position on its line. */
export const lead = (text: string, at: number): string => text.slice(lineStart(text, at), at);
/** White space that reaches the column of a position. */
export const marginAt = (text: string, at: number): string =>
  lead(text, at).replace("\uFEFF", "").replace(/\S/g, " ");

/** Where a node or a pair begins. */
export function startOf(item: unknown): number {
  if (isPair(item)) return startOf(item.key);
  return (isNode(item) ? item.range?.[0] : undefined) ?? 0;
}

/** Where a node or a pair ends, without the comments and white space after it. */
export function endOf(text: string, item: unknown): number {
  if (isPair(item)) return endOf(text, item.value ?? item.key);
  if (isCollection(item) && !item.flow) return endOf(text, item.items.at(-1));
  return text.slice(0, (isNode(item) ? item.range?.[1] : undefined) ?? 0).trimEnd().length;
}

export const commentsIn = (fragment: string): string[] =>
  [...new Lexer().lex(fragment)].filter((token) => token.startsWith("#"));

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

export function styleOf(text: string, document: Document): Style {
  let width = 2;
  visit(document, {
    Pair(_, pair) {
      if (!isMap(pair.value) || pair.value.flow) return undefined;
      width = lead(text, startOf(pair.value)).length - marginAt(text, startOf(pair)).length;
      return visit.BREAK;
    },
  });
  return {
    json: isJson(text),
    newline: text.includes("\r\n") ? "\r\n" : "\n",
    indent: " ".repeat(Math.max(1, width)),
  };
}

/** A value on one line. `inFlow` says that it stands inside brackets or braces, where a comma would end it. */
export function inline(value: unknown, style: Style, inFlow: boolean): string {
  if (Array.isArray(value)) return `[${value.map((item) => inline(item, style, true)).join(", ")}]`;
  if (isMapping(value))
    return `{ ${Object.entries(value)
      .map(([key, entry]) => inlinePair(key, entry, style, true))
      .join(", ")} }`;
  const isPlain =
    typeof value === "string" &&
    /^(?!(true|false|null)$)\p{L}([\p{L}\d(), -]*[\p{L}\d)])?$/iu.test(value) &&
    !(inFlow && value.includes(","));
  return isPlain && !style.json ? value : JSON.stringify(value);
}

export const inlinePair = (key: string, value: unknown, style: Style, inFlow: boolean): string =>
  `${inline(key, style, inFlow)}: ${inline(value, style, inFlow)}`;
