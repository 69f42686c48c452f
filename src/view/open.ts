import { join } from 'node:path';
import type { Repository } from '../git/repository.ts';
import { folderAsIndexed } from '../git/spelling.ts';
import { PrekError } from '../support/errors.ts';
import { displayPath, pathWithin } from '../support/paths.ts';
import { Cleanups } from './cleanups.ts';
import { unstagedOfRules } from './rules.ts';
import { listShelves } from './shelf/journal.ts';
import { isIdleSince } from './shelf/places.ts';
import { lockWorkTree, recoverIfIdle } from './shelf/work-tree-lock.ts';
import { type Judged, judgedBy } from './source.ts';
import { openTree, type Tree, type TreeOptions } from './trees.ts';
import { isRuleFile } from './unstaged.ts';
import { View, type ViewOptions } from './view.ts';

export interface OpenOptions extends ViewOptions, Omit<TreeOptions, 'messages'> {
  /** Judge the disk as it is, whatever the source. */
  noStash?: boolean | undefined;
  /** Leave a dead run's shelf to another command. */
  skipsRecovery?: boolean | undefined;
}

/** However `body` ends, the user's work is back afterwards. */
export async function withView<T>(
  opened: Repository,
  options: OpenOptions,
  body: (view: View) => Promise<T>,
): Promise<T> {
  const { source, signal } = options;
  const { alert, note } = options.messages;
  // What git has said already holds only if no other run has been here since, and none is left to recover.
  const wasIdle = isIdleSince(opened, opened.askedAt) && listShelves(opened).length === 0;
  let hasWaited = false;
  const onWait = (pid: number): void => note(`Waiting for another prek run in this work tree (process ${pid})`);
  const onRefusal = (): void => {
    hasWaited = true;
  };
  // The lock comes first: under another run's shelf, the files are not the user's.
  const needsLock = source.kind !== 'none' && !options.isReadOnly;
  const lock = needsLock ? await lockWorkTree(opened, { signal, onWait, onRefusal }, alert) : undefined;
  const cleanups = new Cleanups(alert);
  try {
    if (!lock && !options.skipsRecovery) await recoverIfIdle(opened, alert);
    const repo = wasIdle && !hasWaited ? opened : opened.refreshed();
    const judged: Judged = options.noStash ? { tree: 'disk' } : judgedBy(source);
    const tree = await openTree(repo, judged, options, cleanups);
    const view = new View(tree, { ...options, cwd: await folderAsIndexed(tree.home, options.cwd) }, cleanups);
    try {
      await showRules(view, tree, options);
      return await body(view);
    } catch (error) {
      throw judged.tree === 'commit' && view.isTemporary ? placedInCommit(error, view, judged.name) : error;
    } finally {
      await view.changes.settled();
    }
  } finally {
    await cleanups.run().finally(() => lock?.release());
  }
}

/** Other files can stay where they are until it is known that a hook has work. */
async function showRules(view: View, { kind, home, checkout, isShelved }: Tree, options: OpenOptions): Promise<void> {
  options.signal?.throwIfAborted();
  const lent = options.configFile === undefined && (await checkout?.lendConfig(options.cwd));
  if (lent)
    options.messages.note(
      `That commit has no config, so it is judged by your \`${displayPath(join(home.root, lent))}\``,
    );
  if (!isShelved) return;
  // A commit refuses any other config that git knows to be unstaged.
  if (kind === 'commit' || (await unstagedOfRules(home)).some(({ path, marks }) => marks || isRuleFile(path)))
    await view.enter();
}

/** A temporary checkout is gone by the time that the user reads of a fault in it. */
function placedInCommit(error: unknown, view: View, revision: string): unknown {
  if (!(error instanceof PrekError) || !error.location) return error;
  const path = pathWithin(view.repo.root, error.location.file);
  if (path === undefined) return error;
  return new PrekError(error.message, { ...error, location: { ...error.location, file: `${revision}:${path}` } });
}
