// Whether a `prek.local.toml` has a say in a run.
import { displayPath } from '../support/paths.ts';
import { quoteAll } from '../support/wording.ts';
import { type ConfiguredHook, configuredHooks } from './hooks.ts';
import type { SelectedHook } from './selection.ts';
import type { Project, Workspace } from './workspace.ts';

/** A change to one of these can take a hook out of a run altogether. */
const SELECTING_KEYS = ['stages', 'groups', 'each', 'each_in'];

/** The line for a run of these hooks, unless it would be the same without any personal config. */
export function personalNotice({ projects, selectors }: Workspace, hooks: SelectedHook[]): string | undefined {
  const affects = (project: Project, hasSettings: boolean): boolean => {
    const own = hooks.filter(({ owner }) => owner === project);
    if (own.some(({ entry }) => entry.origin.isPersonal)) return true;
    const isInReach = own.length > 0 || selectors.reachesProject(project.path) || selectors.reachesBelow(project.path);
    return isInReach && (hasSettings || configuredHooks(project).some(isReselected));
  };
  const files = projects.flatMap((project) => {
    const personal = project.config.provenance?.personal;
    return personal && affects(project, personal.hasSettings) ? displayPath(personal.file) : [];
  });
  if (files.length === 0) return undefined;
  return `Using your ${quoteAll(files)}; \`--no-local\` leaves ${files.length > 1 ? 'them' : 'it'} out`;
}

function isReselected({ settings, origin }: ConfiguredHook): boolean {
  const { inherited } = origin;
  return SELECTING_KEYS.some((key) => inherited && key in settings && (inherited[key] ?? origin).isPersonal);
}
