export const MAX_FILE_BYTES = 2 * 1024 * 1024;
export const MAX_DEPTH = 64;
/** Counted with every alias expanded. */
export const MAX_VALUES = 500_000;

export type KeyPath = readonly (string | number)[];

/** A parsed YAML or TOML file. */
export interface Document {
  value: unknown;
  repeatedKeys: { key: string; offset: number }[];
  /** Where the path's last key, or its value, starts. A path that leads nowhere gives the nearest thing above it. */
  offsetOf(path: KeyPath, part: 'key' | 'value'): Promise<number>;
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
