import { chmodSync, lstatSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PrekError, reasonOf } from '../../support/errors.ts';
import { displayPath } from '../../support/paths.ts';
import { managerOfHook } from './managers.ts';
import { removeMirror, updateMirror } from './mirror.ts';
import { identifyShim, isShimOfConfig, type ShimSpec, shimScript } from './script.ts';
import { type Sharing, share } from './sharing.ts';

/** Someone else's hook is kept under this name, and runs before ours. */
function legacyPath(folder: string, hookType: string): string {
  return join(folder, `${hookType}.legacy`);
}

/** Returns what it did, as lines for the user. With `force`, no other hook is chained; none is ever deleted. */
export function installShim(
  folder: string,
  hookType: string,
  spec: ShimSpec,
  force: boolean,
  sharing?: Sharing,
): string[] {
  const [path, legacy] = [join(folder, hookType), legacyPath(folder, hookType)];
  const draft = `${path}.${process.pid}.new`;
  const lines: string[] = [];
  try {
    if (mkdirSync(folder, { recursive: true }) && sharing) share(folder, sharing);
    writeFileSync(draft, shimScript(spec), { mode: 0o777 });
    if (sharing) share(draft, sharing);
    else chmodSync(draft, 0o755);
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
  if (identifyShim(legacy).kind !== 'foreign') removeMirror(folder);
  else {
    // With PREK=0 the shim itself runs the hook from there.
    updateMirror(folder);
    const flag = managerOfHook(identifyShim(legacy).text) ? '--take-over' : '--force';
    lines.push(`${shown(legacy)} will run first. \`${flag}\` stops that.`);
  }
  return [...lines, `Installed Git hook at ${shown(path)}`];
}

/** Returns what it did, as lines for the user; none if the hook is not prek's. */
export function uninstallShim(folder: string, hookType: string): string[] {
  const [path, legacy] = [join(folder, hookType), legacyPath(folder, hookType)];
  if (!isShimOfConfig(path)) return [];
  const lines = [`Uninstalled \`${hookType}\``];
  if (identifyShim(legacy).kind === 'foreign') {
    renameSync(legacy, path);
    lines.push(`Restored ${shown(legacy)} to ${shown(path)}`);
  } else for (const file of [path, legacy].filter(isShimOfConfig)) rmSync(file);
  removeMirror(folder);
  return lines;
}

/** Sets aside what another manager generated for this hook type, chained or not. Returns lines for the user. */
export function retireManagers(folder: string, hookType: string): string[] {
  return [join(folder, hookType), legacyPath(folder, hookType)]
    .filter((path) => managerOfHook(identifyShim(path).text))
    .map(retire);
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
