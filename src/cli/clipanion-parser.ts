import { Cli, type Command, type CommandClass } from 'clipanion';
import type { CheckedArguments } from './parser.ts';

export function fillByClipanion(command: CommandClass, { options, words }: CheckedArguments): Command {
  const flags = options.map(({ name, value }) => {
    if (typeof value === 'string') return `${name}=${value}`;
    return value ? name : name.replace('--', '--no-');
  });
  return Cli.from(command, { enableColors: false }).process([...(command.paths?.[0] ?? []), ...flags, '--', ...words]);
}
