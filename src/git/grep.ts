import { decodeBytes } from '../support/bytes.ts';
import { remember } from '../support/collections.ts';
import { PrekError } from '../support/errors.ts';
import type { Repository } from './repository.ts';

/** The user's config may turn any of these on. */
const PLAIN = ['--no-color', '--no-line-number', '--no-column', '--no-recurse-submodules'];

/**
 * By file, the lines that match a POSIX extended regex, in the index or on the disk. The index has what a sparse
 * checkout lacks, and the disk has what is not staged.
 */
export function matchingLines(repo: Repository, glob: string, pattern: string): Promise<Map<string, string[]>> {
  return repo.remember(`grep ${glob} ${pattern}`, async () => {
    const outputs = await Promise.all(['--cached', '--untracked'].map((place) => grep(repo, place, glob, pattern)));
    const lines = new Map<string, string[]>();
    for (const [, path, line] of outputs.join('').matchAll(/([^\0]+)\0([^\n]*)\n/gy))
      remember(lines, path as string, () => []).push(line as string);
    return lines;
  });
}

async function grep(repo: Repository, place: string, glob: string, pattern: string): Promise<string> {
  const args = ['grep', place, ...PLAIN, '-z', '--text', '-E', '-e', pattern, '--', glob];
  const { status, stdout, stderr } = await repo.tryGit(args, { env: { LC_ALL: 'C' } });
  if (status > 1) throw new PrekError(`\`git grep\` failed with status ${status}:\n${stderr}`);
  return decodeBytes(stdout);
}
