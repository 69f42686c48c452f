// A run judges exactly one tree. The view knows what is in it, where hooks see it, what they changed and how that ends.
// Nothing else in a run touches the index or moves the user's files.
import { readFileSync } from 'node:fs';
import { join, posix, resolve } from 'node:path';
import { PERSONAL_CONFIG } from '../config/names.ts';
import { CandidateFile } from '../files/file.ts';
import { type Change, carryTouchedFiles, resolveRevision, stagedChanges, survivorsOf } from '../git/listings.ts';
import { isMerging } from '../git/merge.ts';
import type { Repository } from '../git/repository.ts';
import { fsPath } from '../support/bytes.ts';
import { isFile } from '../support/disk.ts';
import { removeNotedDrafts } from '../support/drafts.ts';
import { type Diagnostic, PrekError, type Warn } from '../support/errors.ts';
import { pathWithin } from '../support/paths.ts';
import type { Scratch } from '../support/scratch.ts';
import { quoteAll } from '../support/wording.ts';
import type { BranchChanges } from './changed.ts';
import { ChangeTracker } from './changes.ts';
import type { Cleanups } from './cleanups.ts';
import { changesOf, deletedFiles } from './deleted.ts';
import { collectFiles, KIND_BY_MODE } from './files.ts';
import type { Rules } from './rules.ts';
import { Safeguard } from './safeguard.ts';
import { newJournalFolder } from './shelf/journal.ts';
import { shelfGuard } from './shelf/other-runs.ts';
import type { Shelf } from './shelf/shelve.ts';
import type { Undone } from './shelf/undo.ts';
import type { FileSource } from './source.ts';
import type { Tree } from './trees.ts';
import { differencesFromWholeIndex, type UnstagedChange, unstagedChanges } from './unstaged.ts';

const STALE_AFTER_MS = 1000;

export interface ViewOptions {
  source: FileSource;
  cwd: string;
  configFile?: string | undefined;
  scratch: Scratch;
  /** Git has made its tree already, so what a hook stages is no part of it. */
  isIndexFinal?: boolean;
  /** No hook will write, so no other run is waited for, and nothing is moved, backed up or put right. */
  isReadOnly?: boolean | undefined;
  /** A copy gets neither submodules nor installed packages. */
  isBare?: boolean;
  signal?: AbortSignal | undefined;
  /** An alert is for what the user must not miss. */
  messages: { warn: Warn; alert: Warn; note(text: string): void };
}

export class View {
  /** Where hooks run. It is replaced whenever the tree may have changed, so its answers are never stale. */
  repo: Repository;
  /** The user's work tree, as it was at the start. */
  readonly home: Repository;
  readonly rules: Rules;
  /** The untracked files that are on the shelf. */
  readonly hidden: string[] = [];
  /** The paths whose fixes `--stage-fixes` has put into the index. */
  readonly stagedFixes = new Set<string>();
  readonly signal: AbortSignal | undefined;
  readonly changes: ChangeTracker;
  /** The current folder and the `--config` file, in the judged tree. */
  readonly cwd: string;
  readonly configFile: string | undefined;
  shelf: Shelf | undefined;
  /** Without the lock, another run may set files aside and bring them back, which leaves no trace on them. */
  readonly wasShelvedByOthers: () => boolean;
  /** The user's version of each tracked `prek.local.toml` that has made way. Undefined for one that they deleted. */
  readonly shelvedPersonal = new Map<string, Buffer | undefined>();
  private listed: Promise<CandidateFile[]> | undefined;
  private compared: Promise<BranchChanges> | undefined;
  private isUndoing = false;

  constructor(
    private readonly tree: Tree,
    private readonly options: ViewOptions,
    private readonly cleanups: Cleanups,
  ) {
    const { source, cwd, configFile, scratch, messages } = options;
    const { home } = tree;
    this.home = home;
    this.signal = options.signal;
    this.wasShelvedByOthers = options.isReadOnly ? shelfGuard(home) : () => false;
    this.repo = tree.checkout?.repo ?? home;
    this.rules = tree.rules;
    this.cwd = moved(cwd, home, this.repo);
    const named = configFile === undefined ? undefined : resolve(cwd, configFile);
    const judged = named && moved(named, home, this.repo);
    this.configFile = judged && isFile(judged) ? judged : named;
    const safeguard = new Safeguard(home, cleanups, scratch, messages.alert);
    const isRestaged = (path: string): boolean => !this.isUndoing && this.changes.restaged.has(path);
    this.changes = new ChangeTracker({
      current: () => this.repo,
      recent: () => this.recent(),
      refresh: () => this.refresh(),
      named: async () =>
        source.kind === 'named' || source.kind === 'changed' ? (await this.files()).map(({ path }) => path) : [],
      isIndexFinal: tree.kind === 'commit' || Boolean(options.isIndexFinal),
      guardsIndex: !options.isReadOnly,
      onBaseline: async (difference) => {
        if (!options.isReadOnly && !this.isUndoing && !this.isTemporary)
          await safeguard.raise(this.repo, [...difference.keys()], isRestaged);
      },
      beforeWriting: () => safeguard.require(),
      scratch,
      alert: messages.alert,
    });
  }

  /** Whether hooks run in a copy, whose changes are thrown away. */
  get isTemporary(): boolean {
    return this.tree.checkout !== undefined;
  }

  /** Whether a later run will have its hooks in the same folder. */
  get outlastsRun(): boolean {
    return this.tree.checkout?.isKept ?? true;
  }

  get judgesDisk(): boolean {
    return this.tree.kind === 'disk';
  }

  get judgesIndex(): boolean {
    return this.tree.kind === 'index';
  }

  /** The place in the user's work tree that a file of the judged tree stands for. */
  inWorkTree = (file: string): string => moved(file, this.repo, this.home);

  files(): Promise<CandidateFile[]> {
    const { source, cwd, messages } = this.options;
    const treeRoot = this.tree.kind === 'disk' ? undefined : this.repo.root;
    this.listed ??= this.branch().then((branch) =>
      collectFiles(this.home, { source, cwd, treeRoot, branch }, messages),
    );
    return this.listed;
  }

  /** Under `--changed`, the base and how the disk differed from it at the start. */
  async branch(): Promise<BranchChanges | undefined> {
    const { source, messages } = this.options;
    if (source.kind !== 'changed') return undefined;
    this.compared ??= import('./changed.ts').then(({ branchChanges }) => branchChanges(this.home, source, messages));
    return this.compared;
  }

  async deletedFiles(): Promise<CandidateFile[]> {
    return deletedFiles(this.home, await this.changesSinceBase());
  }

  /** What differs from the base and is not among the run's files, since a merge brought it in as it was checked before. */
  async mergedFiles(): Promise<CandidateFile[]> {
    const own = new Set((await this.files()).map(({ path }) => path));
    return survivorsOf(await this.changesSinceBase()).flatMap(({ path, mode }) =>
      own.has(path) ? [] : new CandidateFile(this.repo.root, path, KIND_BY_MODE[mode]),
    );
  }

  async changesSinceBase(): Promise<Change[]> {
    return (await this.branch())?.changes ?? changesOf(this.home, this.options.source);
  }

  /** The name itself, unless it means something else where hooks run. */
  async revisionForHooks(name: string): Promise<string> {
    if (!this.isTemporary) return name;
    const [meant, there] = await Promise.all([this.home, this.repo].map((repo) => resolveRevision(repo, name)));
    return meant === there ? name : (meant ?? name);
  }

  /** The one way to say that the tree may have changed. */
  refresh(): Repository {
    this.repo = this.repo.refreshed();
    return this.repo;
  }

  async refuseConflicts(): Promise<void> {
    if (this.options.source.kind !== 'staged') return;
    const unmerged = (await stagedChanges(this.home)).flatMap(({ status, path }) => (status === 'U' ? path : []));
    if (unmerged.length === 0) return;
    throw new PrekError(`Found unresolved merge conflicts in ${quoteAll(unmerged)}`, {
      hint: 'Resolve them, and `git add` the files.',
    });
  }

  /** Set if nothing is left of what was staged: git would commit all the same. A merge is worth that. */
  async emptiedCommit(): Promise<Diagnostic | undefined> {
    const [before, now] = await Promise.all([stagedChanges(this.home), stagedChanges(this.repo)]);
    if (before.length === 0 || now.length > 0 || isMerging(this.repo)) return undefined;
    const message = 'the hooks undid all that was staged, so there is nothing left to commit';
    return { message, hint: 'To commit all the same, use `git commit --allow-empty`.' };
  }

  /** Makes the disk hold the judged tree, until the run ends. */
  async enter(): Promise<void> {
    const { kind, isShelved, added = [] } = this.tree;
    if (this.shelf || !isShelved) return;
    const differences = await (kind === 'commit' ? differencesFromWholeIndex : unstagedChanges)(this.recent());
    const unstaged = differences.filter(({ status }) => status !== 'U');
    if (unstaged.length + added.length === 0) return;
    for (const { path } of unstaged.filter(({ path }) => posix.basename(path) === PERSONAL_CONFIG)) {
      const file = join(this.repo.root, path);
      this.shelvedPersonal.set(file, isFile(file) ? readFileSync(fsPath(file)) : undefined);
    }
    const before = this.repo;
    this.shelf = await this.shelve(unstaged, added);
    carryTouchedFiles(before, this.refresh(), unstaged);
  }

  /** Shelves those that `choose` picks among the untracked files, unless the disk or a copy is judged. */
  async hideUntracked(choose: (files: CandidateFile[]) => string[]): Promise<void> {
    if (!this.tree.isShelved) return;
    const paths = choose(await (await import('./untracked.ts')).untrackedSources(this.recent()));
    if (paths.length === 0) return;
    await this.shelve([], paths);
    for (const path of paths) this.hidden.push(path);
    this.refresh();
    if (this.changes.hasStarted) await this.changes.restart();
  }

  /** Call before anything but the judged files is read. A copy gets its submodules and installed packages only then. */
  complete = async (): Promise<void> =>
    this.options.isBare ? undefined : this.tree.checkout?.complete(this.options.messages.note, this.signal);

  /** A hook's own variables, with any that a copy calls for. */
  variablesFor = (own: NodeJS.ProcessEnv): NodeJS.ProcessEnv => this.tree.checkout?.variablesFor(own) ?? own;

  /** A folder for builtins to note their temporary files in. Those that are left go at the end, or after a kill. */
  draftNotes(): string {
    const folder = newJournalFolder(this.home, 'fixes');
    this.cleanups.add(() => removeNotedDrafts(folder));
    return folder;
  }

  /** Call if external hooks will run. A save while they install would spoil any judged tree but the disk itself. */
  expectHooks(): void {
    if (this.tree.kind !== 'disk') this.changes.start().catch(() => {});
  }

  /** Undoes whatever `hooks` change, and gives the diff of that. */
  async undoing<T>(color: boolean, hooks: () => Promise<T>): Promise<Undone & { result: T }> {
    this.isUndoing = true;
    if (this.isTemporary) return { result: await hooks(), diff: await this.diff(color) };
    const named = this.options.source.kind === 'all' ? [] : await this.files();
    const paths = named.map(({ path }) => path).filter((path) => !path.startsWith('../'));
    const undo = await (await import('./shelf/snapshot.ts')).takeSnapshot(
      this.refresh(),
      paths,
      this.options.messages.alert,
    );
    const result = await hooks().catch(async (error: unknown) => {
      await undo(color);
      throw error;
    });
    return { result, ...(await undo(color)) };
  }

  /** How the disk differs from the judged commit, or else from the index. */
  async diff(color: boolean): Promise<string> {
    const { diffToShow } = await import('../git/diff.ts');
    return diffToShow(this.repo, { args: ['--ignore-submodules', ...[this.tree.treeId ?? []].flat(), '--'], color });
  }

  private async shelve(unstaged: UnstagedChange[], hidden: string[]): Promise<Shelf> {
    const { shelve } = await import('./shelf/shelve.ts');
    const shelf = await shelve(this.repo, unstaged, hidden, this.options.messages.alert);
    this.cleanups.add(shelf.giveBack);
    return shelf;
  }

  /** The user may have saved while hook repositories were cloned or installed. */
  private recent(): Repository {
    return Date.now() - this.repo.askedAt > STALE_AFTER_MS ? this.refresh() : this.repo;
  }
}

/** The same place in another work tree. One outside stays as it is. */
function moved(file: string, from: Repository, to: Repository): string {
  const path = from.root === to.root ? undefined : pathWithin(from.root, file);
  return path === undefined ? file : join(to.root, path);
}
