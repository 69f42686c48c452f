// Where the hooks are written: one line at the top if that can say it, and otherwise in configs further down.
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

type PlacedUse = Use & { each?: string[] };

/** Hiding files from the other hooks is as bad as so many configs in packages. */
const COST_OF_HIDING = 3;
const MANIFEST = /(^|\/)(package\.json|pyproject\.toml|Cargo\.toml|go\.mod)$|lock/;

export function place(used: UsedTool, all: UsedTool[], survey: Survey): Placement {
  const { tool, uses } = used;
  // A few folders with other flags must not keep the rest from sharing a hook.
  const [commonest = []] = largestFirst(groupBy(uses, (use) => flagsOf(tool, use)));
  const markings = [uses, commonest]
    .map((some) => [...new Set(some.map(({ folder }) => folder))])
    .flatMap((folders) => (folders.some(Boolean) ? markingsFor(tool, folders, survey) : []));
  const withEach = markings
    .filter(({ hidden }) => hidden.every((path) => mayHide(path, used, all, survey)))
    .flatMap((marking) => placeBy(marking, used, survey) ?? []);
  const cost = ({ hooks, exclude }: Placement): number =>
    new Set(hooks.map(({ folder }) => folder).filter(Boolean)).size + (exclude ? COST_OF_HIDING : 0);
  return [{ hooks: hooksFor(tool, gathered(tool, uses, survey)) }, ...withEach].sort(
    (a, b) => cost(a) - cost(b),
  )[0] as Placement;
}

function placeBy(
  { names, folders, exclude }: Marking,
  { tool, uses }: UsedTool,
  survey: Survey,
): Placement | undefined {
  const reached = uses.filter(({ folder }) => folders.includes(folder));
  const shared = sharedUse(tool, reached, survey);
  if (!shared) return undefined;
  const hook = hookFor(tool, { ...shared, each: names });
  const rest = uses.flatMap((use) => (reached.includes(use) ? (remainder(tool, use, shared, survey) ?? []) : use));
  return { hooks: [{ folder: '', hook }, ...hooksFor(tool, gathered(tool, rest, survey))], exclude };
}

/** Sibling packages with the same settings share a config in their parent folder, if `each` finds no others from there. */
function gathered(tool: Tool, uses: Use[], survey: Survey): PlacedUse[] {
  const parentOf = ({ folder }: Use): string => folderOf(folder.slice(0, -1));
  return [...groupBy(uses, (use) => parentOf(use) + settingsOf(use)).values()].flatMap((siblings): PlacedUse[] => {
    const first = siblings[0] as Use;
    const [parent, wanted] = [parentOf(first), siblings.map(({ folder }) => folder)];
    const markings = parent && siblings.length > 1 ? markingsFor(tool, wanted, survey, parent) : [];
    const exact = markings.find(({ folders, hidden }) => hidden.length === 0 && folders.length === wanted.length);
    return exact ? [{ ...first, folder: parent, each: exact.names }] : siblings;
  });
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

function hooksFor(tool: Tool, uses: PlacedUse[]): Placement['hooks'] {
  return uses.map((use) => {
    const hasTwin = uses.some((other) => other !== use && other.folder === use.folder);
    const name = hasTwin && use.args.length > 0 && { name: [tool.name, ...use.args].join(' ') };
    return { folder: use.folder, hook: { ...hookFor(tool, use), ...name } };
  });
}

function hookFor({ id }: Tool, { entry, args, files, exclude, each }: PlacedUse): HookConfig {
  const command = entry && { entry, cache: 'tree' as const, read_only: true };
  return {
    id,
    ...command,
    ...(args.length > 0 && { args }),
    ...(files && { files }),
    ...(exclude && { exclude }),
    ...(each && { each: each.length === 1 ? each.join() : each }),
  };
}

/** The commonest settings that every folder can have: its own flags, and no file beyond its own. */
function sharedUse(tool: Tool, uses: Use[], survey: Survey): Use | undefined {
  const fits = (shared: Use, own: Use): boolean => {
    const allowed = new Set(filesOf(tool, own, survey));
    const given = filesOf(tool, { ...shared, folder: own.folder }, survey);
    const isIdle = given.length === 0 && allowed.size > 0;
    return flagsOf(tool, shared) === flagsOf(tool, own) && !isIdle && given.every((name) => allowed.has(name));
  };
  return largestFirst(groupBy(uses, settingsOf))
    .map(([first]) => first as Use)
    .find((shared) => uses.every(({ folder }) => uses.some((own) => own.folder === folder && fits(shared, own))));
}

/** What the shared hook leaves undone of a folder's own. */
function remainder(tool: Tool, own: Use, shared: Use, survey: Survey): Use | undefined {
  if (flagsOf(tool, shared) !== flagsOf(tool, own)) return own;
  const given = filesOf(tool, { ...shared, folder: own.folder }, survey);
  return given.length < filesOf(tool, own, survey).length
    ? { ...own, exclude: own.exclude ?? shared.files }
    : undefined;
}

/** The rows of TypeScript follow references with or without `-b`. */
function flagsOf(tool: Tool, { entry, args }: Use): string {
  return JSON.stringify([entry, isTypeScript(tool) && args.join() === '-b' ? [] : args]);
}

function settingsOf({ entry, args, files, exclude }: Use): string {
  return JSON.stringify([entry, args, files, exclude]);
}

function largestFirst(groups: Map<string, Use[]>): Use[][] {
  return [...groups.values()].sort((a, b) => b.length - a.length);
}
