import { isUtf8 } from 'node:buffer';
import { decodeBytes, wideEncodingOf } from '../support/bytes.ts';
import { locate, PrekError } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';
import { readConfigFile } from './file.ts';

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

/** As `decodeConfig`, but a stray byte spoils only its own line. Windows PowerShell's `>` writes UTF-16. */
export function readIgnoreFile(file: string): string {
  const [name, bytes] = [displayPath(file), readConfigFile(file)];
  if (wideEncodingOf(bytes) ?? unmarkedUtf16(bytes)) return decodeConfig(name, bytes);
  const text = bytes.toString().replace(/^\ufeff/, '');
  // Its `>>` appends UTF-16 to a file of any encoding.
  if (!text.includes('\0')) return text;
  const location = locate(name, text, text.indexOf('\0'));
  throw new PrekError('this line is in UTF-16, unlike the start of the file', { location, hint });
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
