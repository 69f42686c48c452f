// Which of a row's two commands another runner's command is, and what is left for `args`.
import { HookArguments, waiversFor } from '../../tools/arguments.ts';
import { type Argument, isFlag, readArguments } from '../../tools/flags.ts';
import type { Tool } from '../../tools/tool.ts';

export interface Form {
  isFixing: boolean;
  args: Argument[];
}

/**
 * A row may add these, which concern its report, its cache, or names that the tool's config leaves out. Any other flag
 * of a row, such as clippy's `-D warnings`, may change the verdict, so the command must have it too, or the row a waiver.
 */
const NEUTRAL_FLAGS = new Set(
  `--no-warn-ignored --no-error-on-unmatched-pattern --no-errors-on-unmatched --files-ignore-unknown --allow-empty-input
  --ignore-unknown --force-exclude --filter-files --apply-ignore --no-must-find-files
  --list-different -l --max-diagnostics --quiet --no-progress --no-summary --no-cache --persistent --allow-parallel-runners`.split(
    /\s+/,
  ),
);
const AGAINST_FIXING = /^--(no-fix|fix=false)/;
/** The word of its row that a program assumes if it is told nothing else. */
const DEFAULT_WORDS: Record<string, string> = { oxfmt: '--write', cspell: 'lint' };

/** `words` follow the program. Undefined if the row would write or judge otherwise. */
export function formOf(tool: Tool, words: string[]): Form | undefined {
  const written = afterSubcommand(tool, words);
  if (!written) return undefined;
  const rest = [...waiversFor(tool, written), ...written];
  const given = readArguments(tool.flags, rest);
  const own = new HookArguments(tool, rest);
  const has = (flag: string): boolean =>
    flag === DEFAULT_WORDS[tool.id] ||
    Boolean(tool.flags?.waivers?.includes(flag.replace('--', '--no-'))) ||
    given.some(({ name, words }) => name === flag || words[0] === flag);
  const says = (form: string[]): boolean => [...neededFlags(form), ...neededFlags(tool.lastArgs ?? [])].every(has);
  const isLost = ({ name, value, roles }: Argument): boolean =>
    roles.includes('dropped') && !name.startsWith('--cache') && !(tool.lastArgs?.includes(name) && value === undefined);
  if (own.refused || given.some(isLost) || rest.includes('false')) return undefined;

  const isFixing = tool.fix !== undefined && says(tool.fix) && !own.asksToCheck;
  // As `gofmt -d`, which passes whatever it prints.
  const neverFails = tool.checkFailsByOutput !== undefined && neededFlags(tool.check).length > 0;
  if (!isFixing && (!says(tool.check) || own.asksToFix || neverFails)) return undefined;
  const form = (isFixing && tool.fix) || tool.check;
  const isSaid = ({ name, value, roles }: Argument): boolean =>
    roles.includes('dropped') || (value === undefined && isFlag(name) && form.includes(name));
  return { isFixing, args: given.filter((it) => !isSaid(it)) };
}

function neededFlags(form: string[]): string[] {
  return form.filter(
    (word) => isFlag(word) && !NEUTRAL_FLAGS.has(word.replace(/=.*/, '')) && !AGAINST_FIXING.test(word),
  );
}

/** A subcommand that the row takes in place of its own, as Biome's `format`, stays. */
function afterSubcommand({ id, check, flags }: Tool, words: string[]): string[] | undefined {
  const end = check.findIndex(isFlag);
  const subcommand = check.slice(0, end < 0 ? undefined : end);
  if (subcommand.every((word, i) => word === words[i])) return words.slice(subcommand.length);
  if (subcommand.join() === DEFAULT_WORDS[id] && !/^\w+$/.test(words[0] ?? '')) return words;
  const [first] = readArguments(flags, words);
  return first?.name && !isFlag(first.name) ? words : undefined;
}
