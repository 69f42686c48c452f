import { type Json, parseJson } from './json.ts';

/** The value of JSON with comments and trailing commas, or undefined if it holds none. Throws a `TextError`. */
export function parseJsonc(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // A lone carriage return ends a comment too.
    const plain = text.replace(/^\ufeff/, ' ').replace(/\r(?!\n)/g, '\n');
    const json = parseJson(plain, { comments: true, trailingCommas: true, repeatedKeys: true });
    return json === undefined ? undefined : plainValueOf(json);
  }
}

function plainValueOf(json: Json): unknown {
  if (typeof json === 'string') return json;
  if (Array.isArray(json)) return json.map(plainValueOf);
  if ('literal' in json) return JSON.parse(json.literal);
  return Object.fromEntries(json.members.map(([key, value]) => [key, plainValueOf(value)]));
}
