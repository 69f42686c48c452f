import type { Builtin, Scope, Survey } from '../../builtins/builtin.ts';
import { builtinById } from '../../builtins/catalog.ts';
import type { PlannedHook } from '../../plan/plan.ts';
import { PrekError } from '../../support/errors.ts';
import type { HookResult } from '../events.ts';
import type { InProcessJob } from '../prepare.ts';
import type { Dispatcher } from './dispatcher.ts';
import { type FileReport, type FileWork, MAX_CHAIN_LENGTH } from './pass.ts';
import type { RecentPasses } from './recent-passes.ts';

export interface ChainLink {
  planned: PlannedHook;
  job: InProcessJob;
}

export interface ChainTools {
  dispatcher: Dispatcher;
  recentPasses: RecentPasses;
}

/** Runs in-process hooks with the outcome of running them in order, but with one read and one write of each file. */
export async function runChain(
  links: ChainLink[],
  scope: Omit<Scope, 'files'>,
  tools: ChainTools,
): Promise<HookResult[]> {
  const cut = links.findIndex(
    ({ job }, i) => i === MAX_CHAIN_LENGTH || (i > 0 && needsEarlierFixes(job, links.slice(0, i))),
  );
  if (cut > 0) {
    const first = await runChain(links.slice(0, cut), scope, tools);
    return [...first, ...(await runChain(links.slice(cut), scope, tools))];
  }

  const started = performance.now();
  const steps = await Promise.all(links.map((link) => survey(link, scope)));
  const reports = await inspect(steps, scope, tools);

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

async function inspect(
  steps: Step[],
  { directory, prefix }: Omit<Scope, 'files'>,
  tools: ChainTools,
): Promise<FileReport[]> {
  const passed = steps.map(({ builtin, options }) => tools.recentPasses.of(builtin.id, options));
  const work = new Map<string, FileWork>();
  for (const [i, { builtin, files }] of steps.entries()) {
    for (const name of builtin.inspector ? files : []) {
      const file = work.get(name) ?? { name, wanted: 0, passed: 0 };
      if (file.wanted === 0) work.set(name, file);
      file.wanted |= 1 << i;
      if (passed[i]?.has(prefix + name)) file.passed |= 1 << i;
    }
  }
  const pending = [...work.values()].filter((file) => file.wanted !== file.passed);
  const hooks = steps.map(({ builtin, options }) => ({ builtin: builtin.id, options }));
  const reports = await tools.dispatcher.run({ directory, hooks, files: pending });

  // The project at the top has no parent to profit from its passes.
  for (const { name, wanted } of prefix ? pending : []) {
    for (const [i, paths] of passed.entries()) if (wanted & (1 << i)) paths.add(prefix + name);
  }
  for (const { file } of reports) tools.recentPasses.forget(prefix + file);
  return reports;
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
