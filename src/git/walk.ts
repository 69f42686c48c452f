import { join } from 'node:path';
import { splitNul } from './command.ts';
import { escapeGlob } from './glob.ts';
import type { Query } from './queries.ts';
import type { Repository } from './repository.ts';
import { asIndexed } from './spelling.ts';

/**
 * Finds files of the given names under `prefix`, tracked or not, passing over folders that git ignores, dot folders
 * and other repositories. With no index, git counts every file as untracked and so walks the disk by its own rules.
 * The paths are spelled as in the index.
 */
export async function findOnDisk(repo: Repository, prefix: string, names: readonly string[]): Promise<string[]> {
  const found = splitNul(await repo.ask(walkQuery(repo, prefix, names)));
  const named = found.filter((path) => names.includes(path.slice(path.lastIndexOf('/') + 1)));
  return asIndexed(repo, named);
}

export function walkQuery(repo: Repository, prefix: string, names: readonly string[]): Query {
  const ancestors = [...prefix.matchAll(/\//g)].map(({ index }) => escapeGlob(prefix.slice(0, index + 1)));
  const rules = ['.*/', ...ancestors.map((folder) => `!/${folder}`), ...names.map((name) => `!${name}`)];
  const args = [
    ...['ls-files', '-z', '--others', '--exclude-standard'],
    ...rules.map((rule) => `--exclude=${rule}`),
    // Git matches a lone `*` much faster than `**/`, at the price of a few longer names.
    ...['--', ...names.map((name) => `:(top)${escapeGlob(prefix)}*${name}`)],
  ];
  return { args, env: { GIT_INDEX_FILE: join(repo.gitDir, 'prek-no-index') } };
}
