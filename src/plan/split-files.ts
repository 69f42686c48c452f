// `--split file`. A file goes to one shard for all its hooks, so a checker there sees what the fixers before it did.
import { builtinById } from '../builtins/catalog.ts';
import { knownToolOf } from '../inputs/account.ts';
import { groupBy, remember, sum } from '../support/collections.ts';
import type { Plan, PlannedHook } from './plan.ts';
import { weightOf } from './weights.ts';

/** Weights are guesses, so even the most laden shard gets this much of an even share. */
const LEAST_SHARE = 0.25;

export interface WeighedFile {
  /** From the top of the work tree. */
  path: string;
  /** Its part of the weight of each hook that takes it. */
  weight: number;
  /** Lists those hooks. With `each`, one item stands for a hook in all its folders. */
  takers: string;
}

/** Whether the hook's verdict on some files is the same if it gets them in several lists. */
export function isDivisible({ hook, files }: PlannedHook): boolean {
  if (files.length === 0 || !hook.passFilenames || hook.interactive || hook.source.kind === 'plugin') return false;
  if (hook.source.kind === 'builtin' && builtinById(hook.source.id).comparesItsFiles) return false;
  return !hook.requireSerial || Boolean(knownToolOf(hook)?.judgesFileAlone);
}

/** Those of the divisible hooks, sorted. */
export function filesToDeal({ projects }: Plan): WeighedFile[] {
  const files = new Map<string, WeighedFile>();
  const numbers = new Map<string, number>();
  for (const { project, groups } of projects)
    for (const planned of groups.flat().filter(isDivisible)) {
      const { each, id, name, priority } = planned.hook;
      const taker = JSON.stringify([each.length > 0 ? each : project.prefix, id, name, priority]);
      const number = remember(numbers, taker, () => numbers.size);
      const weight = weightOf([planned]) / planned.files.length;
      for (const path of planned.files.map((file) => project.prefix + file)) {
        const file = remember(files, path, () => ({ path, weight: 0, takers: '' }));
        file.weight += weight;
        file.takers += ` ${number}`;
      }
    }
  return [...files.values()].sort((a, b) => (a.path < b.path ? -1 : 1));
}

/**
 * Gives the paths of each shard, for shards that carry these loads already. Files that the same hooks take are spread
 * over all shards, in runs of neighbours, so that few folders are cut.
 */
export function dealFiles(files: WeighedFile[], loads: number[]): Set<string>[] {
  const weight = totalWeight(files);
  const level = levelOf(loads, weight);
  const least = (LEAST_SHARE * weight) / loads.length;
  const shards = loads.map((load) => ({ room: Math.max(level - load, least), paths: new Set<string>() }));
  for (const alike of groupBy(files, ({ takers }) => takers).values()) {
    const open = shards.toSorted((a, b) => b.room - a.room).filter(({ room }, i) => i === 0 || room > 0);
    let [next, weightLeft, roomLeft] = [0, totalWeight(alike), sum(open.map(({ room }) => room))];
    for (const shard of open) {
      const quota = shard === open.at(-1) ? Number.POSITIVE_INFINITY : (weightLeft * shard.room) / roomLeft;
      let taken = 0;
      for (let file = alike[next]; file && (taken === 0 || taken + file.weight / 2 <= quota); file = alike[++next]) {
        shard.paths.add(file.path);
        taken += file.weight;
      }
      weightLeft -= taken;
      roomLeft -= shard.room;
      shard.room -= taken;
    }
  }
  return shards.map(({ paths }) => paths);
}

/** The load up to which `weight` fills the lighter shards. */
function levelOf(loads: number[], weight: number): number {
  let filled = weight;
  const levels = loads
    .toSorted((a, b) => a - b)
    .map((load, i) => {
      filled += load;
      return filled / (i + 1);
    });
  return levels.reduce((least, level) => Math.min(least, level), Number.POSITIVE_INFINITY);
}

function totalWeight(files: WeighedFile[]): number {
  return sum(files.map(({ weight }) => weight));
}
