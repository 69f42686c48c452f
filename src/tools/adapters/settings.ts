// Reads a tool's own config. A damaged one reads as none, and the tool then says what is wrong with it.
import { join } from 'node:path';
import { textOrNothing } from '../../support/disk.ts';
import { parseToml } from '../../syntax/toml.ts';

const MAX_DEPTH = 100;

export type Settings = Record<string, unknown>;

/** The table that these keys lead to. */
export function tomlTable(path: string, ...keys: string[]): Settings | undefined {
  try {
    const top = parseToml(textOrNothing(path) ?? '', MAX_DEPTH);
    return keys.reduce((table, key) => table[key] as Settings, top);
  } catch {
    return undefined;
  }
}

/** A Python tool's section of an INI file or of `pyproject.toml`. Keys have `-` for `_`. */
export function sectionOf(folder: string, file: string, name: string): Settings | undefined {
  const path = join(folder, file);
  const section = file.endsWith('.toml') ? tomlTable(path, 'tool', name) : iniSection(path, name);
  return section && Object.fromEntries(Object.entries(section).map(([key, it]) => [key.replaceAll('_', '-'), it]));
}

function iniSection(path: string, name: string): Settings | undefined {
  const text = textOrNothing(path)?.replace(/^[ \t]*[#;].*|\r/gm, '');
  const body = text?.split(/^\[/m).find((part) => part.startsWith(`${name}]`));
  if (body === undefined) return undefined;
  // An indented line continues a value.
  const entries = body.split(/\n(?=\S)/).map((entry) => /^([\w-]+)\s*[=:](.*)/s.exec(entry));
  return Object.fromEntries(entries.flatMap((entry) => (entry ? [[entry[1], entry[2]?.trim()]] : [])));
}
