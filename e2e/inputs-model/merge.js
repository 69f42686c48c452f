import { checkChanged, checkStaged, commitBy, push } from './checks.js';
import { addImport, dropExport, mend, writeNote } from './source-edits.js';
import { COMMIT_ALL, changeSoundly, STAGE_CONFIGS } from './steps.js';

/** Two sound sides are merged. Whatever the hooks say, the merge is then committed, and perhaps pushed. */
export async function merge(work) {
  const { random } = work.world;
  const topic = random.fresh('topic');
  const hasConflict = random.percent(40);
  const sides = await diverge(work, topic, hasConflict);

  const command = `git merge -q --no-edit ${topic}`;
  if (!hasConflict && random.percent(50)) await commitBy(work, command, 'clean merge');
  else await work.sh(`${command} --no-commit || :`);
  const conflicts = (await work.ask('git diff --name-only --diff-filter=U')).split('\n').filter(Boolean);
  if (conflicts.length > 0) {
    work.edit(function resolve(tree) {
      for (const path of conflicts) {
        const text = random.pick(sides).get(path);
        if (text) tree.set(path, text);
        else tree.delete(path);
      }
    });
    await work.sh('git add -A');
    if (random.percent(30)) work.edit(mend);
    await work.sh(STAGE_CONFIGS);
    await checkStaged(work, 'conflicts');
  }
  await work.sh('git commit -qm merge || :');
  const next = random.weighted([
    [2, push],
    [1, checkChanged],
    [2, undefined],
  ]);
  await next?.(work);
}

/** Gives both trees. Often one side takes up an export that the other drops, which git merges without a word. */
async function diverge(work, topic, hasConflict) {
  const { random } = work.world;
  const clashes = random.percent(65);
  const branches = random.pick([
    [topic, 'main'],
    ['main', topic],
  ]);
  const sides = [];
  let name;
  await work.sh(`git branch ${topic}`);
  for (const branch of branches) {
    await work.sh(`git checkout -q ${branch}`);
    if (!clashes) changeSoundly(work);
    else if (name) work.edit(dropExport, { name });
    else name = work.edit(addImport);
    if (hasConflict) work.edit(writeNote);
    work.edit(mend);
    await work.sh(COMMIT_ALL);
    sides.push(work.disk());
  }
  // A side that the remote has brings no new commit to a push.
  const known = random.pick(['main', `main ${topic}`, `main ${topic}`, topic]);
  await work.sh(`git checkout -q main; git push -q origin ${known}`);
  return sides;
}
