// A nested project does not inherit the root's `cooldown_days`, which is easy to expect that it does.

import { DAY_MS } from '../support/clock.ts';
import type { Diagnostic } from '../support/errors.ts';
import { displayPath } from '../support/paths.ts';
import type { Project } from '../workspace/workspace.ts';
import { type UpdateFlags, updateTableOf } from './settings.ts';

/** A release that a pin moves to. */
export interface Taken {
  name: string;
  /** Undefined if the index does not tell, which any cooldown takes for too young. */
  date: number | undefined;
  /** Whose settings chose it. */
  project: Project;
}

/** One warning, however many releases got past the root's cooldown. */
export function rootCooldownWarning(projects: Project[], taken: Taken[], flags: UpdateFlags): Diagnostic | undefined {
  const root = projects.find(({ path }) => path === '.');
  const days = root && updateTableOf(root.config).cooldown_days;
  if (!days || flags.cooldownDays !== undefined) return undefined;
  const [first, ...others] = taken.filter(
    ({ project, date = Infinity }) => project.path !== '.' && date + days * DAY_MS > Date.now(),
  );
  if (!first) return undefined;
  const more = others.length > 0 ? `; the same goes for ${others.length} more` : '';
  return {
    message: `the root's \`cooldown_days\` holds back ${first.name}, but \`${displayPath(first.project.configFile)}\` takes it${more}`,
    hint: `Nested configs do not inherit update settings. Set \`cooldown_days\` in each, or pass \`--cooldown-days ${days}\`.`,
  };
}
