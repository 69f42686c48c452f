import { splitNul } from './command.ts';
import { revisions } from './commits.ts';
import { type Entry, resolveRevision } from './listings.ts';
import type { Repository } from './repository.ts';

export interface PushedRef {
  localRef: string;
  remoteRef: string;
  commit: string;
  /** The commits that the push brings to the ref, whether or not they change a file. */
  commits: string[];
  /** A commit that the remote has, to compare with. Undefined if there is none, and then every file counts. */
  base: string | undefined;
  /** The files that the push touches, as they are in `commit`. */
  files: Entry[];
}

interface News {
  /** The commits that the remote has under no name. */
  fresh: string[];
  /** The commits that it has, and that those build on. */
  bases: string[];
}

/** Reads what git gives a pre-push hook. A deletion, or a new ref that brings no new commit, is left out. */
export async function pushedRefs(repo: Repository, remoteName: string, input: string): Promise<PushedRef[]> {
  // The local ref is as the user typed it, and may hold spaces.
  const updates = [...input.matchAll(/^(.+) ([\da-f]{40,64}) (\S+) ([\da-f]{40,64})\r?$/gm)];
  const onRemote = [...new Set(updates.map(([, , , , remoteId = '']) => remoteId))].filter(isObject);
  const commitOf = async (id: string) => (isObject(id) ? resolveRevision(repo, `${id}^{commit}`) : undefined);
  const refs: PushedRef[] = [];
  for (const [, localRef = '', localId = '', remoteRef = '', remoteId = ''] of updates) {
    const [commit, oldTip] = await Promise.all([commitOf(localId), commitOf(remoteId)]);
    if (!commit || localId === remoteId) continue;
    const news = await newCommits(repo, commit, remoteName, onRemote);
    if (news.fresh.length === 0 && !isObject(remoteId)) continue;
    const [tree, reach] = await Promise.all([treeEntries(repo, commit), reachOf(repo, commit, oldTip, news)]);
    const files = reach ? tree.filter(({ path }) => reach.paths.has(path)) : tree;
    const commits = reach?.commits ?? (await revisions(repo, ['--stdin'], [commit]));
    refs.push({ localRef, remoteRef, commit, commits, base: reach?.base, files });
  }
  return refs;
}

/** Git writes zeros for a ref that does not exist. */
function isObject(id: string): boolean {
  return /[^0]/.test(id);
}

async function newCommits(repo: Repository, commit: string, remoteName: string, onRemote: string[]): Promise<News> {
  const query = ['--boundary', '--topo-order', '--ignore-missing', '--stdin', '--not', `--remotes=${remoteName}`];
  const listed = await revisions(repo, query, [commit, ...onRemote.map((id) => `^${id}`)]);
  return {
    fresh: listed.filter((line) => !line.startsWith('-')),
    bases: listed.flatMap((line) => (line.startsWith('-') ? line.slice(1) : [])),
  };
}

/** What the push touches, and since when. Undefined if there is nothing to compare with. */
async function reachOf(
  repo: Repository,
  commit: string,
  oldTip: string | undefined,
  { fresh, bases: [base] }: News,
): Promise<{ base: string; commits: string[]; paths: Set<string> } | undefined> {
  // What a merge brings in from the side is either fresh, or was checked when it was pushed.
  const gained = () => revisions(repo, ['--first-parent', '--stdin'], [commit, `^${oldTip}`]);
  if (oldTip && (await repo.tryGit(['merge-base', '--is-ancestor', oldTip, commit])).status === 0) {
    const commits = [...new Set([...fresh, ...(await gained())])];
    return { base: oldTip, commits, paths: await pathsTouchedBy(repo, commits) };
  }
  // To `diff-tree`, a second commit on the line stands in for the parents of the first.
  if (oldTip && fresh.length === 0)
    return { base: oldTip, commits: await gained(), paths: await pathsTouchedBy(repo, [`${commit} ${oldTip}`]) };
  return base ? { base, commits: fresh, paths: await pathsTouchedBy(repo, fresh) } : undefined;
}

/** For a merge commit, only what differs from every parent. */
async function pathsTouchedBy(repo: Repository, commits: string[]): Promise<Set<string>> {
  if (commits.length === 0) return new Set();
  const options = [
    '--stdin',
    '-r',
    '-c',
    '-z',
    '--root',
    '--name-only',
    '--no-commit-id',
    '--no-renames',
    '--ignore-submodules=none',
  ];
  return new Set(splitNul(await repo.git(['diff-tree', ...options], { input: `${commits.join('\n')}\n` })));
}

async function treeEntries(repo: Repository, commit: string): Promise<Entry[]> {
  return splitNul(await repo.git(['ls-tree', '-r', '-z', commit])).map((line) => {
    const tab = line.indexOf('\t');
    const [mode = '', , id = ''] = line.slice(0, tab).split(' ');
    return { path: line.slice(tab + 1), mode, id };
  });
}
