// Hooks run once to make their fixes, and those that did not see the result once more to judge it. Only then is
// anything reported.
import { posix } from 'node:path';
import type { Hook } from '../config/hook.ts';
import { differingEntries, indexListing } from '../git/index-listing.ts';
import { dueHooksOf } from '../plan/due.ts';
import { groupBy, sum } from '../support/collections.ts';
import { quoteSome } from '../support/wording.ts';
import { FixStaging } from '../view/staging.ts';
import type { Project } from '../workspace/workspace.ts';
import { type Emit, type GroupResult, hasChanges, hasFailed, withSharedBlame } from './events.ts';
import type { Work } from './execute.ts';
import type { Leeway } from './schedule/schedule.ts';
import { hasStoppingError } from './schedule/stopping.ts';
import { Standing } from './standing.ts';

type Result = Extract<Parameters<Emit>[0], { type: 'group-finished' | 'project-finished' }>;

interface Fix {
  hook: Hook;
  /** As the hook's project names it, and from the top of the work tree. */
  file: string;
  path: string;
}

export async function executeAndStage(
  { view, plan, jobs, trace, execute }: Work,
  stagingOf: (hook: Hook) => Hook['stageFixes'],
  emit: Emit,
): Promise<{ groups: GroupResult[]; passed: boolean }> {
  const staging = await FixStaging.begin(view);
  const isWanted = ({ hook }: { hook: Hook }): boolean => !hook.readOnly && stagingOf(hook) !== false;
  // Hooks that run together share the blame for a fix, so it is enough that one of them takes the file.
  const taken = new Set(
    dueHooksOf(plan)
      .filter(isWanted)
      .flatMap(({ project, files }) => files.map((file) => project.prefix + file)),
  );
  const isInReach = ({ hook, path }: Fix): boolean =>
    stagingOf(hook) === true || hook.scope === 'project' || taken.has(path);
  const mayStage = (fix: Fix): boolean => isWanted(fix) && isInReach(fix) && staging.mayStage(fix.path);
  const isMended = (project: Project, group: GroupResult): boolean =>
    hasChanges(group) && !hasStoppingError(group) && fixesOf(project, group).every(mayStage);
  const standing = new Standing(jobs, trace);
  const holdResults = async (leeway: Leeway): Promise<Result[]> => {
    const held: Result[] = [];
    await execute((event) => {
      standing.handle(event);
      if (event.type === 'group-finished' || event.type === 'project-finished') held.push(event);
      else emit(event);
    }, leeway);
    return held;
  };

  const before = view.repo;
  await indexListing(before);
  const first = await holdResults({ forgives: isMended, stages: isWanted, onChanges: standing.noteFix });
  const fixes = first.flatMap((event) => ('group' in event ? fixesOf(event.project, event.group) : []));
  const paths = pathsOf(fixes);
  let second: Result[] = [];
  const { isStaged, fault } =
    fixes.length > 0 && fixes.every(mayStage)
      ? await staging.commit(paths, async () => {
          // No hook is sure to have seen what somebody else staged meanwhile.
          const isOnlyFixed = (await differingEntries(before, view.repo)).every((path) => paths.includes(path));
          second = await holdResults(isOnlyFixed ? { standing: standing.verdicts() } : {});
          return !groupsOf(second).some(hasFailed);
        })
      : {
          isStaged: false,
          fault: fixes.some(isWanted) ? cannotStage(fixes.filter((fix) => !mayStage(fix))) : undefined,
        };

  const verdicts = isStaged ? withStagedFiles(second, fixes) : withLaterVerdicts(first, second);
  const results = withTimeOfBoth(verdicts, [...first, ...second]);
  for (const event of results) emit(event);
  if (fault) emit({ type: 'error', warning: fault });
  const groups = groupsOf(results);
  return { groups, passed: !fault && !groups.some(hasFailed) };
}

function fixesOf({ prefix }: Project, group: GroupResult): Fix[] {
  return withSharedBlame(group).flatMap(({ hook, modifiedFiles }) =>
    modifiedFiles.map((file) => ({ hook, file, path: posix.join(prefix, file) })),
  );
}

function cannotStage(fixes: Fix[]) {
  return {
    message: `no fix is staged: the changes to ${quoteSome(pathsOf(fixes))} cannot be`,
    hint: 'A fix is staged if its hook has `stage_fixes`, or has `stage_fixed` and takes the file, and if that file is in the commit with no other changes on the disk.',
  };
}

function withStagedFiles(results: Result[], fixes: Fix[]): Result[] {
  return mapGroups(results, (group) => ({
    ...group,
    results: group.results.map((result) => {
      const stagedFiles = fixes.flatMap(({ hook, file }) => (hook === result.hook ? file : []));
      return stagedFiles.length > 0 ? { ...result, stagedFiles } : result;
    }),
  }));
}

/** The fixes are still on the disk, so their hooks have failed. Every other verdict is about the fixed content. */
function withLaterVerdicts(first: Result[], second: Result[]): Result[] {
  const later = new Map(groupsOf(second).map((group) => [group.results[0]?.hook, group]));
  return mapGroups(first, (group) => {
    const again = later.get(group.results[0]?.hook);
    return again && (!hasChanges(group) || hasChanges(again)) ? again : group;
  });
}

/** A verdict that stood is among the tries twice, as one object. */
function withTimeOfBoth(results: Result[], tries: Result[]): Result[] {
  const runs = groupBy([...new Set(groupsOf(tries).flatMap((group) => group.results))], ({ hook }) => hook);
  return mapGroups(results, (group) => ({
    ...group,
    results: group.results.map((result) => ({
      ...result,
      durationMs: sum(runs.get(result.hook)?.map(({ durationMs }) => durationMs) ?? []),
    })),
  }));
}

function mapGroups(results: Result[], change: (group: GroupResult) => GroupResult): Result[] {
  return results.map((event) => ('group' in event ? { ...event, group: change(event.group) } : event));
}

function groupsOf(results: Result[]): GroupResult[] {
  return results.flatMap((event) => ('group' in event ? event.group : []));
}

function pathsOf(fixes: Fix[]): string[] {
  return [...new Set(fixes.map(({ path }) => path))];
}
