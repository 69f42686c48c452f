// A shortcut. It knows which in-process checks each file passes. A pass belongs to the bytes that we read ourselves,
// never to a blob id, so filters and line-ending conversion cannot mislead it.

import { SIGNATURE_WORDS } from '../git/index-reader.ts';
import { fileSignatures, type Signatures } from '../git/index-stats.ts';
import type { Repository } from '../git/repository.ts';
import type { ResultFiles } from '../store/results.ts';
import { digest } from '../support/digest.ts';
import { takesShortcut } from '../support/shortcuts.ts';
import { DIGEST_WORDS, MAX_CHECKS, ROW, VerdictTable } from './verdict-table.ts';

const SPARE_ROWS = 5000;
/** What a file that needs no reading again is worth, in rows to write. */
const ROWS_PER_FILE = 500;
const ROWS_PER_BYTE = 0.1;

export interface VerdictScope {
  files: ResultFiles;
  /** Equal for clones of one repository. */
  family: unknown;
  view: { repo: Repository };
  /** The run is about every tracked file. */
  coversIndex: boolean;
}

/** What is known when a chain starts. It stays good for recording, whatever happens meanwhile. */
export interface TreeState {
  epoch: number;
  signatures: Signatures | undefined;
}

export class FileVerdicts {
  private readonly table: VerdictTable;
  private readonly name: string;
  private readonly slotsInUse = new Set<number>();
  /** For each row, the epoch in which this run last knew the file's bytes; negative once a fixer has changed them. */
  private readonly knownIn: number[] = [];
  /** One for each state of the tree that was seen, counted from 1. */
  private readonly epochs = new WeakMap<Repository, number>();
  private lastEpoch = 0;
  /** What saving would spare later runs, in rows to write. */
  private gain = 0;

  constructor(
    private readonly scope: VerdictScope,
    private readonly filesInRun: number,
  ) {
    const { files, family, view } = scope;
    const prefix = `files-${digest(family)}-`;
    this.name = prefix + digest(view.repo.root);
    this.table = VerdictTable.decode(files.read(this.name) ?? files.read(files.latest(prefix) ?? this.name));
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

  async stateOfTree(fileCount: number): Promise<TreeState> {
    const { repo } = this.scope.view;
    const epoch = this.epochs.get(repo) ?? ++this.lastEpoch;
    this.epochs.set(repo, epoch);
    // Git's first comparison of the tree serves every project; a later one may serve only this.
    const isWorthIt = takesShortcut('index-stats', epoch === 1 ? this.filesInRun : fileCount);
    return { epoch, signatures: isWorthIt ? await fileSignatures(repo) : undefined };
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
  isCurrent(row: number, path: string, { epoch, signatures }: TreeState): boolean {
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

  /** `bytes` is the digest of what was read. */
  record(row: number, path: string, bytes: number[], passed: number, { epoch, signatures }: TreeState): void {
    const { words } = this.table;
    let isSame = true;
    for (let word = 0; word < DIGEST_WORDS; word++) {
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

  /** Of the files that were read to be recorded. */
  countBytes(bytes: number): void {
    this.gain += bytes * ROWS_PER_BYTE;
  }

  /** An old table is as sound as a new one, so a little news waits until there is more. */
  save(): void {
    if (this.gain === 0 || this.gain < this.table.size) {
      this.scope.files.markUsed(this.name);
      return;
    }
    const used = this.knownIn.filter(Boolean).length;
    // Rows of files that are gone are dropped when a whole run shows that there are many.
    const isBloated = this.scope.coversIndex && this.table.size > 4 * used + SPARE_ROWS;
    const keeps = (row: number): boolean => !isBloated || Boolean(this.knownIn[row / ROW.words]);
    this.scope.files.write(this.name, this.table.encode(keeps));
  }
}
