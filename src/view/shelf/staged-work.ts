// To judge HEAD in place, the index must be HEAD's too: hooks ask git which files there are. Another index file would
// have to be named in their environment, and their git would write to it in any other repository. So the user's entries
// make way, as their files do.
import { readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { hasObjects } from '../../git/content.ts';
import { checkOutInto, markIntentToAdd, putEntries } from '../../git/index-file.ts';
import { indexByPath } from '../../git/index-listing.ts';
import { type Change, conflictEntries, type Entry, isSameEntry, MODE, type StagedEntry } from '../../git/listings.ts';
import type { Repository } from '../../git/repository.ts';
import { fsPath } from '../../support/bytes.ts';
import { groupBy } from '../../support/collections.ts';
import { PrekError, reasonOf, type Warn } from '../../support/errors.ts';
import { displayPath } from '../../support/paths.ts';
import { move, remove, statOf } from './disk.ts';
import { discardJournal, type Journal, prepareJournal, type StagedWork, shelvedVersions } from './journal.ts';
import { shelfOf } from './places.ts';
import { Restoring } from './restoring.ts';
import { seal } from './seal.ts';
import { versionName } from './versions.ts';

const FAILURE = {
  kind: 'index',
  purpose: 'set your staged changes aside',
  hint: 'They are as they were. Mend the cause, or commit them first.',
} as const;

export interface StagedAside {
  /** The paths that HEAD lacks. Their files are untracked for now. */
  added: string[];
  giveBack(): Promise<void>;
}

/** Makes the index hold HEAD. `drafts` are the paths with intent to add. */
export async function setStagedAside(
  repo: Repository,
  changes: Change[],
  drafts: string[],
  alert: Warn,
): Promise<StagedAside> {
  const { folder, journal } = await prepareJournal(repo, FAILURE, async (at) => ({
    entries: await copyVersions(repo, at, await describe(repo, changes, new Set(drafts))),
    index: repo.indexPath,
  }));
  const giveBack = async (): Promise<void> => {
    await restoreStagedWork(new Restoring(repo, folder, false, alert), journal);
    discardJournal(repo, folder);
  };
  await write(repo, journal.entries, ({ committed }) => (committed ? [committed] : [])).catch(
    async (error: unknown) => {
      // As when another git holds its lock.
      if (repo.refreshed().hasIndexOf(repo)) discardJournal(repo, folder);
      else await giveBack();
      throw new PrekError(`could not ${FAILURE.purpose}: ${reasonOf(error)}`, { hint: FAILURE.hint });
    },
  );
  return { added: journal.entries.flatMap(({ path, committed }) => (committed ? [] : path)), giveBack };
}

/** Safe to repeat after a kill. */
export async function restoreStagedWork(
  context: Restoring,
  journal: Extract<Journal, { kind: 'index' }>,
): Promise<void> {
  const { folder, isRecovery } = context;
  const repo = context.repo.withIndex(journal.index, { detached: true });
  try {
    const indexed = await indexByPath(repo);
    const isAs = (path: string, entry: Entry | undefined): boolean => isSameEntry(indexed.get(path), entry);
    const restaged = new Set(
      journal.entries.filter(
        ({ path, committed, staged, intentToAdd }) => !intentToAdd && !isAs(path, committed) && !isAs(path, staged[0]),
      ),
    );
    const due = journal.entries.filter((entry) => !(isRecovery && restaged.has(entry)));
    const isPruned = !(await hasObjects(
      repo,
      due.flatMap(({ version, staged }) => (version ? idsOf(staged) : [])),
    ));
    const versions = shelvedVersions(repo, folder, journal);
    if (isPruned || (isRecovery && restaged.size > 0)) context.unseal(versions);
    const files = new Map(versions.map(({ path, file }) => [path, file]));
    if (isPruned) for (const entry of due) await writeBlobAgain(repo, entry, files.get(entry.path));
    await write(repo, due, ({ staged, marks }) => staged.map((entry) => ({ ...entry, marks })));
    const drafts = due.filter(({ path, intentToAdd }) => intentToAdd && statOf(join(repo.root, path)));
    await markIntentToAdd(
      repo,
      drafts.map(({ path }) => path),
    );
    for (const { path } of restaged) tellOfRestaged(context, path, files.get(path));
  } catch (error) {
    throw new PrekError(`could not restore your staged changes: ${reasonOf(error)}`, {
      hint: `Nothing is lost: they are in \`${displayPath(shelfOf(repo, folder))}\`. Mend the cause, and run \`prek doctor\` to try again.`,
    });
  }
}

async function describe(repo: Repository, changes: Change[], drafts: Set<string>): Promise<StagedWork[]> {
  const hasConflicts = changes.some(({ status }) => status === 'U');
  const conflicts = groupBy(hasConflicts ? await conflictEntries(repo) : [], ({ path }) => path);
  const indexed = await indexByPath(repo);
  const work = new Map<string, StagedWork>();
  for (const path of drafts) work.set(path, { path, staged: [], committed: undefined, intentToAdd: true });
  for (const { path, status, oldMode, oldId, newMode, newId } of changes) {
    work.set(path, {
      ...work.get(path),
      path,
      staged: conflicts.get(path) ?? (status === 'D' ? [] : [{ path, mode: newMode, id: newId }]),
      committed: oldMode === MODE.absent ? undefined : { path, mode: oldMode, id: oldId },
      marks: indexed.get(path)?.marks,
    });
  }
  return [...work.values()];
}

/** Meanwhile nothing keeps `git gc` from pruning the staged blobs, and a removed work tree takes its journal along. */
async function copyVersions(repo: Repository, folder: string, entries: StagedWork[]): Promise<StagedWork[]> {
  const files = entries.filter(({ staged: [entry] }) => entry && !entry.stage && entry.mode !== MODE.submodule);
  const checkedOut = join(folder, 'index');
  await checkOutInto(
    repo,
    checkedOut,
    files.map(({ path }) => path),
  );
  for (const [index, entry] of files.entries()) {
    entry.version = versionName(index + 1);
    const file = join(shelfOf(repo, folder), entry.version);
    move(join(checkedOut, entry.path), file);
    seal(file);
  }
  remove(checkedOut);
  return entries;
}

/** All paths are removed first, which clears their conflicts, and whatever is in the way of a file or a folder. */
async function write(
  repo: Repository,
  work: StagedWork[],
  entriesOf: (one: StagedWork) => StagedEntry[],
): Promise<void> {
  // Git ignores the id of a removal, but for its length.
  const id = (await repo.git(['hash-object', '--stdin'], { input: '' })).toString().trim();
  const removals = work.map(({ path }) => ({ path, mode: MODE.absent, id }));
  await putEntries(repo, [...removals, ...work.flatMap(entriesOf)]);
}

function idsOf(entries: Entry[]): string[] {
  return entries.map(({ id }) => id);
}

async function writeBlobAgain(
  repo: Repository,
  { path, staged: [entry] }: StagedWork,
  file: string | undefined,
): Promise<void> {
  if (!entry || !file || (await hasObjects(repo, [entry.id]))) return;
  const id = statOf(file)?.isSymbolicLink()
    ? await repo.git(['hash-object', '-w', '--stdin'], { input: readlinkSync(fsPath(file), 'buffer') })
    : await repo.git(['hash-object', '-w', `--path=${path}`, '--', file]);
  entry.id = id.toString().trim();
}

function tellOfRestaged({ isRecovery, losers, alert }: Restoring, path: string, file: string | undefined): void {
  if (!isRecovery) {
    alert({
      message: `\`${path}\` was staged during the run, on top of HEAD's version; what you had staged before is back`,
      hint: '`git diff` shows what is left to stage.',
    });
  } else if (file && statOf(file)) {
    alert({
      message: `\`${path}\` has been staged again since the interrupted run, and is left as it is`,
      hint: `Your earlier staged version is kept as \`${losers.take(file, path)}\`.`,
    });
  }
}
