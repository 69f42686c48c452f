import { bundledDefinition } from '../builtins/catalog.ts';
import { fastPathDefinition } from '../builtins/fast-path.ts';
import { buildHook, type Hook, type HookEntry } from '../config/hook.ts';
import { AUTOHOOKS_TABLE } from '../config/pyproject.ts';
import type { HookConfig, HookDefinition } from '../config/schema.ts';
import { errorAt } from '../config/source.ts';
import type { HookRepo, HookRepos, RepoRequest } from '../store/hook-repos.ts';
import type { Store } from '../store/store.ts';
import { settleAll } from '../support/async.ts';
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
        path: [
          ...(project.config.autohooksMode ? [...AUTOHOOKS_TABLE, 'pre-commit'] : [...repo.origin.path, 'hooks']),
          position,
        ],
      };
      return { project, repo, settings, config: project.config, index: index++, origin };
    }),
  );
}

/** Turns the items of a config into hooks, cloning their repositories where it must. */
export class HookResolver {
  private repos: Promise<HookRepos> | undefined;
  private readonly warned = new Set<string>();

  constructor(
    readonly store: Store,
    private readonly warn: Warn,
  ) {}

  allOf(project: Project): Promise<Hook[]> {
    return settleAll(configuredHooks(project).map((entry) => this.resolve(entry)));
  }

  async resolve(entry: ConfiguredHook): Promise<Hook> {
    const own = withoutRepository(entry);
    if (own) return own;
    (await import('../store/users.ts')).rememberUser(this.store, entry.project);
    const repo = await (await this.hookRepos()).open(entry.repo);
    const { url, rev, origin } = entry.repo;
    // The config's own check has already warned of a name without a dot.
    if (repo.isBranch && rev.includes('.') && this.warned.size < this.warned.add(repo.key).size) {
      this.warn(
        await errorAt(origin, 'rev', `\`${rev}\` is a branch, and is fetched only once`, 'Use a tag or a commit.'),
      );
    }
    const hook = fromManifest(entry, repo);
    if (hook) return hook;
    const { id } = entry.settings;
    const ids = repo.definitions.map((definition) => definition.id);
    const hint = [await didYouMean(id, ids), ids.length > 0 && `It has ${quoteAll(ids)}.`].filter(Boolean).join(' ');
    throw await errorAt(entry.origin, 'id', `\`${url}\` has no hook \`${id}\` at \`${rev}\``, hint || undefined);
  }

  /** Never uses the network. Undefined if the hook's repository is not in the store, or lacks the hook. */
  async resolveIfCloned(entry: ConfiguredHook): Promise<Hook | undefined> {
    const own = withoutRepository(entry);
    const repo = own ? undefined : await (await this.hookRepos()).openIfCloned(entry.repo);
    return own ?? (repo && fromManifest(entry, repo));
  }

  hookRepos(): Promise<HookRepos> {
    this.repos ??= import('../store/hook-repos.ts').then(({ HookRepos }) => new HookRepos(this.store));
    return this.repos;
  }
}

/** For a hook that will not run: it needs no more than a line in the report. */
export function placeholderFor(entry: ConfiguredHook): Hook {
  const { id } = entry.settings;
  return buildHook({ id, name: id, entry: '', language: 'system' }, entry, { kind: 'local' });
}

function withoutRepository(entry: ConfiguredHook): Hook | undefined {
  const {
    repo: { url },
    settings,
  } = entry;
  const { id } = settings;
  const mode = entry.project.config.autohooksMode;
  if (url === 'local')
    return buildHook(settings as HookDefinition, entry, mode ? { kind: 'plugin', mode } : { kind: 'local' });
  if (url === 'builtin' || url === 'meta')
    return buildHook(bundledDefinition(id), entry, { kind: 'builtin', id, standsIn: false });
  const standIn = fastPathDefinition(url, settings);
  return standIn && buildHook(standIn, entry, { kind: 'builtin', id, standsIn: true });
}

function fromManifest(entry: ConfiguredHook, { definitions, key, folder, commit }: HookRepo): Hook | undefined {
  const definition = definitions.findLast(({ id }) => id === entry.settings.id);
  return (
    definition &&
    buildHook(definition, entry, { kind: 'remote', key, folder, commit, label: `${entry.repo.url}@${entry.repo.rev}` })
  );
}
