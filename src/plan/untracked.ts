// Which untracked files a hook with `hide_untracked` must not see.
import type { CandidateFile } from '../files/file.ts';
import { pathFilter } from '../files/pattern.ts';
import { groupBy } from '../support/collections.ts';
import { foldersAbove } from '../support/paths.ts';
import type { SelectedHook } from '../workspace/selection.ts';
import { dueHooksOf } from './due.ts';
import { ProjectFiles } from './filter.ts';
import type { Plan } from './plan.ts';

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
    for (const [prefix, files] of groupBy(open, homeOf))
      if (prefix !== undefined)
        for (const name of ProjectFiles.within(prefix, files).matching(hook)) hidden.add(prefix + name);
  }
  return [...hidden].sort();
}
