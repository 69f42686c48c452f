import type { Removal } from '../store/sweep.ts';
import { visible } from '../support/style.ts';
import { countOf } from '../support/wording.ts';

const NOUNS = { repos: 'repo', envs: 'hook env', toolchains: 'toolchain', state: 'tool state' };
const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB'];

export function humanSize(bytes: number): string {
  const power = Math.min(UNITS.length - 1, Math.floor(Math.log2(Math.max(bytes, 1)) / 10));
  return `${(bytes / 1024 ** power).toFixed(1)}${UNITS[power]}`;
}

export function describeRemovals(removals: Removal[], dryRun: boolean, verbose: boolean): string {
  if (removals.length === 0) return 'Nothing to clean\n';
  const counts = Object.entries(NOUNS).flatMap(([kind, noun]) => {
    const count = removals.filter((removal) => removal.kind === kind).length;
    return count > 0 ? countOf(count, noun) : [];
  });
  const size = humanSize(removals.reduce((sum, { bytes }) => sum + bytes, 0));
  const details = verbose ? removals.map(({ label, folder }) => `- ${visible(label)}\n  path: ${folder}\n`) : [];
  return `${dryRun ? 'Would remove' : 'Removed'} ${counts.join(', ')} (${size})\n${details.join('')}`;
}
