/** A link holds a document as `#v1.` and its JSON, deflated, in base64url. Whatever a link says is checked. */
import type { Opened } from "../src/film/start.js";
import { MAX_PROBES } from "./picture.js";
import type { Document } from "./session.js";
import { COLOUR_MAPS, type MapName } from "./stage/colour-maps.js";
import type { Point } from "./stage/scene.js";
import type { Look } from "./state.js";

const PREFIX = "#v1.";
/** Characters in the link, bytes after inflating, and characters of the problem's text. */
const LIMITS = { link: 1_000_000, inflated: 8_000_000, text: 500_000 };

export class LinkError extends Error {}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

const toBase64 = (bytes: Uint8Array): string =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));

export const filesOf = (files: Opened["files"]): Map<string, Uint8Array> =>
  new Map(files.map(({ name, base64 }) => [name, fromBase64(base64)]));

export const isLink = (hash: string): boolean => /^#v\d+\./.test(hash);

export async function writeLink({ files, ...rest }: Document): Promise<string> {
  const packed = [...files].map(([name, bytes]) => ({ name, base64: toBase64(bytes) }));
  const json = new Blob([JSON.stringify({ ...rest, files: packed })]);
  const tooLarge = new LinkError("This problem is too large for a link. Share its files instead.");
  if (json.size > LIMITS.inflated || rest.text.length > LIMITS.text) throw tooLarge;
  const deflated = await new Response(
    json.stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  const link = toBase64(new Uint8Array(deflated))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replace(/=+$/, "");
  if (link.length > LIMITS.link) throw tooLarge;
  return PREFIX + link;
}

/** The input goes in by small pieces, so that little is inflated beyond the limit. */
async function inflate(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  let [offset, size] = [0, 0];
  const pieces = new ReadableStream<BufferSource>({
    pull(controller) {
      if (offset >= bytes.length) controller.close();
      else controller.enqueue(bytes.subarray(offset, offset + 4096));
      offset += 4096;
    },
  });
  const parts: BlobPart[] = [];
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    if (size > LIMITS.inflated) throw new LinkError("This link is too large to open.");
    parts.push(part.value);
  }
  return new Blob(parts).text();
}

const fieldsOf = (value: unknown): Record<string, unknown> => (typeof value === "object" ? { ...value } : {});
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
const isPair = (value: unknown): value is Point =>
  Array.isArray(value) &&
  value.length === 2 &&
  value.every((v) => typeof v === "number" && Math.abs(v) < 1e300);
const oneOf = <Word>(value: unknown, ...words: Word[]): Word | undefined =>
  words.find((word) => word === value);

function lookOf(value: unknown): Look {
  const { layer, mode, colours, range, isolines, edges, axes } = fieldsOf(value);
  return {
    layer: typeof layer === "string" ? layer : undefined,
    mode: oneOf(mode, ...(["surface", "map", "curve"] as const)),
    colours: oneOf(colours, ...(Object.keys(COLOUR_MAPS) as MapName[])),
    range: isPair(range) && range[0] < range[1] ? range : oneOf(range, ...(["run", "frame"] as const)),
    isolines: oneOf(isolines, true, false),
    edges: oneOf(edges, true, false),
    axes: oneOf(axes, true, false),
  };
}

export async function readLink(hash: string): Promise<Document> {
  if (!hash.startsWith(PREFIX)) throw new LinkError("This link was made by a later version of Caloric.");
  if (hash.length > PREFIX.length + LIMITS.link) throw new LinkError("This link is too large to open.");
  try {
    const { name, text, files, look, time, probes } = fieldsOf(
      JSON.parse(await inflate(fromBase64(hash.slice(PREFIX.length)))),
    );
    if (typeof text !== "string") throw new TypeError("no text");
    if (text.length > LIMITS.text) throw new LinkError("This link is too large to open.");
    const packed = listOf(files).slice(0, 1000).map(fieldsOf);
    return {
      name: typeof name === "string" ? name.slice(0, 120) : "problem.yaml",
      text,
      files: filesOf(packed.map((file) => ({ name: String(file.name), base64: String(file.base64) }))),
      look: lookOf(look),
      time: typeof time === "number" ? time : undefined,
      probes: listOf(probes).slice(0, MAX_PROBES).filter(isPair),
    };
  } catch (error) {
    if (error instanceof LinkError) throw error;
    throw new LinkError("This link is damaged. It may have been cut short on its way; ask for it again.");
  }
}
