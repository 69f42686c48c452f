import type { CommandClass } from 'clipanion';
import type { Repository } from '../git/repository.ts';
import { PLAIN_TERMINAL, Terminal } from '../report/terminal.ts';
import { PrekError } from '../support/errors.ts';
import { didYouMean } from '../support/suggest.ts';
import { normalizeArguments, withOriginalBytes } from './arguments.ts';
import { PrekCommand } from './command.ts';
import { ActivateCommand, AddPluginsCommand, ListPluginsCommand, RemovePluginsCommand } from './commands/autohooks.ts';
import { CacheCleanCommand, CacheDirCommand, CacheGcCommand, CacheSizeCommand } from './commands/cache.ts';
import { ExecCommand } from './commands/exec.ts';
import { HookImplCommand } from './commands/hook-impl.ts';
import { IdentifyCommand } from './commands/identify.ts';
import { InitCommand } from './commands/init.ts';
import { InitTemplateDirCommand, InstallCommand, UninstallCommand } from './commands/install.ts';
import { ListCommand } from './commands/list.ts';
import { ListBuiltinsCommand } from './commands/list-builtins.ts';
import { MatrixCommand } from './commands/matrix.ts';
import { MigrateConfigCommand } from './commands/migrate-config.ts';
import { PrepareHooksCommand } from './commands/prepare-hooks.ts';
import { RunCommand } from './commands/run.ts';
import { SampleConfigCommand } from './commands/sample-config.ts';
import { TryRepoCommand } from './commands/try-repo.ts';
import { UpdateCommand } from './commands/update.ts';
import { ValidateConfigCommand, ValidateManifestCommand } from './commands/validate.ts';
import { YamlToTomlCommand } from './commands/yaml-to-toml.ts';
import { CommandParser, flagsIn } from './parser.ts';

const COMMANDS: CommandClass[] = [
  RunCommand,
  InitCommand,
  InstallCommand,
  UninstallCommand,
  PrepareHooksCommand,
  ListCommand,
  MatrixCommand,
  UpdateCommand,
  MigrateConfigCommand,
  SampleConfigCommand,
  ExecCommand,
  TryRepoCommand,
  CacheDirCommand,
  CacheSizeCommand,
  CacheGcCommand,
  CacheCleanCommand,
  ValidateConfigCommand,
  ValidateManifestCommand,
  IdentifyCommand,
  ListBuiltinsCommand,
  InitTemplateDirCommand,
  YamlToTomlCommand,
  ActivateCommand,
  AddPluginsCommand,
  RemovePluginsCommand,
  ListPluginsCommand,
  HookImplCommand,
];

/** Commands of prek and pre-commit that must not be mistaken for hook ids. */
const UNAVAILABLE = ['self'];

const parsers = new Map<CommandClass, CommandParser>();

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
  if (args[0] === 'hazmat') return (await import('../run/hazmat.ts')).hazmat(args.slice(1));
  const paths = [...COMMANDS.flatMap((command) => command.paths ?? []), ...UNAVAILABLE.map((name) => [name])];
  const { path, rest } = normalizeArguments(args[0] === 'help' ? ['--help', ...args.slice(1)] : args, {
    paths,
    takesValue: (flag, words) => parserFor(commandAt(words) ?? RunCommand).takesValue(flag),
  });
  const command = commandAt(path);
  if (!command && UNAVAILABLE.includes(path[0] ?? '')) {
    throw new PrekError(`\`prek ${path.join(' ')}\` is not available in this version`, {
      hint: '`prek --help` lists the commands.',
    });
  }

  if (flagsIn(rest).some((flag) => flag === '-h' || flag === '--help')) {
    const { commandHelp, overviewHelp } = await import('./help.ts');
    const globalFlags = parserFor(PrekCommand as unknown as CommandClass).flags;
    new Terminal(PLAIN_TERMINAL).print(
      command ? commandHelp(parserFor(command), globalFlags) : overviewHelp(COMMANDS, path, globalFlags),
    );
    return 0;
  }
  if (command) return (await parserFor(command).parse(path, rest)).execute(repo);
  if (path.length === 0) return (await parserFor(RunCommand).parse(['run'], rest)).execute(repo);

  const word = rest.find((arg) => !arg.startsWith('-'));
  const siblings = paths.filter(([first]) => first === path[0]).map(([, second = '']) => second);
  throw new PrekError(
    word ? `unknown command \`${path.join(' ')} ${word}\`` : `\`prek ${path.join(' ')}\` needs a command`,
    {
      hint: (word && (await didYouMean(word, siblings))) ?? `\`prek ${path.join(' ')} --help\` lists them.`,
    },
  );
}

function commandAt(path: string[]): CommandClass | undefined {
  return COMMANDS.find((command) => command.paths?.some((words) => words.join(' ') === path.join(' ')));
}

function parserFor(command: CommandClass): CommandParser {
  const parser = parsers.get(command) ?? new CommandParser(command);
  parsers.set(command, parser);
  return parser;
}
