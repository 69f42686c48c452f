import { chmodSync, lstatSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { decodeBytes } from '../../support/bytes.ts';
import { PrekError, reasonOf } from '../../support/errors.ts';
import { displayPath } from '../../support/paths.ts';
import { tryGit } from '../command.ts';
import type { Repository } from '../repository.ts';
import { identifyShim, type ShimSpec, shimScript } from './script.ts';

export interface HooksFolder {
  path: string;
  /** `core.hooksPath` is set for more than this repository, so the folder is not ours to change. */
  isShared: boolean;
}

/** Where git looks for this repository's hooks. */
export async function hooksFolder(repo: Repository): Promise<HooksFolder> {
  const { stdout } = await repo.tryGit(['config', '--show-scope', '--type=path', '-z', '--get', 'core.hooksPath']);
  const [scope = '', path] = decodeBytes(stdout).split('\0');
  if (path === '') {
    throw new PrekError('`core.hooksPath` is empty, so git runs no hooks', {
      hint: 'Run `git config --unset core.hooksPath`.',
    });
  }
  return {
    path: path ? resolve(repo.root, path) : defaultHooksFolder(repo),
    isShared: ['global', 'system'].includes(scope),
  };
}

export function defaultHooksFolder(repo: Repository): string {
  return join(repo.commonDir, 'hooks');
}

export async function templateFolder(): Promise<string | undefined> {
  const { status, stdout } = await tryGit(['config', '--type=path', '--get', 'init.templateDir'], {
    cwd: process.cwd(),
    env: process.env,
  });
  return status === 0 ? resolve(decodeBytes(stdout).trimEnd()) : undefined;
}

/** Someone else's hook is kept under this name, and runs before ours. */
function legacyPath(folder: string, hookType: string): string {
  return join(folder, `${hookType}.legacy`);
}

/** Returns what it did, as lines for the user. With `force`, no other hook is chained; none is ever deleted. */
export function installShim(folder: string, hookType: string, spec: ShimSpec, force: boolean): string[] {
  const [path, legacy] = [join(folder, hookType), legacyPath(folder, hookType)];
  const draft = `${path}.${process.pid}.new`;
  const lines: string[] = [];
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(draft, shimScript(spec));
    chmodSync(draft, 0o755);
    const existing = identifyShim(path);
    const isForeign = existing.kind === 'foreign';
    const chained = identifyShim(legacy);
    const isRepeat = isForeign && existing.text !== undefined && existing.text === chained.text;
    if (chained.kind !== 'missing' && (force || (isForeign && !isRepeat))) lines.push(retire(legacy));
    if (isForeign && force) lines.push(retire(path));
    else if (isForeign) {
      renameSync(path, legacy);
      lines.push(`Hook already exists at ${shown(path)}, moved it to ${shown(legacy)}`);
    } else if (!['missing', 'ours'].includes(existing.kind))
      lines.push(`Replaced the shim of ${existing.kind} at ${shown(path)}`);
    renameSync(draft, path);
  } catch (error) {
    if (identifyShim(draft).kind === 'ours') rmSync(draft);
    throw new PrekError(`cannot install ${shown(path)}: ${reasonOf(error)}`);
  }
  if (identifyShim(legacy).kind === 'foreign') lines.push(`${shown(legacy)} will run first. \`--force\` stops that.`);
  return [...lines, `Installed Git hook at ${shown(path)}`];
}

/** Returns what it did, as lines for the user; none if the hook is not prek's. */
export function uninstallShim(folder: string, hookType: string): string[] {
  const [path, legacy] = [join(folder, hookType), legacyPath(folder, hookType)];
  if (!['ours', 'prek', 'pre-commit'].includes(identifyShim(path).kind)) return [];
  const lines = [`Uninstalled \`${hookType}\``];
  if (identifyShim(legacy).kind !== 'foreign') rmSync(path);
  else {
    renameSync(legacy, path);
    lines.push(`Restored ${shown(legacy)} to ${shown(path)}`);
  }
  return lines;
}

function retire(path: string): string {
  let backup = `${path}.backup`;
  for (let n = 2; lstatSync(backup, { throwIfNoEntry: false }); n++) backup = `${path}.backup${n}`;
  renameSync(path, backup);
  return `Moved ${shown(path)} to ${shown(backup)}; it no longer runs`;
}

function shown(path: string): string {
  return `\`${displayPath(path)}\``;
}
