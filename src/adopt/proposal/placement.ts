// Where the hooks are written: one line at the top if that can say it, and otherwise in a config of each package.
import type { HookConfig } from '../../config/schema.ts';
import { groupBy } from '../../support/collections.ts';
import { folderOf } from '../../support/paths.ts';
import type { Tool } from '../../tools/tool.ts';
import type { Use } from './calls.ts';
import { type Marking, markingsFor } from './markers.ts';
import { isTypeScript } from './parts.ts';
import { filesOf } from './reach.ts';
import type { Survey } from './survey.ts';
import type { UsedTool } from './used-tools.ts';

export interface Placement {
  hooks: { folder: string; hook: HookConfig }[];
  /** What the top config must exclude, so that `each` stays out of other folders. */
  exclude?: string | undefined;
}

/** Hiding files from the other hooks is as bad as so many configs in packages. */
const COST_OF_HIDING = 3;
const MANIFEST = /(^|\/)(package\.json|pyproject\.toml|Cargo\.toml|go\.mod)$|lock/;

export function place(used: UsedTool, all: UsedTool[], survey: Survey): Placement {
  const { tool, uses } = used;
  const folders = [...new Set(uses.map(({ folder }) => folder))];
  const markings = folders.some(Boolean) ? markingsFor(tool, folders, survey) : [];
  const withEach = markings
    .filter(({ hidden }) => hidden.every((path) => mayHide(path, used, all, survey)))
    .flatMap((marking) => placeBy(marking, used, survey) ?? []);
  const cost = ({ hooks, exclude }: Placement): number =>
    new Set(hooks.map(({ folder }) => folder).filter(Boolean)).size + (exclude ? COST_OF_HIDING : 0);
  return [{ hooks: hooksFor(tool, uses) }, ...withEach].sort((a, b) => cost(a) - cost(b))[0] as Placement;
}

function placeBy(
  { names, folders, exclude }: Marking,
  { tool, uses }: UsedTool,
  survey: Survey,
): Placement | undefined {
  const reached = uses.filter(({ folder }) => folders.includes(folder));
  const shared = sharedUse(tool, reached, survey);
  if (!shared) return undefined;
  const hook = { ...hookFor(tool, shared), each: names.length === 1 ? names.join() : names };
  const rest = uses.flatMap((use) => (reached.includes(use) ? (remainder(tool, use, shared, survey) ?? []) : use));
  return { hooks: [{ folder: '', hook }, ...hooksFor(tool, rest)], exclude };
}

/** No hook at the top sees a hidden file, and no other `each` finds it. */
function mayHide(path: string, used: UsedTool, all: UsedTool[], survey: Survey): boolean {
  const folder = folderOf(path);
  if (MANIFEST.test(path)) return !survey.isOwn(folder);
  // A checker with fewer folders gets configs of its own there.
  const mayNeed = ({ tool, uses }: UsedTool): boolean =>
    isTypeScript(tool) && uses.length >= used.uses.length && uses.some((use) => use.folder === folder);
  return !all.some((other) => other !== used && isTypeScript(used.tool) && mayNeed(other));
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
    const isIdle = given.length === 0 && allowed.size > 0;
    return hasSameFlags(tool, shared, own) && !isIdle && given.every((name) => allowed.has(name));
  };
  const kinds = groupBy(uses, ({ entry, args, files, exclude }) => JSON.stringify([entry, args, files, exclude]));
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
