import type { ProcessAction, RunStep } from '../../languages/language.ts';
import type { PlannedHook } from '../../plan/plan.ts';
import { makeBatches } from '../../process/batches.ts';
import type { Launcher, ProcessOutcome, Streams } from '../../process/launcher.ts';
import { OutputSearch } from '../../process/output.ts';
import { passesThroughCmd } from '../../process/program.ts';
import { TimeLimit } from '../../process/time-limit.ts';
import { Semaphore, settleAll } from '../../support/async.ts';
import { encodeText } from '../../support/bytes.ts';
import { clockMs } from '../../support/clock.ts';
import type { Command } from '../../tools/adapters/adapter.ts';
import type { HookResult } from '../events.ts';
import { asTimedOut, timeoutMsOf } from '../timeout.ts';

export interface ProcessScope {
  directory: string;
  env: NodeJS.ProcessEnv;
  launcher: Launcher;
  maxBatches: number;
  timeout: number | undefined;
  /** Ends the hook, whose result is then of no use. */
  drop?: AbortSignal;
  streams?: Streams;
  /** Under `--live`, gets what each process writes. */
  onOutput?: ((stream: symbol, bytes: Buffer, isLast: boolean) => void) | undefined;
}

/** Python would keep back what it writes to a pipe. */
const UNBUFFERED = { PYTHONUNBUFFERED: '1' };
const NOTHING = Buffer.alloc(0);

/** Runs an external hook over its files. Whether it changed any is for the caller to find out. */
export async function runProcesses(
  { hook, files, reason }: PlannedHook,
  { argv, variables, commandsFor, steps, failsByOutput, fixableWarning, advice }: ProcessAction,
  scope: ProcessScope,
): Promise<HookResult> {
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
  const sought = failsByOutput ?? fixableWarning;
  let isFound = false;
  const runBatch = async (command: Command, batch: string[]): Promise<ProcessOutcome[]> => {
    if (limit?.ending) return [];
    const search = sought && new OutputSearch(sought);
    const streams = { ...scope.streams, share, ...(search && { onOutput: search.add }) };
    const { directory = scope.directory } = command;
    const here = { ...env, ...(command.directory && { PWD: directory }), ...command.env };
    const outcome = await launch([...command.argv, ...batch], here, limit, { ...scope, directory, streams });
    isFound ||= search?.isFound ?? false;
    if (outcome.refusal !== 'E2BIG' || batch.length < 2) return [outcome];
    // This system's limit is lower than usual.
    const half = batch.length >> 1;
    return [...(await runBatch(command, batch.slice(0, half))), ...(await runBatch(command, batch.slice(half)))];
  };
  const slots = new Semaphore(concurrency);
  const tell = (text: string): void => scope.onOutput?.(Symbol(), encodeText(text), true);
  // Not all that a step prints is part of the verdict, so nothing is shown until the last has ended.
  const runStep: RunStep = async (words, directory) => {
    const outcome = await scope.launcher.run(words, directory, { ...env, PWD: directory }, limit, { share });
    return { ...outcome, isCutShort: Boolean(outcome.signal || limit?.ending) };
  };
  const running: Promise<ProcessOutcome[][]> = steps
    ? steps(runStep).then(({ exitCode, output }) => [[{ exitCode, output }]])
    : settleAll(batches.map((batch) => slots.run(() => runBatch(...batch))));
  const outcomes = (await running.finally(() => limit?.lift())).flat();

  const failure = outcomes.find((outcome) => outcome.exitCode !== 0);
  const exitCode = failure?.exitCode ?? (isFound && failsByOutput ? 1 : 0);
  const neverStarted = outcomes.every((outcome) => outcome.refusal);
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
    leftFixable: isFound,
  };
  if (!neverStarted) for (const { refusal, output } of outcomes) if (refusal || steps) tell(output);
  if (advice && exitCode !== 0 && !neverStarted && !limit?.ending) {
    result.output = `${result.output.trimEnd()}\n${advice}\n`;
    tell(advice);
  }
  return limit?.ending && timeoutMs !== undefined ? asTimedOut(result, timeoutMs) : result;
}

function launch(
  argv: string[],
  env: NodeJS.ProcessEnv,
  limit: TimeLimit | undefined,
  { launcher, directory, streams, onOutput }: ProcessScope,
): Promise<ProcessOutcome> {
  if (!onOutput) return launcher.run(argv, directory, env, limit, streams);
  const stream = Symbol();
  onOutput(stream, NOTHING, false);
  const listener = (bytes: Buffer): void => {
    streams?.onOutput?.(bytes);
    onOutput(stream, bytes, false);
  };
  return launcher
    .run(argv, directory, env, limit, { ...streams, onOutput: listener })
    .finally(() => onOutput(stream, NOTHING, true));
}
