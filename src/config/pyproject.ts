// Tells whether a pyproject.toml makes its folder a project. Every run asks, so this loads neither schema nor editor.
import { basename } from 'node:path';
import { bytesOrNothing } from '../support/disk.ts';
import { parseToml } from '../syntax/toml.ts';
import { decodeConfig } from './decode.ts';
import { MAX_DEPTH, valueAt } from './document.ts';
import { PYPROJECT } from './names.ts';

export const AUTOHOOKS_TABLE = ['tool', 'autohooks'] as const;

/** Far above the limit on a config, so that a large one is refused, and not passed over. */
const MAX_SEARCHED_BYTES = 256 * 2 ** 20;
const MENTION = /^\s*\[?\s*tool\s*\.\s*["']?autohooks\b/m;

export function isPyproject(file: string): boolean {
  return basename(file) === PYPROJECT;
}

/** What `[tool.autohooks]` holds. A broken file that seems to have one gives null, so that its fault gets reported. */
export function autohooksTableIn(bytes: Buffer): unknown {
  const text = bytes.toString('latin1').replaceAll('\0', '');
  if (!text.includes('autohooks')) return undefined;
  try {
    return valueAt(parseToml(decodeConfig(PYPROJECT, bytes), MAX_DEPTH), AUTOHOOKS_TABLE);
  } catch {
    return MENTION.test(text.replace(/^[\x80-\xff]+/, '')) ? null : undefined;
  }
}

export function autohooksTableOf(file: string): unknown {
  const bytes = bytesOrNothing(file, MAX_SEARCHED_BYTES);
  return bytes && autohooksTableIn(bytes);
}
