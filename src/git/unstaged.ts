import { lstatOrNothing } from '../support/disk.ts';
import { reallyChanged } from './content.ts';
import { type Change, MODE, stagedChanges, touchedFiles } from './listings.ts';
import type { Repository } from './repository.ts';

/**
 * Every tracked file that differs from the index. Staged files are compared by content whatever git believes: it
 * overlooks those marked assume-unchanged or skip-worktree, and an edit that keeps size and time.
 */
export function unstagedChanges(repo: Repository): Promise<Change[]> {
  return repo.remember('unstaged', () => compareWithIndex(repo));
}

async function compareWithIndex(repo: Repository): Promise<Change[]> {
  const [touched, staged] = await Promise.all([touchedFiles(repo), stagedChanges(repo)]);
  const listed = new Set(touched.map(({ path }) => path));
  const unlisted = staged
    .filter(
      ({ path, newMode }) =>
        [MODE.file, MODE.executable].includes(newMode) &&
        !listed.has(path) &&
        lstatOrNothing(`${repo.root}/${path}`)?.isFile(),
    )
    .map((change) => ({ ...change, status: 'M', oldMode: change.newMode, oldId: change.newId }));
  return reallyChanged(repo, [...touched.filter(({ oldMode }) => oldMode !== MODE.submodule), ...unlisted]);
}
