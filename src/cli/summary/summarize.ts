import { join, posix, relative } from 'node:path';
import type { PlannedHook } from '../../plan/plan.ts';
import { nameOf } from '../../plan/split.ts';
import type { Outcome } from '../../report/outcome.ts';
import type { Summary } from '../../report/summary.ts';
import { withSharedBlame } from '../../run/events.ts';
import { toPosix } from '../../support/paths.ts';
import { flagsToRepeat, isIndexLost, type RunRequest } from './flags.ts';
import { programFrom, shellFolder } from './shell.ts';

/** Files are named from the user's folder. Selectors are from the run's, to which the command changes. */
export async function summarize(outcome: Outcome, run: RunRequest): Promise<Summary> {
  const { plan, groups } = outcome;
  const { repo, options } = run;
  // A project's `directory` may be in a copy that is gone by now.
  const pathFrom = (folder: string, path: string): string => toPosix(relative(folder, join(repo.root, path))) || '.';
  const hooks = plan.projects.flatMap(({ project, groups: planned }) => {
    const all = planned.flat();
    const finished = groups.get(project) ?? [];
    const results = finished.flatMap(withSharedBlame);
    const sharing = finished.flatMap((group) => (group.sharedChanges.length > 0 ? group.results : []));
    const folder = pathFrom(options.cwd, project.prefix).replace(/^[-:=@]/, './$&');
    const inRepository = (files: string[]): string[] => files.map((file) => posix.join(project.prefix, file));
    const describe = (hook: PlannedHook) => ({
      selector: `${folder}${folder.includes(':') ? '/' : ''}:${nameOf(hook, all)}`,
      result: results.find((result) => result.hook === hook.hook),
      sharesBlame: sharing.some((result) => result.hook === hook.hook && result.modifiedFiles.length === 0),
      inRepository,
      files: hook.files,
    });
    return all.filter(({ skipReason }) => !skipReason).map(describe);
  });
  const faults = hooks.flatMap(({ result, ...rest }) =>
    result && (result.status === 'failed' || result.modifiedFiles.length > 0) ? { ...rest, result } : [],
  );
  const failures = faults.filter(({ result }) => !result.isWarning);
  const cancelled = hooks.filter(({ result }) => !result).length;
  const checked = new Set(failures.flatMap(({ inRepository, files }) => inRepository(files)));
  const fixed = new Set(failures.flatMap(({ inRepository, result }) => inRepository(result.modifiedFiles)));

  const here = shellFolder(repo, run.startedIn);
  const cd = toPosix(relative(here, options.cwd));
  return {
    failures,
    warnings: faults.filter(({ result }) => result.isWarning),
    passed: hooks.length - faults.length - cancelled,
    cancelled,
    fixedFiles: [...fixed].map((path) => pathFrom(here, path)),
    fixes: fateOfFixes(outcome, run),
    command: [
      ...programFrom(here, repo),
      'run',
      ...(cd ? ['-C', cd.replace(/^[-=]/, './$&')] : []),
      ...new Set(failures.map(({ selector }) => selector)),
      ...(await flagsToRepeat(run, [...checked])),
    ],
  };
}

function fateOfFixes({ isUndone, hasAlert }: Outcome, run: RunRequest): Summary['fixes'] {
  if (isUndone) return 'undone';
  if (hasAlert) return 'unsure';
  const { source, noStash } = run.options;
  return source.kind === 'staged' && !noStash && !isIndexLost(run) ? 'unstaged' : 'kept';
}
