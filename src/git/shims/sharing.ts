// `core.sharedRepository`, read and applied as git does for its own files.
import { chmodSync, statSync } from 'node:fs';
import { PrekError } from '../../support/errors.ts';
import { tryGit } from '../command.ts';

const SET_GROUP_ID = 0o2000;

export interface Sharing {
  /** Who may read and write. */
  bits: number;
  /** They replace what the umask allows, and do not add to it. */
  isExact: boolean;
}

/** Undefined if the repository is not shared. */
export async function sharingOf(gitDir: string): Promise<Sharing | undefined> {
  const query = [`--git-dir=${gitDir}`, 'config', '-z', '--get-regexp', '^core\\.sharedrepository$'];
  const { stdout } = await tryGit(query, { cwd: process.cwd(), env: process.env });
  const setting = stdout.toString().split('\0').at(-2);
  // A key with no value is true.
  const value = setting === undefined ? 'umask' : (setting.split('\n')[1] ?? 'true');
  if (/^(umask|false|no|off|0*)$/i.test(value)) return undefined;
  if (/^(group|true|yes|on|0*1)$/i.test(value)) return { bits: 0o660, isExact: false };
  if (/^(all|world|everybody|0*2)$/.test(value)) return { bits: 0o664, isExact: false };
  if (/^[0-7]*[67][0-7]{2}$/.test(value)) return { bits: Number.parseInt(value, 8) & 0o666, isExact: true };
  throw new PrekError(`\`core.sharedRepository\` cannot be \`${value}\``, {
    hint: 'Set it to `umask`, `group`, `all`, or a mode that lets the owner read and write, such as `0640`.',
  });
}

/** For a new program or folder: whoever may read it may also run or enter it. */
export function share(path: string, { bits, isExact }: Sharing): void {
  const stats = statSync(path);
  const mode = (isExact ? 0 : stats.mode & 0o777) | bits | ((bits & 0o444) >> 2);
  chmodSync(path, stats.isDirectory() && mode & 0o060 ? mode | SET_GROUP_ID : mode);
}
