// Configs that are one table of a package's manifest. Every run asks which manifests have one, so this loads neither
// schema nor editor.
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { bytesOrNothing } from '../support/disk.ts';
import { parseToml } from '../syntax/toml.ts';
import { decodeConfig } from './decode.ts';
import { MAX_DEPTH, valueAt } from './document.ts';
import { CARGO_MANIFEST, PYPROJECT } from './names.ts';

export const AUTOHOOKS_TABLE = ['tool', 'autohooks'] as const;

export interface EmbeddedTable {
  /** The runner whose keys it has. */
  format: 'prek' | 'autohooks';
  path: readonly string[];
}

/** In order of precedence within one file. */
const TABLES = new Map<string, EmbeddedTable[]>([
  [
    PYPROJECT,
    [
      { format: 'prek', path: ['tool', 'prek'] },
      { format: 'autohooks', path: AUTOHOOKS_TABLE },
    ],
  ],
  [
    CARGO_MANIFEST,
    [
      { format: 'prek', path: ['package', 'metadata', 'prek'] },
      { format: 'prek', path: ['workspace', 'metadata', 'prek'] },
    ],
  ],
]);

/** Far above the limit on a config, so that a large one is refused, and not passed over. */
const MAX_SEARCHED_BYTES = 256 * 2 ** 20;
/** What any text with such a table has, and a mere dependency on prek mostly lacks: the name as a key, or an escape. */
const POSSIBLE_KEY = /autohooks|\.\s*["']?prek|prek["']?\s*(?:\.|=(?!=))|\\(?:x|u00|U000000)[67]/;
/** For a file that does not parse. */
const LIKELY_KEY = {
  prek: /^[^#\n]*(?:tool|metadata)["']?\s*\.\s*["']?prek(?![\w-])|^\s*prek\s*(?:\.|=\s*\{\s*repos)/m,
  autohooks: /^[\s\x80-\xff]*\[?\s*tool\s*\.\s*["']?autohooks\b/m,
};

export function isPyproject(file: string): boolean {
  return basename(file) === PYPROJECT;
}

export function isPackageManifest(file: string): boolean {
  return TABLES.has(basename(file));
}

/** Where a file of this name may have a config. */
export function possibleTablesOf(file: string): EmbeddedTable[] {
  return TABLES.get(basename(file)) ?? [];
}

/**
 * The tables that a manifest has, the one in force first. In a broken file, one that seems to be there has the value
 * null, so that the fault gets reported.
 */
export function tablesIn(file: string, bytes = readManifest(file)): (EmbeddedTable & { value: unknown })[] {
  const text = bytes.toString('latin1').replaceAll('\0', '');
  if (!POSSIBLE_KEY.test(text)) return [];
  const tables = possibleTablesOf(file);
  try {
    const whole = parseToml(decodeConfig(file, bytes), MAX_DEPTH);
    return tables
      .map((table) => ({ ...table, value: valueAt(whole, table.path) }))
      .filter(({ value }) => value !== undefined);
  } catch {
    return tables.filter(({ format }) => LIKELY_KEY[format].test(text)).map((table) => ({ ...table, value: null }));
  }
}

/** Undefined for a manifest with no such table. Any other file is taken at its word. */
export function configFormatOf(file: string): EmbeddedTable['format'] | undefined {
  return isPackageManifest(file) ? tablesIn(file)[0]?.format : 'prek';
}

/** Whether two versions of a manifest configure the same hooks. */
export function hasSameConfig(file: string, one: Buffer, other: Buffer): boolean {
  const [first, second] = [one, other].map((bytes) => {
    const [table] = tablesIn(file, bytes);
    // Plugins keep their own settings in that table.
    return table?.format === 'autohooks'
      ? ['mode', 'pre-commit'].map((key) => valueAt(table.value, [key]))
      : table?.value;
  });
  return isDeepStrictEqual(first, second);
}

/** Empty if there is none to read. */
export function readManifest(file: string): Buffer {
  return bytesOrNothing(file, MAX_SEARCHED_BYTES) ?? Buffer.alloc(0);
}
