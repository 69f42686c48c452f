// The commit whose findings count as old.
import { resolveRevision } from '../git/listings.ts';
import { requireTree } from '../git/range.ts';
import type { Repository } from '../git/repository.ts';
import { type FileSource, judgedBy } from './source.ts';
import type { View } from './view.ts';

export interface Base {
  /** What the report calls it. */
  name: string;
  /** Undefined if nothing came before, as in a first commit or push. */
  tree: string | undefined;
  commit: string | undefined;
}

const SHORT_ID_LENGTH = 12;
const NOTHING: Base = { name: 'an empty tree', tree: undefined, commit: undefined };

/** `named` is from `--base`. A text says why there is none. */
export async function baseOf(view: View, source: FileSource, named: string | undefined): Promise<Base | string> {
  const { home } = view;
  if (source.kind === 'none' || source.kind === 'message') return 'this stage has no files that a base could have';
  const branch = await view.branch();
  if (branch) {
    if (!branch.commit) return NOTHING;
    // Its commit is then HEAD or another that may have the branch's own faults.
    if (branch.isEverything) return 'it is not known where the branch left its base';
    return at(home, branch.commit, branch.commit === (await resolveRevision(home, 'HEAD')) ? 'HEAD' : undefined);
  }
  const judged = judgedBy(source);
  const start = named ?? (source.kind === 'range' ? source.from : undefined);
  if (start !== undefined) return forkPoint(home, start, judged.tree === 'commit' ? judged.revision : 'HEAD');
  if (source.kind === 'pushed') return source.base ? at(home, source.base) : NOTHING;
  return (await resolveRevision(home, 'HEAD')) ? at(home, 'HEAD', 'HEAD') : NOTHING;
}

/** What the other side has done since is nobody's doing here. */
async function forkPoint(repo: Repository, start: string, end: string): Promise<Base> {
  const tip = await at(repo, start, start);
  const { status, stdout } = await repo.tryGit(['merge-base', '--end-of-options', start, end]);
  const commit = stdout.toString().trim();
  return status !== 0 || commit === tip.commit ? tip : at(repo, commit);
}

async function at(repo: Repository, revision: string, name = revision.slice(0, SHORT_ID_LENGTH)): Promise<Base> {
  const [tree, commit] = await Promise.all([
    requireTree(repo, revision),
    resolveRevision(repo, `${revision}^{commit}`),
  ]);
  return { name, tree, commit };
}
