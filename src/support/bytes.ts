// File names and hook output are bytes, and not always UTF-8. A stray byte travels through the program as a lone
// surrogate (U+DC80 to U+DCFF), as in Python, so that it comes out as it went in.
import { isAscii, isUtf8 } from 'node:buffer';

const STRAY_BYTE = /([\udc80-\udcff])/u;
const SEQUENCE_OR_BYTE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

export function decodeBytes(bytes: Buffer): string {
  if (isAscii(bytes)) return bytes.toString('latin1');
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString('latin1').replace(SEQUENCE_OR_BYTE, (match) => {
    const sequence = Buffer.from(match, 'latin1');
    return isUtf8(sequence) ? sequence.toString() : String.fromCharCode(...[...sequence].map((byte) => 0xdc00 + byte));
  });
}

export function encodeText(text: string): Buffer {
  if (!hasStrayBytes(text)) return Buffer.from(text);
  const parts = text.split(STRAY_BYTE);
  return Buffer.concat(parts.map((part, i) => (i % 2 ? Buffer.of(part.charCodeAt(0) - 0xdc00) : Buffer.from(part))));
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
