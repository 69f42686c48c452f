// One process of an external hook.
import type { Hook } from '../../config/hook.ts';
import type { ProcessAction } from '../../languages/language.ts';
import type { Launcher, ProcessOutcome, Streams } from '../../process/launcher.ts';
import { OutputSearch } from '../../process/output.ts';
import type { TimeLimit } from '../../process/time-limit.ts';
import type { Scratch } from '../../support/scratch.ts';
import type { Command } from '../../tools/adapters/adapter.ts';
import type { BatchOutcome } from './outcomes.ts';

export interface ProcessScope {
  /** The top of the tree, and the hook's folder in it. */
  root: string;
  directory: string;
  env: NodeJS.ProcessEnv;
  launcher: Launcher;
  scratch: Scratch;
  maxBatches: number;
  timeout: number | undefined;
  hasColor: boolean;
  /** Ends the hook, whose result is then of no use. */
  drop?: AbortSignal;
  streams?: Streams;
  /** Under `--live`, gets what each process writes. */
  onOutput?: ((stream: symbol, bytes: Buffer, isLast: boolean) => void) | undefined;
}

const NOTHING = Buffer.alloc(0);

interface Run extends ProcessScope {
  action: ProcessAction;
  limit: TimeLimit | undefined;
  hook: Hook;
}

export async function runBatch(command: Command, files: string[], run: Run): Promise<BatchOutcome[]> {
  if (run.limit?.ending) return [];
  const { directory = run.directory, failsByFindings } = command;
  const env = { ...run.env, ...(command.directory && { PWD: directory }), ...command.env };
  const here = { ...run, directory, env };
  const outcome = (await withReport(command, files, here)) ?? (await withText([...command.argv, ...files], here));
  if (outcome.refusal !== 'E2BIG' || files.length < 2) return [{ failsByFindings, ...outcome, directory, files }];
  // This system's limit is lower than usual.
  const half = files.length >> 1;
  return [
    ...(await runBatch(command, files.slice(0, half), run)),
    ...(await runBatch(command, files.slice(half), run)),
  ];
}

type Outcome = Omit<BatchOutcome, 'directory' | 'files'>;

async function withReport({ argv, flagsAt }: Command, files: string[], run: Run): Promise<Outcome | undefined> {
  const { action, launcher, directory, env, limit, streams, scratch, hasColor, hook } = run;
  const { format = {} } = action;
  const { report } = format;
  // A command that only prepares for the tool takes none of its flags.
  const isOfTool = flagsAt !== undefined || !action.commandsFor;
  if (!report || !isOfTool || streams?.output !== undefined) return undefined;
  const { runReporting } = await import('./reporting.ts');
  const start = (flags: string[], stdout: number | undefined): Promise<ProcessOutcome> =>
    launcher.run([...argv.toSpliced(flagsAt ?? 0, 0, ...flags), ...files], directory, env, limit, {
      ...streams,
      stdout,
    });
  const outcome = await runReporting({
    format,
    report,
    argv,
    scratch,
    hasColor,
    listsAll: hook.onlyNew,
    start,
    isOver: () => Boolean(limit?.ending),
  });
  const isFound = report.isBesideText && action.fixableWarning?.test(outcome?.output ?? '');
  // It has printed something else than its report, and only a search of that text gives the verdict.
  const isText = outcome?.exitCode === 0 && outcome.output !== '' && !outcome.report?.hasDocument;
  if (isText && action.failsByOutput) return undefined;
  // Its exit code may be 0 in the format that the user has chosen.
  const isSilent = hook.findings !== undefined && action.failsByOutput !== undefined;
  return outcome && { ...outcome, isFound, isHeldBack: true, ...(isSilent && { failsByFindings: true }) };
}

async function withText(argv: string[], run: Run): Promise<Outcome> {
  const { action, launcher, directory, env, limit, streams, onOutput } = run;
  const sought = action.failsByOutput ?? action.fixableWarning;
  const search = sought && new OutputSearch(sought);
  const stream = Symbol();
  const listener = (bytes: Buffer): void => {
    search?.add(bytes);
    onOutput?.(stream, bytes, false);
  };
  onOutput?.(stream, NOTHING, false);
  const outcome = await launcher
    .run(argv, directory, env, limit, { ...streams, ...((search || onOutput) && { onOutput: listener }) })
    .finally(() => onOutput?.(stream, NOTHING, true));
  const isFound = search?.isFound;
  return { ...outcome, isFound, exitCode: outcome.exitCode || (isFound && action.failsByOutput ? 1 : 0) };
}
