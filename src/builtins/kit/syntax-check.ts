import { isUtf8 } from 'node:buffer';
import { decodeBytes, wideEncodingOf } from '../../support/bytes.ts';
import { locate, TextError } from '../../support/errors.ts';
import type { Inspect } from '../builtin.ts';

/** The deepest nesting that a parsing hook follows. */
export const MAX_NESTING = 1000;

/** Turns a parser that throws `TextError` into an inspector whose failures name file, line and column. */
export function syntaxCheck(what: string, check: (text: string) => unknown, decode = decodeUtf8): Inspect {
  return (path, content) => {
    const bytes = content.whole();
    let text: string | undefined;
    try {
      text = decode(bytes);
      check(text);
      return undefined;
    } catch (error) {
      if (!(error instanceof TextError)) throw error;
      const { line, column } = locate(path, text ?? decodeBytes(bytes.subarray(0, error.offset * 4)), error.offset);
      return { message: `${path}:${line}:${column}: Failed to ${what} (${error.message})` };
    }
  };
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
