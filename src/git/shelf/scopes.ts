// Scopes that change the work tree, and that put it back however their body ends.

import { join } from 'node:path';
import { PrekError, reasonOf, type Warn } from '../../support/errors.ts';
import { copyIndex, markIntentToAdd } from '../index-file.ts';
import type { Change } from '../listings.ts';
import type { Repository } from '../repository.ts';
import { createShelfFolder, discardShelf, type Journal } from './journal.ts';
import { restoreShelf } from './restore.ts';
import { prepareShelf, swapIn } from './shelve.ts';
import { startWitness, takeSnapshot, undoSnapshot } from './snapshot.ts';

/** Runs `body` with the staged version of each changed file in the work tree. */
export async function withShelf<T>(
  repo: Repository,
  changes: Change[],
  alert: Warn,
  body: () => Promise<T>,
): Promise<T> {
  const { folder, journal } = await prepared(repo, 'set your unstaged changes aside', (at) =>
    prepareShelf(repo, at, changes),
  );
  try {
    try {
      swapIn(repo, folder, journal);
    } catch (error) {
      throw new PrekError(`could not set your unstaged changes aside: ${reasonOf(error)}`, { hint: WAY_OUT });
    }
    repo.forget();
    return await body();
  } finally {
    await restoreShelf({ repo, folder, isRecovery: false, alert }, journal);
    discardShelf(folder);
    repo.forget();
    await markIntentToAdd(
      repo,
      journal.entries.flatMap(({ path, intentToAdd }) => (intentToAdd ? path : [])),
    );
  }
}

/** Runs `body` with an index of its own, undoes what it did to the files, and gives the diff of that. */
export async function withSnapshot<T>(
  repo: Repository,
  { files, color, alert }: { files: string[]; color: boolean; alert: Warn },
  body: (repo: Repository) => Promise<T>,
): Promise<{ result: T; diff: string }> {
  const { folder, journal } = await prepared(repo, 'record the state of your files', (at) => {
    copyIndex(repo, join(at, 'hooks-index'));
    return takeSnapshot(repo, at, files);
  });
  const witness = startWitness(folder);
  const undo = async (): Promise<string> => {
    try {
      const diff = await undoSnapshot({ repo, folder, isRecovery: false, alert }, journal, color);
      witness?.kill('SIGKILL');
      discardShelf(folder);
      return diff;
    } catch (error) {
      witness?.stdin?.end();
      throw new PrekError(`could not undo the hooks' changes: ${reasonOf(error)}`, {
        hint: `The earlier versions are in \`${join(folder, 'a')}\` and the index. Mend the cause and run any prek command to try again.`,
      });
    }
  };
  const result = await body(repo.withIndex(join(folder, 'hooks-index'))).catch(async (error: unknown) => {
    await undo();
    throw error;
  });
  return { result, diff: await undo() };
}

const WAY_OUT = 'Your files are as they were. Mend the cause, or pass `--no-stash` to run on them as they are.';

async function prepared(
  repo: Repository,
  purpose: string,
  prepare: (folder: string) => Promise<Journal>,
): Promise<{ folder: string; journal: Journal }> {
  let folder: string | undefined;
  try {
    folder = createShelfFolder(repo);
    return { folder, journal: await prepare(folder) };
  } catch (error) {
    if (folder) discardShelf(folder);
    throw new PrekError(`could not ${purpose}: ${reasonOf(error)}`, { hint: WAY_OUT });
  }
}
