import { isUtf8 } from 'node:buffer';
import { decodeBytes, wideEncodingOf } from '../support/bytes.ts';
import { locate, PrekError } from '../support/errors.ts';

const hint = 'Save the file as UTF-8.';

/** The text of a config saved as UTF-8 or UTF-16, less any byte-order mark. */
export function decodeConfig(file: string, bytes: Buffer): string {
  const encoding = wideEncodingOf(bytes) ?? unmarkedUtf16(bytes);
  if (encoding) {
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {
      throw new PrekError(`\`${file}\` is neither UTF-8 nor valid UTF-16`, { hint });
    }
  }
  const text = decodeBytes(bytes).replace(/^\ufeff/, '');
  if (isUtf8(bytes)) return text;
  const location = locate(file, text.replace(/\p{Surrogate}/gu, '\ufffd'), text.search(/\p{Surrogate}/u));
  throw new PrekError('this byte is not valid UTF-8', { location, hint });
}

/** A config starts with an ASCII character, so a zero beside it gives the byte order away. */
function unmarkedUtf16([first, second]: Buffer): string | undefined {
  if (first === 0 && second) return 'utf-16be';
  return first && second === 0 ? 'utf-16le' : undefined;
}

/** New text in the encoding of the old bytes, with their byte-order mark. */
export function encodeLike(original: Buffer, text: string): Buffer {
  const encoding = wideEncodingOf(original) ?? unmarkedUtf16(original);
  const hasMark = wideEncodingOf(original) !== undefined || original.toString('utf8', 0, 3) === '\ufeff';
  const bytes = Buffer.from(hasMark ? `\ufeff${text}` : text, encoding ? 'utf16le' : 'utf8');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}
