import { STAGES, type Stage, stageInput } from '../config/names.ts';
import { PrekError } from '../support/errors.ts';
import { quoteAll } from '../support/wording.ts';
import type { SelectedHook } from '../workspace/selection.ts';
import type { Selectors } from '../workspace/selectors.ts';

/** For a run that names none: `pre-commit`, except that hooks asked for by name may be `manual` ones. Groups have none. */
export function defaultStage(hooks: SelectedHook[], selectors: Selectors): Stage | undefined {
  if (selectors.usesGroups) return undefined;
  return selectors.namesHooks && hooksOfStage(hooks, 'pre-commit').length === 0 ? 'manual' : 'pre-commit';
}

/** With no stage, those of every stage that needs no commit message. */
export function hooksOfStage(hooks: SelectedHook[], stage: Stage | undefined): SelectedHook[] {
  if (stage) return hooks.filter(({ hook }) => hook.stages.includes(stage));
  const usable = hooks.filter(({ hook }) => hook.stages.some((name) => stageInput(name) !== 'message'));
  if (usable.length > 0) return usable;
  throw new PrekError('every hook of the selected groups needs a commit message', {
    hint: 'Add `--stage commit-msg --commit-msg-filename FILE`.',
    exitCode: 1,
  });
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
