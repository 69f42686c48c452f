// Reads what a check rests on, as named parts. Two checks with equal parts give the same verdict.
import { dirname, resolve } from 'node:path';
import { groupBy } from '../support/collections.ts';
import { digest } from '../support/digest.ts';
import { pathWithin } from '../support/paths.ts';
import type { Tool } from '../tools/tool.ts';
import type { Graph } from '../workspace/graph/graph.ts';
import { filesUnder, filesVisibleTo } from '../workspace/tracked-files.ts';
import type { Project } from '../workspace/workspace.ts';
import type { Width } from './account.ts';
import { type Basis, type Check, readBasis } from './basis.ts';
import type { Configs } from './config-reader.ts';
import { MARK } from './file-ids.ts';
import { packagesOfTree } from './packages.ts';
import { type Entry, type Fingerprint, merged, type Part, partOf, unstamped } from './part.ts';
import type { Snapshot } from './snapshot.ts';
import { configsAbove, configsBelow } from './tool-configs.ts';
import { MAX_WALKED } from './walk.ts';

export interface Inputs {
  width: Width;
  /** Why it is that wide. */
  reason: string;
  /** What all its subjects rest on. */
  parts: Part[];
  /** What can pass: each file with the configs above it, or else the hook as a whole, under the name `WHOLE`. */
  subjects: Map<string, Fingerprint>;
  /** What the subjects are made of, by name. No key holds them, since each subject has its own share. */
  details: Part[];
  /** Why no pass can be recorded. */
  obstacle: string | undefined;
  /** The patterns of `cache_inputs` that name no file. */
  unmatched: string[];
}

export const WHOLE = '';

/** What the hooks of one run have in common. */
export interface Circumstances {
  projects: Project[];
  graph: Graph | undefined;
  /** What every hook gets. */
  env: NodeJS.ProcessEnv;
  /** Those of them that tell about the push or the range. */
  stageVariables: Record<string, string>;
  /** The files of the run's own reports, which are no inputs. */
  outputs: string[] | undefined;
}

interface Reading extends Circumstances {
  check: Check;
  basis: Basis;
  snapshot: Snapshot;
}

/** For a hook that is cached. There are two if a nested config widens the inputs of only some of its files. */
export async function readInputs(check: Check, run: Circumstances, snapshot: Snapshot): Promise<Inputs[]> {
  const { project } = check;
  // Git lists the files while we look at the programs.
  if (check.hook.cache === 'tree') void Promise.allSettled([snapshot.ignored(), snapshot.tree()]);
  // Staging a file must not change a key that holds the whole tree.
  const isOwn = async (file: string): Promise<boolean> =>
    check.hook.cache === 'tree'
      ? (await snapshot.tree()).files.labels.includes(snapshot.labelOf(file))
      : (await filesUnder(snapshot.repo, run.projects, project)).names.includes(
          pathWithin(project.directory, file) ?? '',
        );
  const basis = await readBasis(check, run.env, isOwn, snapshot);
  const reading = { ...run, check, basis, snapshot };
  const { hook, files, deletions } = check;
  // An unknown program may also judge which files come together.
  const isPerFile = hook.passFilenames && files.length > 0 && !deletions && (basis.width === 'file' || basis.tool);
  return isPerFile ? inputsOfFiles(reading) : [await inputsOfWhole(reading)];
}

async function inputsOfFiles(reading: Reading): Promise<Inputs[]> {
  const { check, basis, snapshot } = reading;
  const subjects: { name: string; print: Fingerprint; configs: Configs }[] = [];
  for (const name of check.files) {
    const file = resolve(check.project.directory, name);
    const above = basis.configured ? configsAbove(snapshot, basis.configured, dirname(file)) : undefined;
    subjects.push({ name, print: snapshot.printOf(file), configs: await basis.configs.read(above) });
  }
  const groups = groupBy(subjects, ({ configs }) => configs.widening !== undefined);
  return Promise.all(
    [...groups.values()].map(async (own) => {
      const files = own.map(({ name, print }): Entry => [name, print]);
      const configs = [...new Set(own.map((subject) => subject.configs))];
      return {
        ...(await widened(reading, configs[0]?.widening, files)),
        subjects: new Map(
          own.map(({ name, print, configs }) => [name, merged([unstamped(name), print, configs.print])]),
        ),
        details: [partOf('given files', files), partOf('configs', [...new Map(configs.flatMap((one) => one.entries))])],
      };
    }),
  );
}

/** A hook that finds its own files rests on all that it could find, not on the few that set it off. */
async function inputsOfWhole(reading: Reading): Promise<Inputs> {
  const { check, basis, snapshot, projects, stageVariables } = reading;
  const { hook, project } = check;
  // A hook that `each` brings is not bound by the config of the folder in which it runs.
  const visible = hook.each.length > 0 ? filesUnder : filesVisibleTo;
  const found = basis.width === 'file' ? (await visible(snapshot.repo, projects, project)).matching(hook) : [];
  const counted = basis.width === 'file' || hook.passFilenames ? [...new Set([...found, ...check.files])].sort() : [];
  const files = counted.map((name): Entry => [name, snapshot.printOf(resolve(project.directory, name))]);
  const configs = await basis.configs.read(
    basis.configured && (await configsOfWhole(reading, basis.configured, found)),
  );
  const { parts, ...inputs } = await widened(reading, configs.widening, files);

  const event = basis.tool || basis.width === 'tree' ? {} : stageVariables;
  const occasion = Object.entries({ ...event, ...(hook.passFilenames && { 'file names': check.files }) });
  const own = [
    partOf('configs', configs.entries),
    partOf('matching files', files),
    partOf(
      'what it is told',
      occasion.map(([name, value]) => [name, unstamped(digest(value))]),
    ),
  ];
  return { ...inputs, parts: [...parts, ...own], subjects: new Map([[WHOLE, unstamped('whole')]]), details: [] };
}

async function configsOfWhole({ check, basis, snapshot }: Reading, tool: Tool, found: string[]): Promise<string[]> {
  const { directory, prefix } = check.project;
  const folders = new Set([directory, ...found.map((name) => dirname(resolve(directory, name)))]);
  const below = basis.width === 'file' ? [] : await configsBelow(snapshot, tool, prefix);
  return [...new Set([...[...folders].flatMap((folder) => configsAbove(snapshot, tool, folder)), ...below])];
}

/** The basis, and what its width adds. `widening` says how a config makes that the tree. */
async function widened(
  reading: Reading,
  widening: string | undefined,
  files: Entry[],
): Promise<Omit<Inputs, 'subjects' | 'details'>> {
  const { basis } = reading;
  const [width, reason] = widening ? (['tree', widening] as const) : [basis.width, basis.reason];
  const { parts, obstacle } = await PARTS_OF[width](reading, files);
  return { width, reason, parts: [...basis.parts, ...parts], obstacle, unmatched: basis.declared.unmatched };
}

const PARTS_OF: Record<Width, (reading: Reading, files: Entry[]) => Promise<Pick<Inputs, 'parts' | 'obstacle'>>> = {
  async file({ basis }, files) {
    const { labels, prints } = basis.declared.part;
    const declared = prints.map((print, i): Entry => [labels[i] ?? '', print]);
    const folder = [...files, ...declared].find(([, { id }]) => id.startsWith(MARK.folder));
    return { parts: [], obstacle: folder && `\`${folder[0]}\` is a folder` };
  },
  async project({ check, snapshot, graph = new Map() }) {
    const { part, obstacle } = (await snapshot.projects(graph)).partOf(check);
    return { parts: [part], obstacle };
  },
  async tree({ basis: { tool, reach }, snapshot }) {
    const [tree, ignored, sources, packages] = await Promise.all([
      snapshot.tree(),
      snapshot.ignored(),
      snapshot.ignoredSources(tool),
      packagesOfTree(snapshot, reach, tool),
    ]);
    const isCutShort = tree.isCutShort || ignored.isCutShort || packages.isCutShort;
    const obstacle = isCutShort
      ? `git ignores more than ${MAX_WALKED} files that are no packages or caches`
      : undefined;
    return { parts: [tree.files, sources, packages.part], obstacle };
  },
};
