// A commit that is not what the user has checked out is judged in a work tree of its own. It is a linked one as
// gitrepository-layout describes, but not registered: a killed run leaves no branch "checked out elsewhere".
import { mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { CONFIG_FILES } from '../config/names.ts';
import { resolveRevision } from '../git/listings.ts';
import { Repository } from '../git/repository.ts';
import { isFile, removeTree } from '../support/disk.ts';
import { PrekError, reasonOf } from '../support/errors.ts';
import { asPrefix, foldersAbove, pathWithin, toPosix } from '../support/paths.ts';
import type { Scratch } from '../support/scratch.ts';
import { lendInstalledTools, lendNeighbours } from './installed-tools.ts';
import { copy } from './shelf/disk.ts';
import { discardShelf, prepareJournal } from './shelf/journal.ts';
import type { JudgedCommit } from './source.ts';

export interface Checkout {
  repo: Repository;
  remove(): void;
}

const OWN_SETTINGS = ['core.sparseCheckout=false', 'core.fsmonitor=false', `core.hooksPath=${devNull}`].flatMap(
  (setting) => ['-c', setting],
);

export async function checkOut(source: Repository, judged: JudgedCommit, scratch: Scratch): Promise<Checkout> {
  // Not in the git directory, since many tools pass over any path with `.git` in it.
  const parent = scratch.path('checkout');
  const failure = {
    purpose: `check out \`${judged.name}\``,
    hint: `It needs room in \`${dirname(dirname(parent))}\`, or wherever TMPDIR points. \`--no-stash\` runs on your files as they are.`,
  };
  const { folder } = await prepareJournal(source, failure, () => ({ kind: 'checkout', entries: [], folder: parent }));
  const remove = (): void => {
    removeTree(parent);
    discardShelf(folder);
  };
  try {
    const repo = linkWorkTree(source, parent, join(folder, 'git'));
    await populate(source, repo, judged);
    await lendInstalledTools(source, repo.refreshed());
    lendNeighbours(source.root, repo.root);
    return { repo: repo.refreshed(), remove };
  } catch (error) {
    remove();
    throw new PrekError(`could not ${failure.purpose}: ${reasonOf(error)}`, { hint: failure.hint });
  }
}

/** A commit with no config at all is judged by the user's, which may be untracked. Returns the one that it took. */
export function lendConfig(source: Repository, { root }: Repository, cwd: string): string | undefined {
  const here = asPrefix(pathWithin(source.root, cwd) ?? '');
  const paths = [here, ...foldersAbove(here)].flatMap((prefix) => CONFIG_FILES.map((name) => prefix + name));
  if (paths.some((path) => isFile(join(root, path)))) return undefined;
  const own = paths.find((path) => isFile(join(source.root, path)));
  if (own) copy(realpathSync(join(source.root, own)), join(root, own));
  return own;
}

function linkWorkTree(source: Repository, parent: string, gitDir: string): Repository {
  mkdirSync(parent);
  const root = join(realpathSync.native(parent), basename(source.root) || 'work');
  // The last is where git keeps HEAD if the repository's refs are in that format.
  for (const folder of [root, gitDir, join(gitDir, 'reftable')]) mkdirSync(folder);
  writeFileSync(join(root, '.git'), `gitdir: ${toPosix(gitDir)}\n`);
  writeFileSync(join(gitDir, 'gitdir'), `${toPosix(root)}/.git\n`);
  writeFileSync(join(gitDir, 'commondir'), `${toPosix(source.commonDir)}\n`);
  writeFileSync(join(gitDir, 'HEAD'), 'ref: refs/heads/unborn\n');
  const env = { ...source.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  return new Repository(root, gitDir, source.commonDir, env);
}

/** Hooks that ask for the branch get the one that the user named. */
async function populate(source: Repository, repo: Repository, { revision, name }: JudgedCommit): Promise<void> {
  const [tree = '', commit, named] = await Promise.all([
    resolveRevision(source, `${revision}^{tree}`),
    resolveRevision(source, `${revision}^{commit}`),
    source.tryGit(['rev-parse', '--verify', '--quiet', '--symbolic-full-name', '--end-of-options', name]),
  ]);
  const branch = /^refs\/heads\/.+/.exec(named.stdout.toString())?.[0];
  if (branch && (await resolveRevision(source, branch)) === commit)
    await repo.git([...OWN_SETTINGS, 'symbolic-ref', 'HEAD', branch]);
  else if (commit) await repo.git([...OWN_SETTINGS, 'update-ref', '--no-deref', 'HEAD', commit]);
  await repo.git([...OWN_SETTINGS, 'read-tree', '--reset', '-u', '--no-recurse-submodules', tree]);
}
