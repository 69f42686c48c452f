import { basename } from 'node:path';
import { bundledDefinition } from '../builtins/catalog.ts';
import { fastPathDefinition } from '../builtins/fast-path.ts';
import { isPackageManifest, isPyproject } from '../config/embedded.ts';
import { buildHook, type Hook, type HookEntry } from '../config/hook.ts';
import { repoAddress } from '../config/names.ts';
import type { HookConfig, HookDefinition } from '../config/schema.ts';
import { errorAt, type Origin } from '../config/source.ts';
import { buildToolHook } from '../config/tool-hook.ts';
import type { HookRepo, HookRepos, RepoRequest } from '../store/hook-repos.ts';
import { NotInStore, type Store } from '../store/store.ts';
import { settleAll } from '../support/async.ts';
import { addIfNew } from '../support/collections.ts';
import type { Warn } from '../support/errors.ts';
import { didYouMean } from '../support/suggest.ts';
import { quoteAll } from '../support/wording.ts';
import type { Project } from './workspace.ts';

export interface ConfiguredHook extends HookEntry {
  project: Project;
  repo: RepoRequest;
}

export function configuredRepos({ config, configFile: file }: Project): { repo: RepoRequest; hooks: HookConfig[] }[] {
  return config.repos.map(({ repo: url, rev = '', hooks }, index) => ({
    repo: { url, rev, origin: config.provenance?.repos[index]?.origin ?? { file, path: ['repos', index] } },
    hooks,
  }));
}

export function configuredHooks(project: Project): ConfiguredHook[] {
  let index = 0;
  return configuredRepos(project).flatMap(({ repo, hooks }, place) =>
    hooks.map((settings, position) => {
      const origin = project.config.provenance?.repos[place]?.hooks[position] ?? {
        file: repo.origin.file,
        path: [...(project.config.autohooksMode ? ['pre-commit'] : [...repo.origin.path, 'hooks']), position],
      };
      return { project, repo, settings, config: project.config, index: index++, origin };
    }),
  );
}

/** Turns the items of a config into hooks, cloning their repositories where it must. */
export class HookResolver {
  /** Those whose repositories a read-only store lacks. They hold up no other hook. */
  readonly uncloned = new Set<ConfiguredHook>();
  private repos: Promise<HookRepos> | undefined;
  private readonly warned = new Set<string>();

  constructor(
    readonly store: Store,
    private readonly warn: Warn,
    /** Where a config of a temporary checkout is in the user's work tree. */
    private readonly inWorkTree = (file: string): string => file,
  ) {}

  allOf(project: Project): Promise<Hook[]> {
    return settleAll(configuredHooks(project).map((entry) => this.resolve(entry)));
  }

  async resolve(entry: ConfiguredHook): Promise<Hook> {
    const own = this.withoutClone(entry);
    if (own) return own;
    return this.fromRepository(entry).catch((error: unknown) => {
      if (!(error instanceof NotInStore)) throw error;
      this.uncloned.add(entry);
      return placeholderFor(entry);
    });
  }

  private async fromRepository(entry: ConfiguredHook): Promise<Hook> {
    (await import('../store/users.ts')).rememberUser(this.store, entry.project, this.inWorkTree);
    const repo = await (await this.hookRepos()).open(this.lasting(entry.repo));
    const { url, rev } = entry.repo;
    const { branchWarning, isUnwarnedBranch } = await import('../store/hook-repos.ts');
    if (isUnwarnedBranch(repo, entry.repo) && addIfNew(this.warned, repo.key))
      this.warn(await branchWarning(entry.repo));
    const hook = fromManifest(entry, repo);
    if (hook) return hook;
    const { id } = entry.settings;
    const ids = repo.definitions.map((definition) => definition.id);
    const hint = [await didYouMean(id, ids), ids.length > 0 && `It has ${quoteAll(ids)}.`].filter(Boolean).join(' ');
    throw await errorAt(entry.origin, 'id', `\`${url}\` has no hook \`${id}\` at \`${rev}\``, hint || undefined);
  }

  /** Never uses the network. Undefined if the hook's repository is not in the store, or lacks the hook. */
  async resolveIfCloned(entry: ConfiguredHook): Promise<Hook | undefined> {
    const own = this.withoutClone(entry);
    const repo = own ? undefined : await (await this.hookRepos()).openIfCloned(this.lasting(entry.repo));
    return own ?? (repo && fromManifest(entry, repo));
  }

  hookRepos(): Promise<HookRepos> {
    this.repos ??= import('../store/hook-repos.ts').then(({ HookRepos }) => new HookRepos(this.store));
    return this.repos;
  }

  /** A hook's scripts belong with the file that gives its `entry`. A personal one's may well be untracked. */
  private withoutClone(entry: ConfiguredHook): Hook | undefined {
    const hook = withoutRepository(entry);
    if (hook?.source.kind !== 'local' && hook?.source.kind !== 'tool') return hook;
    const { clone, isPersonal } = originOfCommand(entry);
    if (clone) return { ...hook, source: { ...hook.source, folder: clone.folder, commit: clone.commit } };
    return isPersonal
      ? { ...hook, source: { ...hook.source, folder: this.inWorkTree(entry.project.directory) } }
      : hook;
  }

  /** The store knows a local repository by its path, which must be the same in every run. */
  private lasting(request: RepoRequest): RepoRequest {
    const file = this.inWorkTree(request.origin.file);
    return file === request.origin.file ? request : { ...request, url: repoAddress(request.url, file) };
  }
}

/** For a hook that will not run: it needs no more than a line in the report. */
export function placeholderFor(entry: ConfiguredHook): Hook {
  const { id } = entry.settings;
  return buildHook({ id, name: id, entry: '', language: 'system' }, entry, { kind: 'local' });
}

/** A personal config may add other hooks to an autohooks project. */
export function isPlugin(entry: ConfiguredHook): boolean {
  return entry.project.config.autohooksMode !== undefined && isPyproject(originOfCommand(entry).file);
}

function originOfCommand({ origin, settings }: ConfiguredHook): Pick<Origin, 'file' | 'clone' | 'isPersonal'> {
  return settings.entry === undefined ? { file: origin.file } : (origin.inherited?.entry ?? origin);
}

function withoutRepository(entry: ConfiguredHook): Hook | undefined {
  const {
    repo: { url, rev },
    settings,
  } = entry;
  const { id } = settings;
  const mode = isPlugin(entry) && entry.project.config.autohooksMode;
  if (url === 'local')
    return buildHook(settings as HookDefinition, entry, mode ? { kind: 'plugin', mode } : { kind: 'local' });
  if (url === 'tools' && !rev) return buildToolHook(entry);
  if (url === 'builtin' || url === 'meta') {
    const definition = url === 'meta' ? metaDefinition(id, entry.project) : bundledDefinition(id);
    return buildHook(definition, entry, { kind: 'builtin', id, standsIn: false });
  }
  const standIn = fastPathDefinition(url, settings);
  return standIn && buildHook(standIn, entry, { kind: 'builtin', id, standsIn: true });
}

/** One that checks the config is set off by a package's manifest only where that is the config. */
function metaDefinition(id: string, { configFile }: Project): HookDefinition {
  const definition = bundledDefinition(id);
  return definition.files && isPackageManifest(configFile)
    ? { ...definition, files: `^${basename(configFile).replace('.', '\\.')}$` }
    : definition;
}

function fromManifest(entry: ConfiguredHook, { definitions, key, folder, commit }: HookRepo): Hook | undefined {
  const definition = definitions.findLast(({ id }) => id === entry.settings.id);
  return (
    definition &&
    buildHook(definition, entry, { kind: 'remote', key, folder, commit, label: `${entry.repo.url}@${entry.repo.rev}` })
  );
}
