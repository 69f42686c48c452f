// What git knows about files. Every path is relative to the top of the work tree.
import { splitNul } from './command.ts';
import { QUESTIONS, RAW } from './questions.ts';
import type { Repository } from './repository.ts';

export const MODE = { absent: '000000', file: '100644', executable: '100755', symlink: '120000', submodule: '160000' };

/** A file as a tree or the index lists it. */
export interface Entry {
  path: string;
  mode: string;
  id: string;
}

export interface Change {
  path: string;
  /** A, D, M, T or U. */
  status: string;
  oldMode: string;
  newMode: string;
  oldId: string;
  newId: string;
}

export function stagedChanges(repo: Repository): Promise<Change[]> {
  return repo.remember('staged', async () => parseChanges(await repo.ask(QUESTIONS.staged)));
}

export async function indexAgainst(repo: Repository, commit: string): Promise<Change[]> {
  return parseChanges(
    await repo.git(['diff', '--cached', ...RAW, '--ignore-submodules=none', '--end-of-options', commit, '--']),
  );
}

/** Files whose stat data differ from the index. Their content may still be the same. */
export function touchedFiles(repo: Repository): Promise<Change[]> {
  return repo.remember('touched', () => touchedFilesNow(repo, ''));
}

export async function touchedFilesNow(repo: Repository, prefix: string): Promise<Change[]> {
  return parseChanges(
    await repo.ask(prefix ? { args: [...QUESTIONS.touched.args, '--', `:(literal)${prefix}`] } : QUESTIONS.touched),
  );
}

/** Files that are new in the index, or in a range of commits, and that git does not take for renames. */
export async function addedFiles(repo: Repository, range?: string): Promise<Change[]> {
  const options = [...RAW.filter((flag) => flag !== '--no-renames'), '--diff-filter=A', '--ignore-submodules=none'];
  return parseChanges(
    await repo.git(['diff', ...options, ...(range ? ['--end-of-options', range, '--'] : ['--cached'])]),
  );
}

export async function lfsFiles(repo: Repository, paths: string[]): Promise<Set<string>> {
  const fields = splitNul(await repo.git(['check-attr', '-z', '--stdin', 'filter'], { input: paths.join('\0') }));
  return new Set(fields.filter((_, i) => i % 3 === 0 && fields[i + 2] === 'lfs'));
}

/** Undefined when HEAD is detached. */
export async function currentBranch(repo: Repository): Promise<string | undefined> {
  const { status, stdout } = await repo.tryGit(['symbolic-ref', '--quiet', 'HEAD']);
  return status === 0 ? stdout.toString().replace(/^refs\/[^/]+\/|\n$/g, '') : undefined;
}

export async function resolveRevision(repo: Repository, revision: string): Promise<string | undefined> {
  const { status, stdout } = await repo.tryGit(['rev-parse', '--quiet', '--verify', '--end-of-options', revision]);
  return status === 0 ? stdout.toString().trim() : undefined;
}

/** Whether git notices on this disk that a file is executable, and that it is a symlink. */
export function diskAbilities(repo: Repository): Promise<{ fileMode: boolean; symlinks: boolean }> {
  return repo.remember('disk', async () => {
    const lines = splitNul(await repo.ask(QUESTIONS.settings));
    const isOn = (key: string): boolean =>
      !/\n(false|no|off|0|)$/i.test(lines.findLast((line) => line.split('\n')[0] === key) ?? key);
    return { fileMode: isOn('core.filemode'), symlinks: isOn('core.symlinks') };
  });
}

export function unstagedDiff(repo: Repository, prefix: string, color: boolean): Promise<Buffer> {
  const options = ['--no-ext-diff', '--no-textconv', '--ignore-submodules', `--color=${color ? 'always' : 'never'}`];
  return repo.git(['diff', ...options, '--', `:(literal)${prefix || '.'}`]);
}

export function parseChanges(output: Buffer): Change[] {
  const fields = splitNul(output);
  const changes: Change[] = [];
  for (let i = 0; i < fields.length; i += 2) {
    const [oldMode = '', newMode = '', oldId = '', newId = '', status = ''] = fields[i]?.slice(1).split(' ') ?? [];
    const path = fields[i + 1] ?? '';
    // An unmerged path is listed again, compared with one side.
    if (changes.at(-1)?.path !== path) changes.push({ path, status, oldMode, newMode, oldId, newId });
  }
  return changes;
}
