import type { Builtin, Outcome, ProjectScope } from '../../builtins/builtin.ts';
import { builtinById } from '../../builtins/catalog.ts';
import type { Reported } from '../../findings/finding.ts';
import type { PlannedHook } from '../../plan/plan.ts';
import type { InspectFiles, Inspection } from '../../pool/inspect.ts';
import { MAX_CHAIN_LENGTH, TooSlow } from '../../pool/pass.ts';
import { runWithin } from '../../pool/watchdog.ts';
import { type OutputBudget, OutputBuffer, type Share } from '../../process/output.ts';
import { decodeBytes, encodeText } from '../../support/bytes.ts';
import { clockMs } from '../../support/clock.ts';
import { PrekError } from '../../support/errors.ts';
import type { HookResult } from '../events.ts';
import type { InProcessJob } from '../prepare.ts';
import { asTimedOut, timeoutMsOf } from '../timeout.ts';

export interface ChainLink {
  planned: PlannedHook;
  job: InProcessJob;
}

export interface ChainTools {
  inspect: InspectFiles;
  budget: OutputBudget;
  /** In seconds, for hooks that set none. */
  timeout: number | undefined;
}

/** Runs in-process hooks with the outcome of running them in order, but with one read and one write of each file. */
export async function runChain(links: ChainLink[], scope: ProjectScope, tools: ChainTools): Promise<HookResult[]> {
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
  const checked = await Promise.all(links.map((link) => check(link, scope, timeoutMs)));
  const checks = checked.map(({ builtin, options, files }, i) => ({
    builtin: builtin.id,
    options,
    onlyChecks: links[i]?.job.onlyChecks,
    standsIn: links[i]?.job.standsIn,
    files: builtin.inspector ? files : [],
  }));
  const { reports, isTimedOut } = await inspectInTime(tools.inspect, {
    checks,
    directory: scope.directory,
    prefix: scope.prefix,
    timeoutMs,
  });

  // The hooks shared their time, so they share its account.
  const durationMs = (clockMs() - started) / links.length;
  const results = checked.map(async ({ hook, report = [], exitCode, ranOutOfTime }, i): Promise<HookResult> => {
    const own = reports.filter((item) => item.hook === i);
    const lines = [
      ...report.map((item) => (typeof item === 'string' ? item : item.text)),
      ...own.map(({ message }) => message),
    ];
    const reported = [
      ...report.filter((item) => typeof item !== 'string'),
      ...own.flatMap(({ findings }) => findings ?? []),
    ];
    const code = own.length > 0 ? 1 : (exitCode ?? Math.min(report.length, 1));
    const result: HookResult = {
      hook,
      status: code === 0 ? 'passed' : 'failed',
      exitCode: code,
      output: outputOf(lines, tools.budget.share(), code !== 0),
      durationMs,
      modifiedFiles: own.filter(({ modified }) => modified).map(({ file }) => file),
      ...(reported.length > 0 && (await located(reported, hook.id, scope))),
    };
    return timeoutMs && (isTimedOut || ranOutOfTime) ? asTimedOut(result, timeoutMs) : result;
  });
  return Promise.all(results);
}

/**
 * A thread that runs out of time is ended wherever it is, which must not be in a write. So a timed fixer only checks
 * against the clock, and then fixes the files that it has been seen to get through.
 */
async function inspectInTime(inspect: InspectFiles, inspection: Inspection): ReturnType<InspectFiles> {
  const [check] = inspection.checks;
  if (!inspection.timeoutMs || !check || check.onlyChecks || !builtinById(check.builtin).fixes)
    return inspect(inspection);
  const trial = await inspect({ ...inspection, checks: [{ ...check, onlyChecks: true }] });
  if (trial.isTimedOut) return trial;
  const files = trial.reports.map(({ file }) => file);
  return inspect({ ...inspection, checks: [{ ...check, files }], timeoutMs: undefined });
}

async function located(
  reported: Reported[],
  rule: string,
  { repo, directory }: ProjectScope,
): Promise<Pick<HookResult, 'findings' | 'coverage'>> {
  const locator = new (await import('../../findings/locate.ts')).Locator({ root: repo.root, directory });
  const all = reported.map((one) => locator.locate({ ...one, rule }, directory));
  const findings = all.filter((one) => typeof one !== 'string');
  const isWhole = findings.length === all.length && !reported.some(({ isCrash }) => isCrash);
  const doubt = isWhole ? undefined : 'it could not judge every file';
  return { findings, coverage: { doubt, remarks: [], exitCodes: [] } };
}

function outputOf(messages: string[], share: Share, hasFailed: boolean): string {
  const output = new OutputBuffer();
  for (const [i, message] of messages.entries()) output.add(encodeText(i > 0 ? `\n${message}` : message));
  return decodeBytes(share(output, hasFailed));
}

function needsEarlierFixes(job: InProcessJob, earlier: ChainLink[]): boolean {
  return Boolean(builtinById(job.builtin).checksContent) && earlier.some((link) => builtinById(link.job.builtin).fixes);
}

type Checked = Outcome<unknown> & {
  hook: PlannedHook['hook'];
  builtin: Builtin;
  files: string[];
  ranOutOfTime?: boolean;
};

async function check(
  { planned: { hook, files: matched }, job }: ChainLink,
  scope: ProjectScope,
  timeoutMs: number | undefined,
): Promise<Checked> {
  const builtin = builtinById(job.builtin);
  const passed = hook.passFilenames ? matched : [];
  const files = job.extraFiles.length > 0 ? [...job.extraFiles, ...passed] : passed;
  const given = { hook, builtin, files, options: job.options };
  try {
    if (!builtin.check) return given;
    const env = Object.assign(Object.create(scope.env), hook.env);
    const look = () => builtin.check?.(job.options, { ...scope, files, env, hookEnv: hook.env });
    return { ...given, ...(await (timeoutMs ? runWithin(timeoutMs, look) : look())) };
  } catch (error) {
    if (error instanceof TooSlow) return { ...given, files: [], ranOutOfTime: true };
    if (!(error instanceof PrekError)) throw error;
    return { ...given, files: [], report: [error.message] };
  }
}
