import type { CommandClass } from 'clipanion';
import type { Repository } from '../git/repository.ts';
import { PLAIN_TERMINAL, Terminal } from '../report/terminal.ts';
import { PrekError } from '../support/errors.ts';
import { nearestTo } from '../support/suggest.ts';
import { isFlag, withOriginalBytes } from './arguments.ts';
import { PrekCommand } from './command.ts';
import { CommandSet } from './command-set.ts';
import { HookImplCommand } from './commands/hook-impl.ts';
import { RunCommand } from './commands/run.ts';
import { flagsIn, parserFor } from './parser.ts';

/** Those that a commit calls. The others are loaded only when they may be meant. */
const EVERYDAY = new CommandSet([RunCommand, HookImplCommand]);

/** Returns the exit code. */
export async function runProgram(args: string[], repo?: Repository): Promise<number> {
  try {
    return await dispatch(withOriginalBytes(args), repo);
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    new Terminal(PLAIN_TERMINAL).complain('error', error);
    return 2;
  }
}

async function dispatch(args: string[], repo: Repository | undefined): Promise<number> {
  // Its arguments are another program's.
  if (args[0] === 'hazmat') return (await import('../process/hazmat.ts')).hazmat(args.slice(1));
  // prek's users have `COMPLETE=bash prek` in their shell's start-up file, where it must never run hooks.
  const shell = /^(bash|zsh|fish|nushell|elvish|powershell)$/.exec(process.env.COMPLETE ?? '')?.[0];
  if (shell && (args[0] ?? '--') === '--') return (await import('./completion/complete.ts')).complete(shell, args);

  const commands = args.length === 0 || EVERYDAY.at(args.slice(0, 1)) ? EVERYDAY : await allCommands();
  const { path, rest } = commands.read(args[0] === 'help' ? ['--help', ...args.slice(1)] : args);
  const command = commands.at(path);
  const word = rest.find((arg) => !isFlag(arg));
  const wantsHelp = flagsIn(rest).some((flag) => flag === '-h' || flag === '--help');
  if (wantsHelp && (command || word === undefined || args[0] !== 'help')) return showHelp(command, path);
  if (command) return (await parserFor(command).parse(path, rest)).execute(repo);
  if (path.length === 0 && !wantsHelp) return runByDefault(rest, word, repo);

  const name = ['prek', ...path].join(' ');
  throw new PrekError(word ? `unknown command \`${name} ${word}\`` : `\`${name}\` needs a command`, {
    hint: (word && (await nearestCommand(path, word))) || `\`${name} --help\` lists them.`,
  });
}

async function showHelp(command: CommandClass | undefined, path: string[]): Promise<number> {
  const { commandHelp, overviewHelp } = await import('./help.ts');
  const globalFlags = parserFor(PrekCommand as unknown as CommandClass).flags;
  new Terminal(PLAIN_TERMINAL).print(
    command
      ? commandHelp(parserFor(command), globalFlags)
      : overviewHelp((await allCommands()).commands, path, globalFlags),
  );
  return 0;
}

/** With no command, `word` selects a hook. Only when that leads nowhere is it taken for a mistyped command. */
async function runByDefault(rest: string[], word: string | undefined, repo: Repository | undefined): Promise<number> {
  const guess = async (): Promise<string | undefined> => word && nearestCommand([], word);
  const command = await parserFor(RunCommand)
    .parse(['run'], rest)
    .catch(async (error: PrekError) => {
      throw new PrekError(error.message, { hint: [await guess(), error.hint].filter(Boolean).join('\n') });
    });
  command.guessIntent = guess;
  return command.execute(repo);
}

async function nearestCommand(path: string[], word: string): Promise<string | undefined> {
  const commands = await allCommands();
  const elsewhere = commands.paths.find((known) => known.at(-1) === word);
  const nearest = await nearestTo(word, commands.wordsAfter(path));
  const meant = elsewhere ?? (nearest && [...path, nearest]);
  return meant && `Did you mean \`prek ${meant.join(' ')}\`?`;
}

async function allCommands(): Promise<CommandSet> {
  return (await import('./catalog.ts')).CATALOG;
}
