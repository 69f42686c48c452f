import { parse, TomlError } from 'smol-toml';
import { offsetAt, TextError } from '../support/errors.ts';

/** Parses TOML 1.1. Throws a `TextError`. */
export function parseToml(text: string, maxDepth: number): Record<string, unknown> {
  try {
    return parse(text, { maxDepth, integersAsBigInt: 'asNeeded' });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const reason = error.message.replace(/^Invalid TOML document: |\n[\s\S]*/g, '');
    const message = reason.includes('excessively nested') ? `nested more than ${maxDepth} levels deep` : reason;
    throw new TextError(message, offsetAt(text, error.line, error.column));
  }
}
