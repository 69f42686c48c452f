// What a user asks of prek. Each holds its run to the rules, and gives whether it passed.
import { brokenRules, nameOf } from './rules.js';
import { byGit, byLibrary } from './runs.js';
import { sightsOf } from './sights.js';

/** `occasion` words the situation for the tally. */
export async function checkAll(work, occasion) {
  return judge(work, 'prek run --all-files', { ...(await byLibrary(work, 'all')), tree: work.disk(), occasion });
}

export async function checkChanged(work, occasion) {
  const [before] = await work.trees('$(git merge-base origin/main HEAD)');
  const run = await byLibrary(work, { base: 'origin/main' });
  return judge(work, 'prek run --changed --base origin/main', {
    ...run,
    before,
    tree: work.disk(),
    occasion,
    way: '--changed',
  });
}

/** It commits nothing, like a commit whose message is refused. */
export async function checkStaged(work, occasion) {
  const [before, tree] = await work.trees('HEAD', '--cached');
  return judge(work, 'prek run', { ...(await byLibrary(work, 'staged')), before, tree, occasion, way: 'commit' });
}

/** For `git commit` and `git merge`. Gives nothing if git stopped before any hook. */
export async function commitBy(work, command, occasion) {
  const [before] = await work.trees('HEAD');
  const run = await byGit(work, command);
  if (!run) return void work.note(`$ ${command}`);
  return judge(work, command, { ...run, before, tree: run.index, occasion, way: 'commit' });
}

/** A new branch must start at `origin/main`. `isInCopy` if this work tree has another commit checked out. */
export async function push(work, occasion, { branch = 'main', isInCopy } = {}) {
  const command = `git push -q origin main:refs/heads/${branch}`;
  const [before, tree] = await work.trees('origin/main', 'main');
  const run = await byGit(work, command);
  return run && judge(work, command, { ...run, before, tree, occasion, isInCopy, way: 'push' });
}

function judge(work, command, run) {
  const { traits, sights } = work.world;
  const due = run.hooks.filter(({ status }) => status !== 'skipped');
  work.note(`$ ${command}\n    ${due.map((hook) => `${nameOf(hook)} ${hook.status}`).join(', ') || 'nothing ran'}`);
  const broken = brokenRules(run, traits);
  if (broken.length > 0) throw new Error(broken.map((line) => `Broken: ${line}`).join('\n'));
  if (run.refusal) return false;
  sights.push(...sightsOf(run, traits));
  return due.every(({ status }) => status !== 'failed');
}
