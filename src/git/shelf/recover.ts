import type { Warn } from '../../support/errors.ts';
import { isOurAncestor } from '../../support/owner.ts';
import { endProcessTrees } from '../../support/process-tree.ts';
import type { Repository } from '../repository.ts';
import { discardShelf, readJournal } from './journal.ts';
import { restoreShelf } from './restore.ts';
import { undoSnapshot } from './snapshot.ts';

/** Finishes the journals of dead runs. The caller holds the work tree's lock. */
export async function recoverShelves(
  repo: Repository,
  shelves: { folder: string; owner: string }[],
  alert: Warn,
): Promise<void> {
  for (const { folder, owner } of shelves) {
    const journal = readJournal(folder);
    if (journal) {
      // Its hooks may have outlived it, and would write over what comes back.
      if (!isOurAncestor(owner)) await endProcessTrees([], owner);
      const context = { repo, folder, isRecovery: true, alert };
      if (journal.kind === 'shelf') await restoreShelf(context, journal);
      else await undoSnapshot(context, journal);
      const what = journal.kind === 'shelf' ? 'your unstaged changes' : 'the files that `--check` let hooks change';
      alert({ message: `Recovered from an interrupted run: restored ${what}` });
    }
    discardShelf(folder);
  }
  repo.forget();
}
