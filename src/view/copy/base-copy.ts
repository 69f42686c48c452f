// The copy in which hooks run on a base. It stays in the store, so that the next run only has to bring it up to date.
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Repository } from '../../git/repository.ts';
import { type Lock, tryLock } from '../../process/lock.ts';
import { stateFolderOf } from '../../store/state.ts';
import { fsPath } from '../../support/bytes.ts';
import { bytesOrNothing, lstatOrNothing, removeFile, removeTree, statOrNothing } from '../../support/disk.ts';
import { foldersAbove } from '../../support/paths.ts';
import type { Scratch } from '../../support/scratch.ts';
import type { Base } from '../base.ts';
import { Cleanups } from '../cleanups.ts';
import { DISK_RULES } from '../rules.ts';
import { View } from '../view.ts';
import { Checkout } from './checkout.ts';
import { unlinkNeighbours } from './lend.ts';
import { linkWorkTree } from './linked-work-tree.ts';
import { Loans } from './loans.ts';

/** These caches know a file by its name within its project, so they would mix up the base's results with the user's. */
const CACHE_VARIABLES = ['GOLANGCI_LINT_CACHE', 'CARGO_TARGET_DIR', 'CARGO_BUILD_BUILD_DIR'];

export interface CopyOptions {
  scratch: Scratch;
  signal: AbortSignal;
  /** Otherwise it is made afresh, and removed at the end. */
  isKept: boolean;
}

interface Showing {
  /** These are not as in the base, but as below the folder `from`. */
  paths: string[];
  from: string;
  isBare: boolean;
}

export class BaseCopy {
  private readonly folder: string;
  private readonly lock: Lock;
  private readonly loans: Loans;
  private checkout: Checkout | undefined;

  constructor(
    private readonly home: Repository,
    private readonly base: Base & { tree: string },
    private readonly options: CopyOptions,
  ) {
    const state = stateFolderOf(home.root, options.scratch);
    [this.folder, this.lock] = firstFree(state, options.isKept ? 'base' : 'passing-base');
    if (!options.isKept) removeTree(this.folder);
    this.loans = new Loans(join(this.folder, 'loans.json'));
  }

  /** For every hook that runs here. */
  get variables(): NodeJS.ProcessEnv {
    return Object.fromEntries(CACHE_VARIABLES.map((name) => [name, join(this.folder, 'caches', name.toLowerCase())]));
  }

  /** Runs `body` while the copy holds the base. `replaced` has the base's own version of each of `paths` that differs. */
  async showing<T>(
    { paths, from, isBare }: Showing,
    body: (view: View, replaced: Map<string, Buffer>) => Promise<T>,
  ): Promise<T> {
    const { scratch, signal } = this.options;
    const checkout = await this.reset();
    const { root } = checkout.repo;
    const replaced = new Map(paths.flatMap((path) => layOver(path, from, root)));
    const silence = (): void => {};
    const [messages, cleanups] = [{ warn: silence, alert: silence, note: silence }, new Cleanups(silence)];
    const view = new View(
      { kind: 'commit', home: this.home, rules: DISK_RULES, isShelved: false, treeId: this.base.tree, checkout },
      { source: { kind: 'none' }, cwd: this.home.root, isReadOnly: true, isBare, scratch, signal, messages },
      cleanups,
    );
    try {
      return await body(view, replaced);
    } finally {
      await view.changes.settled();
      await cleanups.run();
    }
  }

  close(): void {
    if (!this.options.isKept) removeTree(this.folder);
    else if (this.checkout) unlinkNeighbours(this.checkout.repo.root);
    this.lock.release();
  }

  /** Undoes whatever earlier hooks did there. */
  private async reset(): Promise<Checkout> {
    const { home, base, folder, loans } = this;
    const gitDir = join(folder, 'git');
    try {
      // A run that was killed leaves them.
      for (const name of ['index.lock', 'HEAD.lock']) removeFile(join(gitDir, name));
      const place = { parent: join(folder, 'tree'), gitDir, loans, isKept: this.options.isKept };
      this.checkout ??= Checkout.at(home.refreshed(), base.name, base.commit, place, () => {});
      // Without its link, git would take the copy for a part of whatever repository lies above.
      removeTree(join(this.checkout.repo.root, '.git'));
      linkWorkTree(home, this.checkout.repo.root, gitDir);
      await this.checkout.show(base.commit ?? base.tree, base.tree);
      const spared = [...new Set(loans.paths.map((path) => basename(path)))];
      const patterns = spared.map((name) => `--exclude=${name.replace(/[^\w.-]/gu, '\\$&')}`);
      await this.checkout.repo.git(['clean', '-ffdxq', ...patterns]);
      return this.checkout;
    } catch (error) {
      this.checkout = undefined;
      removeTree(folder);
      throw error;
    }
  }
}

/** A commit must not wait for the watcher, so each run that is under way has a copy of its own. */
function firstFree(state: string, name: string): [folder: string, Lock] {
  for (let number = 1; ; number++) {
    const lock = tryLock(join(state, 'locks', `${name}-${number}`));
    if (typeof lock !== 'string') return [join(state, `${name}-${number}`), lock];
  }
}

function layOver(path: string, from: string, to: string): [path: string, before: Buffer][] {
  // Through a link of the base's, a write could reach any file.
  if (foldersAbove(path).some((folder) => lstatOrNothing(join(to, folder, '.'))?.isDirectory() === false)) return [];
  const [source, target] = [join(from, path), join(to, path)];
  const [wanted, before] = [bytesOrNothing(source), bytesOrNothing(target)];
  if (wanted && before ? wanted.equals(before) : wanted === before) return [];
  removeTree(target);
  if (wanted) {
    mkdirSync(fsPath(dirname(target)), { recursive: true });
    writeFileSync(fsPath(target), wanted);
    chmodSync(fsPath(target), statOrNothing(source)?.mode ?? 0o644);
  }
  return [[path, before ?? Buffer.alloc(0)]];
}
