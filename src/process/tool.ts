// Runs the programs that fetch and build: git for other repositories, installers, toolchains.
import { devNull } from 'node:os';
import { PrekError } from '../support/errors.ts';
import { trace } from '../support/trace.ts';
import { quoteWord } from '../syntax/shell-words.ts';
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

export async function tryTool(
  [program = '', ...args]: string[],
  { cwd, env, input, signal }: ToolOptions = {},
): Promise<ToolResult> {
  const { execa } = await import('execa');
  signal?.throwIfAborted();
  trace(() => `running ${[program, ...args].map(quoteWord).join(' ')}`);
  const child = execa(program, args, {
    ...(cwd !== undefined && { cwd }),
    ...(input === undefined ? { stdin: 'ignore' } : { input }),
    env: { ...isolatedEnvironment(), ...env },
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
function isolatedEnvironment(): NodeJS.ProcessEnv {
  const settings = Number(process.env.GIT_CONFIG_COUNT) || 0;
  return {
    ...process.env,
    ...Object.fromEntries(REPOSITORY_VARIABLES.map((name) => [name, undefined])),
    GIT_CONFIG_COUNT: String(settings + 1),
    [`GIT_CONFIG_KEY_${settings}`]: 'core.hooksPath',
    [`GIT_CONFIG_VALUE_${settings}`]: devNull,
    [LINEAGE_VARIABLE]: withMark(process.env[LINEAGE_VARIABLE], ownName()),
  };
}
