// Our side of bridge.py.
import type { AutohooksMode } from '../../config/names.ts';
import { readSource } from '../../config/source.ts';
import { bridgeCommand } from '../../languages/autohooks.ts';
import type { ProcessAction } from '../../languages/language.ts';
import type { PlannedHook } from '../../plan/plan.ts';
import { tryTool } from '../../process/tool.ts';
import { textOrNothing } from '../../support/disk.ts';
import { PrekError } from '../../support/errors.ts';
import { quoteWord } from '../../syntax/shell-words.ts';
import type { Project } from '../../workspace/workspace.ts';
import type { HookResult } from '../events.ts';
import type { ProcessScope } from './batch.ts';
import { runProcesses } from './hook-process.ts';

const POLL_MS = 100;

export interface PluginScope extends ProcessScope {
  project: Project;
  /** The run's files are the staged ones, which a plugin finds for itself. */
  isCommit: boolean;
  onProgress(done: number, total: number): void;
}

export async function runPlugin(planned: PlannedHook, action: ProcessAction, scope: PluginScope): Promise<HookResult> {
  const { project, scratch, isCommit, onProgress } = scope;
  const { configFile, prefix } = project;
  const job = {
    plugin: planned.hook.id,
    hint: wayToMend(planned.hook.id),
    configFile,
    prefix,
    // Read again, because unstaged changes have been set aside since.
    pyproject: (await readSource(configFile)).document.value,
    files: isCommit ? null : planned.files,
    progress: scratch.path('progress'),
    spareIndex: scratch.path('index'),
  };
  const text = JSON.stringify(job, (_, value) => (typeof value === 'bigint' ? Number(value) : value));
  const argv = [...action.argv, 'run', scratch.write('job.json', text)];

  let shown: string | undefined;
  const poll = (): void => {
    const [line, done, total] = /^([\d.]+)\/([\d.]+)\r?\n/.exec(textOrNothing(job.progress) ?? '') ?? [];
    if (line && line !== shown) onProgress(Number(done), Number(total));
    shown = line ?? shown;
  };
  const timer = setInterval(poll, POLL_MS);
  const result = await runProcesses(planned, { ...action, argv }, scope).finally(() => clearInterval(timer));
  poll();
  return result;
}

/** Why each plugin that cannot be loaded cannot be. */
export async function unloadablePlugins(
  plugins: string[],
  mode: AutohooksMode,
  options: { cwd: string; signal: AbortSignal | undefined },
): Promise<PrekError[]> {
  if (plugins.length === 0) return [];
  const command = bridgeCommand(mode);
  const { ok, stdout, output } = await tryTool([...command, 'check', ...plugins], options);
  const answer = ok && stdout.split('\n').findLast((line) => line.startsWith('{'));
  if (!answer) {
    const hint = `Install \`${command[0]}\` and the project's packages, or change \`mode\`.`;
    return [new PrekError(`the mode \`${mode}\` cannot start Python: ${output}`, { hint })];
  }
  return Object.entries(JSON.parse(answer)).map(
    ([name, reason]) => new PrekError(`cannot load the plugin \`${name}\`: ${reason}`, { hint: wayToMend(name) }),
  );
}

function wayToMend(plugin: string): string {
  return `Install it in the project's Python, or run \`prek autohooks plugins remove ${quoteWord(plugin)}\`.`;
}
