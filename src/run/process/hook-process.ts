import type { ProcessAction } from '../../languages/language.ts';
import type { PlannedHook } from '../../plan/plan.ts';
import { Semaphore, settleAll } from '../../support/async.ts';
import { clockMs } from '../../support/clock.ts';
import type { HookResult } from '../events.ts';
import { asTimedOut, timeoutMsOf } from '../timeout.ts';
import { makeBatches } from './batches.ts';
import type { Launcher, ProcessOutcome } from './launcher.ts';
import { TimeLimit } from './time-limit.ts';

export interface ProcessScope {
  directory: string;
  env: NodeJS.ProcessEnv;
  launcher: Launcher;
  maxBatches: number;
  timeout: number | undefined;
}

/** Runs an external hook over its files. Whether it changed any is for the caller to find out. */
export async function runProcesses(
  { hook, files }: PlannedHook,
  { argv, variables }: ProcessAction,
  scope: ProcessScope,
): Promise<HookResult> {
  const started = clockMs();
  const env = { ...scope.env, PWD: scope.directory, ...variables };
  const lanes = hook.requireSerial ? 1 : scope.maxBatches;
  const maxFiles = typeof hook.passFilenames === 'number' ? hook.passFilenames : undefined;
  const batches = makeBatches(hook.passFilenames ? files : [], { argv, env, lanes, maxFiles });

  const timeoutMs = timeoutMsOf(hook, scope.timeout);
  const limit = timeoutMs === undefined ? undefined : new TimeLimit(timeoutMs);
  const runBatch = async (batch: string[]): Promise<ProcessOutcome[]> => {
    if (limit?.ending) return [];
    const outcome = await scope.launcher.run([...argv, ...batch], scope.directory, env, limit);
    if (outcome.refusal !== 'E2BIG' || batch.length < 2) return [outcome];
    // This system's limit is lower than usual.
    const half = batch.length >> 1;
    return [...(await runBatch(batch.slice(0, half))), ...(await runBatch(batch.slice(half)))];
  };
  const slots = new Semaphore(lanes);
  const running = settleAll(batches.map((batch) => slots.run(() => runBatch(batch))));
  const outcomes = (await running.finally(() => limit?.lift())).flat();

  const exitCode = outcomes.find((outcome) => outcome.exitCode !== 0)?.exitCode ?? 0;
  const neverStarted = outcomes.every((outcome) => outcome.refusal);
  const result: HookResult = {
    hook,
    status: exitCode === 0 ? 'passed' : 'failed',
    exitCode,
    output: outcomes
      .slice(0, neverStarted ? 1 : undefined)
      .map(({ output }) => output)
      .join(''),
    durationMs: clockMs() - started,
    modifiedFiles: [],
  };
  return limit?.ending ? asTimedOut(result, limit.ms) : result;
}
