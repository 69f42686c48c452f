import { existsSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Repository } from '../../git/repository.ts';
import { acquireLock, type Lock, type LockOptions, tryLock } from '../../process/lock.ts';
import { isAlive, isOurAncestor } from '../../process/owner.ts';
import { jsonOrNothing, writeWhole } from '../../support/disk.ts';
import { type Diagnostic, errorCode, type Warn } from '../../support/errors.ts';
import { type JournalFolder, listJournals, listShelves, runFoldersIn } from './journal.ts';
import { journalsFolder, lockFolder, stateFolder, versionsFolder } from './places.ts';

const UNWRITABLE = ['EROFS', 'EACCES', 'EPERM', 'ENOSPC'];

/** Waits for other runs in this work tree, then finishes what a dead one left. */
export async function lockWorkTree(repo: Repository, options: LockOptions, alert: Warn): Promise<Lock> {
  const lock = await acquireLock(lockFolder(repo), options).catch((error: unknown) => {
    // Where no lock can be made no shelf can either, so a run that needs none may go ahead.
    if (UNWRITABLE.includes(errorCode(error) ?? '') && listShelves(repo).length === 0) return { release() {} };
    throw error;
  });
  try {
    await recoverAbandoned(repo, alert);
    repeatNews(repo, alert);
    return lock;
  } catch (error) {
    lock.release();
    throw error;
  }
}

/**
 * Finishes what a dead run left, unless a live one is there to do it. A script or an editor may have started this
 * command and thrown its output away, so the next run repeats the news.
 */
export async function recoverIfIdle(repo: Repository, alert: Warn): Promise<void> {
  if (listJournals(repo).length + shelvesOfOthers(repo).length === 0) return;
  const lock = tryLock(lockFolder(repo));
  if (typeof lock === 'string') return;
  const news: Diagnostic[] = [];
  try {
    await recoverAbandoned(repo, (item) => {
      news.push(item);
      alert(item);
    });
    if (news.length > 0) writeWhole(newsFile(repo), JSON.stringify(news));
  } finally {
    lock.release();
  }
}

function repeatNews(repo: Repository, alert: Warn): void {
  if (!existsSync(newsFile(repo))) return;
  for (const item of jsonOrNothing<Diagnostic[]>(newsFile(repo)) ?? [])
    alert({ ...item, message: `as an earlier command said: ${item.message}` });
  rmSync(newsFile(repo));
}

function newsFile(repo: Repository): string {
  return join(stateFolder(repo), 'news.json');
}

async function recoverAbandoned(repo: Repository, alert: Warn): Promise<void> {
  // With the lock in hand, the only live owner can be a run whose hook started us. But a checkout needs no lock.
  const abandoned = listJournals(repo).filter((one) =>
    one.kind === 'checkout' ? isOwnerAlive(one) !== true : !isOurAncestor(one.owner) || isOwnerAlive(one) === false,
  );
  if (abandoned.length > 0) await (await import('./recover.ts')).recoverJournals(repo, abandoned, alert);
  const others = shelvesOfOthers(repo);
  if (others.length > 0) (await import('./other-work-trees.ts')).nameOtherShelves(repo, others, alert);
}

/** Those that have no journal in this work tree, and are not known to be in use. */
function shelvesOfOthers(repo: Repository): JournalFolder[] {
  return runFoldersIn(versionsFolder(repo, 'shelved')).filter(
    (one) => !existsSync(join(journalsFolder(repo), basename(one.folder))) && isOwnerAlive(one) !== true,
  );
}

/** The folder's name starts with its time. */
function isOwnerAlive({ folder, owner }: JournalFolder): boolean | undefined {
  return isAlive(owner, Number.parseInt(basename(folder), 10));
}
