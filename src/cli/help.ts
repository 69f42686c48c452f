import type { CommandClass } from 'clipanion';
import type { CommandParser, FlagInfo } from './parser.ts';

export const HELP_FLAG: FlagInfo = { names: ['-h', '--help'], arity: 0, hidden: false, description: 'Show this help' };

export function commandHelp({ command, flags, operands }: CommandParser, globalFlags: FlagInfo[]): string {
  const { description = '', examples = [] } = command.usage ?? {};
  const isGlobal = (flag: FlagInfo): boolean => globalFlags.some(({ names }) => names.join() === flag.names.join());
  return paragraphs([
    description,
    `Usage: prek ${command.paths?.[0]?.join(' ')} [OPTIONS] ${operands}`.trimEnd(),
    table('Options', flagRows(flags.filter((flag) => !isGlobal(flag)))),
    table('Global options', flagRows([...flags.filter(isGlobal), HELP_FLAG])),
    exampleList(examples),
  ]);
}

/** The commands whose names start with `path`: all of them, or a family such as `util`. */
export function overviewHelp(commands: CommandClass[], path: string[], globalFlags: FlagInfo[]): string {
  const family = commands.flatMap(({ paths = [], usage }) => {
    const words = paths.find((known) => path.every((word, i) => known[i] === word));
    return usage && words ? [{ name: words.slice(path.length).join(' '), ...usage }] : [];
  });
  return paragraphs([
    path.length === 0 ? 'A git-hook runner for monorepos. It reads prek and pre-commit configs.' : '',
    `Usage: ${['prek', ...path].join(' ')} [OPTIONS] COMMAND`,
    path.length === 0 ? 'With no command it is `prek run`, and takes all its selectors and options.' : '',
    table(
      'Commands',
      family.map(({ name, description = '' }) => [name, description]),
    ),
    table('Global options', flagRows([...globalFlags, HELP_FLAG])),
    exampleList(family[0]?.examples ?? []),
    `\`${['prek', ...path].join(' ')} COMMAND --help\` shows a command's own options.`,
  ]);
}

function exampleList(examples: [title: string, line: string][]): string {
  const items = examples.map(([title, line]) => `  # ${title}\n  ${line.replace('$0', 'prek')}`);
  return items.length > 0 ? `${items.length > 1 ? 'Examples' : 'Example'}:\n${items.join('\n')}` : '';
}

function flagRows(flags: FlagInfo[]): [string, string][] {
  return flags.filter(({ hidden }) => !hidden).map(flagRow);
}

function flagRow({ names, arity, description = '' }: FlagInfo): [string, string] {
  return [`${names[0]?.startsWith('--') ? '    ' : ''}${names.join(', ')}${arity > 0 ? ' <VALUE>' : ''}`, description];
}

function table(title: string, rows: [string, string][]): string {
  const width = Math.max(0, ...rows.map(([left]) => left.length));
  return rows.length > 0
    ? [`${title}:`, ...rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`)].join('\n')
    : '';
}

function paragraphs(texts: string[]): string {
  return `${texts.filter(Boolean).join('\n\n')}\n`;
}
