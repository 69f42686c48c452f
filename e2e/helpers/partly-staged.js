import { awaitFile, once, Sandbox, shell } from './sandbox.js';

export const pause = once('pause', `echo $$ >$OUT/pid; touch $OUT/paused; ${awaitFile('resume')}`);
export const fixer = (more) =>
  shell('fix', 'for f; do sed s/bad/good/ "$f" >$OUT/t; cat $OUT/t >"$f"; done', {
    files: 'txt$',
    require_serial: true,
    ...more,
  });
export const NINE = '1\n2\n3\n4\n5\n6\n7\n8\n9\n';

/** a.txt has a staged `bad` in line 2 and an unstaged PRECIOUS in line 8. */
export function partlyStaged(hooks, topLevel) {
  const box = new Sandbox().config(hooks, topLevel).write({ 'a.txt': NINE, other: NINE }).commit();
  return box
    .write({ 'a.txt': NINE.replace('2', 'bad') })
    .stage()
    .write({ 'a.txt': NINE.replace('2', 'bad').replace('8', 'PRECIOUS') });
}

export async function paused(box, args = 'run') {
  const running = box.start(args);
  await box.reached('paused');
  return { running };
}

export async function killed(box, args) {
  const { running } = await paused(box, args);
  running.kill('SIGKILL');
  await running;
  return box;
}
