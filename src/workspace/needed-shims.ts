import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Hook, HookEntry } from '../config/hook.ts';
import { currentStageName, HOOK_TYPES, type HookType, type Stage } from '../config/names.ts';
import type { Repository } from '../git/repository.ts';
import { callsPrek, identifyShim } from '../git/shims/script.ts';
import type { Diagnostic } from '../support/errors.ts';
import type { SelectedHook } from './selection.ts';
import type { Workspace } from './workspace.ts';

/** The shims without which something configured never runs, each with that consequence. */
export function neededShims(
  hooks: { entry: HookEntry; hook: Hook }[],
  defaults: HookType[],
  installed: HookType[],
): Map<HookType, string> {
  const needs = new Map(defaults.map((type) => [type, 'though `default_install_hook_types` lists it']));
  for (const { entry, hook } of hooks.toReversed()) {
    // The user means each stage that they name. A manifest names those at which the hook may run, and one will do.
    const named = [entry.settings.stages, entry.config.default_stages].find((stages) => stages?.length);
    const chosen = (named ?? []).map(currentStageName).filter((stage) => hook.stages.includes(stage));
    const possible = hook.stages.filter((stage) => stage !== 'manual');
    const likeliest = [...defaults, 'pre-commit' as const, ...installed, ...possible].find((type) =>
      possible.includes(type),
    );
    for (const stage of chosen.length > 0 || !likeliest ? chosen : [likeliest])
      if (stage !== 'manual') needs.set(stage, `so git does not run the hook \`${hook.id}\` at that stage`);
  }
  return needs;
}

/** A commit fires several shims. Only the first of these that is there gives the notice. */
const SPEAKERS: HookType[] = ['pre-commit', 'commit-msg', 'prepare-commit-msg', 'pre-push', ...HOOK_TYPES];

/** For a run that git fired from `folder`. It is on the path of every commit, so it asks git only if a shim is missing. */
export async function missingShimNotice(
  repo: Repository,
  folder: string,
  fired: Stage,
  { root, projects }: Workspace,
  selected: SelectedHook[],
): Promise<Diagnostic | undefined> {
  const served = HOOK_TYPES.filter((type) => type === fired || runsPrek(join(folder, type)));
  if (SPEAKERS.find((type) => served.includes(type)) !== fired) return undefined;
  const hooks = selected.filter(({ skipped }) => !skipped);
  const defaults = projects.find(({ path }) => path === '.')?.config.default_install_hook_types ?? [];
  const lacking = [...neededShims(hooks, defaults, served)].filter(([type]) => !served.includes(type));
  if (lacking.length === 0) return undefined;
  const inConfig = await (await import('../git/shims/entry.ts')).typesInConfig(repo);
  const missing = lacking.filter(([type]) => !inConfig.includes(type));
  if (missing.length === 0) return undefined;
  const flags = missing.map(([type]) => `-t ${type}`).join(' ');
  return {
    message: missing.map(([type, need]) => `the ${type} shim is not installed, ${need}`).join('; '),
    hint: `Run \`prek install ${flags}\`${root.prefix ? ` in \`${root.prefix}\`` : ''}.`,
  };
}

function runsPrek(hook: string): boolean {
  if (!existsSync(hook)) return false;
  const { kind, text = '' } = identifyShim(hook);
  return kind !== 'foreign' || callsPrek(text);
}
