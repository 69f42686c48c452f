import { Cli, type Command, type CommandClass } from 'clipanion';
import type { CheckedArguments, FlagInfo } from './parser.ts';

export function fillByClipanion(
  command: CommandClass,
  known: FlagInfo[],
  { options, words }: CheckedArguments,
): Command {
  const withoutDigits = (name: string): string =>
    known.find(({ names }) => names.includes(name))?.names.find((other) => !/\d/.test(other)) ?? name;
  const flags = options.map(({ name, value }) => {
    if (typeof value === 'string') return `${/\d/.test(name) ? withoutDigits(name) : name}=${value}`;
    return value ? name : name.replace('--', '--no-');
  });
  return Cli.from(command, { enableColors: false }).process([...(command.paths?.[0] ?? []), ...flags, '--', ...words]);
}
