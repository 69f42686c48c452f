// Hooks of pre-commit-hooks run in-process, with no clone and no Python, unless the config asks for something that
// only the real hook can do.
import { isSwitchedOn } from '../support/environment.ts';
import type { Builtin } from './builtin.ts';
import { BUILTINS, bundledDefinition } from './catalog.ts';
import { ArgumentError, parseFlags } from './kit/flags.ts';

const PRE_COMMIT_HOOKS =
  /^(?:(?:https?|git|ssh|git\+ssh|git\+https):\/\/)?(?:[^@/]+@)?(?:www\.)?github\.com(?::\d+)?[:/]\/?pre-commit\/pre-commit-hooks\/?(?:\.git)?\/?$/i;
const NOT_IN_PRE_COMMIT_HOOKS = new Set([
  'check-commit-trailers',
  'check-json5',
  'check-jsonc',
  'check-signed-commit',
  'deny-filename-pattern',
  'deny-pattern',
  'normalize-indentation',
  'replace-pattern',
  'require-filename-pattern',
  'require-pattern',
]);

interface Settings {
  id: string;
  args?: string[];
  entry?: string;
  language?: string;
  shell?: string;
}

/** The hook's manifest entry, if a builtin can stand in for it. */
export function fastPathDefinition(url: string, { id, args = [], entry, language, shell }: Settings) {
  const builtin = BUILTINS.find((candidate) => candidate.id === id);
  const isOverridden = entry !== undefined || language !== undefined || shell !== undefined;
  if (!builtin || !PRE_COMMIT_HOOKS.test(url) || NOT_IN_PRE_COMMIT_HOOKS.has(id)) return undefined;
  if (isOverridden || isSwitchedOn('PREK_NO_FAST_PATH') || !understands(builtin, args)) return undefined;
  return {
    ...bundledDefinition(id),
    language: builtin.forbidsItsFiles ? ('fail' as const) : ('python' as const),
    // Only prek limits this one to some stages.
    ...(id === 'pretty-format-json' && { stages: [] }),
  };
}

function understands(builtin: Builtin, args: string[]): boolean {
  try {
    const parsed = parseFlags(builtin.flags ?? {}, args);
    builtin.configure?.(parsed, true);
    return parsed.words.length === 0;
  } catch (error) {
    if (error instanceof ArgumentError) return false;
    throw error;
  }
}
