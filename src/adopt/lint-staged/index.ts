// lint-staged gives each staged file to the nearest config, and runs that config's commands in its folder.
import { join } from 'node:path';
import { pathFilter } from '../../files/pattern.ts';
import { indexEntries } from '../../git/index-listing.ts';
import { MODE } from '../../git/listings.ts';
import type { Repository } from '../../git/repository.ts';
import { textOrNothing } from '../../support/disk.ts';
import { asPrefix } from '../../support/paths.ts';
import type { ImportedHook, Importer, Untranslated } from '../importer.ts';
import { withinLimits } from '../limits.ts';
import { settingsOfTask } from './commands.ts';
import { readConfigs, type TaskFile } from './configs.ts';
import { extensionsOf, type Filter, filterOf } from './globs.ts';
import { releaseIn } from './release.ts';
import type { Task } from './tasks.ts';

const REASONS = {
  dotFolder: 'prek looks for no config in a folder whose name starts with a dot; add a hook to a config above it',
  outside: 'a project sees no files outside its folder; add a hook to a config above it',
  glob: 'this glob is invalid, or prek has no pattern that means the same; write a hook for it',
};

export const importLintStaged: Importer = async (repo) => {
  const untranslated: Untranslated[] = [];
  const configs = await readConfigs(repo, untranslated);
  if (configs.length + untranslated.length === 0) return undefined;

  const symlinks = (await indexEntries(repo)).flatMap(({ mode, path }) => (mode === MODE.symlink ? path : []));
  const hooks = configs.flatMap((config) => {
    const project = configs.length === 1 && isStartedAtTop(repo, config) ? '.' : config.folder;
    return withinLimits(config.source, () => hooksOf(repo, config, project, symlinks));
  });
  const folders = configs.map(({ folder }) => folder);
  const orphans = folders.filter(
    (folder) =>
      !isInDotFolder(folder) && folders.some((above) => above !== folder && folder.startsWith(asPrefix(above))),
  );
  return { hooks, orphans, untranslated };
};

/** With only one config, globs and commands start from wherever lint-staged is started: the top, or its folder. */
function isStartedAtTop(repo: Repository, { folder, tasks }: TaskFile): boolean {
  const [script = '', manifest = ''] = ['.husky/pre-commit', 'package.json'].map((name) =>
    textOrNothing(join(repo.root, name)),
  );
  if (/\bcd\b/.test(script)) return false;
  return (script + manifest).includes('lint-staged') || tasks.some(({ glob }) => glob.startsWith(`${folder}/`));
}

function hooksOf(repo: Repository, config: TaskFile, project: string, symlinks: string[]): ImportedHook[] {
  const { source, folder, tasks, leave } = config;
  const release = releaseIn([join(repo.root, folder), repo.root]);
  const prefix = asPrefix(project);
  const links = release.passesSymlinks ? symlinks.filter((path) => path.startsWith(prefix)) : [];
  const isParallel = areDisjoint(tasks);

  return tasks.flatMap(({ glob, commands }) => {
    const filter = filterOrReason(glob, folder, project);
    if (typeof filter === 'string') {
      for (const { line } of commands) leave(`${glob}: ${line}`, filter);
      return [];
    }
    const hasLinks = links.map((path) => path.slice(prefix.length)).some(pathFilter(filter));
    const types = hasLinks && { types: [], types_or: ['file', 'symlink'] };
    const calls = commands.map(({ line, takesFiles }) => ({ words: release.split(line), takesFiles }));
    for (const { words } of calls) if (!words[0]) leave(glob, 'its command is empty');
    return settingsOfTask(
      calls.filter(({ words }) => words[0]),
      repo.root,
      project,
    ).map((settings, step, chain) => ({
      project,
      stage: 'pre-commit' as const,
      source,
      glob,
      ...(isParallel && { step }),
      settings: {
        ...settings,
        ...filter,
        ...types,
        stage_fixes: true,
        ...(step < chain.length - 1 && { stop_on_error: true }),
      },
    }));
  });
}

function filterOrReason(glob: string, folder: string, project: string): Filter | string {
  if (isInDotFolder(project)) return REASONS.dotFolder;
  if (glob.startsWith('../')) return REASONS.outside;
  const filter = filterOf(glob);
  if (!filter || folder === project) return filter ?? REASONS.glob;
  const inside = `${folder.replace(/[^\p{L}\p{N}_/-]/gu, '\\$&')}/`;
  return filter.files ? { ...filter, exclude: `^(?!${inside})` } : { ...filter, files: `^${inside}` };
}

/** lint-staged starts all globs at once, even two that rewrite one file. We do only if no file can match two. */
function areDisjoint(tasks: Task[]): boolean {
  const extensions = tasks.flatMap(({ glob }) => extensionsOf(glob));
  return !extensions.includes(undefined) && new Set(extensions).size === extensions.length;
}

function isInDotFolder(folder: string): boolean {
  return /(^|\/)\.[^/]/.test(folder);
}
