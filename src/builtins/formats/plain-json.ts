import { MAX_NESTING } from '../kit/syntax-check.ts';

/** Ends every key. It may also stand inside a string, which only leaves that text to the parser. */
const KEY_END = /"\s*:/g;

/** True only for a text that `parseJson` would pass, which V8's own parser tells much sooner. False says nothing. */
export function isPlainJson(text: string): boolean {
  let members: number;
  try {
    members = countMembers(JSON.parse(text), 0);
  } catch {
    return false;
  }
  // Of two equal keys, V8 keeps one.
  return members === (text.match(KEY_END)?.length ?? 0);
}

/** NaN for a value that may be beyond the parser's limits. */
function countMembers(value: unknown, depth: number): number {
  if (typeof value === 'number') return Number.isFinite(value) ? 0 : Number.NaN;
  if (typeof value !== 'object' || value === null) return 0;
  if (depth === MAX_NESTING) return Number.NaN;
  const items = Array.isArray(value) ? value : Object.values(value);
  let count = items === value ? 0 : items.length;
  for (let i = 0; i < items.length; i++) count += countMembers(items[i], depth + 1);
  return count;
}
