// Which config key would have saved a run the most time.
import type { Hook } from '../config/hook.ts';
import { runsKnownCommand } from '../inputs/account.ts';
import type { HookResult } from '../run/events.ts';
import { groupBy, sum } from '../support/collections.ts';
import { quoteSome } from '../support/wording.ts';
import type { Project } from '../workspace/workspace.ts';

export interface TimedGroup {
  project: Project;
  results: HookResult[];
}

interface Gain {
  ms: number;
  advice: string;
}

const MIN_GAIN_MS = 100;

/** A commit's files have changed, so the cache helps there only on a second try, or after `prek watch`. */
export function adviceOn(groups: TimedGroup[], isCommit: boolean, timeOf: (ms: number) => string): string {
  const ran = groups
    .map(({ project, results }) => ({ project, results: results.filter(isExternalRun) }))
    .filter(({ results }) => results.length > 0);
  const byOverlap = [...groupBy(ran, ({ project }) => project).values()].flatMap(gainsByOverlap);
  const byCache = gainsByCache(ran.flatMap(({ results }) => results));
  const best = isCommit ? (largest(byOverlap) ?? largest(byCache)) : largest([...byOverlap, ...byCache]);
  return best ? `${best.advice} could save up to ${timeOf(best.ms)}.` : 'No key would save much here.';
}

function isExternalRun({ hook, status }: HookResult): boolean {
  return hook.source.kind !== 'builtin' && (status === 'passed' || status === 'failed');
}

function largest(gains: Gain[]): Gain | undefined {
  return gains.filter(({ ms }) => ms >= MIN_GAIN_MS).sort((a, b) => b.ms - a.ms)[0];
}

function gainsByCache(results: HookResult[]): Gain[] {
  // A known tool is cached unless the config says no.
  const isOpen = (hook: Hook): boolean => !hook.cache && !hook.interactive && !hook.stdin && !runsKnownCommand(hook);
  const uncached = results.filter(({ hook }) => isOpen(hook));
  return [...groupBy(uncached, ({ hook }) => hook.id)].map(([id, own]) => ({
    ms: sum(own.map(({ durationMs }) => durationMs)),
    advice: `If its files alone decide its verdict, \`cache\` on \`${id}\``,
  }));
}

/** Among one project's groups that ran one after another, with no change to a file between them. */
function gainsByOverlap(groups: TimedGroup[]): Gain[] {
  const series: HookResult[][][] = [[]];
  for (const { results } of groups) {
    if (results.some(mustKeepItsPlace)) series.push([]);
    else series.at(-1)?.push(results);
  }
  return series
    .filter((one) => one.length > 1)
    .map((one) => {
      const times = one.map((results) => Math.max(...results.map(({ durationMs }) => durationMs)));
      const hooks = one.flat().map(({ hook }) => hook);
      const ids = (some: Hook[]): string => quoteSome(some.map(({ id }) => id));
      const undeclared = hooks.filter(({ readOnly }) => !readOnly);
      const advice =
        undeclared.length > 0 && !hooks.some(({ hasOwnPriority }) => hasOwnPriority)
          ? `If nothing is ever written, \`read_only\` on ${ids(undeclared)}`
          : `If their order does not matter, one \`priority\` for ${ids(hooks)}`;
      return { ms: sum(times) - Math.max(...times), advice };
    });
}

function mustKeepItsPlace({ hook: { interactive, stageFixes, source, readOnly }, modifiedFiles }: HookResult): boolean {
  const isKnownFixer =
    !readOnly && (stageFixes !== false || (source.kind === 'tool' && source.tool?.fix !== undefined));
  return interactive || isKnownFixer || modifiedFiles.length > 0;
}
