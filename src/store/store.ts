// An entry is a folder `KIND/KEY` of builds. Each build has a folder of its own, which counts only once its record is
// written: an installer that outlives a killed run can then spoil nothing. docs/store.md describes the layout.
import { existsSync, mkdirSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { acquireLock } from '../process/lock.ts';
import { jsonOrNothing, namesIn, removeTree, writeWhole } from '../support/disk.ts';
import { PrekError, reasonOf, type Warn } from '../support/errors.ts';
import { storeRoot } from './home.ts';
import { beginUse, type StoreUse } from './use.ts';

export const ENTRY_KINDS = ['repos', 'envs', 'toolchains'] as const;
export type EntryKind = (typeof ENTRY_KINDS)[number];

export interface Build<Info> {
  folder: string;
  info: Info;
}

export interface Recipe<Info> {
  kind: EntryKind;
  key: string;
  /** What the user sees while it is being made. */
  activity: string;
  /** Whether a finished build serves. */
  accepts(build: Build<Info>): boolean | Promise<boolean>;
  /** Fills an empty folder, and returns what to record about it. */
  make(folder: string, activity: Activity | undefined): Promise<Info>;
}

export interface Activity {
  update(label: string): void;
  end(): void;
}

export interface StoreOptions {
  signal?: AbortSignal | undefined;
  /** Told when slow work starts. */
  onActivity?(label: string): Activity;
  warn?: Warn;
  /** Keep clones and environments here instead, for a run that should leave nothing behind. */
  throwaway?: string;
  /** Make nothing: what is missing is a `NotInStore`. */
  isReadOnly?: boolean;
}

export class NotInStore extends PrekError {}

export class Store {
  readonly root = storeRoot();
  private use: StoreUse | undefined;

  constructor(readonly options: StoreOptions = {}) {}

  /** Until `task` is done, `cache clean` waits, and `cache gc` spares the builds that it gets. */
  async using<T>(task: () => Promise<T>): Promise<T> {
    const use = await beginUse(this.root, this.options.signal);
    this.use = use;
    return task().finally(() => use?.end());
  }

  folderOf(kind: EntryKind, key = ''): string {
    return join((kind !== 'toolchains' && this.options.throwaway) || this.root, kind, key);
  }

  /** The finished builds of an entry. A damaged record counts as none. */
  builds<Info>(kind: EntryKind, key: string): Build<Info>[] {
    const entry = this.folderOf(kind, key);
    const names = namesIn(entry);
    return names.flatMap((name) => {
      const info = names.includes(`${name}.json`) ? jsonOrNothing<Info>(join(entry, `${name}.json`)) : undefined;
      return info ? [{ folder: join(entry, name), info }] : [];
    });
  }

  async find<Info>({
    kind,
    key,
    accepts,
  }: Pick<Recipe<Info>, 'kind' | 'key' | 'accepts'>): Promise<Build<Info> | undefined> {
    for (const build of this.builds<Info>(kind, key)) {
      try {
        this.use?.note(build.folder);
        if (await accepts(build)) return build;
      } catch {
        // Its record is damaged.
      }
    }
    return undefined;
  }

  /** A build that serves. Of the runs that want it at once, one makes it and the rest wait. */
  async obtain<Info>(recipe: Recipe<Info>): Promise<Build<Info>> {
    const ready = await this.find(recipe);
    if (ready) return ready;
    if (this.options.isReadOnly)
      throw new NotInStore(`${recipe.activity} is left to other commands`, { hint: 'Run `prek prepare-hooks`.' });
    const activity = this.options.onActivity?.(recipe.activity);
    try {
      return await this.locked(
        `${recipe.kind}-${recipe.key}`,
        async () => (await this.find(recipe)) ?? this.make(recipe, activity),
      );
    } finally {
      activity?.end();
    }
  }

  record<Info>({ folder, info }: Build<Info>): void {
    writeWhole(`${folder}.json`, JSON.stringify(info));
  }

  lockFolder(name: string): string {
    return join(
      this.options.throwaway && !name.startsWith('toolchains') ? this.options.throwaway : this.root,
      'locks',
      name,
    );
  }

  async locked<T>(name: string, task: () => Promise<T>): Promise<T> {
    const lock = await acquireLock(this.lockFolder(name), { signal: this.options.signal }).catch((error: unknown) => {
      this.options.signal?.throwIfAborted();
      throw new PrekError(`cannot write to \`${this.root}\`: ${reasonOf(error)}`, {
        hint: 'Point PREK_HOME at a writable folder.',
      });
    });
    try {
      return await task();
    } finally {
      lock.release();
    }
  }

  private async make<Info>({ kind, key, make }: Recipe<Info>, activity: Activity | undefined): Promise<Build<Info>> {
    const entry = this.folderOf(kind, key);
    mkdirSync(entry, { recursive: true });
    // A download that was killed outright left a folder with no record.
    for (const name of kind === 'toolchains' ? namesIn(entry) : [])
      if (!name.includes('.') && !existsSync(join(entry, `${name}.json`))) removeTree(join(entry, name));
    const folder = mkdtempSync(join(entry, 'b'));
    this.use?.note(folder);
    try {
      const build = { folder, info: await make(folder, activity) };
      this.record(build);
      return build;
    } catch (error) {
      removeTree(this.builds(kind, key).length > 0 ? folder : entry);
      throw error;
    }
  }
}
