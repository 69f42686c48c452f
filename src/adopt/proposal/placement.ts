// Where the hooks are written: one line at the top if that can say it, and otherwise in a config of each package.
import { posix } from 'node:path';
import type { HookConfig } from '../../config/schema.ts';
import { LOCK_FILES } from '../../ecosystems/names.ts';
import { groupBy } from '../../support/collections.ts';
import { folderOf } from '../../support/paths.ts';
import type { Tool } from '../../tools/tool.ts';
import type { Use } from './calls.ts';
import { isTypeScript } from './parts.ts';
import { filesOf } from './reach.ts';
import { signOf } from './signs.ts';
import type { Survey } from './survey.ts';
import type { UsedTool } from './used-tools.ts';

export interface Placement {
  hooks: { folder: string; hook: HookConfig }[];
  /** Files that the top config must exclude, so that no `each` runs in their folders. */
  hiddenMarkers: string[];
}

const MANIFESTS: Record<string, string[]> = {
  npm: ['package.json', ...LOCK_FILES.npm],
  pypi: ['pyproject.toml', ...LOCK_FILES.pypi],
  rustup: ['Cargo.toml', ...LOCK_FILES.cargo],
};
/** Up to so many configs in packages are better than a file that no hook sees. */
const FEW_CONFIGS = 3;

export function place({ tool, uses }: UsedTool, all: UsedTool[], survey: Survey): Placement {
  const folders = [...new Set(uses.map(({ folder }) => folder))];
  const shared = folders.some(Boolean) ? sharedUse(tool, uses, survey) : undefined;
  const markers = shared && markersFor(tool, folders, all, survey);
  if (!shared || !markers) return { hooks: hooksFor(tool, uses), hiddenMarkers: [] };
  const { names, hiddenMarkers } = markers;
  const hook = { ...hookFor(tool, shared), each: names.length === 1 ? names.join() : names };
  const rest = uses.flatMap((use) => remainder(tool, use, shared, survey) ?? []);
  return { hooks: [{ folder: '', hook }, ...hooksFor(tool, rest)], hiddenMarkers };
}

function hooksFor(tool: Tool, uses: Use[]): Placement['hooks'] {
  return uses.map((use) => {
    const hasTwin = uses.some((other) => other !== use && other.folder === use.folder);
    const name = hasTwin && use.args.length > 0 && { name: [tool.name, ...use.args].join(' ') };
    return { folder: use.folder, hook: { ...hookFor(tool, use), ...name } };
  });
}

function hookFor({ id }: Tool, { entry, args, files, exclude }: Use): HookConfig {
  const command = entry && { entry, cache: 'tree' as const, read_only: true };
  return { id, ...command, ...(args.length > 0 && { args }), ...(files && { files }), ...(exclude && { exclude }) };
}

/** The commonest settings that every folder can have: its own flags, and no file beyond its own. */
function sharedUse(tool: Tool, uses: Use[], survey: Survey): Use | undefined {
  const fits = (shared: Use, own: Use): boolean => {
    const allowed = new Set(filesOf(tool, own, survey));
    const given = filesOf(tool, { ...shared, folder: own.folder }, survey);
    return hasSameFlags(tool, shared, own) && given.every((name) => allowed.has(name));
  };
  const kinds = groupBy(uses, ({ args, files, exclude }) => JSON.stringify([args, files, exclude]));
  return [...kinds.values()]
    .sort((a, b) => b.length - a.length)
    .map(([first]) => first as Use)
    .find((shared) => uses.every(({ folder }) => uses.some((own) => own.folder === folder && fits(shared, own))));
}

/** What the shared hook leaves undone of a folder's own. */
function remainder(tool: Tool, own: Use, shared: Use, survey: Survey): Use | undefined {
  if (!hasSameFlags(tool, shared, own)) return own;
  const given = filesOf(tool, { ...shared, folder: own.folder }, survey);
  return given.length < filesOf(tool, own, survey).length
    ? { ...own, exclude: own.exclude ?? shared.files }
    : undefined;
}

/** The rows of TypeScript follow references with or without `-b`. */
function hasSameFlags(tool: Tool, a: Use, b: Use): boolean {
  const flagsOf = ({ args }: Use): string => (isTypeScript(tool) && args.join() === '-b' ? '' : args.join('\0'));
  return a.entry === b.entry && flagsOf(a) === flagsOf(b);
}

/** File names for an `each` that runs in just these folders. */
function markersFor(
  tool: Tool,
  folders: string[],
  all: UsedTool[],
  survey: Survey,
): { names: string[]; hiddenMarkers: string[] } | undefined {
  const { marker, config } = signOf(tool);
  // A package that is added later has the manifest, but perhaps not the config.
  const kinds = [marker, ...(MANIFESTS[tool.ecosystem] ?? []), config].flatMap((kind) => kind ?? []);
  const options = kinds.flatMap((kind) => {
    const paths = survey.named(kind).filter((path) => folders.includes(folderOf(path)));
    if (new Set(paths.map(folderOf)).size < folders.length) return [];
    const names = [...new Set(paths.map((path) => posix.basename(path)))].sort();
    const isExtra = (folder: string): boolean => !folders.includes(folder) && !(folder && survey.isHidden(folder));
    return {
      names,
      hiddenMarkers: names.flatMap((name) => survey.named(name)).filter((path) => isExtra(folderOf(path))),
    };
  });
  // No hook sees a hidden file, or is set off by it, so it must be of no use to any.
  const mayHide = (path: string): boolean => {
    const isUsed = all.some(
      (used) => isTypeScript(used.tool) && used.uses.some(({ folder }) => folder === folderOf(path)),
    );
    return !survey.isOwn(folderOf(path)) || (posix.basename(path) === 'tsconfig.json' && !isUsed);
  };
  return (
    options.find(({ hiddenMarkers }) => hiddenMarkers.length === 0) ??
    options.find(({ hiddenMarkers }) => folders.length > FEW_CONFIGS && hiddenMarkers.every(mayHide))
  );
}
