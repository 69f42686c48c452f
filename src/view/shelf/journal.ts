// docs/git.md describes this format. Later versions must keep reading it.

import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Mark } from '../../git/index-entry.ts';
import type { Entry } from '../../git/listings.ts';
import type { Repository } from '../../git/repository.ts';
import { ownName } from '../../process/owner.ts';
import { fsPath } from '../../support/bytes.ts';
import { errorCode, PrekError, reasonOf } from '../../support/errors.ts';
import { mayBeHeld } from '../../support/held-files.ts';
import { flush, remove, replace } from './disk.ts';
import { keptFolder, shelvesFolder } from './places.ts';

/** Format 1 is the same, but has only shelves and snapshots, with no `marks` and no `index`. */
const FORMAT = 2;
const JOURNAL = 'journal.json';

export interface JournalEntry {
  /** Relative to the top of the work tree. */
  path: string;
  /** The user's version is that there is no such file. */
  absent?: true;
  /** Folders made to hold the staged version, deepest first. */
  folders?: string[];
  /** The user's file stays in place, and the shelf has a copy in case a hook empties or removes it. */
  intentToAdd?: true;
  /** In a snapshot: there is no copy, because the file's bytes are exactly those of its blob in the index. */
  asBlob?: true;
  /** On a shelf: the entry's marks, which git may drop while the staged version stands in. */
  marks?: Mark[];
}

/** A fix that is in the index on trial. */
export interface StagedFix {
  before: Entry;
  after: Entry;
  marks: Mark[];
}

export interface Snapshot {
  kind: 'snapshot';
  entries: JournalEntry[];
  /** The index that hooks may write to. */
  index?: string;
}

/** What a run owes the user: unstaged work, what `--check` must put back, an index without its fixes, or cleaning up. */
export type Journal =
  | { kind: 'shelf'; entries: JournalEntry[] }
  | Snapshot
  | { kind: 'staging'; entries: StagedFix[]; index: string }
  | { kind: 'checkout'; entries: []; folder: string };

let serial = 0;

/** Its name is `TIME.SERIAL.OWNER`, so that names sort by age. */
function createShelfFolder(repo: Repository): string {
  const folder = join(shelvesFolder(repo), `${Date.now()}.${String(serial++).padStart(4, '0')}.${ownName()}`);
  mkdirSync(dirname(folder), { recursive: true });
  mkdirSync(folder, { mode: 0o700 });
  return folder;
}

/** Newest first, which is the order in which they must be undone. */
export function listShelves(repo: Repository): { folder: string; owner: string }[] {
  const parent = shelvesFolder(repo);
  const names = existsSync(parent) ? readdirSync(parent).filter((name) => /^\d+\.\d+\./.test(name)) : [];
  return names
    .sort()
    .reverse()
    .map((name) => ({ folder: join(parent, name), owner: name.split('.')[2] ?? '' }));
}

function writeJournal(folder: string, journal: Journal): void {
  const draft = join(folder, `${JOURNAL}.new`);
  writeFileSync(draft, `${JSON.stringify({ format: FORMAT, ...journal }, null, 1)}\n`);
  flush(draft);
  replace(draft, join(folder, JOURNAL));
  flush(folder);
}

/** Makes a shelf folder and lets `prepare` fill it. The work tree is not touched, so a failure leaves nothing behind. */
export async function prepareJournal<Kind extends Journal>(
  repo: Repository,
  { purpose, hint }: { purpose: string; hint: string },
  prepare: (folder: string) => Promise<Kind> | Kind,
): Promise<{ folder: string; journal: Kind }> {
  let folder: string | undefined;
  try {
    folder = createShelfFolder(repo);
    const journal = await prepare(folder);
    writeJournal(folder, journal);
    return { folder, journal };
  } catch (error) {
    if (folder) discardShelf(folder);
    throw new PrekError(`could not ${purpose}: ${reasonOf(error)}`, { hint });
  }
}

/** Undefined if the work tree owes this folder nothing: it was not yet touched, or is whole again. */
export function readJournal(folder: string): Journal | undefined {
  const file = join(folder, JOURNAL);
  if (!existsSync(file)) return undefined;
  let journal: { format?: unknown; entries?: unknown } | undefined;
  try {
    journal = JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    // Reported below.
  }
  if ([1, FORMAT].includes(Number(journal?.format)) && Array.isArray(journal?.entries)) return journal as Journal;
  const isNewer = Number(journal?.format) > FORMAT;
  throw new PrekError(
    `\`${file}\` ${isNewer ? 'was written by a newer prek-ts' : 'is damaged'}, so unstaged work may be missing`,
    {
      hint: `${isNewer ? 'Upgrade prek-ts, or copy' : 'Copy'} what you need from \`${folder}\` and then delete that folder.`,
    },
  );
}

/** The journal goes first: once it is gone, what is left of the folder is known to be worthless. */
export function discardShelf(folder: string): void {
  remove(join(folder, JOURNAL));
  try {
    remove(folder);
  } catch (error) {
    // On Windows a deleted file may keep its name while a program has it open. A later command clears the rest.
    if (errorCode(error) !== 'ENOTEMPTY' && !mayBeHeld(error)) throw error;
  }
}

/** `TIME.SERIAL` */
export function runNameOf(folder: string): string {
  return basename(folder).split('.').slice(0, 2).join('.');
}

/** A free place for a version that lost a conflict. Nothing there is ever deleted by us. */
export function keptPath(repo: Repository, folder: string, path: string): string {
  const run = runNameOf(folder);
  for (let attempt = 0; ; attempt++) {
    const candidate = join(keptFolder(repo), attempt ? `${run}-${attempt}` : run, path);
    if (isFree(candidate)) return candidate;
  }
}

function isFree(path: string): boolean {
  try {
    return lstatSync(fsPath(path), { throwIfNoEntry: false }) === undefined;
  } catch (error) {
    if (errorCode(error) === 'ENOTDIR') return false;
    throw error;
  }
}
