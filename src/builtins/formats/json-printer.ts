// Prints JSON byte for byte as Python's `json.dumps` would, but may spare the numbers that it would round.
import { trimEnd } from '../kit/lines.ts';
import { compareCodePoints } from '../kit/order.ts';
import type { Json, JsonObject } from './json.ts';

export interface JsonLayout {
  indent: string;
  asciiOnly: boolean;
  sortKeys: boolean;
  topKeys: string[];
  /** Every number is spelled as a float holds it, and one that is too large as `Infinity`. */
  rounds: boolean;
}

export function printJson(value: Json, layout: JsonLayout): string {
  const parts: string[] = [];
  const print = (node: Json, margin: string): void => {
    if (typeof node === 'string') parts.push(printString(node, layout));
    else if ('literal' in node) parts.push(printLiteral(node.literal, layout));
    else {
      const isArray = Array.isArray(node);
      const entries = isArray ? node.entries() : arrange(node, layout);
      const inner = margin + layout.indent;
      let count = 0;
      parts.push(isArray ? '[' : '{');
      for (const [key, item] of entries) {
        parts.push(count++ ? ',' : '', inner, typeof key === 'string' ? `${printString(key, layout)}: ` : '');
        print(item, inner);
      }
      parts.push(count ? margin : '', isArray ? ']' : '}');
    }
  };
  print(value, '\n');
  return `${parts.join('')}\n`;
}

/** A repeated key keeps its first place and its last value. Sorting orders repeats by value, so the greatest wins. */
function arrange({ members }: JsonObject, { sortKeys, topKeys }: JsonLayout): Map<string, Json> {
  const top = topKeys.flatMap((wanted) => members.filter(([key]) => key === wanted));
  const rest = members.filter(([key]) => !topKeys.includes(key));
  if (sortKeys) rest.sort(([a, x], [b, y]) => compareCodePoints(a, b) || compareValues(x, y, a));
  return new Map([...top, ...rest]);
}

function compareValues(a: Json, b: Json, key: string): number {
  if (JSON.stringify(a) === JSON.stringify(b)) return 0;
  if (typeof a === 'string' && typeof b === 'string') return compareCodePoints(a, b);
  if (Array.isArray(a) && Array.isArray(b)) {
    const shared = a.slice(0, b.length);
    return (
      shared.reduce((order: number, item, i) => order || compareValues(item, b[i] as Json, key), 0) ||
      a.length - b.length
    );
  }
  const [x, y] = [numberOf(a), numberOf(b)];
  if (x === undefined || y === undefined) throw new Error(`the key \`${key}\` is repeated; remove one`);
  return x < y ? -1 : Number(x > y);
}

function numberOf(value: Json): number | bigint | undefined {
  if (typeof value === 'string' || !('literal' in value) || value.literal === 'null') return undefined;
  if (/^-?\d+$/.test(value.literal)) return BigInt(value.literal);
  return value.literal === 'true' ? 1 : value.literal === 'false' ? 0 : Number(value.literal);
}

function printString(text: string, { asciiOnly }: JsonLayout): string {
  const quoted = JSON.stringify(text);
  return asciiOnly
    ? quoted.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
    : quoted;
}

function printLiteral(literal: string, { rounds }: JsonLayout): string {
  if (!/\d[.eE]/.test(literal)) return literal === '-0' ? '0' : literal;
  const respelled = printFloat(Number(literal));
  // Other digits are another number: a float holds about 17, and none at all of `1e400` or `1e-400`.
  return rounds || significantDigits(respelled) === significantDigits(literal) ? respelled : literal;
}

function significantDigits(number: string): string {
  return trimEnd(number.replace(/e.*|[-.]/gi, '').replace(/^0+/, ''), '0');
}

function printFloat(value: number): string {
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  // Both languages print the shortest digits that read back the same; they differ in when they use an exponent.
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e16) return value.toExponential().replace(/e([-+])(\d)$/, 'e$10$2');
  return Number.isInteger(value) ? `${value}.0` : String(value);
}
