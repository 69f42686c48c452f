import { bundledDefinition } from '../builtins/catalog.ts';
import { fastPathDefinition } from '../builtins/fast-path.ts';
import { buildHook, type Hook, type HookEntry } from '../config/hook.ts';
import type { HookDefinition, RepoConfig } from '../config/schema.ts';
import { errorAt } from '../config/source.ts';
import type { Repository } from '../git/repository.ts';
import type { Warn } from '../support/errors.ts';
import { noConfigError } from './discover.ts';
import type { Selectable } from './selectors.ts';
import { loadWorkspace, type Project, type Workspace, type WorkspaceOptions } from './workspace.ts';

export interface SelectedHook {
  project: Project;
  hook: Hook;
  skipped: boolean;
}

interface ConfiguredHook extends HookEntry {
  project: Project;
  repo: RepoConfig;
}

export async function listHooks(repo: Repository, options: WorkspaceOptions, warn: Warn): Promise<SelectedHook[]> {
  const workspace = await loadWorkspace(repo, options, warn);
  if (!workspace) throw noConfigError();
  return (await selectHooks(workspace, warn)).filter(({ skipped }) => !skipped);
}

/** The hooks that the selectors reach, in report order. */
export async function selectHooks({ projects, selectors }: Workspace, warn: Warn): Promise<SelectedHook[]> {
  const selected: SelectedHook[] = [];
  const seen: Selectable[] = [];
  for (const entry of projects.flatMap(configuredHooks)) {
    const { project, settings } = entry;
    const selectable = {
      project: project.path,
      id: settings.id,
      alias: settings.alias ?? '',
      groups: settings.groups ?? [],
    };
    seen.push(selectable);
    const verdict = selectors.judge(selectable);
    if (verdict === 'left-out') continue;
    const skipped = verdict === 'skipped';
    selected.push({ project, hook: await resolveHook(entry, skipped), skipped });
  }
  for (const warning of await selectors.unmatched(seen)) warn(warning);
  return selected;
}

export function allHooksOf(project: Project): Promise<Hook[]> {
  return Promise.all(configuredHooks(project).map((entry) => resolveHook(entry, false)));
}

function configuredHooks(project: Project): ConfiguredHook[] {
  const { config, configFile: file } = project;
  let index = 0;
  return config.repos.flatMap((repo, repoIndex) =>
    repo.hooks.map((settings, hookIndex) => {
      const origin = { file, path: ['repos', repoIndex, 'hooks', hookIndex] };
      return { project, repo, settings, config, index: index++, origin } as ConfiguredHook;
    }),
  );
}

async function resolveHook(entry: ConfiguredHook, skipped: boolean): Promise<Hook> {
  const { repo, settings } = entry;
  const { id } = settings;
  if (repo.repo === 'local') return buildHook(settings as HookDefinition, entry, { kind: 'local' });
  if (repo.repo === 'builtin' || repo.repo === 'meta')
    return buildHook(bundledDefinition(id), entry, { kind: 'builtin', id, standsIn: false });
  const standIn = fastPathDefinition(repo.repo, settings);
  if (standIn) return buildHook(standIn, entry, { kind: 'builtin', id, standsIn: true });
  // A skipped hook needs no more than a line in the report.
  if (skipped) return buildHook({ id, name: id, entry: '', language: 'system' }, entry, { kind: 'local' });
  const message = `the hook \`${id}\` comes from a remote repository, which this version cannot fetch`;
  throw await errorAt(entry.origin, 'id', message, `Leave it out with \`--skip ${id}\`.`);
}
