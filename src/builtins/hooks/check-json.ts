import { wideEncodingOf } from '../../support/bytes.ts';
import { defineBuiltin } from '../builtin.ts';
import { parseJson } from '../formats/json.ts';
import { decodeUtf8, decodeWide, syntaxCheck } from '../kit/syntax-check.ts';

export const checkJson = defineBuiltin({
  id: 'check-json',
  name: 'check json',
  description: 'Fails on invalid JSON, and on a key that an object repeats.',
  defaults: { types: ['json'] },
  inspector: () => syntaxCheck('json decode', (text) => parseJson(text, { nonFinite: true }), decodeAnyUnicode),
});

/** JSON starts with an ASCII character, so the zeros around it tell the encoding. */
function decodeAnyUnicode(bytes: Buffer): string {
  const [first, second, third, fourth] = bytes;
  const bigEndian = first === 0 && (second === 0 ? 'utf-32be' : 'utf-16be');
  const littleEndian = second === 0 && (third === 0 && fourth === 0 ? 'utf-32le' : 'utf-16le');
  const wide = wideEncodingOf(bytes) ?? (bigEndian || littleEndian);
  return wide ? decodeWide(bytes, wide) : decodeUtf8(bytes).replace(/^\ufeff/, '');
}
