import { availableParallelism } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { parseJsonc } from '../../builtins/formats/jsonc.ts';
import { isFile, namesIn, statOrNothing, textOrNothing } from '../../support/disk.ts';
import { toPosix } from '../../support/paths.ts';
import { type Adapter, hasFlag, namedTargets, type Request } from './adapter.ts';
import { foldersOver, holds, nearestWith } from './folders.ts';
import { expanded, narrowed, type OwnPart, ownPartOf, PYTHON } from './own-part.ts';
import { type Settings, tomlTable } from './settings.ts';

/** It has no flag that excludes, so it is given what is left of its config's `include`. Its `exclude` holds even so. */
export const pyright: Adapter = async (request) => {
  const { directory, files, command } = request;
  const asItIs = [command({ target: [] })];
  if (files.length > 0 || hasFlag(request, '--project', '--verifytypes')) return asItIs;

  const { path: config, settings } = pyrightConfigOf(request) ?? {};
  const home = config ? dirname(config) : directory;
  const flags = config && home !== directory ? ['--project', relative(directory, config)] : [];
  const hasTargets = namedTargets(request).length > 0;
  // A base config may have an `include`, which names on the command line would replace.
  if (hasTargets || (settings?.extends && !settings.include)) return [command({ flags, target: [] })];

  const include = Array.isArray(settings?.include) ? settings.include.map(String) : [];
  const paths = (await expanded(include.length > 0 ? include : ['.'], home)).filter(statOrNothing);
  const part = await ownPartOf(request, home === directory ? paths : narrowed(request, paths, PYTHON), PYTHON);
  if (part.sources.length === 0) return [];
  if (home === directory && part.leftOut.length === 0 && part.targets.length === paths.length) return asItIs;
  const targets = part.targets.flatMap((path) => withoutLeftOut(path, part));
  const names = targets.map((path) => relative(directory, path) || '.');
  const { argv, ...rest } = command({ flags, target: [] });
  // It would take the first name for the optional count.
  const count = argv.at(-1) === '--threads' ? [String(availableParallelism())] : [];
  return [{ ...rest, argv: [...argv, ...count], files: names }];
};

function pyrightConfigOf(request: Request): { path: string; settings: Settings | undefined } | undefined {
  for (const folder of foldersOver(request)) {
    const [json, toml] = [join(folder, 'pyrightconfig.json'), join(folder, 'pyproject.toml')];
    if (isFile(json)) return { path: json, settings: jsoncOrNothing(json) };
    const settings = tomlTable(toml, 'tool', 'pyright');
    if (settings) return { path: toml, settings };
  }
  return undefined;
}

function jsoncOrNothing(path: string): Settings | undefined {
  try {
    return parseJsonc(textOrNothing(path) ?? '') as Settings;
  } catch {
    return undefined; // pyright says what is wrong with it.
  }
}

function withoutLeftOut(path: string, part: OwnPart): string[] {
  if (!part.leftOut.some((other) => holds(path, other))) return [path];
  return namesIn(path)
    .map((name) => join(path, name))
    .filter((child) => part.sources.some((source) => holds(child, source)))
    .flatMap((child) => withoutLeftOut(child, part));
}

/** In a package that has no config, it would check all that the config above covers. `include` holds for a given folder. */
export const ty: Adapter = (request) => {
  const { files, nested, command } = request;
  const tables = foldersOver(request).map((folder) =>
    isFile(join(folder, 'ty.toml'))
      ? tomlTable(join(folder, 'ty.toml'))
      : tomlTable(join(folder, 'pyproject.toml'), 'tool', 'ty'),
  );
  const hasTargets = files.length > 0 || namedTargets(request).length > 0;
  const isInherited = tables.findIndex(Boolean) !== 0 && !hasFlag(request, '--project');
  const flags = [
    ...nested.map((folder) => `--exclude=./${folder.replace(/[^\p{L}\p{N}_./-]/gu, '\\$&')}`),
    ...environmentFlags(request, tables.find(Boolean)),
  ];
  return [command({ flags, target: [], files: isInherited && !hasTargets ? ['.'] : files })];
};

/** It looks for `.venv` only beside its config, where a member of a workspace has none. */
function environmentFlags(request: Request, settings: Settings | undefined): string[] {
  if (hasFlag(request, '--python') || (settings?.environment as Settings | undefined)?.python) return [];
  const venv = foldersOver(request)
    .map((folder) => join(folder, '.venv'))
    .find((path) => isFile(join(path, 'pyvenv.cfg')));
  return venv ? [`--python=${toPosix(relative(request.directory, venv))}`] : [];
}

/** A package that has no lock file is a member of the workspace above, or else has nothing to check. */
export const uvLock: Adapter = (request) => {
  if (hasFlag(request, '--project', '--directory', '--script')) return [request.command()];
  const directory = nearestWith(request, ['uv.lock']) ?? request.directory;
  return [{ ...request.command(), directory }];
};
