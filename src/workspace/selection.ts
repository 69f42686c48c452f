import type { Hook } from '../config/hook.ts';
import { currentStageName, type Stage } from '../config/names.ts';
import { settleAll } from '../support/async.ts';
import type { Warn } from '../support/errors.ts';
import { type ConfiguredHook, configuredHooks, type HookResolver, placeholderFor } from './hooks.ts';
import type { Selectable } from './selectors.ts';
import type { Project, Workspace } from './workspace.ts';

export interface SelectedHook {
  project: Project;
  hook: Hook;
  skipped: boolean;
}

/**
 * The hooks that the selectors reach, in report order. Only those that may run get their repository cloned: not the
 * skipped ones, nor those that the config keeps out of `stages`.
 */
export async function selectHooks(
  { projects, selectors }: Workspace,
  resolver: HookResolver,
  warn: Warn,
  stages?: Stage[],
): Promise<SelectedHook[]> {
  const entries = projects.flatMap(configuredHooks);
  // A name that matches nothing in the configs may be an alias from a manifest.
  const seeksAlias = selectors.seeksUnknownHook(entries.map((entry) => selectable(entry)));

  const hooks = await settleAll(
    entries.map(async (entry): Promise<Hook | undefined> => {
      const verdict = selectors.judge(selectable(entry));
      if (verdict === 'left-out' && !(seeksAlias && selectors.reachesProject(entry.project.path))) return undefined;
      const own = entry.settings.stages?.map(currentStageName) ?? [];
      const isInStage = !stages || own.length === 0 || own.some((stage) => stages.includes(stage));
      if (verdict === 'selected' && isInStage) return resolver.resolve(entry);
      const known = await resolver.resolveIfCloned(entry);
      if (known || verdict !== 'left-out') return known ?? placeholderFor(entry);
      // A mistyped name should not end in a network error.
      return resolver.resolve(entry).catch(() => void resolver.store.options.signal?.throwIfAborted());
    }),
  );

  const described = entries.map((entry, i) => selectable(entry, hooks[i]));
  for (const warning of await selectors.unmatched(described)) warn(warning);
  return entries.flatMap(({ project }, i) => {
    const [hook, verdict] = [hooks[i], selectors.judge(described[i] as Selectable)];
    return hook && verdict !== 'left-out' ? [{ project, hook, skipped: verdict === 'skipped' }] : [];
  });
}

function selectable({ project, settings }: ConfiguredHook, hook?: Hook): Selectable {
  return {
    project: project.path,
    id: settings.id,
    alias: hook?.alias ?? settings.alias ?? '',
    groups: settings.groups ?? [],
  };
}
