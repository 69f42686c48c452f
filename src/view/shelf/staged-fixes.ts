// Fixes go into the index on trial, so that hooks which read the index judge them too.
import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { IndexEntry } from '../../git/index-entry.ts';
import { copyIndex, putEntries, setEntries, stageFiles } from '../../git/index-file.ts';
import { indexByPath } from '../../git/index-listing.ts';
import type { Entry } from '../../git/listings.ts';
import type { Repository } from '../../git/repository.ts';
import { discardJournal, prepareJournal, type StagedFix } from './journal.ts';

export interface TrialStaging {
  keep(): Promise<void>;
  undo(): Promise<void>;
}

/** Stages these tracked files as they are on the disk. */
export async function stageOnTrial(repo: Repository, paths: string[]): Promise<TrialStaging> {
  const failure = {
    kind: 'staging',
    purpose: 'stage the fixes',
    hint: 'They are in your files. Stage them with `git add`.',
  } as const;
  const { folder, journal } = await prepareJournal(repo, failure, async (at) => ({
    entries: await fixesOf(repo, paths, join(at, 'index')),
    index: repo.indexPath,
  }));
  const fixes = journal.entries;
  const undo = async (): Promise<void> => {
    await unstageFixes(repo, fixes);
    discardJournal(repo, folder);
  };
  await write(repo, fixes, 'after').catch(async (error: unknown) => {
    await undo();
    throw error;
  });
  const keep = async (): Promise<void> => {
    // `git commit PATH` commits from a temporary index, and has the real one waiting as index.lock.
    const waiting = join(repo.gitDir, 'index.lock');
    if (basename(repo.indexPath).startsWith('next-index-') && existsSync(waiting))
      await write(repo.withIndex(waiting), fixes, 'after');
    discardJournal(repo, folder);
  };
  return { keep, undo };
}

/** An entry that someone has staged again since is left alone. Safe to repeat after a kill. */
export async function unstageFixes(repo: Repository, fixes: StagedFix[]): Promise<void> {
  const indexed = await indexByPath(repo.refreshed());
  const onTrial = fixes.filter(({ after: { path, id, mode } }) => {
    const entry = indexed.get(path);
    return entry?.id === id && entry.mode === mode;
  });
  if (onTrial.length > 0) await write(repo, onTrial, 'before');
}

/** Git makes the blobs in a copy of the index, where no mark and no stat data can keep it from reading a file. */
async function fixesOf(repo: Repository, paths: string[], copy: string): Promise<StagedFix[]> {
  const indexed = await indexByPath(repo);
  const entries = paths.map((path) => indexed.get(path) as IndexEntry);
  copyIndex(repo.indexPath, copy);
  const draft = repo.withIndex(copy);
  await setEntries(draft, entries);
  await stageFiles(draft, paths);
  const fixed = await indexByPath(draft.refreshed());
  const plain = ({ path, mode, id }: Entry): Entry => ({ path, mode, id });
  return entries.map((entry) => ({
    before: plain(entry),
    after: plain(fixed.get(entry.path) as IndexEntry),
    marks: entry.marks,
  }));
}

function write(repo: Repository, fixes: StagedFix[], side: 'before' | 'after'): Promise<void> {
  return putEntries(
    repo,
    fixes.map((fix) => ({ ...fix[side], marks: fix.marks })),
  );
}
