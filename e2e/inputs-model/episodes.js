// Each episode starts on `main`, with a tree that passes whole and is committed.
import { relative } from 'node:path';
import { Watcher } from '../helpers/watcher.js';
import { checkAll, checkChanged, checkStaged, commitBy, push } from './checks.js';
import { banWord } from './config-edits.js';
import { install } from './hooks.js';
import { merge } from './merge.js';
import { mend, regenerate, writeNote } from './source-edits.js';
import { COMMIT_ALL, change, changeSoundly, STAGE_CONFIGS } from './steps.js';
import { changedPaths, isGenerated, only } from './tree.js';
import { WorkTree } from './work-tree.js';
import { PACKAGES } from './workspace.js';

export const EPISODES = [
  [10, commit],
  [6, commitPart],
  [6, tryAgain],
  [4, checkBranch],
  [2, pushUnchecked],
  [1, commitAndPush],
  [5, merge],
  [2, useSecondWorkTree],
  [1, watch],
];

async function commit(work) {
  change(work);
  await work.sh('git add -A');
  if ((await checkStaged(work)) || work.world.random.percent(70)) return;
  work.edit(mend);
  await work.sh('git add -A');
  await checkStaged(work, 'second try');
}

/** The disk passes, and may have been seen to. The index lacks a part of it. */
async function commitPart(work) {
  const { random } = work.world;
  const before = work.disk();
  change(work);
  const paths = changedPaths(before, work.disk()).filter((path) => !isGenerated(path));
  const staged = paths.filter(() => random.percent(70));
  await work.sh(`git add -- ${(staged.length > 0 ? staged : [paths[0]]).join(' ')}`);
  if (random.percent(50)) change(work);
  work.edit(mend);
  await work.sh(STAGE_CONFIGS);
  if (random.percent(50)) await checkChanged(work);
  if (random.percent(85)) await checkStaged(work, 'partial commit');
  else await commitBy(work, `git commit -qm part${random.pick(['', ' -a'])}`, 'partial commit');
}

/** A pass, and the same question again after one thing has changed, or nothing. */
async function tryAgain(work) {
  const { random, traits } = work.world;
  const check = random.pick([checkStaged, checkStaged, checkAll, checkChanged]);
  changeSoundly(work);
  await work.sh('git add -A');
  const passed = await check(work);
  const [occasion, step] = random.weighted([
    [1, ['second try', () => {}]],
    [traits.generates ? 3 : 0, ['generated file', () => work.edit(regenerate)]],
    [traits.style ? 2 : 0, ['ban', () => work.edit(banWord)]],
    [3, ['edit', () => change(work)]],
  ]);
  step();
  await work.sh(random.percent(80) ? 'git add -A' : STAGE_CONFIGS);
  await check(work, passed && occasion);
}

async function checkBranch(work) {
  await commitSome(work);
  if (work.world.random.percent(40)) change(work);
  await checkChanged(work);
}

/** Commits that no hook has seen, with unfinished work beside them that may hide their faults. */
async function pushUnchecked(work) {
  const { random } = work.world;
  const branch = random.percent(30) ? random.fresh('new') : 'main';
  if (branch !== 'main') await work.sh('git push -q origin main');
  await commitSome(work);
  if (random.percent(50)) work.edit(mend);
  if (random.percent(30)) await work.sh('git add -A');
  await push(work, undefined, { branch });
}

async function commitAndPush(work) {
  changeSoundly(work);
  await work.sh('git add -A');
  if (await commitBy(work, 'git commit -qm change')) await push(work, 'push after commit');
}

/** It has the same commit, but may differ in what git does not hold. */
async function useSecondWorkTree(work) {
  const { world } = work;
  const { random, box, traits } = world;
  await checkAll(work);
  const other = new WorkTree(world, `${box.out}/${random.fresh('other')}`);
  await work.sh(`git worktree add -q --detach ${relative(work.root, other.root)}`);
  install(other.root, PACKAGES, traits);
  other.edit(function generate(tree) {
    for (const [path, text] of only(work.disk(), isGenerated)) tree.set(path, text);
  });
  random.pick([() => {}, () => other.edit(regenerate), () => change(other)])();
  await other.sh('git add -A');
  await checkAll(other, 'second work tree');
  if (random.percent(70)) return;
  await commitSome(work);
  await push(other, undefined, { isInCopy: true });
}

async function watch(work) {
  const { random, box } = work.world;
  change(work);
  work.note('$ prek watch &');
  const watcher = new Watcher(box);
  try {
    await watcher.settles();
    if (random.percent(30)) change(work);
    if (random.percent(30)) await work.sh('git add -A');
    work.edit(mend);
    // So that there is a save.
    work.edit(writeNote);
    await watcher.settles();
  } finally {
    await watcher.stop();
  }
  if (random.percent(30)) work.edit(regenerate);
  await work.sh(random.percent(60) ? 'git add -A' : `git add -u; ${STAGE_CONFIGS}`);
  await checkStaged(work, 'watcher');
}

async function commitSome(work) {
  if (work.world.random.percent(40)) {
    changeSoundly(work);
    await work.sh(COMMIT_ALL);
  }
  change(work);
  await work.sh(COMMIT_ALL);
}
