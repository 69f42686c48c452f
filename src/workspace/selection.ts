import { type Hook, spreadOf } from '../config/hook.ts';
import { currentStageName, type Stage } from '../config/names.ts';
import { settleAll } from '../support/async.ts';
import { groupBy } from '../support/collections.ts';
import type { Warn } from '../support/errors.ts';
import { foldersAbove } from '../support/paths.ts';
import { type ConfiguredHook, configuredHooks, type HookResolver, placeholderFor } from './hooks.ts';
import type { Selectable } from './selectors.ts';
import type { Project, Workspace } from './workspace.ts';

export interface SelectedHook {
  /** Where it runs. */
  project: Project;
  /** Whose config has it. With `each`, that may be a project further up. */
  owner: Project;
  entry: ConfiguredHook;
  hook: Hook;
  skipped: boolean;
}

/**
 * The hooks that the selectors reach, in report order. Only those that may run get their repository cloned: not the
 * skipped ones, nor those that the config turns off or keeps out of `stages`.
 */
export async function selectHooks(
  { projects, everyProject, placesOf, selectors }: Workspace,
  resolver: HookResolver,
  warn: Warn,
  stages?: Stage[],
  mayRun = (_settings: ConfiguredHook['settings']): boolean => true,
): Promise<SelectedHook[]> {
  selectors.learnProjects(everyProject.map(({ path }) => path));
  const entries = projects.flatMap(configuredHooks);
  const placesFor = ({ project, settings }: ConfiguredHook): Project[] =>
    settings.each === undefined ? [project] : placesOf(project, spreadOf(settings));
  const describe = (entry: ConfiguredHook, hook?: Hook): Selectable[] =>
    placesFor(entry).map((project) => selectable(project, entry, hook));
  // A name that matches nothing in the configs may be an alias from a manifest.
  const seeksAlias = selectors.seeksUnknownHook(entries.flatMap((entry) => describe(entry)));

  const hooks = await settleAll(
    entries.map(async (entry): Promise<Hook | undefined> => {
      const verdicts = describe(entry).map((hook) => selectors.judge(hook));
      const isLeftOut = verdicts.every((verdict) => verdict === 'left-out');
      if (isLeftOut && !(seeksAlias && placesFor(entry).some(({ path }) => selectors.reachesProject(path))))
        return undefined;
      const own = entry.settings.stages?.map(currentStageName) ?? [];
      const isInStage = !stages || own.length === 0 || own.some((stage) => stages.includes(stage));
      const isOff = entry.settings.skip_when === true || entry.settings.only_when === false;
      if (verdicts.includes('selected') && isInStage && !isOff && mayRun(entry.settings))
        return resolver.resolve(entry);
      const known = await resolver.resolveIfCloned(entry);
      if (known || !isLeftOut) return known ?? placeholderFor(entry);
      // A mistyped name should not end in a network error.
      return resolver.resolve(entry).catch(() => void resolver.store.options.signal?.throwIfAborted());
    }),
  );

  for (const warning of await selectors.unmatched(entries.flatMap((entry, i) => describe(entry, hooks[i]))))
    warn(warning);
  const selected = entries.flatMap((entry, i) => {
    const [owner, hook, places] = [entry.project, hooks[i], placesFor(entry)];
    if (!hook) return [];
    const nestedIn = nesting(hook.scope === 'project' ? places : []);
    return places.flatMap((project): SelectedHook[] => {
      const verdict = selectors.judge(selectable(project, entry, hook));
      if (verdict === 'left-out') return [];
      const placed = { ...(project === owner ? hook : lentBy(owner, hook)), nested: nestedIn(project) };
      return [{ project, owner, entry, hook: placed, skipped: verdict === 'skipped' }];
    });
  });
  const byProject = groupBy(selected, ({ project }) => project);
  return everyProject.flatMap((project) => byProject.get(project) ?? []);
}

/** Each folder gets a hook of its own, whose scripts are still the owner's. */
export function lentBy({ directory }: Project, hook: Hook): Hook {
  const { source } = hook;
  const isOwn = source.kind === 'local' || source.kind === 'tool';
  return { ...hook, source: isOwn ? { folder: directory, ...source } : source };
}

/** Gives the places that lie in one, relative to it. */
function nesting(places: Project[]): (place: Project) => string[] {
  const below = new Map(places.map(({ prefix }) => [prefix, [] as string[]]));
  for (const { prefix } of places)
    for (const outer of foldersAbove(prefix)) below.get(outer)?.push(prefix.slice(outer.length));
  return ({ prefix }) => below.get(prefix) ?? [];
}

function selectable({ path }: Project, { settings }: ConfiguredHook, hook?: Hook): Selectable {
  return {
    project: path,
    id: settings.id,
    alias: hook?.alias ?? settings.alias ?? '',
    groups: settings.groups ?? [],
  };
}
