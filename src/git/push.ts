import { splitNul } from './command.ts';
import { type Entry, resolveRevision } from './listings.ts';
import type { Repository } from './repository.ts';

export interface PushedRef {
  localRef: string;
  remoteRef: string;
  commit: string;
  /** A commit that the remote has, and that the new ones build on. Undefined if the whole history is new. */
  base: string | undefined;
  /** The files that the new commits touch, as they are in the last of them. */
  files: Entry[];
}

/** Reads what git gives a pre-push hook. A deletion, or a ref that brings no new commit, is left out. */
export async function pushedRefs(repo: Repository, remoteName: string, input: string): Promise<PushedRef[]> {
  // The local ref is as the user typed it, and may hold spaces.
  const updates = [...input.matchAll(/^(.+) ([\da-f]{40,64}) (\S+) ([\da-f]{40,64})\r?$/gm)];
  const onRemote = [...new Set(updates.map(([, , , , remoteId = '']) => remoteId))].filter((id) => /[^0]/.test(id));
  const refs: PushedRef[] = [];
  for (const [, localRef = '', localId = '', remoteRef = '', remoteId] of updates) {
    const commit = /[^0]/.test(localId) ? await resolveRevision(repo, `${localId}^{commit}`) : undefined;
    if (!commit) continue;
    const query = [
      'rev-list',
      '--boundary',
      '--topo-order',
      '--ignore-missing',
      '--stdin',
      '--not',
      `--remotes=${remoteName}`,
    ];
    const listed = (await repo.git(query, { input: [commit, ...onRemote.map((id) => `^${id}`), ''].join('\n') }))
      .toString()
      .split('\n');
    const fresh = listed.filter((line) => /^\w/.test(line));
    const bases = listed.flatMap((line) => (line.startsWith('-') ? line.slice(1) : []));
    if (fresh.length === 0) continue;
    const base = bases.find((id) => id === remoteId) ?? bases[0];
    const [tree, touched] = await Promise.all([
      treeEntries(repo, commit),
      base ? pathsTouchedBy(repo, fresh) : undefined,
    ]);
    refs.push({ localRef, remoteRef, commit, base, files: tree.filter(({ path }) => touched?.has(path) ?? true) });
  }
  return refs;
}

/** For a merge commit, only what differs from every parent. */
async function pathsTouchedBy(repo: Repository, commits: string[]): Promise<Set<string>> {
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
