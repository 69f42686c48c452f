// File names and hook output are bytes, and not always UTF-8. A stray byte travels through the program as a lone
// surrogate (U+DC80 to U+DCFF), as in Python, so that it comes out as it went in.
import { isAscii, isUtf8 } from 'node:buffer';

const STRAY_BYTE = /[\udc80-\udcff]/u;
const STRAY_BASE = 0xdc00;

export function decodeBytes(bytes: Buffer): string {
  if (isAscii(bytes)) return bytes.toString('latin1');
  if (isUtf8(bytes)) return bytes.toString();
  // A loop, because a hook may print megabytes of them.
  const wide = Buffer.allocUnsafe(bytes.length * 2);
  let end = 0;
  for (let at = 0; at < bytes.length; ) {
    const code = codePointAt(bytes, at);
    if (code === undefined) end = wide.writeUInt16LE(STRAY_BASE + (bytes[at] as number), end);
    else if (code <= 0xffff) end = wide.writeUInt16LE(code, end);
    else end += wide.write(String.fromCodePoint(code), end, 'utf16le');
    at += code === undefined ? 1 : utf8Length(code);
  }
  return wide.toString('utf16le', 0, end);
}

/** Undefined unless a valid UTF-8 sequence starts there. */
function codePointAt(bytes: Buffer, at: number): number | undefined {
  const lead = bytes[at] as number;
  if (lead < 0x80) return lead;
  if (lead < 0xc0 || lead >= 0xf8) return undefined;
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  let code = lead & (0x7f >> length);
  for (let next = at + 1; next < at + length; next++) {
    const byte = bytes[next] ?? 0;
    if (byte >> 6 !== 0b10) return undefined;
    code = (code << 6) | (byte & 0x3f);
  }
  const isSurrogate = code >= 0xd800 && code <= 0xdfff;
  return utf8Length(code) === length && code <= 0x10ffff && !isSurrogate ? code : undefined;
}

function utf8Length(code: number): number {
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

export function encodeText(text: string): Buffer {
  const bytes = Buffer.from(text);
  if (!hasStrayBytes(text)) return bytes;
  // Each stray byte has become the three of U+FFFD. It is put in their place, and the rest moves up.
  let [from, to] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.codePointAt(at) as number;
    const next = from + utf8Length(code);
    if (code >= STRAY_BASE + 0x80 && code <= STRAY_BASE + 0xff) bytes[to++] = code - STRAY_BASE;
    else while (from < next) bytes[to++] = bytes[from++] as number;
    from = next;
    if (code > 0xffff) at++;
  }
  return bytes.subarray(0, to);
}

export function hasStrayBytes(text: string): boolean {
  return !text.isWellFormed() && STRAY_BYTE.test(text);
}

/** A path in the form that `node:fs` hands to the system unchanged. */
export function fsPath(path: string): string | Buffer {
  return hasStrayBytes(path) ? encodeText(path) : path;
}

/** The text's UTF-8 bytes, one per character, for patterns that match bytes. */
export function toByteString(text: string): string {
  return /[^\0-\x7f]/.test(text) ? encodeText(text).toString('latin1') : text;
}

export function fromByteString(bytes: string): string {
  return decodeBytes(Buffer.from(bytes, 'latin1'));
}

/** The encoding that a byte-order mark at the start of `head` announces, if it is not UTF-8. */
export function wideEncodingOf(head: Buffer): 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be' | undefined {
  if (head[0] === 0xff && head[1] === 0xfe) return head[2] === 0 && head[3] === 0 ? 'utf-32le' : 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  return head[0] === 0 && head[1] === 0 && head[2] === 0xfe && head[3] === 0xff ? 'utf-32be' : undefined;
}

export function octalEscaped(text: string): string {
  return [...encodeText(text)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
}
