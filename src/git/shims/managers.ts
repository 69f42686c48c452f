// The hook managers that keep their own list of checks. Unlike a runner of our configs, one is replaced only on request.
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isProgram, namesIn, statOrNothing } from '../../support/disk.ts';
import { searchIndex } from '../index-listing.ts';
import type { Repository } from '../repository.ts';
import type { HooksFolder } from './folder.ts';
import { identifyShim } from './script.ts';

/** How the hooks that they generate can be told. Husky's are those of its versions 4 and 9. */
const SIGNATURES = {
  husky: /^# husky$|^\. "\$\(dirname "\$0"\)\/h"$|^\. "\$\{0%\/\*\}\/h"$/m,
  lefthook: /^call_lefthook /m,
  'simple-git-hooks': /\$SKIP_SIMPLE_GIT_HOOKS/,
};

export function managerOfHook(text = ''): string | undefined {
  return Object.entries(SIGNATURES).find(([, signature]) => signature.test(text))?.[0];
}

/** Husky 5 to 8 set `core.hooksPath` to `.husky`, and 9 to `_` in a folder of the user's choice. */
export function isHuskyFolder(setting: string | undefined): boolean {
  return /(^|[\\/])(\.husky|_)[\\/]?$/.test(setting ?? '');
}

/** Husky writes over its folder whenever packages are installed, and /dev/null is a way to switch hooks off. */
export function needsTakeOver({ path, setting, isShared }: HooksFolder): boolean {
  return setting !== undefined && !isShared && (isHuskyFolder(setting) || statOrNothing(path)?.isDirectory() === false);
}

/** For the user: what `core.hooksPath` is, and whose. */
export function describeHooksPath({ path, setting, isShared }: HooksFolder): string {
  if (isShared) return `\`core.hooksPath\` is set outside this repository, to \`${path}\``;
  const start = `\`core.hooksPath\` is \`${setting}\``;
  if (!isHuskyFolder(setting)) return start;
  return existsSync(path) ? `${start}, so husky has git's hooks` : `${start}, which husky left behind and is gone`;
}

/** The file that does a hook's work: for a stub of husky 9 the team's script, which may be missing. */
export function scriptBehind(hook: string): string {
  const folder = dirname(hook);
  const isStub = basename(folder) === '_' && managerOfHook(identifyShim(hook).text) === 'husky';
  return isStub ? join(dirname(folder), basename(hook)) : hook;
}

/** The files that do something when git runs the hooks of this folder. */
export function activeHooks(folder: string): string[] {
  return namesIn(folder)
    .filter((name) => /^[a-z\d]+(-[a-z\d]+)+$/.test(name) && isProgram(join(folder, name)))
    .map((name) => scriptBehind(join(folder, name)))
    .filter((path) => identifyShim(path).kind !== 'missing');
}

export const INSTALL_SCRIPTS = ['preinstall', 'install', 'postinstall', 'prepare'];

/** Whether the package manager is running us as a part of installing. */
export function isInstallScript(): boolean {
  return INSTALL_SCRIPTS.includes(process.env.npm_lifecycle_event ?? '');
}

/** The folders below the top that have a tracked package.json. */
export async function nestedPackages(repo: Repository): Promise<string[]> {
  return (await searchIndex(repo, /\/package\.json(?=\0)/g)).map((manifest) => join(repo.root, dirname(manifest)));
}
