// A DXF file is a list of groups, each a code and a value, as text or in binary.
import { InputError } from "../../errors.js";
import { decodeText } from "../text.js";

export interface Group {
  readonly code: number;
  readonly value: string;
  /** Of the value; a binary file has none. */
  readonly line?: number;
}

const SENTINEL = "AutoCAD Binary DXF\r\n\x1a\0";
export const SAVE_AGAIN = "Save the drawing as DXF in a CAD program.";

export function groupsOf(bytes: Uint8Array, file: string): Iterable<Group> {
  const start = String.fromCharCode(...bytes.subarray(0, SENTINEL.length));
  if (/^AC[12][\d.]{2}/.test(start) || /\.dwg$/i.test(file)) {
    throw new InputError("this is a DWG file, which cannot be read", {
      hint: SAVE_AGAIN,
      position: { file },
    });
  }
  return start === SENTINEL ? binaryGroups(bytes) : textGroups(decode(bytes), file);
}

const CODE_PAGES: Readonly<Record<string, string>> = {
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
};

/** Before AutoCAD 2007 (AC1021), the text is in the code page that the header names. */
function decode(bytes: Uint8Array): string {
  const text = decodeText(bytes);
  const header = text.slice(0, 2000);
  const page = /\$DWGCODEPAGE\s+3\s+ANSI_(125[013-8]|874|93[26]|949|950)\s/i.exec(header)?.[1];
  if (!page || /\$ACADVER\s+1\s+AC10[2-9]/.test(header)) return text;
  return new TextDecoder(CODE_PAGES[page] ?? `windows-${page}`).decode(bytes).replace(/\r\n?/g, "\n");
}

function* textGroups(text: string, file: string): Generator<Group> {
  const lines = text.trimEnd().split("\n");
  let started = false;
  for (let i = 0; i < lines.length; i++) {
    const code = lines[i].trim();
    if (code === "") continue;
    if (!/^-?\d+$/.test(code)) {
      const cause = `expected a group code, but found ${JSON.stringify(code.slice(0, 30))}`;
      throw new InputError(started ? cause : `this is not a DXF file: ${cause}`, {
        hint: SAVE_AGAIN,
        position: { file, line: i + 1 },
      });
    }
    started = true;
    if (++i < lines.length) yield { code: Number(code), value: lines[i].trim(), line: i + 1 };
  }
}

type Kind = "text" | "chunk" | "real" | "byte" | "short" | "int" | "long";

/** Each kind of value holds from its code up to the next one's. */
// biome-ignore format: a table
const KINDS: readonly (readonly [number, Kind])[] = [
  [0, "text"], [10, "real"], [60, "short"], [90, "int"], [100, "text"], [110, "real"], [160, "long"],
  [170, "short"], [210, "real"], [260, "short"], [290, "byte"], [300, "text"], [310, "chunk"], [320, "text"],
  [370, "short"], [390, "text"], [400, "short"], [410, "text"], [420, "int"], [430, "text"], [440, "int"],
  [460, "real"], [470, "text"], [1004, "chunk"], [1005, "text"], [1010, "real"], [1060, "short"], [1071, "int"],
];
const SIZES = { real: 8, byte: 1, short: 2, int: 4, long: 8 };

/** It stops at a group that is cut short. */
function* binaryGroups(bytes: Uint8Array): Generator<Group> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // Up to release 12, a code takes one byte, and 255 announces a longer one.
  const narrow = bytes[SENTINEL.length + 1] !== 0;
  for (let at = SENTINEL.length; at + 3 < bytes.length; ) {
    let code = narrow ? bytes[at++] : 255;
    if (code === 255) {
      code = view.getUint16(at, true);
      at += 2;
    }
    const kind = KINDS.findLast(([first]) => first <= code)?.[1] ?? "text";
    const end =
      kind === "text" ? bytes.indexOf(0, at) + 1 : at + (kind === "chunk" ? 1 + bytes[at] : SIZES[kind]);
    if (end <= at || end > bytes.length) return;
    if (kind === "text") yield { code, value: decodeText(bytes.subarray(at, end - 1)).trim() };
    else if (kind === "real") yield { code, value: String(view.getFloat64(at, true)) };
    else if (kind === "short") yield { code, value: String(view.getInt16(at, true)) };
    else if (kind === "int") yield { code, value: String(view.getInt32(at, true)) };
    at = end;
  }
}
