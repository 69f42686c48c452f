import { join } from 'node:path';
import type { Repository } from '../git/repository.ts';
import { hooksFolder } from '../git/shims/folder.ts';
import { activeHooks, isHuskyFolder, managerOfHook } from '../git/shims/managers.ts';
import { textOrNothing } from '../support/disk.ts';
import { asPrefix } from '../support/paths.ts';
import { DISK_RULES } from '../view/rules.ts';
import { hiddenFolders } from '../workspace/discover.ts';
import { configIn } from '../workspace/root.ts';
import { addedCheckers } from './added-checkers.ts';
import type { Import } from './importer.ts';
import { IMPORTERS } from './importers.ts';
import { withKnownTools } from './known-tools/index.ts';
import { type Combined, combineWithLintStaged } from './lint-staged-calls.ts';

export interface Adoption extends Combined {
  /** The runners whose work the hooks do. */
  runners: string[];
}

/** What all the other runners do, as one import. Undefined if there are none. */
export async function importRunners(repo: Repository): Promise<Adoption | undefined> {
  const found = new Map<string, Import>();
  for (const [runner, importer] of Object.entries(IMPORTERS)) {
    const imported = await importer(repo);
    if (imported) found.set(runner, imported);
  }
  if (found.size === 0) return undefined;
  const managers = [...found].flatMap(([runner, imported]) => (runner === 'lint-staged' ? [] : imported));
  const callers = {
    hooks: [...managers.flatMap(({ hooks }) => hooks), ...(await addedCheckers(repo, [...found.values()]))],
    orphans: managers.flatMap(({ orphans }) => orphans),
    untranslated: managers.flatMap(({ untranslated }) => untranslated),
  };
  const combined = await combineWithLintStaged(repo, callers, found.get('lint-staged'));
  const runners = [...found.keys()].filter((runner) => runner !== 'lint-staged' || combined.kept.length === 0);
  const usable = await withoutUnusableProjects(repo, combined);
  return { ...combined, ...usable, hooks: await withKnownTools(repo, usable.hooks), runners };
}

/** Whether every hook that would stop running has been imported. */
export async function mayTakeOver(repo: Repository, { runners }: Adoption): Promise<boolean> {
  if (runners.every((runner) => runner === 'lint-staged')) return false;
  const { path, setting } = await hooksFolder(repo);
  if (isHuskyFolder(setting) && runners.includes('husky')) return true;
  return activeHooks(path).every((hook) => {
    const manager = managerOfHook(textOrNothing(hook));
    // A hook of no manager is chained, but only in git's own folder.
    return manager ? runners.includes(manager) : !setting;
  });
}

/** A config that is there already is never changed, and none is written where no run would find it. */
async function withoutUnusableProjects(repo: Repository, { hooks, orphans, untranslated }: Import): Promise<Import> {
  const root = { path: '.', prefix: '', directory: repo.root, configFile: '' };
  // `repo` would remember that there are no configs.
  const isHidden = await hiddenFolders(repo.refreshed(), root, DISK_RULES);
  const obstacleIn = (project: string): string | undefined => {
    const prefix = asPrefix(project);
    if (configIn(join(repo.root, project), () => {}))
      return `\`${prefix}\` has a config already; add the command to it`;
    return prefix && isHidden(prefix)
      ? `prek looks for no config in \`${prefix}\`; add a hook to a config above it`
      : undefined;
  };
  const refused = hooks.flatMap(({ source, project, settings }) => {
    const reason = obstacleIn(project);
    return reason ? { source, text: settings.entry, reason } : [];
  });
  return {
    hooks: hooks.filter(({ project }) => !obstacleIn(project)),
    orphans: orphans.filter((project) => !obstacleIn(project)),
    untranslated: [...untranslated, ...refused],
  };
}
