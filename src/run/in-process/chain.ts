import type { Builtin, Scope, Survey } from '../../builtins/builtin.ts';
import { builtinById } from '../../builtins/catalog.ts';
import type { PlannedHook } from '../../plan/plan.ts';
import { PrekError } from '../../support/errors.ts';
import type { HookResult } from '../events.ts';
import type { InProcessJob } from '../prepare.ts';
import type { Dispatcher } from './dispatcher.ts';
import { MAX_CHAIN_LENGTH } from './pass.ts';

export interface ChainLink {
  planned: PlannedHook;
  job: InProcessJob;
}

/** Runs in-process hooks with the outcome of running them in order, but with one read and one write of each file. */
export async function runChain(
  links: ChainLink[],
  scope: Omit<Scope, 'files'>,
  dispatcher: Dispatcher,
): Promise<HookResult[]> {
  const cut = links.findIndex(
    ({ job }, i) => i === MAX_CHAIN_LENGTH || (i > 0 && needsEarlierFixes(job, links.slice(0, i))),
  );
  if (cut > 0) {
    const first = await runChain(links.slice(0, cut), scope, dispatcher);
    return [...first, ...(await runChain(links.slice(cut), scope, dispatcher))];
  }

  const started = performance.now();
  const steps = await Promise.all(links.map((link) => survey(link, scope)));
  const wantedBy = new Map<string, number>();
  for (const [i, { builtin, files }] of steps.entries()) {
    if (builtin.inspector) for (const file of files) wantedBy.set(file, (wantedBy.get(file) ?? 0) | (1 << i));
  }
  const reports = await dispatcher.run({
    directory: scope.directory,
    hooks: steps.map(({ builtin, options }) => ({ builtin: builtin.id, options })),
    files: [...wantedBy.keys()],
    wantedBy: [...wantedBy.values()],
  });

  // The hooks shared their time, so they share its account.
  const durationMs = (performance.now() - started) / links.length;
  return steps.map(({ hook, report = [], exitCode }, i): HookResult => {
    const own = reports.filter((item) => item.hook === i);
    const code = own.length > 0 ? 1 : (exitCode ?? Math.min(report.length, 1));
    return {
      hook,
      status: code === 0 ? 'passed' : 'failed',
      exitCode: code,
      output: [...report, ...own.map(({ message }) => message)].join('\n'),
      durationMs,
      modifiedFiles: own.filter(({ modified }) => modified).map(({ file }) => file),
    };
  });
}

function needsEarlierFixes(job: InProcessJob, earlier: ChainLink[]): boolean {
  return (
    Boolean(builtinById(job.builtin).surveysContent) && earlier.some((link) => builtinById(link.job.builtin).fixes)
  );
}

type Step = Survey<unknown> & { hook: PlannedHook['hook']; builtin: Builtin; files: string[] };

async function survey(
  { planned: { hook, files: matched }, job }: ChainLink,
  scope: Omit<Scope, 'files'>,
): Promise<Step> {
  const builtin = builtinById(job.builtin);
  const files = [...job.extraFiles, ...(hook.passFilenames ? matched : [])];
  const step = { hook, builtin, files, options: job.options };
  try {
    return {
      ...step,
      ...(await builtin.survey?.(job.options, { ...scope, files, env: { ...scope.env, ...hook.env } })),
    };
  } catch (error) {
    if (!(error instanceof PrekError)) throw error;
    return { ...step, files: [], report: [error.message] };
  }
}
