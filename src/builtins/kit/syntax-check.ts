import { isUtf8 } from 'node:buffer';
import { wideEncodingOf } from '../../support/bytes.ts';
import { locate, TextError } from '../../support/errors.ts';
import type { Fault, Inspect } from '../builtin.ts';
import { aboutFile, faultOf } from './faults.ts';

/** The deepest nesting that a parsing hook follows. */
export const MAX_NESTING = 1000;

export function syntaxCheck(what: string, check: (text: string) => unknown, decode = decodeUtf8): Inspect {
  return parsingInspector(what, decode, (text) => void check(text));
}

/** An inspector of whole texts. A `TextError` becomes a failure that names file, line and column. */
export function parsingInspector(
  what: string,
  decode: (bytes: Buffer) => string,
  inspect: (text: string, path: string) => Fault | undefined,
): Inspect {
  return (path, content) => {
    const bytes = content.whole();
    let text: string | undefined;
    try {
      text = decode(bytes);
      return inspect(text, path);
    } catch (error) {
      if (!(error instanceof TextError)) throw error;
      const { line, column } = locate(path, text ?? bytes.toString(), error.offset);
      const shown = `${path}: Failed to ${what} (${error.message} at line ${line} column ${column})`;
      return faultOf(aboutFile(path, `Failed to ${what} (${error.message})`, { line, column, text: shown }));
    }
  };
}

/** Decodes UTF-16 or UTF-32, and drops a byte-order mark. */
export function decodeWide(bytes: Buffer, encoding: string): string {
  const width = encoding.startsWith('utf-32') ? 4 : 2;
  if (bytes.length % width !== 0) throw new TextError(`not valid ${encoding.toUpperCase()}`, 0);
  const units = encoding.endsWith('be') ? Buffer.from(bytes)[width === 4 ? 'swap32' : 'swap16']() : bytes;
  let text = width === 2 ? units.toString('utf16le') : '';
  for (let at = 0; width === 4 && at < units.length; at += 4) text += String.fromCodePoint(units.readUInt32LE(at));
  return text.replace(/^\ufeff/, '');
}

/** Keeps a byte-order mark, since formats differ on whether one is allowed. */
export function decodeUtf8(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const encoding = wideEncodingOf(bytes);
  if (encoding) throw new TextError(`the file is ${encoding.toUpperCase()}; save it as UTF-8`, 0);
  // Node's decoder gives U+FFFD for a bad byte, which takes other bytes when encoded again.
  const recoded = Buffer.from(bytes.toString());
  const firstBad = bytes.findIndex((byte, i) => byte !== recoded[i]);
  throw new TextError('not valid UTF-8', bytes.toString('utf8', 0, firstBad < 0 ? undefined : firstBad).length);
}
