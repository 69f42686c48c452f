import { isDeepStrictEqual } from 'node:util';
import {
  differingPaths,
  entries,
  expectationsOf,
  gitMode,
  isDraft,
  LINK,
  sameEntry,
  withTexts,
} from './expectations.js';
import { withFixes } from './hooks.js';
import { lateFileIsChecked, withoutLateFile } from './late-file.js';
import { isInCone } from './states.js';
import { asStored, markersIn, SAVED, show } from './text.js';
import { judgesCommit } from './ways.js';

/** Each yields a line for each thing that is wrong. */
const INVARIANTS = {
  'hooks saw the judged content': sawJudgedContent,
  'hooks were given the files to check': wereGivenTheFiles,
  'every version on the disk still exists': diskVersionsExist,
  'every staged version still exists': stagedVersionsExist,
  'the disk changed only where a hook may change it': diskIsKept,
  'the index changed only by fixes that may be staged': indexIsKept,
  'a commit holds the judged content and its fixes': commitIsRight,
  'the repository is sound': repositoryIsSound,
  'what was accepted passes the hooks': acceptedContentPasses,
  'what is staged meanwhile is checked, and kept': lateFileIsChecked,
  'a harmless run passes': harmlessRunPasses,
  'a watcher only looks': watcherOnlyLooks,
};

const AFTER_REMOVAL = { 'the shelf outlives its work tree': shelfOutlivesWorkTree };

export function brokenInvariants(whole) {
  const observed = withoutLateFile(whole);
  const run = { ...observed, ...expectationsOf(observed), whole };
  return Object.entries(run.isKilled ? AFTER_REMOVAL : INVARIANTS).flatMap(([name, check]) =>
    [...new Set(check(run))].map((fault) => `${name}: ${fault}`),
  );
}

function* sawJudgedContent(run) {
  const { way, traits, hooks, observations, judged, checked, before, offered, target, isHidden } = run;
  // Another hook may have made its fixes by then.
  const settle = (text = '') => withFixes(hooks, asStored(text));
  const isUntracked = (path) => !offered.has(path) || isDraft(offered.get(path));
  for (const { project, tree, late } of observations) {
    for (const path of new Set([...tree.keys(), ...judged.keys(), ...before.disk.keys()])) {
      if (!path.startsWith(project) || !path.endsWith('.txt') || (late && path === target.path)) continue;
      const seen = tree.get(path);
      const wanted = judged.get(path);
      if (!wanted) {
        const stays = before.disk.has(path) && isUntracked(path) && !isHidden(path);
        if (seen && !stays) yield `${show(path)} was there, and is not in the judged tree`;
        if (!seen && stays && !judgesCommit(way)) yield `${show(path)} is untracked, and was not there`;
      } else if (!seen) {
        const isLeftOut = !isInCone(traits, path) && !judgesCommit(way) && !checked.includes(path);
        if (!isLeftOut) yield `${show(path)} was not there`;
      } else if (settle(seen.text) !== settle(wanted.text)) {
        yield `${show(path)} held ${show(seen.text)}, not ${show(wanted.text)}`;
      } else if (gitMode(seen) !== wanted.mode && !(traits.noSymlinks && wanted.mode === LINK)) {
        yield `${show(path)} had mode ${gitMode(seen)}, not ${wanted.mode}`;
      }
    }
  }
}

function* wereGivenTheFiles({ hooks, observations, judged, checked, passed }) {
  for (const path of observations.flatMap(({ named }) => named))
    if (judged.get(path)?.mode === LINK) yield `${show(path)} is a link, and was given as a file`;
  // A run that fails may stop early.
  if (!passed) return;
  for (const { project } of hooks.filter(({ id }) => id === 'spy')) {
    const given = observations.flatMap((observation) => (observation.project === project ? observation.named : []));
    for (const path of checked)
      if (path.startsWith(project) && !given.includes(path)) yield `${project || './'} never got ${show(path)}`;
  }
}

function* diskVersionsExist({ way, before, after, judged, merged, intruder, target, saved }) {
  const found = new Set([...after.disk.values(), ...after.kept.values()].flatMap(({ text = '' }) => markersIn(text)));
  const blobs = new Set(after.objects.values());
  for (const [path, { text = '' }] of before.disk) {
    const stored = asStored(text);
    // The one limit: filtered lines of a clean file that a hook destroys are promised back only by --check.
    const isForfeit = intruder?.breaks && path === target.path && !way.checks && stored === judged.get(path)?.text;
    if (isForfeit || blobs.has(text) || merged.includes(path)) continue;
    const inGit = blobs.has(stored) ? markersIn(stored) : [];
    const lost = markersIn(text).filter((marker) => !found.has(marker) && !inGit.includes(marker));
    if (lost.length > 0) yield `${show(path)} lost ${lost.join(' ')}`;
  }
  if (saved && intruder.addsLine && !found.has(SAVED)) yield `the line saved in ${show(target.path)} is nowhere`;
}

function* stagedVersionsExist(run) {
  const { before, after, stagesFixes, hookStages } = run;
  const byGit = indexByGit(run);
  for (const [path, { id }] of entries(before.index)) {
    const isHeld = [after.index, after.main].some((tree) => tree.get(path)?.id === id);
    const mayBeReplaced = stagesFixes || hookStages || byGit.get(path)?.id !== id;
    if (!after.objects.has(id) || !(isHeld || mayBeReplaced)) yield `${show(path)} lost blob ${id}`;
  }
}

function* diskIsKept({ way, before, after, fixable, merged, elsewhere, inSight, intruder, target }) {
  let changeable = [...fixable, ...merged, ...(target ? [target.path] : [])];
  // An editor's save stands if the hooks ran in another checkout.
  if (way.checks || elsewhere) changeable = intruder?.saves && judgesCommit(way) ? [target.path] : [];
  // `--check` does not undo what a walker does to an untracked file.
  if (way.checks) changeable.push(...fixable.filter((path) => inSight.includes(path)));
  // The folders above a file come and go with it.
  const mayChange = (path) => changeable.some((other) => other === path || other.startsWith(`${path}/`));
  for (const path of differingPaths(before.disk, after.disk, isDeepStrictEqual))
    if (!mayChange(path))
      yield `${show(path)} was ${show(before.disk.get(path))}, and is ${show(after.disk.get(path))}`;
}

function* indexIsKept(run) {
  const { way, traits, before, after, passed, fixable, elsewhere, stagesFixes, hookStages } = run;
  // A run fails with its fixes staged if they leave nothing to commit, or if git has already made the merge's tree.
  const isSpent = way.merges || differingPaths(entries(after.index), before.main).length === 0;
  const mayHoldFixes = (hookStages && !elsewhere) || (stagesFixes && (passed || isSpent || run.late));
  const wanted = withTexts(indexByGit(run), after.objects);
  const index = withTexts(after.index, after.objects);
  for (const path of differingPaths(wanted, index, isDeepStrictEqual)) {
    const [was, is] = [wanted.get(path), index.get(path)];
    // Git drops the skip-worktree mark of a file outside the cone once a fix to it is left on the disk.
    const isLeftOnDisk = !isInCone(traits, path) && fixable.includes(path) && after.disk.has(path);
    const keepsMarks =
      (hookStages && fixable.includes(path)) || isLeftOnDisk || isDeepStrictEqual(was?.marks, is?.marks);
    if (!(keepsMarks && (sameEntry(was, is) || (mayHoldFixes && isFixOf(run, path, was, is)))))
      yield `${show(path)} should be ${show(was)}, and is ${show(is)}`;
  }
}

function* commitIsRight(run) {
  const { way, before, after, passed, judged, stagesFixes, hookStages } = run;
  if (!(way.commits && passed)) {
    if (after.branches !== before.branches) yield `the branches moved, to ${show(after.branches)}`;
    return;
  }
  const commit = withTexts(after.main, after.objects);
  for (const path of differingPaths(judged, commit)) {
    if (!((stagesFixes || hookStages) && isFixOf(run, path, judged.get(path), commit.get(path))))
      yield `${show(path)} should be ${show(judged.get(path))}, and is ${show(commit.get(path))}`;
  }
  if (!way.amends && !hookStages && !run.late && differingPaths(before.main, commit).length === 0)
    yield 'the commit is empty';
}

function* repositoryIsSound({ before, after }) {
  if (after.fsck) yield `git fsck says ${show(after.fsck)}`;
  if (after.config !== before.config) yield `its config became ${show(after.config)}`;
}

/** A commit or a push is read from a fresh clone. */
function* acceptedContentPasses({ way, hooks, passed, clone, after, judged, checked, objects }) {
  if (!passed) return;
  const accepted = clone ?? { index: withTexts(after.index, after.objects), disk: after.disk }[way.judges] ?? judged;
  // A hook that stages its own fix passes, even where the fix cannot reach what is accepted.
  const fixesArrive = way.judges === 'index' && !way.merges && !way.checks;
  for (const path of checked) {
    const text = accepted.get(path)?.text;
    if (text === undefined) yield `${show(path)} is missing`;
    for (const hook of hooks.filter((hook) => path.startsWith(hook.project) && (fixesArrive || !hook.stages)))
      if (objects(hook, path, text ?? '')) yield `${hook.id} objects to ${show(path)}: ${show(text)}`;
  }
}

/** Without this, always failing would do. That such a run changes nothing follows from the invariants above. */
function* harmlessRunPasses({ harmless, passed }) {
  if (harmless && !passed) yield 'it failed';
}

/** That its passes cover no other content follows from the invariants above. */
function* watcherOnlyLooks({ whole: { before }, watched }) {
  if (!watched) return;
  if (watched.exitCode !== 143 || /wrote to|bug in/.test(watched.said))
    yield `it ended with ${watched.exitCode}, and said ${show(watched.said)}`;
  for (const part of watched.after ? ['disk', 'index', 'kept'] : [])
    for (const path of differingPaths(before[part], watched.after[part], isDeepStrictEqual))
      yield `it changed ${show(path)} in \`${part}\``;
}

/** What the disk and the index held at the removal is git's to destroy. The rest was with the run. */
function* shelfOutlivesWorkTree({ way, before, after, merged, removal: { said, kept } }) {
  const textsOf = (tree) => [...tree.values()].map(({ text = '' }) => text);
  const inGit = [...after.index.values(), ...before.main.values()].map(({ id }) => after.objects.get(id) ?? '');
  const elsewhere = new Set([...textsOf(after.disk), ...inGit].flatMap(markersIn));
  const saved = new Set(textsOf(kept).flatMap(markersIn));
  // Git itself replaces the index for these.
  const staged = way.takes || way.merges ? [] : withTexts(before.index, after.objects);
  for (const [path, { text = '' }] of [...before.disk, ...staged]) {
    const owed = merged.includes(path) ? [] : markersIn(text).filter((marker) => !elsewhere.has(marker));
    const lost = owed.filter((marker) => !saved.has(marker));
    if (lost.length > 0) yield `${show(path)} lost ${lost.join(' ')}`;
    if (owed.length > 0 && !said.includes('.git/prek/kept/')) yield `the next command said ${show(said)}`;
  }
}

/** The index as git alone would leave it. */
function indexByGit({ way, named, before, offered, passed }) {
  if (way.merges || (passed && way.takes === 'all')) return offered;
  if (!(passed && named)) return before.index;
  const isNamed = ([path]) => named.includes(path);
  return new Map([...[...before.index].filter((item) => !isNamed(item)), ...[...offered].filter(isNamed)]);
}

/** A new line that is saved while hooks run cannot be told from a fix. */
function isFixOf({ hooks, checked }, path, original, fixed) {
  const settle = (text = '') => withFixes(hooks, text).replace(new RegExp(`^${SAVED}.*\n`, 'm'), '');
  if (!original || !fixed || !checked.includes(path)) return false;
  return original.mode === fixed.mode && settle(original.text) === settle(fixed.text);
}
