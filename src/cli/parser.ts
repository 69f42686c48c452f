import { Command, type CommandClass } from 'clipanion';
import type { CommandOption } from 'clipanion/lib/advanced/options/utils.js';
import { CommandBuilder } from 'clipanion/lib/core.js';
import { PrekError } from '../support/errors.ts';
import { didYouMean } from '../support/suggest.ts';
import { isFlag } from './arguments.ts';
import type { PrekCommand } from './command.ts';

export interface FlagInfo {
  names: string[];
  arity: number;
  hidden: boolean;
  allowBinding?: boolean;
  description?: string;
}

const parsers = new Map<CommandClass, CommandParser>();

export function parserFor(command: CommandClass): CommandParser {
  const parser = parsers.get(command) ?? new CommandParser(command);
  parsers.set(command, parser);
  return parser;
}

/** Fills in a command from clipanion's option definitions. Its `Cli` is left out: that takes 40 ms to start. */
export class CommandParser {
  readonly flags: FlagInfo[];
  readonly operands: string;
  private readonly builder = new CommandBuilder<never>(0, { binaryName: 'prek' });
  private readonly specs: [key: string, spec: CommandOption<unknown>][];

  constructor(readonly command: CommandClass) {
    this.specs = Object.entries(new command()).filter(([, value]) => value?.[Command.isOption]);
    for (const [key, spec] of this.specs) spec.definition(this.builder as never, key);
    this.flags = this.builder.options;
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

    const { specs, builder } = this;
    const { leading, extra } = builder.arity;
    const isOpenEnded = !Array.isArray(extra);
    if (words.length < leading.length) throw new PrekError(`expected ${this.operands}`, { hint: usage });
    const surplus = isOpenEnded ? undefined : words[leading.length + extra.length];
    if (surplus !== undefined) throw new PrekError(`unexpected argument \`${surplus}\``, { hint: usage });
    const positionals = words.map((value, i) => ({
      value,
      extra: i < leading.length ? false : isOpenEnded ? extra : true,
    }));

    const command = Object.assign(new this.command() as PrekCommand, { trailing: args.slice(end + 1) });
    const state = { options, positionals };
    for (const [key, spec] of specs)
      Object.assign(command, { [key]: spec.transformer(builder as never, key, state as never, {} as never) });
    return command;
  }

  private async readFlag(arg: string, usage: string): Promise<{ name: string; value: string | boolean }> {
    const [, name = '', value] = /^([^=]*)(?:=(.*))?$/s.exec(arg) ?? [];
    const named = (wanted: string): FlagInfo | undefined => this.flags.find(({ names }) => names.includes(wanted));
    const flag = named(name);
    const positive = name.replace(/^--no-/, '--');
    if (!flag && value === undefined && named(positive)?.arity === 0) return { name: positive, value: false };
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
