// docs/git.md describes this format. Later versions must keep reading it.

import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Mark } from '../../git/index-entry.ts';
import type { Entry, StagedEntry } from '../../git/listings.ts';
import type { Repository } from '../../git/repository.ts';
import { ownName } from '../../process/owner.ts';
import { errorCode, PrekError, reasonOf } from '../../support/errors.ts';
import { mayBeHeld } from '../../support/held-files.ts';
import { flush, remove, replace } from './disk.ts';
import { formerJournalsFolder, journalsFolder, makeRunFolder, shelfOf } from './places.ts';
import { addToList, LIST, type Version } from './versions.ts';

/** Formats 1 and 2 have no `version` and no kind `index`. Format 1 also lacks `marks`, `index`, and two more kinds. */
const FORMAT = 3;
/** It has no extension, so that no hook takes it for JSON to check. */
const JOURNAL = 'journal';
const FORMER_JOURNAL = 'journal.json';

export interface JournalEntry {
  /** Relative to the top of the work tree. */
  path: string;
  /** The name of the user's version on the shelf. */
  version?: string;
  /** The user's version is that there is no such file. */
  absent?: true;
  /** The user's version is a folder, whose files have entries of their own. */
  folder?: true;
  /** Folders made to hold the staged version, deepest first. */
  folders?: string[];
  /** The user's file stays in place, and the shelf has a copy in case a hook empties or removes it. */
  intentToAdd?: true;
  /** In a snapshot: there is no copy, because the file's bytes are exactly those of its blob in the index. */
  asBlob?: true;
  /** The entry's marks, which git may drop while another version stands in. */
  marks?: Mark[];
}

/** A fix that is in the index on trial. */
export interface StagedFix {
  before: Entry;
  after: Entry;
  marks: Mark[];
}

/** A path whose entry in the index is that of HEAD for now. */
export interface StagedWork extends Pick<JournalEntry, 'path' | 'version' | 'intentToAdd' | 'marks'> {
  /** None for a deletion, and several for a conflict. */
  staged: StagedEntry[];
  committed: Entry | undefined;
}

export interface Snapshot {
  kind: 'snapshot';
  entries: JournalEntry[];
  /** The index that hooks may write to. */
  index?: string;
}

/** What a run owes the user: their files, what `--check` must put back, their index, or cleaning up. */
export type Journal =
  | { kind: 'shelf'; entries: JournalEntry[] }
  | Snapshot
  | { kind: 'index'; entries: StagedWork[]; index: string }
  | { kind: 'staging'; entries: StagedFix[]; index: string }
  | { kind: 'checkout'; entries: []; folder: string };

export interface JournalFolder {
  folder: string;
  owner: string;
  /** Undefined before format 3. */
  kind: string | undefined;
}

let serial = 0;

/** Its name is `TIME.SERIAL.OWNER.KIND`, so that names sort by age. One of the kind `fixes` has no journal. */
export function newJournalFolder(repo: Repository, kind: Journal['kind'] | 'fixes'): string {
  return join(journalsFolder(repo), `${Date.now()}.${String(serial++).padStart(4, '0')}.${ownName()}.${kind}`);
}

/** Newest first, which is the order in which they must be undone. */
export function listJournals(repo: Repository): JournalFolder[] {
  return [journalsFolder(repo), formerJournalsFolder(repo)]
    .flatMap(runFoldersIn)
    .sort((a, b) => (basename(a.folder) < basename(b.folder) ? 1 : -1));
}

export function runFoldersIn(parent: string): JournalFolder[] {
  const names = existsSync(parent) ? readdirSync(parent).filter((name) => /^\d+\.\d+\./.test(name)) : [];
  return names.map((name) => {
    const [, , owner = '', kind] = name.split('.');
    return { folder: join(parent, name), owner, kind };
  });
}

/** Those under which the work tree or the index is not as the user left it. */
export function listShelves(repo: Repository): JournalFolder[] {
  return listJournals(repo).filter(({ kind }) => kind !== 'checkout' && kind !== 'fixes');
}

/** Makes a journal's folder and lets `prepare` fill it. The work tree is not touched, so a failure leaves nothing behind. */
export async function prepareJournal<Kind extends Journal['kind']>(
  repo: Repository,
  { kind, purpose, hint }: { kind: Kind; purpose: string; hint: string },
  prepare: (folder: string) => Promise<Omit<Extract<Journal, { kind: Kind }>, 'kind'>>,
): Promise<{ folder: string; journal: Extract<Journal, { kind: Kind }> }> {
  const folder = newJournalFolder(repo, kind);
  try {
    makeRunFolder(repo, folder);
    if (kind !== 'staging' && kind !== 'checkout') makeRunFolder(repo, shelfOf(repo, folder));
    const journal = { kind, ...(await prepare(folder)) } as Extract<Journal, { kind: Kind }>;
    listVersions(repo, folder, journal);
    writeJournal(folder, journal);
    return { folder, journal };
  } catch (error) {
    discardJournal(repo, folder);
    throw new PrekError(`could not ${purpose}: ${reasonOf(error)}`, { hint });
  }
}

/** The user's versions that a journal has on the shelf. */
export function shelvedVersions(repo: Repository, folder: string, { entries }: Journal): Version[] {
  return entries.flatMap((entry) =>
    'version' in entry && entry.version ? { file: join(shelfOf(repo, folder), entry.version), path: entry.path } : [],
  );
}

/** The list is all that tells of the versions once the journal has gone with its work tree. */
function listVersions(repo: Repository, folder: string, journal: Journal): void {
  const versions = shelvedVersions(repo, folder, journal);
  if (versions.length === 0) return;
  addToList(shelfOf(repo, folder), versions);
  flush(join(shelfOf(repo, folder), LIST));
}

function writeJournal(folder: string, journal: Journal): void {
  const draft = join(folder, `${JOURNAL}.new`);
  writeFileSync(draft, `${JSON.stringify({ format: FORMAT, ...journal }, null, 1)}\n`);
  flush(draft);
  replace(draft, join(folder, JOURNAL));
  flush(folder);
}

/** Undefined if the work tree owes this folder nothing: it was not yet touched, or is whole again. */
export function readJournal(repo: Repository, folder: string): Journal | undefined {
  const file = [JOURNAL, FORMER_JOURNAL].map((name) => join(folder, name)).find(existsSync);
  if (!file) return undefined;
  let journal: { format?: unknown; entries?: unknown } | undefined;
  try {
    journal = JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    // Reported below.
  }
  if ([1, 2, FORMAT].includes(Number(journal?.format)) && Array.isArray(journal?.entries)) return journal as Journal;
  const isNewer = Number(journal?.format) > FORMAT;
  const shelf = [shelfOf(repo, folder)].find(existsSync) ?? folder;
  throw new PrekError(
    `\`${file}\` ${isNewer ? 'was written by a newer prek-ts' : 'is damaged'}, so unstaged work may be missing`,
    {
      hint: `${isNewer ? 'Upgrade prek-ts, or copy' : 'Copy'} what you need from \`${shelf}\` and then delete \`${folder}\`.`,
    },
  );
}

/** The journal goes first: once it is gone, what is left of its folder and its shelf is known to be worthless. */
export function discardJournal(repo: Repository, folder: string): void {
  for (const name of [JOURNAL, FORMER_JOURNAL]) remove(join(folder, name));
  try {
    remove(shelfOf(repo, folder));
    remove(folder);
  } catch (error) {
    // On Windows a deleted file may keep its name while a program has it open. A later command clears the rest.
    if (errorCode(error) !== 'ENOTEMPTY' && !mayBeHeld(error)) throw error;
  }
}
