// The files on the disk that a commit lacks.
import { join, posix } from 'node:path';
import { configFormatOf } from '../config/embedded.ts';
import { PERSONAL_CONFIG } from '../config/names.ts';
import { CandidateFile } from '../files/file.ts';
import { intentToAddFiles, untrackedFiles } from '../git/listings.ts';
import type { Repository } from '../git/repository.ts';
import { storeHome } from '../store/home.ts';
import { pathWithin, trueFolder } from '../support/paths.ts';
import { installedIn } from './installed.ts';
import { isRuleFile } from './unstaged.ts';

export async function untrackedExcept(repo: Repository, outputs: string[] = []): Promise<string[]> {
  return withoutOurFiles(repo.root, await untrackedFiles(repo), outputs);
}

/** CI keeps the store and the reports in the work tree. They are not the user's, and differ from job to job. */
export function withoutOurFiles(root: string, paths: string[], outputs: string[] = []): string[] {
  const places = [storeHome(), ...outputs];
  const prefixes = places.flatMap((place) => pathWithin(root, trueFolder(place)) || []).map((path) => `${path}/`);
  return paths.filter((path) => !prefixes.some((prefix) => `${path}/`.startsWith(prefix)));
}

/** Those that may be hidden from hooks: untracked or with intent to add, but nothing that the run itself needs. */
export async function untrackedSources(repo: Repository): Promise<CandidateFile[]> {
  const [untracked, drafts] = await Promise.all([untrackedExcept(repo), intentToAddFiles(repo)]);
  const isInstalled = installedIn(repo.root);
  const isRule = (path: string): boolean => isRuleFile(path) && configFormatOf(join(repo.root, path)) !== undefined;
  return [...untracked, ...drafts]
    .filter((path) => !isRule(path) && posix.basename(path) !== PERSONAL_CONFIG && !isInstalled(path))
    .map((path) => new CandidateFile(repo.root, path));
}
