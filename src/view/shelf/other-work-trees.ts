// After a kill a work tree looks clean, so git lets the user remove it. Its journal goes with it, and its shelf stays.
import { constants, existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Repository } from '../../git/repository.ts';
import { mayAccess, namesIn, removeTree, textOrNothing } from '../../support/disk.ts';
import type { Warn } from '../../support/errors.ts';
import { displayPath } from '../../support/paths.ts';
import { quoteSome } from '../../support/wording.ts';
import { move, statOf } from './disk.ts';
import type { JournalFolder } from './journal.ts';
import { journalsFolder, versionsFolder } from './places.ts';
import { Restoring } from './restoring.ts';
import { LIST, versionsIn } from './versions.ts';

/** Names the shelves of dead runs in other work trees. Those that no journal will bring back are kept for good. */
export function nameOtherShelves(repo: Repository, shelves: JournalFolder[], alert: Warn): void {
  const linked = join(repo.commonDir, 'worktrees');
  const gitDirs = [repo.commonDir, ...namesIn(linked).map((name) => join(linked, name))];
  for (const { folder, kind } of shelves) {
    // One that cannot be read is another user's.
    if (!mayAccess(folder, constants.R_OK)) continue;
    const gitDir = gitDirs.find((gitDir) => existsSync(join(journalsFolder({ gitDir }), basename(folder))));
    const paths = versionsIn(folder).map(({ path }) => path);
    if (paths.length === 0) {
      if (!gitDir) removeTree(folder);
      continue;
    }
    const what = `your ${kind === 'index' ? 'staged' : 'uncommitted'} version of ${quoteSome(paths)}`;
    if (gitDir) {
      alert({
        message: `an interrupted run in ${nameOfWorkTree(repo, gitDir)} has ${what} on the shelf \`${displayPath(folder)}\``,
        hint: 'Any prek command there brings it back. If that work tree is gone, run `git worktree prune` and any prek command here.',
      });
    } else keep(repo, folder, what, alert);
  }
}

function keep(repo: Repository, shelf: string, what: string, alert: Warn): void {
  const kept = join(versionsFolder(repo, 'kept'), basename(shelf));
  try {
    move(shelf, kept);
  } catch (error) {
    // A command in another work tree may have been quicker.
    if (statOf(shelf)) throw error;
    return;
  }
  alert({
    message: `an interrupted run had ${what} on the shelf, and its work tree or its journal is gone`,
    hint: `It is kept in \`${displayPath(kept)}\`, listed in its \`${LIST}\`.`,
  });
  new Restoring(repo, kept, true, alert).mend(versionsIn(kept));
}

function nameOfWorkTree({ commonDir }: Repository, gitDir: string): string {
  const dotGit = gitDir === commonDir ? undefined : textOrNothing(join(gitDir, 'gitdir'))?.trimEnd();
  return dotGit ? `\`${dirname(resolve(gitDir, dotGit))}\`` : 'the main work tree';
}
