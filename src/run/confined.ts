// Comparing the whole work tree with the index is the largest cost of a small commit. It can be spared when every
// hook is a builtin that reads only the files it is given, and those files are already as they were staged.
import { basename } from 'node:path';
import { builtinById } from '../builtins/catalog.ts';
import { parseFlags } from '../builtins/kit/flags.ts';
import type { Hook } from '../config/hook.ts';
import { rawBlobId } from '../git/content.ts';
import { indexEntriesEndingIn } from '../git/index-listing.ts';
import { type Entry, MODE, stagedChanges } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import type { PlanInput } from '../plan/plan.ts';
import { lstatOrNothing } from '../support/disk.ts';
import { PROJECT_FILES } from '../workspace/root.ts';
import { configFilesOf } from '../workspace/workspace.ts';

/** Whether the run's outcome is sure not to depend on any unstaged change. */
export async function isBlindToUnstaged(repo: Repository, { workspace, hooks, files }: PlanInput): Promise<boolean> {
  if (!hooks.every(({ hook, skipped }) => skipped || readsOnlyItsFiles(hook))) return false;
  const staged = new Map((await stagedChanges(repo)).map((change) => [change.path, change]));
  if ([...staged.values()].some(({ status }) => status === 'U')) return false;
  for (const { path } of files) {
    const change = staged.get(path);
    if (!change || !isOnDisk(repo, { path, mode: change.newMode, id: change.newId })) return false;
  }
  const inUse = workspace.projects.flatMap(configFilesOf).map((file) => basename(file));
  const names = [...new Set([...PROJECT_FILES, '.gitattributes', ...inUse])];
  const entries = await indexEntriesEndingIn(repo, names.map((name) => name.replace(/[^\w-]/g, '\\$&')).join('|'));
  return entries.every((entry) => isOnDisk(repo, entry));
}

function readsOnlyItsFiles({ source, args }: Hook): boolean {
  if (source.kind !== 'builtin') return false;
  const { readsOtherFiles, takesPatterns, flags = {} } = builtinById(source.id);
  try {
    return !readsOtherFiles && (takesPatterns || args.length === 0 || parseFlags(flags, args).words.length === 0);
  } catch {
    return false;
  }
}

/** Never for a symlink, whose target could be any other file. */
function isOnDisk(repo: Repository, entry: Entry): boolean {
  const file = `${repo.root}/${entry.path}`;
  const stats = lstatOrNothing(file);
  if (!stats?.isFile() || entry.mode !== (stats.mode & 0o100 ? MODE.executable : MODE.file)) return false;
  return rawBlobId(file, entry.id, stats) === entry.id;
}
