import { Command, type CommandClass, type Option } from 'clipanion';
import { PrekError } from '../support/errors.ts';
import { takesShortcut } from '../support/shortcuts.ts';
import { didYouMean } from '../support/suggest.ts';
import { isFlag } from './arguments.ts';
import type { PrekCommand } from './command.ts';
import { fillDirectly } from './direct-parser.ts';

export interface FlagInfo {
  names: string[];
  arity: number;
  hidden?: boolean;
  allowBinding?: boolean;
  description?: string;
}

export type OptionSpec = [key: string, spec: Option.CommandOption<unknown>];

/** A command line that is known to fit its command. */
export interface CheckedArguments {
  options: { name: string; value: string | boolean }[];
  words: string[];
}

const parsers = new Map<CommandClass, CommandParser>();

export function parserFor(command: CommandClass): CommandParser {
  const parser = parsers.get(command) ?? new CommandParser(command);
  parsers.set(command, parser);
  return parser;
}

/** Checks a command line against clipanion's option definitions, so that a mistake gets a way out. */
export class CommandParser {
  readonly flags: FlagInfo[] = [];
  readonly operands: string;
  private readonly wordCount = { least: 0, most: 0 };
  private readonly specs: OptionSpec[];

  constructor(readonly command: CommandClass) {
    const { flags, wordCount } = this;
    const collector = {
      addOption: (flag: FlagInfo) => flags.push({ ...flag, allowBinding: flag.allowBinding ?? true }),
      addPositional({ required = true }) {
        wordCount.least += Number(required);
        wordCount.most++;
      },
      addRest({ required = 0 }) {
        wordCount.least += required;
        wordCount.most = Number.POSITIVE_INFINITY;
      },
    };
    this.specs = Object.entries(new command()).filter(([, value]) => value?.[Command.isOption]);
    for (const [key, spec] of this.specs) spec.definition(collector as never, key);
    this.operands = (command as { operands?: string }).operands ?? '';
  }

  takesValue(flag: string): boolean {
    return this.flags.some(({ names, arity }) => arity > 0 && names.includes(flag));
  }

  /** `args` are normalised: each flag is one word, with any value after `=`. */
  async parse(path: string[], args: string[]): Promise<PrekCommand> {
    const usage = `\`prek ${path.join(' ')} --help\` shows the usage.`;
    const end = args.includes('--') ? args.indexOf('--') : args.length;
    const { takesTrailing } = this.command as { takesTrailing?: boolean };
    const words = [...args.slice(0, end).filter((arg) => !isFlag(arg)), ...(takesTrailing ? [] : args.slice(end + 1))];
    const options = [];
    for (const arg of flagsIn(args)) options.push(await this.readFlag(arg, usage));

    const { least, most } = this.wordCount;
    if (words.length < least) throw new PrekError(`expected ${this.operands}`, { hint: usage });
    if (words.length > most) throw new PrekError(`unexpected argument \`${words[most]}\``, { hint: usage });

    const command = takesShortcut('direct-parser')
      ? fillDirectly(new this.command(), this.specs, { options, words })
      : (await import('./clipanion-parser.ts')).fillByClipanion(this.command, this.flags, { options, words });
    return Object.assign(command as PrekCommand, { trailing: args.slice(end + 1) });
  }

  private async readFlag(arg: string, usage: string): Promise<{ name: string; value: string | boolean }> {
    const [, name = '', value] = /^([^=]*)(?:=(.*))?$/s.exec(arg) ?? [];
    const named = (wanted: string): FlagInfo | undefined => this.flags.find(({ names }) => names.includes(wanted));
    const flag = named(name);
    const positive = name.replace(/^--no-/, '--');
    if (!flag && value === undefined && named(positive)?.arity === 0 && !positive.startsWith('--no-'))
      return { name: positive, value: false };
    if (!flag) {
      // Any letter is near any other, so only words are suggested.
      const words = this.flags.flatMap(({ names }) => names).filter((known) => known.startsWith('--'));
      const hint = name.length > 2 ? await didYouMean(name, words) : undefined;
      throw new PrekError(`unknown flag \`${name}\``, { hint: hint ?? usage });
    }
    if (value === undefined && flag.arity > 0) throw new PrekError(`\`${name}\` needs a value`, { hint: usage });
    if (value !== undefined && !flag.allowBinding) throw new PrekError(`\`${name}\` takes no value`, { hint: usage });
    return { name, value: value ?? true };
  }
}

export function flagsIn(args: string[]): string[] {
  return args.slice(0, args.includes('--') ? args.indexOf('--') : undefined).filter(isFlag);
}
