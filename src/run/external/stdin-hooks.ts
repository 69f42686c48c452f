// Hooks with `stdin`, which get git's input and arguments in the place of files.
import { closeSync, openSync } from 'node:fs';
import type { Hook } from '../../config/hook.ts';
import { inputProblem } from '../../config/hook-input.ts';
import { hasInput, type Stage } from '../../config/names.ts';
import { errorAt } from '../../config/source.ts';
import type { ProcessAction } from '../../languages/language.ts';
import type { PlannedHook } from '../../plan/plan.ts';
import type { SelectedHook } from '../../workspace/selection.ts';
import type { HookResult } from '../events.ts';
import type { GitEvent } from '../git-hook/git-event.ts';
import { stageVariables } from '../git-hook/variables.ts';
import type { ProcessScope } from './batch.ts';
import { runProcesses } from './hook-process.ts';

const OF_ONE_REF = Object.keys(stageVariables({ fromRef: '', toRef: '', localBranch: '', remoteBranch: '' }));

/** In the stages that have input, such a hook is due whatever the files. In the others, it is an ordinary hook. */
export async function applyStdin(hooks: SelectedHook[], stage: Stage | undefined): Promise<SelectedHook[]> {
  for (const { hook, skipped } of hooks) if (hook.stdin && !skipped) await check(hook);
  const inStage = (hook: Hook): Hook =>
    (stage ? [stage] : hook.stages).every(hasInput)
      ? { ...hook, alwaysRun: true, passFilenames: false, cache: false, scope: 'files' }
      : { ...hook, stdin: false };
  return hooks.map((selected) => (selected.hook.stdin ? { ...selected, hook: inStage(selected.hook) } : selected));
}

/** The input is a file, so the hook may read all of it, some or none. */
export function runOnEvent(
  planned: PlannedHook,
  { commandsFor: _commands, format: _format, ...job }: ProcessAction,
  scope: ProcessScope,
  event: GitEvent,
): Promise<HookResult> {
  const env = { ...scope.env, ...Object.fromEntries(OF_ONE_REF.map((name) => [name, undefined])) };
  const input = openSync(scope.scratch.write('input', event.input), 'r');
  const argv = [...job.argv, ...event.args];
  return runProcesses(planned, { ...job, argv }, { ...scope, env, streams: { input } }).finally(() => closeSync(input));
}

/** Loading the config has checked all but what a manifest or a known tool adds. */
async function check(hook: Hook): Promise<void> {
  const problem = inputProblem(hook);
  if (problem) throw await errorAt(hook.origin, 'stdin', problem.message, problem.hint);
}
