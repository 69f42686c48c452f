import { cpSync, existsSync, mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { BUILTIN_IDS, builtinById, META_IDS } from '../builtins/catalog.ts';
import { loadManifest } from '../config/load.ts';
import { MANIFEST_FILE } from '../config/names.ts';
import { Mirror } from '../git/remote.ts';
import { lstatOrNothing, removeTree } from '../support/disk.ts';
import { PrekError, type Warn } from '../support/errors.ts';
import type { Scratch } from '../support/scratch.ts';
import { quoteAll } from '../support/wording.ts';

const NAMES_TO_SHOW = 10;

export interface Trial {
  repo: string;
  rev: string | undefined;
  scratch: Scratch;
  signal: AbortSignal;
  warn: Warn;
}

/** A `repos` entry with every hook of the repository. A local one is taken with its uncommitted work. */
export async function trialEntry(trial: Trial): Promise<{ repo: string; rev?: string; hooks: { id: string }[] }> {
  const { repo, scratch, signal } = trial;
  if (repo === 'builtin' || repo === 'meta') {
    const ids = repo === 'meta' ? META_IDS : BUILTIN_IDS.filter((id) => !builtinById(id).takesPatterns);
    return { repo, hooks: ids.map((id) => ({ id })) };
  }
  if ([repo, trial.rev].some((word) => word?.startsWith('-')))
    throw new PrekError('a repository or revision cannot start with `-`');
  const local = existsSync(repo) ? new Mirror(resolve(repo), signal) : undefined;
  if (local && !(await local.resolve('HEAD'))) {
    const isRepository = (await local.tryGit(['rev-parse', '--git-dir'])).ok;
    throw new PrekError(`\`${repo}\` ${isRepository ? 'has no commits' : 'is not a git repository'}`, {
      hint: `Commit its \`${MANIFEST_FILE}\` once; later changes are picked up without a commit.`,
    });
  }

  const folder = scratch.path('hooks');
  mkdirSync(folder);
  const copy = await Mirror.create(folder, local?.folder ?? repo, signal);
  await copy.checkOut(trial.rev ?? 'HEAD').catch((error: Error) => {
    signal.throwIfAborted();
    throw new PrekError(`cannot get \`${trial.rev ?? 'HEAD'}\` of \`${repo}\`: ${error.message}`);
  });
  const hasDrafts = local && trial.rev === undefined && (await commitDrafts(local, copy, trial));
  if (!existsSync(join(folder, MANIFEST_FILE)))
    throw new PrekError(`\`${repo}\` has no tracked \`${MANIFEST_FILE}\``, { hint: 'Write one, and `git add` it.' });
  const definitions = await loadManifest(join(hasDrafts ? repo : folder, MANIFEST_FILE), trial.warn);
  const ids = new Set(definitions.map(({ id }) => id));
  return {
    repo: hasDrafts ? folder : (local?.folder ?? repo),
    rev: String(await copy.resolve('HEAD')),
    hooks: [...ids].map((id) => ({ id })),
  };
}

/** Returns whether there were any. The user's own repository is only read. */
async function commitDrafts(local: Mirror, copy: Mirror, { repo, warn }: Trial): Promise<boolean> {
  const list = async (args: string[]): Promise<string[]> =>
    (await local.tryGit(['--no-optional-locks', ...args])).stdout.split('\0').filter(Boolean);
  const untracked = await list([
    'ls-files',
    '-z',
    '--others',
    '--exclude-standard',
    '--directory',
    '--no-empty-directory',
  ]);
  if (untracked.length > 0) {
    warn({
      message: `untracked files of \`${repo}\` are left out: ${quoteAll(untracked.slice(0, NAMES_TO_SHOW))}`,
      hint: 'If the hooks need them, `git add` them.',
    });
  }
  const changed = (
    await list(['status', '-z', '--porcelain', '--no-renames', '--untracked-files=no', '--ignore-submodules'])
  ).map((line) => line.slice(3));
  if (changed.length === 0) return false;
  for (const path of changed) {
    const [from, to] = [join(local.folder, path), join(copy.folder, path)];
    removeTree(to);
    if (lstatOrNothing(from)?.isDirectory() === false) cpSync(from, to, { verbatimSymlinks: true });
  }
  await copy.git(['add', '--all', '--force']);
  await copy.git([
    '-c',
    'user.name=prek',
    '-c',
    'user.email=prek@localhost',
    'commit',
    '--quiet',
    '--allow-empty',
    '--no-gpg-sign',
    '--message=Uncommitted work',
  ]);
  return true;
}
