// The settings of husky 4 and simple-git-hooks: a line of sh for each git hook.
import { join } from 'node:path';
import { isTable, type KeyPath, valueAt } from '../../config/document.ts';
import type { Repository } from '../../git/repository.ts';
import { isFile } from '../../support/disk.ts';
import type { Import, Untranslated } from '../importer.ts';
import { refuseIfLarge } from '../limits.ts';
import { packageSetting, plainExportOf, readData } from '../settings.ts';
import { type GitHookScript, importScripts } from './import-script.ts';

export interface ScriptTable {
  /** Where the settings may be, in the runner's order of precedence. */
  files: string[];
  packageKey: string;
  /** Where in the settings the scripts are. */
  path: KeyPath;
  /** Keys beside the scripts that are about installing them. */
  options?: string[];
  argumentsIn?: string;
}

export async function importScriptTable(repo: Repository, kind: ScriptTable): Promise<Import | undefined> {
  const { files, packageKey, path, options = [], argumentsIn } = kind;
  const source = files.find((name) =>
    name === 'package.json' ? packageSetting(repo.root, packageKey) !== undefined : isFile(join(repo.root, name)),
  );
  if (source === undefined) return undefined;
  const table = valueAt(await settingsIn(repo, source, packageKey), path);
  refuseIfLarge(source, table);
  if (!isTable(table)) {
    const reason = 'it is not a plain table of git hooks and their commands';
    return { hooks: [], orphans: [], untranslated: [{ source, text: `the settings of ${packageKey}`, reason }] };
  }
  const scripts: GitHookScript[] = [];
  const odd: Untranslated[] = [];
  for (const [name, value] of Object.entries(table).filter(([key]) => !options.includes(key))) {
    // A list of one works by the way in which JavaScript makes it text.
    const text = Array.isArray(value) && value.length === 1 ? value[0] : value;
    if (typeof text === 'string')
      scripts.push({ source, name, text, errexit: false, ...(argumentsIn && { argumentsIn }) });
    else odd.push({ source, text: name, reason: 'its value is not a plain string', isHarmless: !text });
  }
  const imported = importScripts(repo, scripts);
  return { ...imported, untranslated: [...odd, ...imported.untranslated] };
}

async function settingsIn(repo: Repository, source: string, packageKey: string): Promise<unknown> {
  if (source === 'package.json') return packageSetting(repo.root, packageKey);
  const file = join(repo.root, source);
  const settings = /\.[cm]?js$/.test(source) ? await plainExportOf(file) : readData(file);
  // The first releases of simple-git-hooks wanted that key in their own files too.
  return valueAt(settings, [packageKey]) ?? settings;
}
