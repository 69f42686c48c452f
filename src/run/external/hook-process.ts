import type { ProcessAction, RunStep } from '../../languages/language.ts';
import type { PlannedHook } from '../../plan/plan.ts';
import { makeBatches } from '../../process/batches.ts';
import { passesThroughCmd } from '../../process/program.ts';
import { TimeLimit } from '../../process/time-limit.ts';
import { Semaphore, settleAll } from '../../support/async.ts';
import { encodeText } from '../../support/bytes.ts';
import { clockMs } from '../../support/clock.ts';
import type { HookResult } from '../events.ts';
import { asTimedOut, timeoutMsOf } from '../timeout.ts';
import { type ProcessScope, runBatch } from './batch.ts';
import type { BatchOutcome } from './outcomes.ts';

/** Python would keep back what it writes to a pipe. */
const UNBUFFERED = { PYTHONUNBUFFERED: '1' };

/** Runs an external hook over its files. Whether it changed any is for the caller to find out. */
export async function runProcesses(
  { hook, files, reason }: PlannedHook,
  action: ProcessAction,
  scope: ProcessScope,
): Promise<HookResult> {
  const { argv, variables, commandsFor, steps, advice } = action;
  const started = clockMs();
  const env = { ...(scope.onOutput && UNBUFFERED), ...scope.env, PWD: scope.directory, ...variables };
  const concurrency = hook.requireSerial || hook.interactive ? 1 : scope.maxBatches;
  const maxFiles = typeof hook.passFilenames === 'number' ? hook.passFilenames : undefined;
  const rules = { env, concurrency, maxFiles, passesThroughCmd: passesThroughCmd(argv, scope.directory, env) };
  const names = hook.passFilenames ? files : [];
  const batches = ((await commandsFor?.(names, env)) ?? [{ argv, files: names }]).flatMap((command) =>
    makeBatches(command.files, { ...rules, argv: command.argv }).map((batch) => [command, batch] as const),
  );

  const timeoutMs = timeoutMsOf(hook, scope.timeout);
  const limit = timeoutMs === undefined && !scope.drop ? undefined : new TimeLimit(timeoutMs, scope.drop);
  const share = scope.launcher.budget.share();
  const run = { ...scope, env, action, limit, hook, streams: { ...scope.streams, share } };
  const slots = new Semaphore(concurrency);
  // Not all that a step prints is part of the verdict, so nothing is shown until the last has ended.
  const runStep: RunStep = async (words, directory) => {
    const outcome = await scope.launcher.run(words, directory, { ...env, PWD: directory }, limit, { share });
    return { ...outcome, isCutShort: Boolean(outcome.signal || limit?.ending) };
  };
  const running: Promise<BatchOutcome[][]> = steps
    ? steps(runStep).then((outcome) => [[{ ...outcome, directory: scope.directory, files: [], isHeldBack: true }]])
    : settleAll(batches.map((batch) => slots.run(() => runBatch(...batch, run))));
  const ended = (await running.finally(() => limit?.lift())).flat();

  const neverStarted = ended.every((outcome) => outcome.refusal);
  const isWorthReading = ({ exitCode, output, report, isFound }: BatchOutcome): unknown =>
    exitCode !== 0 || isFound || report?.findings.length || (output && (action.format || hook.onlyNew));
  const { outcomes, ...found } = ended.some(isWorthReading)
    ? (await import('./outcomes.ts')).readOutcomes(ended, action, { ...scope, share })
    : { outcomes: ended };
  const exitCode = outcomes.find((outcome) => outcome.exitCode !== 0)?.exitCode ?? 0;
  const result: HookResult = {
    hook,
    reason,
    status: exitCode === 0 ? 'passed' : 'failed',
    exitCode,
    output: outcomes
      .slice(0, neverStarted ? 1 : undefined)
      .map(({ output }) => output)
      .join(''),
    durationMs: clockMs() - started,
    modifiedFiles: [],
    leftFixable: outcomes.some(({ isFound, report }) => isFound || report?.findings.some((one) => one.isFixable)),
    ...found,
  };
  const tell = (text: string): void => scope.onOutput?.(Symbol(), encodeText(text), true);
  if (!neverStarted) for (const { refusal, isHeldBack, output } of outcomes) if (refusal || isHeldBack) tell(output);
  if (advice && exitCode !== 0 && !neverStarted && !limit?.ending) {
    result.output = `${result.output.trimEnd()}\n${advice}\n`;
    tell(advice);
  }
  return limit?.ending && timeoutMs !== undefined ? asTimedOut(result, timeoutMs) : result;
}
