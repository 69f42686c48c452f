import type { CommandClass } from 'clipanion';
import { type Invocation, normalizeArguments } from './arguments.ts';
import { RunCommand } from './commands/run.ts';
import { parserFor } from './parser.ts';

/** Finds which of some commands a command line names. */
export class CommandSet {
  readonly paths: string[][];

  constructor(readonly commands: CommandClass[]) {
    this.paths = commands.flatMap((command) => command.paths ?? []);
  }

  read(args: string[]): Invocation {
    return normalizeArguments(args, {
      paths: this.paths,
      takesValue: (flag, words) => parserFor(this.at(words) ?? RunCommand).takesValue(flag),
    });
  }

  at(path: string[]): CommandClass | undefined {
    return this.commands.find((command) => command.paths?.some((words) => words.join(' ') === path.join(' ')));
  }

  /** The words that can follow `path` in a command's name. */
  wordsAfter(path: string[]): string[] {
    const longer = this.paths.filter((known) => path.every((word, i) => known[i] === word));
    return [...new Set(longer.flatMap((known) => known[path.length] ?? []))];
  }
}
