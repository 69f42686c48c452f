// Runs the programs that fetch and build: git for other repositories, installers, toolchains.
import { PrekError } from '../support/errors.ts';
import { trace } from '../support/trace.ts';
import { quoteWord } from '../syntax/shell-words.ts';
import { CONFIG_HOOK_NAMES, variablesAgainstGitHooks } from './git-hooks-off.ts';
import { ownName } from './owner.ts';
import { endProcessTrees, LINEAGE_VARIABLE, withMark } from './tree.ts';

export interface ToolOptions {
  cwd?: string | undefined;
  /** Changes to the environment. Undefined removes a variable. */
  env?: NodeJS.ProcessEnv | undefined;
  input?: string;
  signal?: AbortSignal | undefined;
}

export interface ToolResult {
  ok: boolean;
  stdout: string;
  /** Both streams, or why the program did not start. */
  output: string;
}

/** What ties git to the repository that is being committed to. */
const REPOSITORY_VARIABLES = [
  ...['DIR', 'WORK_TREE', 'IMPLICIT_WORK_TREE', 'INDEX_FILE', 'COMMON_DIR', 'OBJECT_DIRECTORY', 'PREFIX', 'NAMESPACE'],
  ...['ALTERNATE_OBJECT_DIRECTORIES', 'GRAFT_FILE', 'SHALLOW_FILE', 'QUARANTINE_PATH', 'LITERAL_PATHSPECS'],
].map((name) => `GIT_${name}`);

let configHookNames: Promise<string> | undefined;

export async function tryTool(
  [program = '', ...args]: string[],
  { cwd, env, input, signal }: ToolOptions = {},
): Promise<ToolResult> {
  const { execa } = await import('execa');
  configHookNames ??= execa('git', CONFIG_HOOK_NAMES, { reject: false }).then(({ stdout }) => stdout ?? '');
  const isolated = isolatedEnvironment(await configHookNames);
  signal?.throwIfAborted();
  trace(() => `running ${[program, ...args].map(quoteWord).join(' ')}`);
  const child = execa(program, args, {
    ...(cwd !== undefined && { cwd }),
    ...(input === undefined ? { stdin: 'ignore' } : { input }),
    env: { ...isolated, ...env },
    extendEnv: false,
    all: true,
    reject: false,
    stripFinalNewline: false,
  });
  let ending: Promise<void> | undefined;
  const end = (): void => {
    ending = endProcessTrees(child.pid === undefined ? [] : [child.pid], ownName());
  };
  signal?.addEventListener('abort', end);
  const result = await child;
  signal?.removeEventListener('abort', end);
  await ending;
  signal?.throwIfAborted();
  const failure =
    result.code === 'ENOENT' ? `\`${program}\` was not found` : result.failed ? String(result.shortMessage) : '';
  return {
    ok: !result.failed,
    stdout: String(result.stdout ?? ''),
    output: String(result.all ?? '').trim() || failure,
  };
}

/** Returns the standard output. A failure carries the program's own words. */
export async function runTool(argv: string[], options?: ToolOptions): Promise<string> {
  const { ok, stdout, output } = await tryTool(argv, options);
  if (ok) return stdout;
  throw new PrekError(`\`${argv.map(quoteWord).join(' ')}\` failed:\n${output.replace(/\r/g, '')}`);
}

/** Any git that runs in it, even below an installer, knows nothing of the user's commit and fires no hooks. */
function isolatedEnvironment(hookNames: string): NodeJS.ProcessEnv {
  return {
    ...process.env,
    ...Object.fromEntries(REPOSITORY_VARIABLES.map((name) => [name, undefined])),
    ...variablesAgainstGitHooks(process.env, hookNames),
    [LINEAGE_VARIABLE]: withMark(process.env[LINEAGE_VARIABLE], ownName()),
  };
}
