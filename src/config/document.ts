export const MAX_FILE_BYTES = 2 * 1024 * 1024;
/** For the likes of package.json, which hold much that is not ours. */
export const MAX_MANIFEST_BYTES = 16 * 1024 * 1024;
export const MAX_DEPTH = 64;
/** Counted with every alias expanded. */
export const MAX_VALUES = 500_000;

export type Syntax = 'YAML' | 'TOML';
export type KeyPath = readonly (string | number)[];

/** A parsed YAML or TOML file. */
export interface Document {
  value: unknown;
  repeatedKeys: { key: string; offset: number }[];
  /** Where the path's last key, or its value, starts. A path that leads nowhere gives the nearest thing above it. */
  offsetOf(path: KeyPath, part: 'key' | 'value'): Promise<number>;
  /** Where the text at the path is written. Undefined if there is none. */
  spanOf(path: KeyPath): Promise<Span | undefined>;
}

/** A piece of text with its quotes. In a YAML block scalar, the content alone. */
export interface Span {
  start: number;
  end: number;
  quote: string;
}

/** An unquoted YAML scalar. The schema decides what it is, so that `rev: 1.10` stays `1.10` and `args: [no]` text. */
export class PlainScalar {
  constructor(readonly text: string) {}
}

export function isTable(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

export function valueAt(value: unknown, path: KeyPath): unknown {
  return path.reduce(
    (inner, step) => (isTable(inner) || Array.isArray(inner) ? (inner as Record<string, unknown>)[step] : undefined),
    value,
  );
}

/** The value at `root`, as a document of its own. */
export function partOf(whole: Document, root: KeyPath): Document {
  return {
    ...whole,
    value: valueAt(whole.value, root),
    offsetOf: (path, part) => whole.offsetOf([...root, ...path], part),
    spanOf: (path) => whole.spanOf([...root, ...path]),
  };
}

export function textOf(value: unknown): string | undefined {
  return value instanceof PlainScalar ? value.text : typeof value === 'string' ? value : undefined;
}
