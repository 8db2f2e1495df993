// The binary arrays of VTK's XML formats.
import { unzlibSync } from "fflate";
import { type NumberType, type Scanner, SIZES } from "./scanner.js";

const DIGITS = new Int8Array(256).fill(-1);
for (const [value, digit] of [
  ..."ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/",
].entries())
  DIGITS[digit.charCodeAt(0)] = value;
const PADDING = "=".charCodeAt(0);
/** Deflate shrinks nothing by more than this factor. */
const BEST_RATIO = 1032;
const MAX_UNPACKED = 500e6;

/** Padding may come in the middle, since a header and its data are often encoded apart. */
export function fromBase64(text: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(0.75 * text.length));
  let [length, group, bits] = [0, 0, 0];
  for (let i = 0; i < text.length; i++) {
    if (text[i] === PADDING) bits = 0;
    if (DIGITS[text[i]] < 0) continue;
    group = (group << 6) | DIGITS[text[i]];
    bits += 6;
    if (bits < 8) continue;
    bits -= 8;
    bytes[length++] = group >> bits;
  }
  return bytes.subarray(0, length);
}

/** The bytes of an array, which follow a header of numbers of the given type. */
export function unpacked(scan: Scanner, header: NumberType, compressed: boolean): Uint8Array {
  const take = (length: number): Uint8Array => {
    scan.at += scan.counted(length);
    return scan.bytes.subarray(scan.at - length, scan.at);
  };
  if (!compressed) return take(scan.value(header));
  const [blocks, size, last] = scan.values(3, header);
  const packed = Array.from(scan.values(blocks, header), take);
  const total = blocks === 0 ? 0 : (blocks - 1) * size + (last || size);
  const damaged = (): Error => scan.error(`the compressed data of ${scan.part} are damaged`);
  if (total > BEST_RATIO * (scan.at - 3 * SIZES[header])) throw damaged();
  if (total > MAX_UNPACKED)
    throw scan.error(`${scan.part} would unpack to more than the limit of ${MAX_UNPACKED / 1e6} MB`);
  const bytes = new Uint8Array(total);
  packed.forEach((block, i) => {
    const out = bytes.subarray(i * size, (i + 1) * size);
    try {
      unzlibSync(block, { out });
    } catch {
      throw damaged();
    }
    if (adler32(out) !== block.subarray(-4).reduce((sum, byte) => 256 * sum + byte, 0)) throw damaged();
  });
  return bytes;
}

/** The checksum that ends a zlib stream, which fflate does not test. */
function adler32(bytes: Uint8Array): number {
  let [a, b] = [1, 0];
  for (let i = 0; i < bytes.length; i++) {
    a = (a + bytes[i]) % 65521;
    b = (b + a) % 65521;
  }
  return 65536 * b + a;
}
