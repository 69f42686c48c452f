import { basename, dirname, join, posix } from 'node:path';
import { HOOK_TYPES } from '../config/names.ts';
import { packageDependencies, packageScripts } from '../ecosystems/package-json.ts';
import { shebangOf } from '../files/shebang.ts';
import type { Repository } from '../git/repository.ts';
import { hooksFolder } from '../git/shims/folder.ts';
import { isHuskyFolder, nestedPackages } from '../git/shims/managers.ts';
import { isFile } from '../support/disk.ts';
import { pathWithin } from '../support/paths.ts';
import { quoteWord } from '../syntax/shell-words.ts';
import type { Importer } from './importer.ts';
import { type GitHookScript, importScripts } from './scripts/import-script.ts';
import { importScriptTable, type ScriptTable } from './scripts/script-table.ts';
import { readText } from './settings.ts';

const GIT_HOOKS = [...HOOK_TYPES, 'applypatch-msg', 'pre-applypatch', 'post-applypatch', 'pre-auto-gc'];
/** With this line, a script of husky 5 to 8 starts itself again under `sh -e`. */
const HUSKY_LINE = /^([ \t]*)(?:\.|source) .*_\/husky\.sh["']?[ \t]*$/gm;
const OWN_NAME = /\b((?:dirname|basename)(?: --)?) ("?)\$(?:0|\{0\}|\{BASH_SOURCE(?:\[0\])?\})\2/g;

const HUSKY_4: ScriptTable = {
  files: [
    'package.json',
    ...['', '.json', '.yaml', '.yml', '.js', '.cjs'].map((extension) => `.huskyrc${extension}`),
    'husky.config.js',
    'husky.config.cjs',
  ],
  packageKey: 'husky',
  path: ['hooks'],
  argumentsIn: 'HUSKY_GIT_PARAMS',
};

export const importHusky: Importer = async (repo) => {
  for (const folder of await scriptFolders(repo)) {
    const sources = GIT_HOOKS.map((name) => posix.join(folder, name)).filter((path) => isFile(join(repo.root, path)));
    if (sources.length > 0)
      return importScripts(
        repo,
        sources.map((source) => scriptAt(repo, source)),
      );
  }
  return importScriptTable(repo, HUSKY_4);
};

/** The folder that git uses now, those that a package would set up, and the usual one. */
async function scriptFolders(repo: Repository): Promise<string[]> {
  const { path, setting } = await hooksFolder(repo);
  const used = isHuskyFolder(setting)
    ? pathWithin(repo.root, basename(path) === '_' ? dirname(path) : path)
    : undefined;
  const named = [repo.root, ...(await nestedPackages(repo))].flatMap((folder) => {
    const scripts = packageScripts(folder);
    const setUp = `${scripts.get('prepare')}\n${scripts.get('postinstall')}`;
    return /\bhusky(?: install)? (?!install\b)([\w./-]+)/.exec(setUp)?.[1] ?? [];
  });
  return [...(used ? [used] : []), ...named.filter((folder) => !folder.includes('..')), '.husky'];
}

/** The script as it can run from a config, without husky. */
function scriptAt(repo: Repository, source: string): GitHookScript {
  const file = join(repo.root, source);
  const [name, written] = [posix.basename(source), readText(file)];
  const interpreter = shebangOf(file);
  const shell = posix.basename(interpreter[0] ?? 'sh');
  const hasHuskyLine = written.search(HUSKY_LINE) >= 0;
  if (!hasHuskyLine && !['sh', 'bash', 'dash'].includes(shell))
    return { source, name, text: `${[...interpreter, source].map(quoteWord).join(' ')} "$@"`, errexit: true };
  const text = written
    .replace(/^#!.*/, '')
    .replace(HUSKY_LINE, (_, indent) => (indent ? `${indent}:` : ''))
    .replace(OWN_NAME, (_, program) => `${program} ${quoteWord(source)}`);
  // Before version 9, git itself started the script.
  const isStartedByGit = /^\D*[5-8]\b/.test(packageDependencies(repo.root).get('husky') ?? '');
  const errexit = hasHuskyLine || !isStartedByGit || interpreter.some((word) => /^-\w*e/.test(word));
  return { source, name, text, errexit, shell: shell === 'bash' ? 'bash' : 'sh' };
}
