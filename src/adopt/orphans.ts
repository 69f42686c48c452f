import { stageInput } from '../config/names.ts';
import { asPrefix } from '../support/paths.ts';
import type { Import, ImportedHook } from './importer.ts';

/**
 * An orphan keeps its files from every hook above it. If one of `others` needs them, the import's own hooks exclude
 * those folders instead.
 */
export function sharingFilesWith(others: ImportedHook[], imported: Import): Import {
  const needsFiles = ({ stage, settings }: ImportedHook): boolean =>
    stageInput(stage) === 'files' && !(settings.always_run && settings.pass_filenames === false);
  if (!others.some(needsFiles)) return imported;
  const hooks = imported.hooks.map((hook) => {
    const prefix = asPrefix(hook.project);
    const below = imported.orphans.filter((orphan) => orphan.startsWith(prefix));
    const folders = below.map((orphan) => orphan.slice(prefix.length).replace(/[^\p{L}\p{N}_/-]/gu, '\\$&'));
    return folders.length > 0 ? excluding(hook, folders) : hook;
  });
  return { ...imported, hooks, orphans: [] };
}

/** Regexes and globs escape in the same way. */
function excluding(hook: ImportedHook, escapedFolders: string[]): ImportedHook {
  const before = hook.settings.exclude;
  const exclude =
    typeof before === 'string'
      ? [before, ...escapedFolders.map((folder) => `^${folder}/`)].join('|')
      : { glob: [before?.glob ?? [], escapedFolders.map((folder) => `${folder}/**`)].flat() };
  return { ...hook, settings: { ...hook.settings, exclude } };
}
