// Runs one hook on the base's content.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { BaseFindings } from '../../cache/base-findings.ts';
import type { Hook } from '../../config/hook.ts';
import type { Trace } from '../../findings/compare.ts';
import { digestsAt } from '../../findings/locate.ts';
import { decodeBytes, fsPath } from '../../support/bytes.ts';
import { PrekError } from '../../support/errors.ts';
import { pathWithin } from '../../support/paths.ts';
import type { BaseCopy } from '../../view/copy/base-copy.ts';
import type { Project } from '../../workspace/workspace.ts';
import type { HookResult } from '../events.ts';
import { type ExecuteOptions, executor, type Prepared } from '../execute.ts';
import { type PrepareOptions, prepareJobs } from '../prepare.ts';

export interface BaseTask {
  project: Project;
  hook: Hook;
  /** Under the names that the base has for them, relative to the project. */
  files: string[];
  /** What is taken from the judged tree. */
  ruleFiles: string[];
}

export type Surroundings = Omit<Prepared, 'plan' | 'jobs' | 'sift'> &
  Pick<PrepareOptions, 'store'> &
  Pick<ExecuteOptions, 'timeout' | 'signal'>;

/** Throws a `PrekError` if what it finds there cannot be relied on. */
export function runOnBase(copy: BaseCopy, task: BaseTask, surroundings: Surroundings): Promise<BaseFindings> {
  const { view: judged, store, scratch, timeout, signal } = surroundings;
  return copy.showing(task.ruleFiles, judged.repo.root, async (view, replaced) => {
    const moved = (path: string): string => {
      const inner = pathWithin(judged.repo.root, path);
      return inner === undefined ? path : join(view.repo.root, inner);
    };
    const { source } = task.hook;
    const isOwnFolder = (source.kind === 'local' || source.kind === 'tool') && source.folder && !source.commit;
    const hook = isOwnFolder
      ? { ...task.hook, source: { ...source, folder: moved(source.folder as string) } }
      : task.hook;
    const project = {
      ...task.project,
      directory: moved(task.project.directory),
      configFile: moved(task.project.configFile),
    };
    // Its files may all have come from another folder.
    mkdirSync(fsPath(project.directory), { recursive: true });

    const plan = { projects: [{ project, groups: [[{ hook, files: task.files, skipReason: undefined }]] }] };
    const jobs = await prepareJobs(plan, view, { store, scratch, readOnly: true });
    for (const job of jobs.values())
      if (job.kind === 'process') job.variables = { ...job.variables, ...copy.variables };
    // The variables of a range or a push would lead it back to the judged tree.
    const options = { source: { kind: 'all' } as const, timeout, signal };
    const [group] = await executor({ ...surroundings, view, plan, jobs, results: undefined }, options)(() => {});
    const result = group?.results[0] as HookResult;
    const doubt = doubtAbout(result);
    if (doubt) throw new PrekError(doubt);
    const { findings = [], coverage: { remarks = [], exitCodes = [] } = {} } = result;
    return {
      findings: ofBaseItself(findings, replaced).map(({ file, rule, message, source, context }) => ({
        ...{ file, rule, message, source, context },
      })),
      remarks: remarks.map((line) => line.replaceAll(view.repo.root, () => judged.home.root)),
      exitCodes,
    };
  });
}

/** Why the findings may not be all that made the hook fail. */
export function doubtAbout({ exitCode, timedOutAfterMs, coverage, findings }: HookResult): string | undefined {
  if (timedOutAfterMs !== undefined) return 'it timed out';
  if (exitCode === 0) return undefined;
  return coverage?.doubt ?? (findings?.length ? undefined : 'it failed without a finding in a file');
}

/** A config is today's there. What is found in it is old only if the base's own version has those same lines. */
function ofBaseItself(findings: Trace[], replaced: Map<string, Buffer>): Trace[] {
  const known = new Set(
    [...replaced].flatMap(([file, bytes]) => {
      const lines = decodeBytes(bytes).split(/\r?\n/);
      return lines.map((_, at) => JSON.stringify({ file, ...digestsAt(lines, at + 1) }));
    }),
  );
  return findings.filter(
    ({ file, source, context }) => !replaced.has(file) || known.has(JSON.stringify({ file, source, context })),
  );
}
