// How much work a hook is, counted in files given to an external hook. No timing counts, since machines differ in those.
import type { Hook } from '../config/hook.ts';
import { sum } from '../support/collections.ts';
import type { PlannedHook } from './plan.ts';

const STARTING_A_HOOK = 5;
/** How many files set such a hook off says nothing about its work. */
const FINDING_ITS_OWN_FILES = 50;
const IN_PROCESS_SHARE = 0.125;

export function weightOf(hooks: PlannedHook[]): number {
  return sum(
    hooks.map(({ hook, files, skipReason }) =>
      skipReason ? 0 : (STARTING_A_HOOK + (hook.passFilenames ? files.length : FINDING_ITS_OWN_FILES)) * shareOf(hook),
    ),
  );
}

function shareOf({ source }: Hook): number {
  return source.kind === 'builtin' ? IN_PROCESS_SHARE : 1;
}
