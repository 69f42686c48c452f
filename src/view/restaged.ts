// What was staged while hooks ran, by a hook or by the user. Git commits it with the rest.
import { join, posix } from 'node:path';
import { DISCOVERY_FILES } from '../config/names.ts';
import { CandidateFile } from '../files/file.ts';
import { indexByPath } from '../git/index-listing.ts';
import { type Change, stagedChanges } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import type { Diagnostic } from '../support/errors.ts';
import { quoteSome } from '../support/wording.ts';
import { withoutPackageEdits } from './config-edits.ts';
import { deletedFiles } from './deleted.ts';
import { KIND_BY_MODE } from './files.ts';
import { unstagedChanges } from './unstaged.ts';
import type { View } from './view.ts';

export interface Restaged {
  files: CandidateFile[];
  deleted: CandidateFile[];
  /** Set if hooks cannot judge them in this run. */
  fault: Diagnostic | undefined;
}

/** The entries that are not what they were at the start, or that were something else meanwhile. */
export async function restagedFiles(view: View, bases: string[]): Promise<Restaged> {
  const { repo, home } = view;
  const byPath = async (one: Repository) => new Map((await stagedChanges(one)).map((change) => [change.path, change]));
  const [then, now, indexed] = await Promise.all([byPath(home), byPath(repo), indexByPath(repo)]);
  const entryOf = (change: Change | undefined): string => `${change?.newMode} ${change?.newId}`;
  const moved = [...then.keys(), ...now.keys()].filter((path) => entryOf(then.get(path)) !== entryOf(now.get(path)));
  // The shelf takes a draft out of the commit again.
  const drafts = view.shelf ? (await unstagedChanges(home)).filter(({ status }) => status === 'A') : [];
  const paths = new Set([...moved, ...view.changes.restaged]);
  for (const { path } of drafts) paths.delete(path);

  const files = [...paths].sort().flatMap((path) => {
    const entry = indexed.get(path);
    return entry ? new CandidateFile(repo.root, path, KIND_BY_MODE[entry.mode]) : [];
  });
  const removals = [...paths].flatMap((path) => {
    const [added, removed] = [then.get(path), now.get(path)];
    if (indexed.has(path)) return [];
    return removed ?? (added ? { ...added, status: 'D', oldMode: added.newMode, oldId: added.newId } : []);
  });
  const idIn = (own: typeof then, other: typeof then, path: string): string =>
    own.get(path)?.newId ?? other.get(path)?.oldId ?? '';
  const edits = [...new Set(moved)]
    .filter((path) => !view.stagedFixes.has(path))
    .map((path) => ({ path, oldId: idIn(then, now, path) }));
  const ofRules = await withoutPackageEdits(repo, edits, ({ path }) => idIn(now, then, path));
  return {
    files,
    deleted: await deletedFiles(repo, removals),
    fault: await faultOf(
      view,
      paths,
      ofRules.map(({ path }) => path),
      bases,
    ),
  };
}

async function faultOf(
  view: View,
  paths: Set<string>,
  moved: string[],
  bases: string[],
): Promise<Diagnostic | undefined> {
  const hint = 'Commit again, so that the hooks see what is staged now.';
  const rules = moved.filter(
    (path) => DISCOVERY_FILES.includes(posix.basename(path)) || bases.includes(join(view.repo.root, path)),
  );
  if (rules.length > 0)
    return { message: `changes to the configuration were staged while hooks ran: ${quoteSome(rules)}`, hint };
  const unstaged = view.judgesIndex && paths.size > 0 ? await unstagedChanges(view.repo) : [];
  const unseen = unstaged.filter(({ path, status }) => paths.has(path) && status !== 'A').map(({ path }) => path);
  if (unseen.length === 0) return undefined;
  return { message: `what was staged of ${quoteSome(unseen)} while hooks ran is not what is on the disk`, hint };
}
