// docs/git.md describes this format. Later versions must keep reading it.

import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fsPath } from '../../support/bytes.ts';
import { errorCode, PrekError } from '../../support/errors.ts';
import { ownName } from '../../support/owner.ts';
import type { Repository } from '../repository.ts';
import { flush, remove } from './disk.ts';
import { keptFolder, stateFolder } from './places.ts';

const FORMAT = 1;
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
}

export interface Journal {
  format: typeof FORMAT;
  /** A shelf holds unstaged work. A snapshot holds what `--check` must put back. */
  kind: 'shelf' | 'snapshot';
  entries: JournalEntry[];
}

let serial = 0;

/** Its name is `TIME.SERIAL.OWNER`, so that names sort by age. */
export function createShelfFolder(repo: Repository): string {
  const folder = join(stateFolder(repo), 'shelves', `${Date.now()}.${String(serial++).padStart(4, '0')}.${ownName()}`);
  mkdirSync(dirname(folder), { recursive: true });
  mkdirSync(folder, { mode: 0o700 });
  return folder;
}

/** Newest first, which is the order in which they must be undone. */
export function listShelves(repo: Repository): { folder: string; owner: string }[] {
  const parent = join(stateFolder(repo), 'shelves');
  const names = existsSync(parent) ? readdirSync(parent).filter((name) => /^\d+\.\d+\./.test(name)) : [];
  return names
    .sort()
    .reverse()
    .map((name) => ({ folder: join(parent, name), owner: name.split('.')[2] ?? '' }));
}

export function writeJournal(folder: string, kind: Journal['kind'], entries: JournalEntry[]): Journal {
  const journal: Journal = { format: FORMAT, kind, entries };
  const draft = join(folder, `${JOURNAL}.new`);
  writeFileSync(draft, `${JSON.stringify(journal, null, 1)}\n`);
  flush(draft);
  renameSync(draft, join(folder, JOURNAL));
  flush(folder);
  return journal;
}

/** Undefined if the work tree owes this folder nothing: it was not yet touched, or is whole again. */
export function readJournal(folder: string): Journal | undefined {
  const file = join(folder, JOURNAL);
  if (!existsSync(file)) return undefined;
  let journal: Partial<Journal> | undefined;
  try {
    journal = JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    // Reported below.
  }
  if (journal?.format === FORMAT && Array.isArray(journal.entries)) return journal as Journal;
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
  remove(folder);
}

/** A free place for a version that lost a conflict. Nothing there is ever deleted by us. */
export function keptPath(repo: Repository, folder: string, path: string): string {
  const run = basename(folder).split('.').slice(0, 2).join('.');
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
