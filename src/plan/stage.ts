import { STAGES, type Stage, stageInput } from '../config/names.ts';
import { PrekError } from '../support/errors.ts';
import { quoteAll } from '../support/wording.ts';
import type { SelectedHook } from '../workspace/selection.ts';
import type { Selectors } from '../workspace/selectors.ts';

/**
 * The hooks that belong to the run's stage. With no stage named that is `pre-commit`, except that hooks asked for by
 * name may be `manual` ones, and groups reach every stage that needs no commit message.
 */
export function hooksOfStage(hooks: SelectedHook[], stage: Stage | undefined, selectors: Selectors): SelectedHook[] {
  const within = (wanted: Stage): SelectedHook[] => hooks.filter(({ hook }) => hook.stages.includes(wanted));
  if (stage) return within(stage);
  if (selectors.usesGroups) {
    const usable = hooks.filter(({ hook }) => hook.stages.some((name) => stageInput(name) !== 'message'));
    if (usable.length > 0) return usable;
    throw new PrekError('every hook of the selected groups needs a commit message', {
      hint: 'Add `--stage commit-msg --commit-msg-filename FILE`.',
      exitCode: 1,
    });
  }
  const usual = within('pre-commit');
  return usual.length === 0 && selectors.namesHooks ? within('manual') : usual;
}

/** A name that reaches only hooks of other stages would run nothing, which must not look like a pass. */
export function refuseOtherStages(selected: SelectedHook[], inStage: SelectedHook[], selectors: Selectors): void {
  const describe = ({ project, hook: { id, alias } }: SelectedHook) => ({
    project: project.path,
    id,
    alias,
    groups: [],
  });
  const running = new Set(inStage);
  const strays = selectors
    .byName(selected, describe)
    .filter(({ reached }) => reached.some(({ skipped }) => !skipped) && !reached.some((item) => running.has(item)))
    .map(({ text, reached }) => ({
      text,
      stages: STAGES.filter((stage) => reached.some(({ hook }) => hook.stages.includes(stage))),
    }));
  const [first] = strays;
  const stage = first?.stages[0];
  if (!first || !stage) return;
  const faults = strays.map(({ text, stages }) => `\`${text}\` runs only in ${quoteAll(stages)}`);
  const flags = `--stage ${stage}${stageInput(stage) === 'message' ? ' --commit-msg-filename FILE' : ''}`;
  throw new PrekError(`not in the stage of this run: ${faults.join('; ')}`, {
    hint: `A run has one stage. Run \`${first.text}\` with \`${flags}\`, or add this stage to its \`stages\`.`,
    exitCode: 1,
  });
}

/** The stages that `hooksOfStage` may take hooks from. Undefined for all. */
export function candidateStages(stage: Stage | undefined, selectors: Selectors): Stage[] | undefined {
  if (stage) return [stage];
  if (selectors.usesGroups) return undefined;
  return selectors.namesHooks ? ['pre-commit', 'manual'] : ['pre-commit'];
}
