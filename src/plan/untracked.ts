// Which untracked files a hook with `hide_untracked` must not see.
import { posix } from 'node:path';
import type { Hook } from '../config/hook.ts';
import type { CandidateFile } from '../files/file.ts';
import { pathFilter } from '../files/pattern.ts';
import { accountOf } from '../inputs/account.ts';
import { groupBy } from '../support/collections.ts';
import { folderOf, foldersAbove } from '../support/paths.ts';
import { type HookFilters, ProjectFiles } from '../workspace/filter.ts';
import type { SelectedHook } from '../workspace/selection.ts';
import type { Project } from '../workspace/workspace.ts';
import { dueHooksOf } from './due.ts';
import type { Plan } from './plan.ts';

const ANY_FILE = { files: undefined, types: [], typesOr: [], excludeTypes: [] };

/**
 * Those that pass its filters in its own folder. One that judges a project may follow an import anywhere, so for it
 * the rest of the work tree counts too, with each file named as its nearest package would name it.
 */
export function filesToHide(plan: Plan, selected: SelectedHook[], untracked: CandidateFile[]): string[] {
  const due = new Set(dueHooksOf(plan).map(({ hook }) => hook));
  const hidden = new Set<string>();
  for (const { project, owner, hook } of selected.filter(({ hook }) => hook.hideUntracked && due.has(hook))) {
    const passesConfig = pathFilter(owner.config);
    const isTaken = ({ path }: CandidateFile): boolean =>
      !path.startsWith(owner.prefix) || passesConfig(path.slice(owner.prefix.length));
    const homeOf = ({ path }: CandidateFile): string | undefined => {
      if (path.startsWith(project.prefix)) return project.prefix;
      return hook.scope === 'project'
        ? (foldersAbove(path).find((prefix) => plan.graph?.has(prefix)) ?? '')
        : undefined;
    };
    const open = untracked.filter((file) => !hidden.has(file.path) && isTaken(file));
    const passing = (files: CandidateFile[], filters: HookFilters): string[] =>
      [...groupBy(files, homeOf)].flatMap(([prefix, own]) =>
        prefix === undefined
          ? []
          : ProjectFiles.within(prefix, own)
              .matching(filters)
              .map((name) => prefix + name),
      );
    const sources = passing(open, hook);
    const rest = passing(inDraftPackages(open, sources, project, hook), { ...hook, ...ANY_FILE });
    for (const path of [...sources, ...rest]) hidden.add(path);
  }
  return [...hidden].sort();
}

/** A new package goes whole, since Cargo fails on a manifest that has no sources, and on a folder that has no manifest. */
function inDraftPackages(
  untracked: CandidateFile[],
  sources: string[],
  { prefix }: Project,
  hook: Hook,
): CandidateFile[] {
  const names = accountOf(hook).tool?.configs ?? [];
  const emptied = new Set(sources.flatMap(foldersAbove));
  const packages = new Set(
    untracked
      .filter(({ path }) => names.includes(posix.basename(path)))
      .map(({ path }) => folderOf(path))
      .filter((folder) => emptied.has(folder) && !prefix.startsWith(folder)),
  );
  return packages.size > 0 ? untracked.filter(({ path }) => foldersAbove(path).some((one) => packages.has(one))) : [];
}
