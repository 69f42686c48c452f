// Which in-process checks each file is known to pass. A pass belongs to the bytes that we read ourselves, never to a
// blob id, so filters and line-ending conversion cannot mislead it. Git's stat data only spare reading a file again.

import { SIGNATURE_WORDS } from '../../git/index-reader.ts';
import { fileSignatures, type Signatures } from '../../git/index-stats.ts';
import type { Repository } from '../../git/repository.ts';
import type { ResultFiles } from '../../store/results.ts';
import { digest } from '../../support/digest.ts';
import { DIGEST_WORDS, MAX_CHECKS, ROW, VerdictTable } from './verdict-table.ts';

/** After an external hook, git has to compare the whole tree again; that pays only for this many files. */
const FILES_WORTH_ASKING_AGAIN = 1000;
const SPARE_ROWS = 5000;
/** What a file that needs no reading again is worth, in rows to write. */
const ROWS_PER_FILE = 500;
const ROWS_PER_BYTE = 0.1;

export interface VerdictStorage {
  files: ResultFiles;
  /** Equal for clones of one repository. */
  family: unknown;
  /** The run lists the whole index anyway, so git's stat data cost nothing. */
  usesSignatures: boolean;
}

/** What is known when a chain starts. It stays good for recording, whatever happens meanwhile. */
export interface Outlook {
  epoch: number;
  signatures: Signatures | undefined;
}

const latestRead = new WeakMap<ResultFiles, { name: string; table: VerdictTable }>();

/** A run may call this early, so that the reading is done while git lists the files. */
export function storedVerdicts(
  { files, family }: Pick<VerdictStorage, 'files' | 'family'>,
  root: string,
): { name: string; table: VerdictTable } {
  const prefix = `files-${digest(family)}-`;
  const name = prefix + digest(root);
  let stored = latestRead.get(files);
  if (stored?.name !== name) {
    stored = { name, table: VerdictTable.decode(files.read(name) ?? files.read(files.latest(prefix) ?? name)) };
    latestRead.set(files, stored);
  }
  return stored;
}

export class FileVerdicts {
  private readonly table: VerdictTable;
  private readonly name: string = '';
  private readonly slotsInUse = new Set<number>();
  /** For each row, the epoch in which this run last knew the file's bytes; negative once a fixer has changed them. */
  private readonly knownIn: number[] = [];
  /** Each external hook starts a new one, since it may have written anywhere. */
  private epoch = 1;
  /** What saving would spare later runs, in rows to write. */
  private gain = 0;

  /** Without storage it still keeps a parent project from repeating the checks of its children. */
  constructor(
    private readonly repo: Repository,
    private readonly storage: VerdictStorage | undefined,
  ) {
    if (!storage) {
      this.table = new VerdictTable();
      return;
    }
    ({ name: this.name, table: this.table } = storedVerdicts(storage, repo.root));
  }

  get wantsDigests(): boolean {
    return this.storage !== undefined;
  }

  /** The bit that stands for this check. Zero if there are more checks than bits. */
  bitOf(builtin: string, options: unknown): number {
    const { checks } = this.table;
    // Options may hold secrets, and keys are stored.
    const key = digest([builtin, options]);
    let slot = checks.indexOf(key);
    if (slot < 0) {
      slot =
        checks.length < MAX_CHECKS ? checks.length : checks.findLastIndex((_, other) => !this.slotsInUse.has(other));
      if (slot < 0) return 0;
      if (slot < checks.length) this.table.clearCheck(slot);
      checks[slot] = key;
    }
    this.slotsInUse.add(slot);
    return 1 << slot;
  }

  async look(fileCount: number): Promise<Outlook> {
    const { epoch } = this;
    const isWorthIt = this.storage?.usesSignatures && (epoch === 1 || fileCount >= FILES_WORTH_ASKING_AGAIN);
    return { epoch, signatures: isWorthIt ? await fileSignatures(this.repo) : undefined };
  }

  rowOf(path: string): number {
    const row = this.table.rowOf(path);
    while (this.knownIn.length <= row / ROW.words) this.knownIn.push(0);
    return row;
  }

  /** The checks that the row's bytes passed. */
  passed(row: number): number {
    return this.table.words[row + ROW.passed] ?? 0;
  }

  digestOf(row: number): number[] {
    return Array.from(this.table.words.subarray(row + ROW.digest, row + ROW.digest + DIGEST_WORDS));
  }

  /** Whether the file is sure to hold the row's bytes. */
  isCurrent(row: number, path: string, { epoch, signatures }: Outlook): boolean {
    const known = this.knownIn[row / ROW.words] ?? 0;
    if (known === epoch) return true;
    const at = known < 0 ? undefined : signatures?.positionOf(path);
    if (at === undefined) return false;
    for (let word = 0; word < SIGNATURE_WORDS; word++) {
      if (this.table.words[row + word] !== signatures?.words[at + word]) return false;
    }
    this.knownIn[row / ROW.words] = epoch;
    return true;
  }

  /** `bytes` is the digest of what was read, if digests are wanted. */
  record(
    row: number,
    path: string,
    bytes: ArrayLike<number> | undefined,
    passed: number,
    { epoch, signatures }: Outlook,
  ): void {
    const { words } = this.table;
    let isSame = bytes !== undefined;
    for (let word = 0; bytes && word < DIGEST_WORDS; word++) {
      isSame &&= words[row + ROW.digest + word] === bytes[word];
      words[row + ROW.digest + word] = bytes[word] ?? 0;
    }
    words[row + ROW.passed] = passed | (isSame ? this.passed(row) : 0);
    const at = signatures?.positionOf(path);
    // If the file changed after git looked, git will never again call it untouched under this signature.
    for (let word = 0; word < SIGNATURE_WORDS; word++)
      words[row + word] = at === undefined ? 0 : (signatures?.words[at + word] ?? 0);
    this.knownIn[row / ROW.words] = epoch;
    this.gain += ROWS_PER_FILE;
  }

  /** For a file that failed or was fixed. */
  forget(row: number): void {
    this.table.words.fill(0, row, row + ROW.words);
    this.knownIn[row / ROW.words] = -1;
  }

  distrustDisk(): void {
    this.epoch++;
  }

  /** Of the files that were read to be recorded. */
  countBytes(bytes: number): void {
    this.gain += bytes * ROWS_PER_BYTE;
  }

  /** An old table is as sound as a new one, so a little news waits until there is more. */
  save(): void {
    if (this.gain === 0 || this.gain < this.table.size) {
      this.storage?.files.markUsed(this.name);
      return;
    }
    const used = this.knownIn.filter(Boolean).length;
    // Rows of files that are gone are dropped when a whole run shows that there are many.
    const isBloated = this.storage?.usesSignatures && this.table.size > 4 * used + SPARE_ROWS;
    const keeps = (row: number): boolean => !isBloated || Boolean(this.knownIn[row / ROW.words]);
    this.storage?.files.write(this.name, this.table.encode(keeps));
  }
}
