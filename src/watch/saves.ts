// Notices what may change a verdict: a save in the work tree, or a step of git's.
import { fstatSync, type Stats } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import Watchpack from 'watchpack';
import { PERSONAL_CONFIG } from '../config/names.ts';
import { ignoredAmong, ignoredFolders } from '../git/ignored.ts';
import type { Repository } from '../git/repository.ts';
import { storeHome } from '../store/home.ts';
import { remember } from '../support/collections.ts';
import { lstatOrNothing } from '../support/disk.ts';
import { reasonOf, type Warn } from '../support/errors.ts';
import { displayPath, foldersAbove, pathWithin, trueFolder } from '../support/paths.ts';
import { isRuleFile } from '../view/unstaged.ts';

/** One save is several events, and git is asked about all of them at once. */
const GATHER_MS = 100;
/** Those of a git directory that tell of a commit, a reset, a switch, or the start or end of a merge. */
const HEAD_FILES = ['HEAD', 'logs/HEAD', 'reftable/tables.list', 'MERGE_HEAD'];
const SETTINGS_FILES = ['config', 'info/exclude'];

const LIMIT_REACHED = {
  message: "the system's limit on watches is reached, so some folders are only looked at every 5 seconds",
  hint: 'Have git ignore large generated folders, or raise the limit: on Linux, `fs.inotify.max_user_watches`.',
};

type Watcher = InstanceType<typeof Watchpack>;

export interface Save {
  /** As the user would name it. */
  path: string;
  time: number;
  /** The index changes no file, so what is being checked is still worth checking. */
  isIndex: boolean;
}

export interface SavesOptions {
  /** The `--config` file, which may be anywhere. */
  configFile: string | undefined;
  onSaves(saves: Save[]): void;
  warn: Warn;
}

export class Saves {
  /** The files that the watcher itself writes, as after `prek watch >log`. They are neither saves nor the user's work. */
  readonly ownFiles = new Set<string>();
  private tree: Watcher | undefined;
  private readonly others = new Watchpack();
  private readonly otherFiles: string[];
  private readonly store = trueFolder(storeHome());
  private readonly outputs = [1, 2].map((fd) => fstatSync(fd)).filter((stats) => stats.isFile());
  private ignored = new Set<string>();
  /** By absolute path, the inode of each folder that is watched. */
  private inodes = new Map<string, number>();
  private hasStaleWatches = false;
  /** When each absolute path changed. */
  private gathered = new Map<string, number>();
  private lastNoticed = Date.now();
  private work: Promise<void> = Promise.resolve();
  private isClosed = false;
  private readonly logError = console.error;

  constructor(
    private readonly repo: Repository,
    private readonly options: SavesOptions,
  ) {
    this.otherFiles = [
      repo.indexPath,
      ...HEAD_FILES.map((name) => join(repo.gitDir, name)),
      ...SETTINGS_FILES.map((name) => join(repo.commonDir, name)),
      ...(options.configFile === undefined ? [] : [resolve(options.configFile)]),
    ];
  }

  /** Resolves once no save can be missed. */
  async start(): Promise<void> {
    // Watchpack tells of the limit in no other way. It then polls.
    console.error = () => this.options.warn(LIMIT_REACHED);
    await this.listen(this.others, { missing: this.otherFiles });
    await this.watchTree(true);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.work;
    this.tree?.close();
    this.others.close();
    console.error = this.logError;
  }

  /** Starts afresh only if the rules have changed, since that reads the whole tree. Builds make ignored folders all day. */
  private async watchTree(mayHaveNewRules: boolean): Promise<void> {
    const [old, before] = [this.tree, this.ignored];
    this.ignored = await ignoredFolders(this.repo);
    const isFreed = (path: string): boolean => !this.ignored.has(path) && this.isFolder(path);
    const isNew = (path: string): boolean => mayHaveNewRules && !before.has(path);
    if (old && ![...before].some(isFreed) && ![...this.ignored].some(isNew)) return;
    // The old watches go only once the new ones are in place.
    this.tree = new Watchpack({ ignored: (file) => this.passesOver(file) });
    await this.listen(this.tree, { directories: [this.repo.root] });
    old?.close();
  }

  private isFolder(path: string): boolean {
    return lstatOrNothing(join(this.repo.root, path))?.isDirectory() ?? false;
  }

  private async listen(watcher: Watcher, places: { missing: string[] } | { directories: string[] }): Promise<void> {
    watcher.on('change', (file) => this.notice(file)).on('remove', (file) => this.notice(file));
    watcher.on('error', this.onError);
    watcher.watch(places);
    await new Promise<void>((resume) => watcher.once('ready', resume));
  }

  /** Watchpack asks this at every event, but reports only those that bring a new mtime. That leaves out `chmod`. */
  private passesOver(file: string): boolean {
    const path = pathWithin(this.repo.root, file);
    if (!path) return false;
    if (basename(file) === '.git' || file === this.store || file === this.repo.gitDir) return true;
    if (this.ignored.has(path) || foldersAbove(path).some((prefix) => this.ignored.has(prefix.slice(0, -1))))
      return true;
    const stats = lstatOrNothing(file);
    if (!stats) return false;
    // A submodule or a nested work tree has commits of its own.
    if (stats.isDirectory()) return lstatOrNothing(join(file, '.git')) !== undefined || this.isSwapped(file, stats);
    if (this.outputs.some(({ dev, ino }) => dev === stats.dev && ino === stats.ino)) {
      this.ownFiles.add(file);
      return true;
    }
    if (stats.ctimeMs > Math.max(stats.mtimeMs, this.lastNoticed) && stats.ctimeMs <= Date.now() + 1) this.notice(file);
    return false;
  }

  /** A watch follows its folder through a rename, and Watchpack still takes it for the folder of the old name. */
  private isSwapped(folder: string, { ino }: Stats): boolean {
    if (remember(this.inodes, folder, () => ino) === ino) return false;
    this.hasStaleWatches = true;
    this.notice(folder);
    return true;
  }

  /** The old watches must go first, since Watchpack would share them. The save that follows covers the gap. */
  private async watchAfresh(): Promise<void> {
    this.tree?.close();
    this.tree = undefined;
    this.inodes = new Map();
    this.hasStaleWatches = false;
    await this.watchTree(true);
  }

  private notice(file: string): void {
    this.lastNoticed = Date.now();
    if (this.gathered.size === 0) setTimeout(() => this.enqueue(), GATHER_MS);
    if (!this.gathered.has(file)) this.gathered.set(file, lstatOrNothing(file)?.ctimeMs ?? this.lastNoticed);
  }

  private enqueue(): void {
    if (this.isClosed) return;
    this.work = this.work.then(() => this.sift()).catch(this.onError);
  }

  private readonly onError = (error: unknown): void =>
    this.options.warn({ message: `some saves may be missed: ${reasonOf(error)}` });

  private async sift(): Promise<void> {
    const { repo, gathered } = this;
    this.gathered = new Map();
    const changes = [...gathered].map(([file, time]) => ({
      file,
      time,
      path: this.otherFiles.includes(file) ? undefined : pathWithin(repo.root, file) || undefined,
    }));
    // Git may ignore a config, which counts all the same.
    const ordinary = changes.flatMap(({ path }) => (path === undefined || isConfig(path) ? [] : path));
    const ignored = await ignoredAmong(repo, ordinary);
    const mayHaveNewRules = ordinary.length < changes.length;
    if (this.hasStaleWatches) await this.watchAfresh();
    else if (mayHaveNewRules || [...ignored].some((path) => this.isFolder(path))) await this.watchTree(mayHaveNewRules);
    const saves = changes
      .filter(({ path }) => path === undefined || !ignored.has(path))
      .map(({ file, time }) => ({ path: displayPath(file), time, isIndex: file === repo.indexPath }));
    if (saves.length > 0) this.options.onSaves(saves);
  }
}

function isConfig(path: string): boolean {
  return isRuleFile(path) || basename(path) === PERSONAL_CONFIG;
}
