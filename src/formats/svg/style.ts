// The cascade: attributes, then the rules of style sheets, then `style`.
import type { Element } from "./document.js";

export type Style = ReadonlyMap<string, string>;

interface Declaration {
  readonly name: string;
  readonly value: string;
  /** Of two declarations the heavier wins, or else the later. */
  readonly weight: number;
}

export interface Rule {
  matches(element: Element): boolean;
  readonly declarations: readonly Declaration[];
}

const INHERITED = ["fill", "fill-rule", "fill-opacity", "stroke", "visibility", "color"];
/** Declarations that could change the domain. */
const TELLING = /(^|[\s;{])(fill|fill-rule|(fill-)?opacity|stroke|display|visibility|transform)\s*:/i;
const [INLINE, IMPORTANT] = [1e9, 2e9];

const uncommented = (css: string): string => css.replace(/\/\*.*?\*\/|<!--|-->/gs, " ");

function declarationsOf(block: string, weight: number): Declaration[] {
  return block.split(";").flatMap((declaration) => {
    const [, name, value] = /^\s*([\w-]+)\s*:(.*)$/s.exec(declaration) ?? [];
    if (!name) return [];
    const plain = value.replace(/!\s*important/i, "");
    return {
      name: name.toLowerCase(),
      value: plain.trim(),
      weight: weight + (plain === value ? 0 : IMPORTANT),
    };
  });
}

/** The rules with selectors of types, classes and ids. `skip` gets the others, if they could matter. */
export function parseSheet(css: string, skip: (selector: string) => void): Rule[] {
  const rules: Rule[] = [];
  const text = uncommented(css).replace(/@(import|charset|namespace)[^;]*;/g, (_, kind) => {
    if (kind === "import") skip("@import");
    return "";
  });
  let [depth, start, open] = [0, 0, 0];
  for (const { 0: brace, index } of text.matchAll(/[{}]/g)) {
    if (brace === "{" && depth++ === 0) open = index;
    if (brace === "{" || depth === 0 || --depth > 0) continue;
    const [selectors, block] = [text.slice(start, open), text.slice(open + 1, index)];
    start = index + 1;
    for (const selector of selectors.split(",").map((part) => part.trim())) {
      const count = (pattern: RegExp) => selector.match(pattern)?.length ?? 0;
      if (/^[\p{L}\d\s_.#*>-]+$/u.test(selector) && !block.includes("{")) {
        const weight = 1e6 * count(/#/g) + 1e3 * count(/\./g) + count(/(^|[\s>])\p{L}/gu);
        rules.push({ matches: matcherOf(selector), declarations: declarationsOf(block, weight) });
      } else if (TELLING.test(block)) skip(selector);
    }
  }
  return rules;
}

function matcherOf(selector: string): Rule["matches"] {
  const [, outer, combinator, last] = /^(?:(.*?)\s*([\s>])\s*)?([^\s>]*)$/s.exec(selector) ?? [];
  const parts = last.match(/[.#]?[^.#*]+/g) ?? [];
  const above = outer ? matcherOf(outer) : undefined;
  const within = (element?: Element): boolean =>
    !above || (!!element && (above(element) || (combinator !== ">" && within(element.parent))));
  const has = ({ tag, attributes }: Element, part: string) => {
    if (part[0] === ".") return attributes.class?.split(/\s+/).includes(part.slice(1));
    return part[0] === "#" ? attributes.id === part.slice(1) : tag === part;
  };
  return (element) => parts.every((part) => has(element, part)) && within(element.parent);
}

/** The element's attributes and properties, with those that it inherits. */
export function styleOf(element: Element, rules: readonly Rule[], outer: Style): Style {
  const style = new Map<string, string>();
  for (const [name, value] of Object.entries(element.attributes))
    if (value?.trim()) style.set(name, value.trim());
  const declarations = [
    ...rules.flatMap((rule) => (rule.matches(element) ? rule.declarations : [])),
    ...declarationsOf(uncommented(element.attributes.style ?? ""), INLINE),
  ];
  for (const { name, value } of declarations.sort((p, q) => p.weight - q.weight))
    if (value) style.set(name, value);
  for (const name of INHERITED) {
    const own = style.get(name) ?? "inherit";
    style.set(name, own === "inherit" ? (outer.get(name) ?? "") : own.toLowerCase());
  }
  return style;
}

export const isZero = (value = ""): boolean => Number.parseFloat(value) === 0;

/** What a fill or a stroke looks like on white paper. */
export function inkOf(style: Style, property: "fill" | "stroke"): "none" | "white" | "colour" {
  const written = style.get(property) || (property === "fill" ? "black" : "none");
  const paint = written === "currentcolor" ? (style.get("color") ?? "") : written;
  const clear =
    /^(none|transparent|#[\da-f]{3}0|#[\da-f]{6}00|(rgb|hsl)a?\((([^,]+,){3}|.*\/)\s*0(\.0*)?%?\s*\))$/;
  if (clear.test(paint) || isZero(style.get(`${property}-opacity`))) return "none";
  return /^(white|#f{3,8}|rgba?\((\s*(255|100(\.0*)?%)\s*,?){3}\s*(\/?\s*1)?\))$/.test(paint)
    ? "white"
    : "colour";
}
