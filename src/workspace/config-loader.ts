import { basename, dirname, join, resolve } from 'node:path';
import type { LoadedConfig } from '../config/extends.ts';
import type { BaseRequest } from '../config/layers.ts';
import type { PersonalFile } from '../config/load.ts';
import { PERSONAL_CONFIG, repoAddress } from '../config/names.ts';
import type { BaseClone } from '../config/source.ts';
import { searchIndex } from '../git/index-listing.ts';
import type { Repository } from '../git/repository.ts';
import type { HookRepos } from '../store/hook-repos.ts';
import { Store } from '../store/store.ts';
import type { StoreUser } from '../store/users.ts';
import { lstatOrNothing } from '../support/disk.ts';
import { isSwitchedOn } from '../support/environment.ts';
import type { Warn } from '../support/errors.ts';
import { pathWithin } from '../support/paths.ts';
import type { View } from '../view/view.ts';

const PERSONAL_NAME = new RegExp(PERSONAL_CONFIG.replaceAll('.', '\\.'), 'g');

export interface LoaderOptions {
  /** Where bases from other repositories are cloned. */
  store?: Store | undefined;
  /** Leave `prek.local.toml` out, as `CI` does. */
  noLocal?: boolean | undefined;
  /** Clone nothing. A base that is not in the store is left out, with whatever rests on it. */
  isOffline?: boolean;
  /** Of a run, which may not see the user's own files in their places. */
  view?: Pick<View, 'inWorkTree' | 'shelvedPersonal' | 'complete'>;
}

/** Loads configs with what lies beyond their own tree: other repositories, and the user's `prek.local.toml`. */
export class ConfigLoader {
  private readonly store: Store;
  private readonly inWorkTree: (file: string) => string;
  private repos: Promise<HookRepos> | undefined;

  constructor(private readonly options: LoaderOptions = {}) {
    this.store = options.store ?? new Store();
    this.inWorkTree = options.view?.inWorkTree ?? ((file) => file);
  }

  /** A config that belongs to no workspace. */
  loadFile(file: string, warn: Warn): Promise<LoadedConfig> {
    const configFile = resolve(file);
    return this.load({ configFile, directory: dirname(configFile) }, warn);
  }

  load(site: StoreUser, warn: Warn): Promise<LoadedConfig> {
    return this.loadWith(site, this.personalOf(site.configFile), warn);
  }

  async loadWith(site: StoreUser, personal: PersonalFile | undefined, warn: Warn): Promise<LoadedConfig> {
    const { loadConfig } = await import('../config/load.ts');
    const openBase = (request: BaseRequest) => this.openBase(site, request, warn);
    return loadConfig(site.configFile, warn, {
      personal,
      openBase,
      inWorkTree: this.inWorkTree,
      complete: this.options.view?.complete,
    });
  }

  /** The personal config that applies to this one. */
  personalOf(configFile: string): PersonalFile | undefined {
    return this.options.noLocal || isSwitchedOn('CI') ? undefined : this.personalBeside(configFile);
  }

  /** It is always the user's own version, whichever tree is judged. */
  personalBeside(configFile: string): PersonalFile | undefined {
    if (basename(configFile) === PERSONAL_CONFIG) return undefined;
    const file = this.inWorkTree(join(dirname(configFile), PERSONAL_CONFIG));
    const shelved = this.options.view?.shelvedPersonal;
    if (!shelved?.has(file)) return lstatOrNothing(file)?.isDirectory() === false ? { file } : undefined;
    const bytes = shelved.get(file);
    return bytes && { file, bytes };
  }

  private async openBase(site: StoreUser, written: BaseRequest, warn: Warn): Promise<BaseClone | undefined> {
    this.repos ??= import('../store/hook-repos.ts').then(({ HookRepos }) => new HookRepos(this.store));
    const repos = await this.repos;
    // The store knows a local repository by its path, which must be the same in every run.
    const file = this.inWorkTree(written.origin.file);
    const request = file === written.origin.file ? written : { ...written, url: repoAddress(written.url, file) };
    if (this.options.isOffline) return repos.findBase(request);
    (await import('../store/users.ts')).rememberUser(this.store, site, this.inWorkTree);
    return repos.openBase(request, warn);
  }
}

/** Also where it is left out, since CI is where a team would notice. */
export async function warnIfPersonalIsTracked(repo: Repository, configFile: string, warn: Warn): Promise<void> {
  const file = join(dirname(configFile), PERSONAL_CONFIG);
  const path = lstatOrNothing(file) && pathWithin(repo.root, file);
  if (!path || !(await searchIndex(repo, PERSONAL_NAME)).includes(path)) return;
  warn({
    message: `\`${path}\` is personal, but git tracks it, so it changes everyone's hooks except in CI`,
    hint: 'Untrack it with `git rm --cached`, and add its name to `.gitignore`.',
  });
}
