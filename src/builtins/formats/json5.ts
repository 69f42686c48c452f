import JSON5 from 'json5';
import { offsetAt, TextError } from '../../support/errors.ts';
import { MAX_NESTING } from '../kit/syntax-check.ts';

const TOKEN =
  /(\/\/.*|\/\*[\s\S]*?\*\/|\s+)|"[^"\\]*(?:\\[\s\S][^"\\]*)*"|'[^'\\]*(?:\\[\s\S][^'\\]*)*'|[^\s"'/{}[\]:,]+|[\s\S]/g;

/** Throws a `TextError`. */
export function checkJson5Text(text: string): void {
  if (checkStructure(text) > 0) parseJson5(text);
}

/** Throws a `TextError`. */
export function parseJson5(text: string): unknown {
  const { warn } = console;
  // The library warns on the console of U+2028 in a string, which JSON5 allows.
  console.warn = () => {};
  try {
    return JSON5.parse(text);
  } catch (error) {
    const {
      message,
      lineNumber = 1,
      columnNumber = 1,
    } = error as Error & { lineNumber?: number; columnNumber?: number };
    throw new TextError(message.replace(/^JSON5: | at \d+:\d+$/g, ''), offsetAt(text, lineNumber, columnNumber));
  } finally {
    console.warn = warn;
  }
}

/** What the library does not check: depth and repeated keys. Returns the number of tokens. */
function checkStructure(text: string): number {
  const open: Set<string>[] = [];
  let previous = { token: '', index: 0 };
  let count = 0;
  for (const { 0: token, 1: filler, index } of text.matchAll(TOKEN)) {
    if (filler) continue;
    if ((token === '{' || token === '[') && open.push(new Set()) > MAX_NESTING) {
      throw new TextError(`nested more than ${MAX_NESTING} levels deep`, index);
    }
    if (token === '}' || token === ']') open.pop();
    if (token === ':') {
      const key = keyOf(previous.token);
      if (open.at(-1)?.has(key)) throw new TextError(`duplicate key \`${key.slice(0, 80)}\``, previous.index);
      open.at(-1)?.add(key);
    }
    previous = { token, index };
    count++;
  }
  return count;
}

function keyOf(token: string): string {
  const isQuoted = /^["']/.test(token);
  if (!token.includes('\\')) return isQuoted ? token.slice(1, -1) : token;
  try {
    return JSON5.parse(isQuoted ? token : `"${token}"`);
  } catch {
    return token; // The full parse reports it.
  }
}
