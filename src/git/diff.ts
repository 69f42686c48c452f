import { decodeBytes } from '../support/bytes.ts';
import type { Repository } from './repository.ts';

const MAX_BYTES = 32 * 2 ** 20;
/** Git only names a larger file, as it does a binary one. */
const SETTINGS = ['-c', 'core.bigFileThreshold=16m'];

interface DiffRequest {
  /** What follows `git diff`. */
  args: string[];
  color: boolean;
  settings?: string[];
  cwd?: string;
}

/** A diff for a report. Past a limit, it ends with the last file that fits, and a line that says so. */
export async function diffToShow(repo: Repository, { args, color, settings = [], cwd }: DiffRequest): Promise<string> {
  const options = ['--no-ext-diff', '--no-textconv', `--color=${color ? 'always' : 'never'}`];
  const command = [...SETTINGS, ...settings.flatMap((setting) => ['-c', setting]), 'diff', ...options, ...args];
  const { stdout } = await repo.tryGit(command, { maxBytes: MAX_BYTES, ...(cwd && { cwd }) });
  if (stdout.length <= MAX_BYTES) return decodeBytes(stdout);
  const text = decodeBytes(stdout);
  const lastFile = [...text.matchAll(/^(?:\x1b\[[\d;]*m)?diff --git /gm)].at(-1)?.index;
  return `${text.slice(0, lastFile)}(prek left out the rest, since the diff is over ${MAX_BYTES / 2 ** 20} MiB)\n`;
}

/** One for each file of a diff that has no colour. */
export function patchesIn(diff: string): string[] {
  return diff.split(/(?<=\n)(?=diff --git )/);
}
