import type { Builtin } from './builtin.ts';
import { checkYaml } from './hooks/check-yaml.ts';
import { endOfFileFixer } from './hooks/end-of-file-fixer.ts';
import { fail } from './hooks/fail.ts';
import { pygrep } from './hooks/pygrep.ts';
import { trailingWhitespace } from './hooks/trailing-whitespace.ts';

/** What `repo: builtin` offers. */
export const BUILTINS: Builtin[] = [checkYaml, endOfFileFixer, trailingWhitespace];
const META_HOOKS: Builtin[] = [];
const LANGUAGE_HOOKS: Builtin[] = [fail, pygrep];

export const BUILTIN_IDS = BUILTINS.map(({ id }) => id);
export const META_IDS = META_HOOKS.map(({ id }) => id);

const BY_ID = new Map([...BUILTINS, ...META_HOOKS, ...LANGUAGE_HOOKS].map((builtin) => [builtin.id, builtin]));

export function builtinById(id: string): Builtin {
  const builtin = BY_ID.get(id);
  if (!builtin) throw new Error(`there is no builtin ${id}`);
  return builtin;
}

/** A builtin, in the form of a manifest entry. */
export function bundledDefinition(id: string) {
  const { name, description, defaults } = builtinById(id);
  return { id, name, description, entry: id, language: 'system' as const, ...defaults };
}
