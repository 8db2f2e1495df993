// The XML of an SVG file, as a tree of the elements in SVG's namespace.
import { parseXml, XmlElement, XmlError } from "@rgrove/parse-xml";
import { InputError } from "../../errors.js";

export interface Element {
  /** Without a prefix. */
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly parent?: Element;
  readonly children: Element[];
  /** Where it starts in the text. */
  readonly offset: number;
}

export interface Document {
  readonly root: Element;
  readonly byId: ReadonlyMap<string, Element>;
  /** The text of all style elements. */
  readonly css: string;
  lineOf(element: Element): number;
  error(element: Element, cause: string, hint?: string): InputError;
}

const SVG = "http://www.w3.org/2000/svg";

/** The value of an attribute such as `xlink:href`, whatever its prefix. */
export function prefixed({ attributes }: Element, name: string): string | undefined {
  return Object.entries(attributes).find(([key]) => key.endsWith(`:${name}`))?.[1];
}

export function parseDocument(text: string, file: string): Document {
  const byId = new Map<string, Element>();
  let css = "";
  const convert = (node: XmlElement, outer: Element["attributes"], parent?: Element): Element[] => {
    const { attributes, start: offset } = node;
    const declared = Object.entries(attributes).filter(([key]) => key.startsWith("xmlns"));
    const spaces = declared.length > 0 ? { ...outer, ...Object.fromEntries(declared) } : outer;
    const [tag, prefix] = node.name.split(":").reverse();
    if ((prefix ? spaces[`xmlns:${prefix}`] : spaces.xmlns || SVG) !== SVG) return [];
    const element: Element = { tag, attributes, parent, children: [], offset };
    if (attributes.id && !byId.has(attributes.id)) byId.set(attributes.id, element);
    if (tag === "style") css += `${node.text}\n`;
    for (const child of node.children) {
      if (child instanceof XmlElement) element.children.push(...convert(child, spaces, element));
    }
    return [element];
  };
  const top = parseRoot(text, file);
  const root = top && convert(top, {}).at(0);
  if (root?.tag !== "svg") {
    throw new InputError(`the file is not SVG: its root is <${top?.name}>, not SVG's <svg>`, {
      position: { file },
    });
  }
  const lineOf = ({ offset }: Element) => text.slice(0, offset).split("\n").length;
  const error = (element: Element, cause: string, hint?: string) =>
    new InputError(cause, { hint, position: { file, line: lineOf(element) } });
  return { root, byId, css, lineOf, error };
}

function parseRoot(text: string, file: string): XmlElement | null {
  if (!/^\s*</.test(text)) {
    const cause = text.trim() ? 'the file is not SVG: it does not start with "<"' : "the file is empty";
    throw new InputError(cause, { position: { file } });
  }
  // Only entities of plain text from the file itself are known, so nothing is fetched and nothing nests.
  const declarations = text.matchAll(/<!ENTITY\s+(\S+)\s+(?:"([^"<&]*)"|'([^'<&]*)')/g);
  const entities = new Map([...declarations].map(([, name, one, other]) => [`&${name};`, one ?? other]));
  // A declaration after blank lines is harmless, though XML forbids it.
  const body = text.replace(/^\s+<\?xml\s[^>]*>/, (head) => head.replace(/./g, " "));
  try {
    return parseXml(body, { includeOffsets: true, resolveUndefinedEntity: (name) => entities.get(name) })
      .root;
  } catch (error) {
    if (error instanceof RangeError)
      throw new InputError("the elements are nested too deeply, beyond the limit of 500 levels", {
        position: { file },
      });
    if (!(error instanceof XmlError)) throw error;
    const whole = /<\/(\w+:)?svg\s*>/.test(text);
    throw new InputError(`the XML is faulty: ${error.message.replace(/ \(line \d.*/s, "")}`, {
      hint: whole ? undefined : "There is no </svg>, so the file may be cut short.",
      position: { file, line: error.line, column: error.column },
    });
  }
}
