import { Cli, type CommandClass } from 'clipanion';
import { PrekError } from '../support/errors.ts';
import { didYouMean } from '../support/suggest.ts';
import type { PrekCommand } from './command.ts';

export interface FlagInfo {
  names: string[];
  arity: number;
  hidden: boolean;
  description?: string;
}

/** Parses for one command. Compiling clipanion's state machine for all of them would slow every commit. */
export class CommandParser extends Cli {
  readonly flags: FlagInfo[];
  readonly operands: string;

  constructor(readonly command: CommandClass) {
    super({ binaryName: 'prek' });
    this.register(command);
    this.flags = this.registrations.get(command)?.builder.options ?? [];
    this.operands = (command as { operands?: string }).operands ?? '';
  }

  takesValue(flag: string): boolean {
    return this.flags.some(({ names, arity }) => arity > 0 && names.includes(flag));
  }

  async parse(path: string[], args: string[]): Promise<PrekCommand> {
    try {
      const end =
        (this.command as { takesTrailing?: boolean }).takesTrailing && args.includes('--')
          ? args.indexOf('--')
          : args.length;
      return Object.assign(this.process([...path, ...args.slice(0, end)]) as PrekCommand, {
        trailing: args.slice(end + 1),
      });
    } catch (error) {
      const usage = `\`prek ${path.join(' ')} --help\` shows the usage.`;
      const given = flagsIn(args);
      const names = this.flags.flatMap((flag) => flag.names);
      const unknown = given
        .map((arg) => arg.replace(/=.*/s, ''))
        .find((name) => !names.includes(name.replace('--no-', '--')) && !names.includes(name));
      if (unknown)
        throw new PrekError(`unknown flag \`${unknown}\``, { hint: (await didYouMean(unknown, names)) ?? usage });
      const bare = given.find((arg) => this.takesValue(arg));
      const reason = bare ? `\`${bare}\` needs a value` : (error as Error).message.replace(/\.?\n[\s\S]*/, '');
      throw new PrekError(reason, { hint: usage });
    }
  }
}

export function flagsIn(args: string[]): string[] {
  return args.slice(0, args.includes('--') ? args.indexOf('--') : undefined).filter((arg) => /^-./.test(arg));
}
