// Flattens a git hook's jobs, groups, commands and scripts into the order in which lefthook runs them.
import type { KeyPath } from '../../config/document.ts';
import type { HookType } from '../../config/names.ts';
import { type Group, type Job, listOf } from './config.ts';
import type { Context } from './context.ts';
import { variablesOf } from './env.ts';

/** What a job has from its git hook, its groups and itself. */
interface Scope {
  stage: HookType;
  root: string;
  files: string;
  glob: string[];
  exclude: string[];
  fileTypes: string[];
  tags: string[];
  env: Record<string, string>;
  /** Where its git hook, its groups and itself are written. */
  levels: KeyPath[];
  stopsOthers: boolean;
  /** Jobs with the same batch may run together. */
  batch: Group | undefined;
}

interface WrittenJob {
  job: Job;
  path: KeyPath;
}

export interface ScopedJob extends WrittenJob, Scope {}

export function jobsOf(context: Context, stage: HookType): ScopedJob[] {
  const hook = context.config[stage];
  if (!hook) return [];
  return flatten(context, hook, [stage], {
    ...{ stage, root: '', files: hook.files ?? '', exclude: listOf(hook.exclude) },
    ...{ glob: [], fileTypes: [], tags: [], env: {} },
    ...{ levels: [[stage]], stopsOthers: false, batch: undefined },
  });
}

function flatten(context: Context, group: Group, groupPath: KeyPath, outer: Scope): ScopedJob[] {
  const members = membersOf(group, groupPath);
  const isParallel = group.parallel && !group.piped;
  const jobs = members.flatMap(({ job, path }, i) => {
    const scope: Scope = {
      stage: outer.stage,
      root: job.root || outer.root,
      files: job.files || outer.files,
      glob: [...outer.glob, ...listOf(job.glob)],
      exclude: [...outer.exclude, ...listOf(job.exclude)],
      fileTypes: [...outer.fileTypes, ...listOf(job.file_types)],
      tags: [...outer.tags, ...listOf(job.tags)],
      env: { ...outer.env, ...variablesOf(context, job, path) },
      levels: [...outer.levels, path],
      stopsOthers: outer.stopsOthers || (group.piped === true && i < members.length - 1),
      // Changes made beside other hooks cannot be told from theirs, and so could not be staged.
      batch: isParallel && !stagesFixes(job, outer.stage) ? (outer.batch ?? group) : undefined,
    };
    if (isExcluded(context, { job, path }, scope)) return [];
    if (!job.group || job.run || job.script) return [{ job, path, ...scope }];
    return flatten(context, job.group, [...path, 'group'], scope);
  });
  if (!isParallel) return jobs;
  const isInBatch = ({ batch }: ScopedJob): boolean => batch === (outer.batch ?? group);
  return [...jobs.filter((job) => !isInBatch(job)), ...jobs.filter(isInBatch)];
}

/** Before there was `stage_fixed`, people staged the fixes in the command. */
export function stagesFixes(job: Job, stage: HookType): boolean {
  return stage === 'pre-commit' && (job.stage_fixed || /\bgit (add|update-index --again)\b/.test(job.run ?? ''));
}

/** Where the key is written: in the job, in a group or in the git hook. */
export function inheritedKey({ rawAt }: Context, { path }: WrittenJob, key: string): KeyPath {
  const places = path.map((_, i) => [...path.slice(0, path.length - i), key]);
  return places.find((place) => place.at(-2) !== 'group' && rawAt(place)) ?? path;
}

function membersOf({ jobs = [], commands = {}, scripts = {} }: Group, path: KeyPath): WrittenJob[] {
  const named = (key: 'commands' | 'scripts', table: Record<string, Job>): WrittenJob[] =>
    Object.entries(table)
      .sort(byRank)
      .map(([name, job]) => ({
        job: { ...job, name, ...(key === 'scripts' && { script: name }) },
        path: [...path, key, name],
      }));
  return [
    ...jobs.map((job, i) => ({ job, path: [...path, 'jobs', i] })),
    ...named('commands', commands),
    ...named('scripts', scripts),
  ];
}

/** By priority, then by the number that the name starts with, then by name. What lacks one comes last. */
function byRank([name, job]: [string, Job], [otherName, other]: [string, Job]): number {
  const last = Number.MAX_SAFE_INTEGER;
  const numberIn = (text: string): number => Number(/^\d+/.exec(text)?.[0] ?? last);
  return (
    (job.priority || last) - (other.priority || last) ||
    numberIn(name) - numberIn(otherName) ||
    (name < otherName ? -1 : 1)
  );
}

function isExcluded(context: Context, { job, path }: WrittenJob, { stage, tags }: Scope): boolean {
  const excluded = listOf(context.config[stage]?.exclude_tags).find((tag) => tag === job.name || tags.includes(tag));
  if (excluded) context.note(path, `it is turned off: \`exclude_tags\` has \`${excluded}\``, true);
  return excluded !== undefined;
}
