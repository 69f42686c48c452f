// The file that is staged during a run has an invariant of its own, and the others are judged as if it were not there.
import { withTexts } from './expectations.js';
import { objectsTo } from './hooks.js';
import { LATE, LATE_MARKER, show } from './text.js';

export function withoutLateFile(run) {
  const without = (tree) => (tree instanceof Map ? new Map([...tree].filter(([path]) => path !== LATE)) : tree);
  const cleared = (parts) => Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, without(part)]));
  return {
    ...cleared(run),
    before: cleared(run.before),
    after: cleared(run.after),
    observations: run.observations.map(cleared),
  };
}

export function* lateFileIsChecked({ late, way, hooks, passed, whole: { after, observations } }) {
  if (!late) return;
  const staged = withTexts(after.index, after.objects).get(LATE)?.text;
  if (!after.disk.get(LATE)?.text.includes(LATE_MARKER)) yield 'its line is not on the disk';
  // Git throws the index of a failed `commit -a` away.
  if (!staged?.includes(LATE_MARKER) && (passed || !way.takes)) yield 'its line is not staged';
  if (!passed || way.judges !== 'index') return;
  const atTop = hooks.filter(({ project }) => project === '');
  for (const hook of atTop) if (objectsTo(hook, staged ?? '')) yield `${hook.id} objects to ${show(staged)}`;
  const hasSeenIt = ({ named, tree }) => named.includes(LATE) && tree.get(LATE)?.text.includes(LATE_MARKER);
  if (atTop.some(({ id }) => id === 'spy') && !observations.some(hasSeenIt)) yield 'the spy never got it';
}
