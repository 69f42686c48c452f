import type { Repository } from '../../git/repository.ts';
import { isOurAncestor } from '../../process/owner.ts';
import { endProcessTrees } from '../../process/tree.ts';
import { removeTree } from '../../support/disk.ts';
import type { Diagnostic, Warn } from '../../support/errors.ts';
import { discardShelf, type Journal, readJournal } from './journal.ts';
import { type Restoring, restoreShelf } from './restore.ts';
import { keepSpares } from './spares.ts';
import { unstageFixes } from './staged-fixes.ts';
import { undoSnapshot } from './undo.ts';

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
      const spares = keepSpares(repo, folder, alert);
      const { message, hint } = await finish({ repo: repo.refreshed(), folder, isRecovery: true, alert }, journal);
      alert({
        message: `Recovered from an interrupted run: ${message}`,
        hint: [hint, spares].filter(Boolean).join('\n') || undefined,
      });
    }
    discardShelf(folder);
  }
}

async function finish(context: Restoring, journal: Journal): Promise<Diagnostic> {
  switch (journal.kind) {
    case 'shelf':
      await restoreShelf(context, journal.entries);
      return { message: 'restored your unstaged changes' };
    case 'snapshot': {
      const { whereKept } = await undoSnapshot(context, journal);
      return { message: 'restored the files that `--check` let hooks change', hint: whereKept };
    }
    case 'staging':
      await unstageFixes(context.repo.withIndex(journal.index), journal.entries);
      return { message: 'unstaged the fixes that had not passed yet' };
    case 'checkout':
      removeTree(journal.folder);
      return { message: 'removed its temporary checkout' };
  }
}
