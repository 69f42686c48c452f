// A copy's submodules are at the commits that it records, and are made from the user's clones of them.
import { join } from 'node:path';
import { splitNul } from '../../git/command.ts';
import { indexEntries } from '../../git/index-listing.ts';
import { MODE, resolveRevision } from '../../git/listings.ts';
import { Repository } from '../../git/repository.ts';
import { decodeBytes } from '../../support/bytes.ts';
import { digest } from '../../support/digest.ts';
import { isFile, removeTree } from '../../support/disk.ts';
import { PrekError } from '../../support/errors.ts';
import { displayPath } from '../../support/paths.ts';
import { linkWorkTree, switchTo } from './linked-work-tree.ts';

/** The user's repository, and its copy. */
export interface Pair {
  source: Repository;
  copy: Repository;
}

/** Returns them at any depth. One that the user has never cloned stays empty, as it would in place. */
export async function checkOutSubmodules({ source, copy }: Pair): Promise<Pair[]> {
  const pairs: Pair[] = [];
  for (const { path, mode, id } of await indexEntries(copy.refreshed())) {
    const clone = mode === MODE.submodule ? await cloneOf({ source, copy }, path) : undefined;
    if (!clone) continue;
    const [root, gitDir] = [join(copy.root, path), join(copy.gitDir, `submodule-${digest(path)}`)];
    // A copy that is kept has it at another commit.
    for (const folder of [root, gitDir]) removeTree(folder);
    const inner = linkWorkTree(clone, root, gitDir);
    if (!(await resolveRevision(inner, `${id}^{commit}`))) {
      throw new PrekError(`your clone of the submodule \`${displayPath(clone.root)}\` lacks its commit ${id}`, {
        hint: 'Fetch it there, or check the branch out and run `git submodule update`.',
      });
    }
    await switchTo(inner, { tree: id, commit: id });
    pairs.push({ source: clone, copy: inner }, ...(await checkOutSubmodules({ source: clone, copy: inner })));
  }
  return pairs;
}

/** If the user's branch lacks the submodule, git still has its clone, under the name that `.gitmodules` gives it. */
async function cloneOf({ source, copy }: Pair, path: string): Promise<Repository | undefined> {
  const root = join(source.root, path);
  const named = (await nameOf(copy, path)).map((name) => join(source.gitDir, 'modules', name));
  for (const candidate of [join(root, '.git'), ...named]) {
    const { status, stdout } = await copy.tryGit(['rev-parse', '--resolve-git-dir', candidate]);
    const gitDir = decodeBytes(stdout).slice(0, -1);
    if (status === 0 && !isFile(join(gitDir, 'commondir'))) return new Repository(root, gitDir, gitDir, copy.env);
  }
  return undefined;
}

async function nameOf(repo: Repository, path: string): Promise<string[]> {
  const { stdout } = await repo.tryGit([
    'config',
    '-z',
    '--file',
    '.gitmodules',
    '--get-regexp',
    '^submodule\\..*\\.path$',
  ]);
  return splitNul(stdout).flatMap((setting) => {
    const [, name, value] = /^submodule\.(.+)\.path\n(.*)$/s.exec(setting) ?? [];
    // Git, too, refuses a name that leads out of its folder.
    return name && value === path && !name.split(/[/\\]/).includes('..') ? name : [];
  });
}
