// Which workspaces, and which of their members, a hook's Cargo judges.
import { dirname, join } from 'node:path';
import { tryTool } from '../../process/tool.ts';
import { remember } from '../../support/collections.ts';
import { isFile } from '../../support/disk.ts';
import { trueFolder, upward } from '../../support/paths.ts';
import { flagValues, hasFlag, type Request } from './adapter.ts';
import { foldersOver, holds, isNested } from './folders.ts';
import { filesOfTree } from './own-part.ts';
import { tomlTable } from './settings.ts';

const MANIFEST = 'Cargo.toml';
export const EVERY_MEMBER = '--workspace';

interface Member {
  name: string;
  version: string;
  manifest_path: string;
}

interface CargoRun {
  directory: string;
  /** They choose its members, and keep its lock file. */
  flags: string[];
  /** All those of its workspace. Cargo is asked only on need, and once. */
  members(): Promise<Member[]>;
}

export async function cargoRuns(request: Request): Promise<CargoRun[]> {
  const runs: CargoRun[] = [];
  const asked = new Map<string, Promise<Member[]>>();
  for (const directory of await placesOf(request)) {
    const members = () => remember(asked, directory, () => membersSeenFrom(directory, request));
    const selection = await selectionIn(directory, request, members);
    if (!selection) continue;
    // Cargo would bring a stale lock file up to date.
    const keepsLock = !request.isFixing && upward(directory).some((folder) => isFile(join(folder, 'Cargo.lock')));
    runs.push({
      directory,
      members,
      flags: [...selection, ...(keepsLock && !hasFlag(request, '--locked') ? ['--locked'] : [])],
    });
  }
  return runs;
}

/** The hook's folder. If Cargo would find no manifest from there, the outermost folders below it that have one. */
async function placesOf(request: Request): Promise<string[]> {
  const { directory } = request;
  const hasManifest = (folder: string): boolean => isFile(join(folder, MANIFEST));
  if (hasFlag(request, '--manifest-path') || foldersOver(request).some(hasManifest)) return [directory];
  const below = (await filesOfTree(request, `*/${MANIFEST}`))
    .map(dirname)
    .filter((folder) => holds(directory, folder) && hasManifest(folder));
  const outermost = below.filter((folder) => !below.some((other) => other !== folder && holds(other, folder)));
  return below.length > 0 ? outermost.filter((folder) => !isNested(request, folder)) : [directory];
}

/** The flags that choose the members which have no other run. Undefined if there is none. */
async function selectionIn(
  directory: string,
  request: Request,
  getMembers: CargoRun['members'],
): Promise<string[] | undefined> {
  if (hasFlag(request, '--package')) return [];
  const isWorkspace = tomlTable(join(directory, MANIFEST), 'workspace') !== undefined;
  if (hasFlag(request, '--manifest-path', '--exclude', '--all') || (isWorkspace && request.nested.length === 0))
    return [EVERY_MEMBER];

  const members = await getMembers();
  const isOwn = ({ manifest_path }: Member): boolean => {
    const folder = trueFolder(dirname(manifest_path));
    return (isWorkspace || holds(directory, folder)) && !isNested(request, folder);
  };
  const [own, others] = [members.filter(isOwn), members.filter((member) => !isOwn(member))];
  // With no flag, it takes the package around the folder.
  if (!isWorkspace) return own.map(({ name, version }) => `--package=${name}@${version}`);
  if (own.length === 0 && others.length > 0) return undefined;
  return [EVERY_MEMBER, ...others.map(({ name }) => `--exclude=${name}`)];
}

/** None if Cargo cannot tell. It then fails again as it checks, and says why. */
async function membersSeenFrom(cwd: string, request: Request): Promise<Member[]> {
  const [cargo = 'cargo'] = request.command().argv;
  const manifest = flagValues(request, '--manifest-path').map((path) => `--manifest-path=${path}`);
  const argv = [cargo, 'metadata', '--no-deps', '--format-version=1', ...manifest];
  const { stdout } = await tryTool(argv, { cwd, env: request.env });
  try {
    return JSON.parse(stdout).packages;
  } catch {
    return [];
  }
}
