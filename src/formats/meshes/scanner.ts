import { InputError } from "../../errors.js";
import { decodeText } from "../text.js";

/** The binary number types, as DataView names them, with their sizes. */
export const SIZES = {
  Int8: 1,
  Uint8: 1,
  Int16: 2,
  Uint16: 2,
  Int32: 4,
  Uint32: 4,
  BigInt64: 8,
  BigUint64: 8,
  Float32: 4,
  Float64: 8,
} as const;
export type NumberType = keyof typeof SIZES;

const [LF, CR, SPACE, HASH, PLUS, MINUS, POINT, ZERO] = Array.from("\n\r #+-.0", (c) => c.charCodeAt(0));
const POWERS = Array.from({ length: 16 }, (_, n) => Number(`1e${n}`));
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;
const CUT = "It may be cut short, or a count may be too large.";

/** The bytes of a file without a byte order mark, and in UTF-8 if they were in UTF-16. */
export function narrowed(bytes: Uint8Array): Uint8Array {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return bytes.subarray(3);
  const wide = bytes[0] >= 0xfe || bytes[0] === 0 || bytes[1] === 0;
  return wide ? new TextEncoder().encode(decodeText(bytes)) : bytes;
}

/** Reads words, and numbers as text or binary, from the bytes of a file. */
export class Scanner {
  at = 0;
  binary = false;
  littleEndian = false;
  /** What is being read, for messages. */
  part = "the header";
  private readonly view: DataView;

  /** With `comments`, # starts one. */
  constructor(
    readonly bytes: Uint8Array,
    readonly file: string,
    private readonly comments = false,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  /** Skips blanks, and tells whether anything is left. */
  more(): boolean {
    const { bytes } = this;
    for (; this.at < bytes.length; this.at++) {
      if (this.comments && bytes[this.at] === HASH) this.at = this.lineEnd() - 1;
      else if (bytes[this.at] > SPACE) return true;
    }
    return false;
  }

  private lineEnd(): number {
    const { bytes } = this;
    let end = this.at;
    while (end < bytes.length && bytes[end] !== LF && bytes[end] !== CR) end++;
    return end;
  }

  private endsWord(at: number): boolean {
    return !(this.bytes[at] > SPACE) || (this.comments && this.bytes[at] === HASH);
  }

  /** The next word, or "" at the end. */
  word(): string {
    this.more();
    let word = "";
    for (; !this.endsWord(this.at); this.at++)
      if (word.length < 400) word += String.fromCharCode(this.bytes[this.at]);
    return word;
  }

  peek(): string {
    const { at } = this;
    const word = this.word();
    this.at = at;
    return word;
  }

  /** The rest of the line. Binary data start right after it. */
  line(): string {
    const [start, end] = [this.at, this.lineEnd()];
    this.at = end + (this.bytes[end] === CR && this.bytes[end + 1] === LF ? 2 : 1);
    return decodeText(this.bytes.subarray(start, end)).trim();
  }

  /** The numbers of the next line that has any, of which there must be `least`. A word after those ends it. */
  row(least: number): number[] {
    const numbers = [this.number()];
    for (const end = this.lineEnd(); ; numbers.push(this.number())) {
      while (this.at < end && this.bytes[this.at] <= SPACE) this.at++;
      const first = this.bytes[this.at];
      if (this.at < end && first !== HASH && (first < 65 || numbers.length < least)) continue;
      this.at = end;
      if (numbers.length >= least) return numbers;
      throw this.error(
        `expected ${least} numbers in a line of ${this.part}, but found ${numbers.length}`,
        "The file may be cut short, or a count may be wrong.",
      );
    }
  }

  /** A number that is written as text. */
  number(): number {
    if (!this.more()) throw this.cutShort();
    const { bytes } = this;
    const sign = bytes[this.at];
    let at = sign === MINUS || sign === PLUS ? this.at + 1 : this.at;
    let [value, digits, point] = [0, 0, -1];
    for (; ; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        value = 10 * value + digit;
        digits++;
      } else if (bytes[at] === POINT && point < 0) point = digits;
      else break;
    }
    // Up to 15 digits are exact, and so the quotient is rounded correctly.
    if (digits > 0 && digits <= 15 && this.endsWord(at)) {
      this.at = at;
      return (sign === MINUS ? -value : value) / POWERS[point < 0 ? 0 : digits - point];
    }
    const word = this.word();
    if (NUMBER.test(word)) return Number(word) || Number(word.replace(/d/i, "e"));
    if (/^[+-]?(nan|inf(inity)?)$/i.test(word)) return Number.NaN;
    throw this.error(
      `expected a number in ${this.part}, but found ${JSON.stringify(word.slice(0, 30))}`,
      /\d,\d/.test(word) ? "Write decimals with a point, and blanks between numbers." : "Check the counts.",
    );
  }

  /** A number of the given type if the file is binary, or else one in text. */
  value(type: NumberType): number {
    if (!this.binary) return this.number();
    const { at, view, littleEndian } = this;
    this.at += SIZES[type];
    if (this.at > this.bytes.length) throw this.cutShort();
    return Number(view[`get${type}`](at, littleEndian));
  }

  values(count: number, type: NumberType): Float64Array {
    const values = new Float64Array(this.counted(count));
    for (let i = 0; i < count; i++) values[i] = this.value(type);
    return values;
  }

  /** Checks a count of items that are still to come. Each takes at least a byte. */
  counted(count: number): number {
    if (!Number.isInteger(count) || count < 0)
      throw this.error(`expected a count in ${this.part}, but found ${count}`);
    if (count > Math.max(0, this.bytes.length - this.at))
      throw this.error(`the file is too short for the count ${count} in ${this.part}`, CUT);
    return count;
  }

  /** The index from 0 of one of `count` nodes that are numbered from `first`. */
  node(number: number, first: number, count: number): number {
    if (Number.isInteger(number) && number >= first && number < first + count) return number - first;
    throw this.error(
      `a cell has the node ${number}, which is out of range`,
      `The file has ${count} nodes, numbered from ${first}.`,
    );
  }

  /** Goes to the next place where the ASCII text stands, if there is one. */
  find(text: string): boolean {
    const { bytes } = this;
    const first = text.charCodeAt(0);
    for (let at = bytes.indexOf(first, this.at); at >= 0; at = bytes.indexOf(first, at + 1)) {
      let i = 1;
      while (i < text.length && bytes[at + i] === text.charCodeAt(i)) i++;
      if (i < text.length) continue;
      this.at = at;
      return true;
    }
    return false;
  }

  /** Refuses whatever is left. */
  end(): void {
    if (this.more()) throw this.error(`the file goes on after ${this.part}`, "A count may be too small.");
  }

  cutShort(): InputError {
    return this.error(`the file ends in ${this.part}`, CUT);
  }

  solid(cells: string): InputError {
    return this.error(
      `this is a 3D mesh: it has ${cells}`,
      "Give a plane mesh of triangles or quadrilaterals.",
    );
  }

  error(cause: string, hint?: string): InputError {
    const { bytes, file } = this;
    let line = 1;
    for (let i = 0; i < Math.min(this.at, bytes.length - 1); i++)
      if (bytes[i] === LF || (bytes[i] === CR && bytes[i + 1] !== LF)) line++;
    return new InputError(cause, { hint, position: this.binary ? { file } : { file, line } });
  }
}
