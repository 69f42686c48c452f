import { TextError } from '../support/errors.ts';
import { parseToml } from '../syntax/toml.ts';
import { type Document, MAX_DEPTH } from './document.ts';

/** Throws a `TextError`. */
export function parseTomlDocument(text: string): Document {
  const value = parseToml(text, MAX_DEPTH);
  checkDepth(value, 0);
  return {
    value,
    repeatedKeys: [],
    // smol-toml keeps no positions; a slower parser is loaded only when there is something to point at.
    offsetOf: async (path, part) => (await import('./toml-positions.ts')).tomlOffsetOf(text, path, part),
    spanOf: async (path) => (await import('./toml-positions.ts')).tomlSpanOf(text, path),
  };
}

/** The parser's own limit does not count dotted keys. */
function checkDepth(value: unknown, depth: number): void {
  if (depth > MAX_DEPTH) throw new TextError(`nested more than ${MAX_DEPTH} levels deep`, 0);
  if (typeof value === 'object' && value) for (const inner of Object.values(value)) checkDepth(inner, depth + 1);
}
