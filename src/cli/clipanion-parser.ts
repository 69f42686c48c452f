import { Cli, type Command, type CommandClass } from 'clipanion';
import type { CheckedArguments, FlagInfo } from './parser.ts';

export function fillByClipanion(
  command: CommandClass,
  known: FlagInfo[],
  { options, words }: CheckedArguments,
): Command {
  // Clipanion reads no flag with a digit, so such a flag has a second name.
  const readable = (name: string): string =>
    (/\d/.test(name) && known.find(({ names }) => names[0] === name)?.names[1]) || name;
  const flags = options.map(({ name, value }) => {
    if (typeof value === 'string') return `${readable(name)}=${value}`;
    return value ? name : name.replace('--', '--no-');
  });
  return Cli.from(command, { enableColors: false }).process([...(command.paths?.[0] ?? []), ...flags, '--', ...words]);
}
