import type { Builtin, Scope, Survey } from '../../builtins/builtin.ts';
import { builtinById } from '../../builtins/catalog.ts';
import type { PlannedHook } from '../../plan/plan.ts';
import { clockMs } from '../../support/clock.ts';
import { PrekError } from '../../support/errors.ts';
import type { HookResult } from '../events.ts';
import type { InProcessJob } from '../prepare.ts';
import { asTimedOut, timeoutMsOf } from '../timeout.ts';
import { type ChainTools, inspectFiles } from './inspection.ts';
import { MAX_CHAIN_LENGTH, TooSlow } from './pass.ts';
import { runWithin } from './watchdog.ts';

export interface ChainLink {
  planned: PlannedHook;
  job: InProcessJob;
}

/** Runs in-process hooks with the outcome of running them in order, but with one read and one write of each file. */
export async function runChain(
  links: ChainLink[],
  scope: Omit<Scope, 'files'>,
  tools: ChainTools,
): Promise<HookResult[]> {
  // Only the user's own patterns can run away. A hook that is timed runs alone, so that the time is its own.
  const limits = links.map(({ planned, job }) =>
    builtinById(job.builtin).mayHang ? timeoutMsOf(planned.hook, tools.timeout) : undefined,
  );
  const cut = links.findIndex(
    ({ job }, i) =>
      i === MAX_CHAIN_LENGTH || (i > 0 && (limits[i - 1] || limits[i] || needsEarlierFixes(job, links.slice(0, i)))),
  );
  if (cut > 0) {
    const first = await runChain(links.slice(0, cut), scope, tools);
    return [...first, ...(await runChain(links.slice(cut), scope, tools))];
  }

  const [timeoutMs] = limits;
  const started = clockMs();
  const steps = await Promise.all(links.map((link) => survey(link, scope, timeoutMs)));
  const checks = steps.map(({ builtin, options, files }) => ({
    builtin: builtin.id,
    options,
    files: builtin.inspector ? files : [],
  }));
  const { reports, isTimedOut } = await inspectFiles(checks, scope, tools, timeoutMs);

  // The hooks shared their time, so they share its account.
  const durationMs = (clockMs() - started) / links.length;
  return steps.map(({ hook, report = [], exitCode, ranOutOfTime }, i): HookResult => {
    const own = reports.filter((item) => item.hook === i);
    const code = own.length > 0 ? 1 : (exitCode ?? Math.min(report.length, 1));
    const result: HookResult = {
      hook,
      status: code === 0 ? 'passed' : 'failed',
      exitCode: code,
      output: [...report, ...own.map(({ message }) => message)].join('\n'),
      durationMs,
      modifiedFiles: own.filter(({ modified }) => modified).map(({ file }) => file),
    };
    return timeoutMs && (isTimedOut || ranOutOfTime) ? asTimedOut(result, timeoutMs) : result;
  });
}

function needsEarlierFixes(job: InProcessJob, earlier: ChainLink[]): boolean {
  return (
    Boolean(builtinById(job.builtin).surveysContent) && earlier.some((link) => builtinById(link.job.builtin).fixes)
  );
}

type Step = Survey<unknown> & { hook: PlannedHook['hook']; builtin: Builtin; files: string[]; ranOutOfTime?: boolean };

async function survey(
  { planned: { hook, files: matched }, job }: ChainLink,
  scope: Omit<Scope, 'files'>,
  timeoutMs: number | undefined,
): Promise<Step> {
  const builtin = builtinById(job.builtin);
  const given = hook.passFilenames ? matched : [];
  const files = job.extraFiles.length > 0 ? [...job.extraFiles, ...given] : given;
  const step = { hook, builtin, files, options: job.options };
  try {
    if (!builtin.survey) return step;
    const env = Object.assign(Object.create(scope.env), hook.env);
    const look = () => builtin.survey?.(job.options, { ...scope, files, env });
    return { ...step, ...(await (timeoutMs ? runWithin(timeoutMs, look) : look())) };
  } catch (error) {
    if (error instanceof TooSlow) return { ...step, files: [], ranOutOfTime: true };
    if (!(error instanceof PrekError)) throw error;
    return { ...step, files: [], report: [error.message] };
  }
}
