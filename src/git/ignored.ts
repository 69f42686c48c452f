// What git ignores. A tracked file never counts, whatever the patterns say.
import { splitNul } from './command.ts';
import type { Repository } from './repository.ts';

/** None, if git will not say. */
export async function ignoredAmong(repo: Repository, paths: string[]): Promise<Set<string>> {
  if (paths.length === 0) return new Set();
  // Without `./`, a name that starts with a colon would be read as pathspec magic.
  const input = paths.map((path) => `./${path}\0`).join('');
  const { stdout } = await repo.tryGit(['check-ignore', '-z', '--stdin'], { input });
  return new Set(splitNul(stdout).map((path) => path.slice('./'.length)));
}

/** Files, and folders that hold nothing else, which end in a slash. */
export async function ignoredPaths(repo: Repository): Promise<string[]> {
  const { stdout } = await repo.tryGit([
    'ls-files',
    '-z',
    '--others',
    '--ignored',
    '--exclude-standard',
    '--directory',
  ]);
  return splitNul(stdout);
}

/** The outermost ones that hold no tracked file. */
export async function ignoredFolders(repo: Repository): Promise<Set<string>> {
  const folders = (await ignoredPaths(repo)).flatMap((path) => (path.endsWith('/') ? path.slice(0, -1) : []));
  // Git also lists a folder that merely has nothing but ignored files so far.
  return ignoredAmong(repo, folders);
}
