// A shortcut. Clipanion's `Cli` builds a state machine before it reads a word, so this hands the options to their own
// transformers, through a module that clipanion does not document.
import type { Command } from 'clipanion';
import { CommandBuilder } from 'clipanion/lib/core.js';
import type { CheckedArguments, OptionSpec } from './parser.ts';

export function fillDirectly(command: Command, specs: OptionSpec[], { options, words }: CheckedArguments): Command {
  const builder = new CommandBuilder<never>(0, { binaryName: 'prek' });
  for (const [key, spec] of specs) spec.definition(builder as never, key);
  const { leading, extra } = builder.arity;
  const positionals = words.map((value, i) => ({
    value,
    extra: i < leading.length ? false : Array.isArray(extra) || extra,
  }));
  const state = { options, positionals };
  for (const [key, spec] of specs)
    Object.assign(command, { [key]: spec.transformer(builder as never, key, state as never, {} as never) });
  return command;
}
