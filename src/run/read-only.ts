// A run with `readOnly` has only the hooks that cannot write, in the form in which they cannot.

import type { Hook } from '../config/hook.ts';
import { knownToolOf } from '../inputs/account.ts';
import type { Plan, PlanInput } from '../plan/plan.ts';
import { isToldToWrite } from '../tools/tool.ts';
import type { View } from '../view/view.ts';
import type { HookResolver } from '../workspace/hooks.ts';
import type { Emit, Exclusion, LeftHook } from './events.ts';
import type { Job } from './prepare.ts';

export async function withoutWriters(
  selection: PlanInput,
  { view, resolver }: { view: View; resolver: HookResolver },
  hasWritten: ((hook: Hook) => boolean) | undefined,
  emit: Emit,
): Promise<PlanInput> {
  const left: LeftHook[] = [];
  const hooks = selection.hooks.filter(({ hook, entry, skipped }) => {
    const reason = resolver.uncloned.has(entry) ? 'not-installed' : hasWritten?.(hook) ? 'wrote' : exclusionOf(hook);
    if (reason && !skipped) left.push({ id: hook.id, reason });
    return !reason;
  });
  const fileCount = (await view.changesSinceBase()).length;
  emit({ type: 'left-out', left, fileCount });
  // With nothing to commit, not even `always_run` has anything to say.
  return { ...selection, hooks: fileCount > 0 ? hooks : [] };
}

/** Without the hooks that could not be made ready. */
export function narrowedTo(jobs: Map<Hook, Job>, plan: Plan): Plan {
  const projects = plan.projects.map(({ project, groups }) => ({
    project,
    groups: groups.map((group) => group.filter(({ hook }) => jobs.has(hook))).filter((group) => group.length > 0),
  }));
  return { ...plan, projects };
}

function exclusionOf(hook: Hook): Exclusion | undefined {
  const { source } = hook;
  if (hook.interactive || hook.stdin) return 'interactive';
  if (source.kind === 'builtin' || hook.language === 'pygrep' || hook.language === 'fail') return undefined;
  const tool = knownToolOf(hook);
  if (tool && isToldToWrite(tool, hook.args)) return 'may-write';
  return tool?.fix || (hook.readOnly && source.kind !== 'plugin') ? undefined : 'may-write';
}
