// Where git looks for hooks.
import { join, resolve } from 'node:path';
import { decodeBytes } from '../../support/bytes.ts';
import { PrekError } from '../../support/errors.ts';
import { currentFolder, trueFolder } from '../../support/paths.ts';
import { tryGit } from '../command.ts';
import type { Repository } from '../repository.ts';

export interface HooksFolder {
  path: string;
  /** The value of `core.hooksPath`, if that leads away from the repository's own folder. */
  setting: string | undefined;
  /** `core.hooksPath` is set for more than this repository, so the folder is not ours to change. */
  isShared: boolean;
}

export async function hooksFolder(repo: Repository): Promise<HooksFolder> {
  const { stdout } = await repo.tryGit(['config', '--show-scope', '--type=path', '-z', '--get', 'core.hooksPath']);
  const [scope = '', value] = decodeBytes(stdout).split('\0');
  if (value === '') {
    throw new PrekError('`core.hooksPath` is empty, so git runs no hooks', {
      hint: 'Run `git config --unset core.hooksPath`.',
    });
  }
  const path = value ? resolve(repo.root, value) : defaultHooksFolder(repo);
  return {
    path,
    setting: trueFolder(path) === trueFolder(defaultHooksFolder(repo)) ? undefined : value,
    isShared: ['global', 'system'].includes(scope),
  };
}

export function defaultHooksFolder(repo: Repository): string {
  return join(repo.commonDir, 'hooks');
}

/** Makes git use the repository's own folder again. Returns what it did, for the user. */
export async function resetHooksPath(repo: Repository): Promise<string> {
  for (const scope of ['--worktree', '--local']) await repo.tryGit(['config', scope, '--unset-all', 'core.hooksPath']);
  if (!(await hooksFolder(repo)).setting) return 'Unset `core.hooksPath`';
  // It was hiding a global value, or comes from an included file.
  await repo.git(['config', 'core.hooksPath', defaultHooksFolder(repo)]);
  const { setting } = await hooksFolder(repo);
  if (!setting) return `Set \`core.hooksPath\` to \`${defaultHooksFolder(repo)}\``;
  throw new PrekError(`\`core.hooksPath\` is still \`${setting}\`, so git does not run the shims`, {
    hint: '`git config --show-origin core.hooksPath` shows where to remove it.',
  });
}

export async function templateFolder(): Promise<string | undefined> {
  const { status, stdout } = await tryGit(['config', '--type=path', '--get', 'init.templateDir'], {
    cwd: currentFolder(),
    env: process.env,
  });
  return status === 0 ? resolve(decodeBytes(stdout).trimEnd()) : undefined;
}
