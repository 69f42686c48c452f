import { Cli, type Command, type CommandClass } from 'clipanion';
import { type CheckedArguments, parserFor } from './parser.ts';

export function fillByClipanion(command: CommandClass, { options, words }: CheckedArguments): Command {
  const withoutDigits = (name: string): string =>
    parserFor(command)
      .flags.find(({ names }) => names.includes(name))
      ?.names.find((other) => !/\d/.test(other)) ?? name;
  const flags = options.map(({ name, value }) => {
    if (typeof value === 'string') return `${withoutDigits(name)}=${value}`;
    return value ? name : name.replace('--', '--no-');
  });
  return Cli.from(command, { enableColors: false }).process([...(command.paths?.[0] ?? []), ...flags, '--', ...words]);
}
