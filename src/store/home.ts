import { join, resolve } from 'node:path';

export function storeHome(): string {
  const { PREK_HOME, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (PREK_HOME) return resolve(PREK_HOME.replace(/^~(?=[/\\]|$)/, home));
  return join((process.platform === 'win32' ? LOCALAPPDATA : XDG_CACHE_HOME) || join(home(), '.cache'), 'prek');
}

/** Everything of ours is below this folder; the rest of the home belongs to other tools. */
export function storeRoot(): string {
  return join(storeHome(), 'ts-v1');
}

/** Loaded late, because the entry script imports this file. */
function home(): string {
  return (require('node:os') as typeof import('node:os')).homedir();
}
