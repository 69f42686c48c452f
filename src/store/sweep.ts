import { renameSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { tryLock } from '../process/lock.ts';
import { isAlive, ownName } from '../process/owner.ts';
import { lstatOrNothing, namesIn, removeTree } from '../support/disk.ts';
import { abandonedState } from './state.ts';
import { ENTRY_KINDS, type EntryKind, type Store } from './store.ts';
import { whenUnused } from './use.ts';

export interface Removal {
  kind: EntryKind | 'state';
  label: string;
  folder: string;
  bytes: number;
}

export function measure(path: string): { files: number; bytes: number } {
  const stats = lstatOrNothing(path);
  if (!stats?.isDirectory()) return { files: stats ? 1 : 0, bytes: stats?.size ?? 0 };
  return namesIn(path)
    .map((name) => measure(join(path, name)))
    .reduce((sum, part) => ({ files: sum.files + part.files, bytes: sum.bytes + part.bytes }), { files: 0, bytes: 0 });
}

/** Removes every build but those in `kept`, unfinished ones included. An entry that a run is building is left alone. */
export function sweep(store: Store, kept: Set<string>, dryRun: boolean): Removal[] {
  return ENTRY_KINDS.flatMap((kind) =>
    namesIn(store.folderOf(kind)).flatMap((key) => {
      const lock = tryLock(store.lockFolder(`${kind}-${key}`));
      if (typeof lock === 'string') return [];
      try {
        return sweepEntry(store, kind, key, kept, dryRun);
      } finally {
        lock.release();
      }
    }),
  );
}

/** Removes what tools have kept and no longer use. */
export function sweepState(dryRun: boolean): Removal[] {
  return abandonedState().map(({ folder, root }) => {
    const { bytes } = measure(folder);
    if (!dryRun) removeTree(folder);
    return { kind: 'state', label: `the state of tools for \`${root}\``, folder, bytes };
  });
}

function sweepEntry(store: Store, kind: EntryKind, key: string, kept: Set<string>, dryRun: boolean): Removal[] {
  const entry = store.folderOf(kind, key);
  const labels = new Map(store.builds<{ label?: string }>(kind, key).map(({ folder, info }) => [folder, info.label]));
  const folders = namesIn(entry).flatMap((name) => (name.includes('.') ? [] : join(entry, name)));
  const removals = folders
    .filter((folder) => !kept.has(folder))
    .map((folder) => ({
      kind,
      folder,
      label: labels.get(folder) ?? 'an unfinished build',
      bytes: measure(folder).bytes,
    }));
  if (dryRun) return removals;
  // The record goes first, so that a half-removed build never counts.
  for (const { folder } of removals) for (const path of [`${folder}.json`, folder]) removeTree(path);
  if (removals.length === folders.length) removeTree(entry);
  return removals;
}

/** Once no run uses the store, takes it out of sight in one step, so that none finds half an entry. */
export async function clean(store: Store, onWait: (pid: number) => void): Promise<{ files: number; bytes: number }> {
  const { root, options } = store;
  const start = `${basename(root)}.removing`;
  const doomed = join(dirname(root), `${start}-${ownName()}`);
  // A cleaning that was killed left one.
  for (const name of namesIn(dirname(root)))
    if (name.startsWith(start) && !isAlive(name.slice(start.length + 1))) removeTree(join(dirname(root), name));
  if (!lstatOrNothing(root)) return { files: 0, bytes: 0 };
  await whenUnused(root, { signal: options.signal, onWait }, () => renameSync(root, doomed));
  removeTree(join(doomed, 'locks'));
  const size = measure(doomed);
  removeTree(doomed);
  return size;
}
