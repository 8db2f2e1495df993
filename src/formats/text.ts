/**
 * The text of a file in UTF-8 or UTF-16, with or without a byte order mark, or else in Windows-1252.
 * Every line ending becomes LF.
 */
export function decodeText(bytes: Uint8Array): string {
  return decode(bytes).replace(/\r\n?/g, "\n");
}

function decode(bytes: Uint8Array): string {
  const wide = markedUtf16(bytes) ?? unmarkedUtf16(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  const text = new TextDecoder().decode(bytes);
  if (!text.includes("\ufffd")) return text;
  // Windows-1252 is seldom valid UTF-8 by chance, so the majority tells which it is.
  let balance = 0;
  for (const character of text) if (character > "\x7f") balance += character === "\ufffd" ? -1 : 1;
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return marked || balance >= 0 ? decodeMixed(bytes.subarray(marked ? 3 : 0)) : decodeWindows1252(bytes);
}

/** UTF-8 in which each stray byte is taken as Windows-1252. */
function decodeMixed(bytes: Uint8Array): string {
  const utf8 = new TextDecoder();
  let [text, start] = ["", 0];
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] < 0x80) continue;
    const length = bytes[i] >= 0xf0 ? 4 : bytes[i] >= 0xe0 ? 3 : 2;
    if (utf8.decode(bytes.subarray(i, i + length)).startsWith("\ufffd")) {
      text += utf8.decode(bytes.subarray(start, i)) + decodeWindows1252(bytes.subarray(i, i + 1));
      start = i + 1;
    } else i += length - 1;
  }
  return text + utf8.decode(bytes.subarray(start));
}

function markedUtf16(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return undefined;
}

/** In UTF-16 every ASCII character has a zero byte, always on the same side; other encodings have none. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const length = Math.min(bytes.length, 4096);
  let balance = 0;
  for (let i = 0; i + 1 < length; i += 2) balance += Number(bytes[i + 1] === 0) - Number(bytes[i] === 0);
  if (Math.abs(balance) <= length / 32) return undefined;
  return balance > 0 ? "utf-16le" : "utf-16be";
}

/** Bytes 0x80 to 0x9f, where Windows-1252 departs from Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Some releases of Node decode this label as Latin-1, leaving control characters in place of those bytes. */
function decodeWindows1252(bytes: Uint8Array): string {
  const text = new TextDecoder("windows-1252").decode(bytes);
  return text.replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]);
}
