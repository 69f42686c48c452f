// `core.hooksPath` or a symlink may put a shim in the work tree. It names this machine's paths, so it is kept out of commits.
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { textOrNothing } from '../../support/disk.ts';
import { PrekError } from '../../support/errors.ts';
import { pathWithin, trueFolder } from '../../support/paths.ts';
import { quoteWord } from '../../syntax/shell-words.ts';
import { escapeGlob } from '../glob.ts';
import type { Repository } from '../repository.ts';
import { identifyShim } from './script.ts';

const HEADING = '# A shim of `prek install`\n';

/** Whether `git add -A` would take the file. */
export async function couldBeCommitted(repo: Repository, file: string): Promise<boolean> {
  const path = inWorkTree(repo, file);
  return path !== undefined && (await repo.tryGit(['check-ignore', '-q', '--', `./${path}`])).status === 1;
}

/** Returns whether it had to. Throws if git would take the file all the same. */
export async function excludeShim(repo: Repository, file: string): Promise<boolean> {
  if (!(await couldBeCommitted(repo, file))) return false;
  const list = excludeFile(repo);
  mkdirSync(dirname(list), { recursive: true });
  appendFileSync(list, (/[^\n]$/.test(textOrNothing(list) ?? '') ? '\n' : '') + entryFor(repo, file));
  if (!(await couldBeCommitted(repo, file))) return true;
  forgetShim(repo, file);
  const path = inWorkTree(repo, file) ?? file;
  const wayOut =
    identifyShim(file).kind === 'ours'
      ? `Run \`git rm --cached ${quoteWord(path)}\` first`
      : 'Have a hook of yours there call `prek run`';
  throw new PrekError(`a shim at \`${path}\` would be committed, with paths of this machine`, {
    hint: [
      'Git tracks that file, or a .gitignore has an exception for it.',
      `${wayOut}, or run \`prek install --take-over\` to unset \`core.hooksPath\`.`,
    ].join('\n'),
  });
}

export function forgetShim(repo: Repository, file: string): void {
  const [text = '', entry] = [textOrNothing(excludeFile(repo), 'latin1'), entryFor(repo, file)];
  const bytes = Buffer.from(entry).toString('latin1');
  if (text.includes(bytes)) writeFileSync(excludeFile(repo), text.replace(bytes, ''), 'latin1');
}

function inWorkTree(repo: Repository, file: string): string | undefined {
  const real = join(trueFolder(dirname(file)), basename(file));
  return pathWithin(repo.commonDir, real) === undefined ? pathWithin(repo.root, real) : undefined;
}

function entryFor(repo: Repository, file: string): string {
  return `${HEADING}/${escapeGlob(inWorkTree(repo, file) ?? '')}\n`;
}

function excludeFile(repo: Repository): string {
  return join(repo.commonDir, 'info/exclude');
}
