// The words for what `only_new` has made of a hook.
import type { Baseline } from '../run/events.ts';
import { countOf } from '../support/wording.ts';

export function baselineLines(baseline: Baseline | undefined): string[] {
  if (!baseline) return [];
  const counts =
    'base' in baseline
      ? [
          `${countOf(baseline.new, 'new finding')}, ${baseline.old} old and ${baseline.mended} mended since ${baseline.base}`,
        ]
      : [];
  return [...counts, ...(baseline.unsure ? [unsureBecause(baseline.unsure)] : [])];
}

export function unsureBecause(reason: string): string {
  return `\`only_new\` cannot excuse it: ${reason}`;
}
