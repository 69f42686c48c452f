// Given names, these tools check files that they would not find themselves, such as those whose names start with a dot.
import { basename, dirname, join, relative, resolve } from 'node:path';
import { tryTool } from '../../process/tool.ts';
import { isFile, jsonOrNothing, namesIn, textOrNothing } from '../../support/disk.ts';
import { pathWithin, upward } from '../../support/paths.ts';
import { readArguments } from '../flags.ts';
import { type Adapter, commandsWithout, flagValues, hasFlag, namedTargets, type Request } from './adapter.ts';
import { foldersOver } from './folders.ts';
import { tomlTable } from './settings.ts';

const CSPELL_CONFIG = /^\.?cspell(\.config)?\.(jsonc?|ya?ml|toml|[cm]?[jt]s)$/i;
const LISTS_FILES = /(^|[\s{,])["']?files["']?\s*[:=]/;
/** With these it lists no files, or lists them in another form. */
const TYPOS_MODES = ['--format', '--diff', '--write-changes'];

/** Names after `--file` are no globs, and count only if they match those of the command, or else the config's `files`. */
export const cspell: Adapter = (request) => {
  const { directory, files } = request;
  const chosen = flagValues(request, '--config').map((file) => textOrNothing(resolve(directory, file)) ?? '');
  const isChosen = chosen.length > 0 || hasFlag(request, '--root', '--no-config-search');
  const homes = isChosen ? [] : foldersOver(request).filter((folder) => cspellConfigsIn(folder).length > 0);
  const listsFiles = (folder: string | undefined): boolean =>
    (folder ? cspellConfigsIn(folder) : chosen).some((text) => LISTS_FILES.test(text));
  // It lays each file's nearest config over that of the working folder, whose `files` would overrule the package's.
  const home = listsFiles(homes.at(-1)) ? homes[0] : homes.at(-1);
  const hasGlobs = listsFiles(home) || namedTargets(request).length > 0;
  const globs = hasGlobs ? [] : ['.'];
  if (files.length === 0) return [request.command({ from: listsFiles(home) ? undefined : home, target: globs })];
  const command = request.command({ from: home, flags: globs });
  return [{ ...command, argv: [...command.argv, '--file'] }];
};

/** Their texts. */
function cspellConfigsIn(folder: string): string[] {
  const inManifest = jsonOrNothing<{ cspell?: unknown }>(join(folder, 'package.json'))?.cspell;
  const files = ['.', '.config', '.vscode'].flatMap((place) =>
    namesIn(join(folder, place)).flatMap((name) => (CSPELL_CONFIG.test(name) ? join(folder, place, name) : [])),
  );
  return [...(inManifest ? [JSON.stringify(inManifest)] : []), ...files.map((file) => textOrNothing(file) ?? '')];
}

/** On its own it applies one config to a whole folder, but given names it would seek another for each. */
export const typos: Adapter = async (request) => {
  const { directory, root } = request;
  const isChosen = hasFlag(request, '--config', '--isolated');
  const config = isChosen ? undefined : typosConfigOver(request);
  // The patterns of its config start at the working folder.
  const from = config && pathWithin(root, config) !== undefined ? dirname(config) : directory;
  const flags = isChosen ? [] : ['--isolated', ...(config ? [`--config=${relative(from, config)}`] : [])];
  const found = request.files.length > 0 ? await filesFoundByTypos(request, from, flags) : undefined;
  // Its list cannot spell every name.
  const isLeftOut = (file: string): boolean =>
    found !== undefined && !found.has(inAnySpelling(resolve(directory, file))) && !/[\p{Cc}\p{Cs}]/u.test(file);
  return commandsWithout(request, isLeftOut, { from, flags });
};

function typosConfigOver({ tool, directory }: Request): string | undefined {
  const hasSettings = (file: string): unknown => {
    if (basename(file) === 'pyproject.toml') return tomlTable(file, 'tool', 'typos');
    if (basename(file) !== 'Cargo.toml') return file.endsWith('.toml') && isFile(file);
    return tomlTable(file, 'workspace', 'metadata', 'typos') ?? tomlTable(file, 'package', 'metadata', 'typos');
  };
  return upward(directory)
    .flatMap((folder) => tool.configs.map((name) => join(folder, name)))
    .find(hasSettings);
}

/** Undefined if it cannot tell. The user's own ignore rules must not decide a verdict. */
async function filesFoundByTypos(request: Request, from: string, flags: string[]): Promise<Set<string> | undefined> {
  const { tool, env, command } = request;
  const own = hasFlag(request, '--no-ignore-global') ? [] : ['--no-ignore-global'];
  const { argv, files } = command({ form: tool.check, flags: [...flags, ...own, '--files'], files: ['.'], from });
  const words = readArguments(tool.flags, argv).flatMap((it) => (TYPOS_MODES.includes(it.name) ? [] : it.words));
  const { ok, stdout } = await tryTool([...words, ...files], { cwd: from, env });
  const paths = stdout.split(/\r?\n/).flatMap((line) => (line ? resolve(from, line) : []));
  return ok && paths.some(isFile) ? new Set(paths.map(inAnySpelling)) : undefined;
}

/** The disk may spell a name otherwise than git does. */
function inAnySpelling(path: string): string {
  return path.normalize().toLowerCase();
}
