import type { Repository } from '../../git/repository.ts';
import { isOurAncestor } from '../../process/owner.ts';
import { endProcessTrees } from '../../process/tree.ts';
import { removeTree } from '../../support/disk.ts';
import { removeNotedDrafts } from '../../support/drafts.ts';
import type { Diagnostic, Warn } from '../../support/errors.ts';
import { discardJournal, type Journal, type JournalFolder, readJournal } from './journal.ts';
import { openShelf, restoreShelf } from './restore.ts';
import { Restoring } from './restoring.ts';
import { unstageFixes } from './staged-fixes.ts';
import { restoreStagedWork } from './staged-work.ts';
import { undoSnapshot } from './undo.ts';

/** Finishes the journals of dead runs. The caller holds the work tree's lock. */
export async function recoverJournals(repo: Repository, folders: JournalFolder[], alert: Warn): Promise<void> {
  for (const { folder, owner, kind } of folders) {
    if (kind === 'fixes') removeNotedDrafts(folder);
    const journal = readJournal(repo, folder);
    if (journal) {
      // Its hooks may have outlived it, and would write over what comes back.
      if (!isOurAncestor(owner)) await endProcessTrees([], owner);
      const restoring = new Restoring(repo.refreshed(), folder, true, alert);
      const { message, hint } = await finish(restoring, journal);
      alert({
        message: `Recovered from an interrupted run: ${message}`,
        hint: [hint, restoring.copiesNote].filter(Boolean).join('\n') || undefined,
      });
    }
    discardJournal(repo, folder);
  }
}

async function finish(context: Restoring, journal: Journal): Promise<Diagnostic> {
  switch (journal.kind) {
    case 'shelf':
      openShelf(context, journal.entries);
      await restoreShelf(context, journal.entries);
      return { message: 'restored your unstaged changes' };
    case 'snapshot': {
      const { whereKept } = await undoSnapshot(context, journal);
      return { message: 'restored the files that `--check` let hooks change', hint: whereKept };
    }
    case 'index':
      await restoreStagedWork(context, journal);
      return { message: 'restored your staged changes' };
    case 'staging':
      await unstageFixes(context.repo.withIndex(journal.index), journal.entries);
      return { message: 'unstaged the fixes that had not passed yet' };
    case 'checkout':
      removeTree(journal.folder);
      return { message: 'removed its temporary checkout' };
  }
}
