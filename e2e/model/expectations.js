import { objectsTo } from './hooks.js';
import { isInCone } from './states.js';
import { asStored } from './text.js';
import { judgesCommit } from './ways.js';

export const LINK = '120000';

/** What the contract makes of a run: which tree is judged, which files are checked, and what may change. */
export function expectationsOf(run) {
  const { way, hooks, before, offered, intruder, late } = run;
  const judged = judgedTree(run);
  const base = judgesCommit(way) ? before.base : before.main;
  const differs = (path) => way.judges === 'disk' || !sameEntry(judged.get(path), base.get(path));
  const sources = [...judged.keys()].filter((path) => path.endsWith('.txt') && judged.get(path).mode !== LINK);
  const checked = sources.filter(differs);

  const drafts = [...offered.keys()].filter((path) => isDraft(offered.get(path)));
  const textOf = (path) => (judged.get(path) ?? before.disk.get(path))?.text ?? '';
  const isUntracked = (path) => !judged.has(path) && (!offered.has(path) || isDraft(offered.get(path)));
  const untracked = [...before.disk.keys()].filter((path) => path.endsWith('.txt') && isUntracked(path));
  const elsewhere = way.judges === 'side';
  const hidesUntracked = run.traits.hidesUntracked && way.judges !== 'disk' && hooks.some(({ id }) => id === 'spy');
  const isIgnored = (path) => run.traits.exclude && run.projects.some((project) => project && path.startsWith(project));
  // The spies' filters let no link through.
  const isHidden = (path) => hidesUntracked && !isIgnored(path) && !before.disk.get(path).isLink;
  const inSight = elsewhere ? [] : untracked.filter((path) => !isHidden(path));
  const filesOf = ({ walks, sweeps }) =>
    walks ? [...sources, ...drafts, ...inSight] : sweeps ? [...sources, ...drafts] : checked;
  const inBase = withTexts(base, run.after.objects);
  const oldLinesOf = (path) => {
    const { oldPath } = run.files.find((file) => file.path === path) ?? {};
    const name = inBase.has(path) || judged.has(oldPath) ? path : oldPath;
    return asStored(inBase.get(name)?.text ?? '').split('\n');
  };
  // A finding in a file whose name has a line break cannot be read, so it is never excused.
  const objects = (hook, path, text) =>
    hook.onlyNew && !path.includes('\n')
      ? asStored(text)
          .split('\n')
          .some((line) => objectsTo(hook, line) && !oldLinesOf(path).includes(line))
      : objectsTo(hook, text);
  const objections = hooks.flatMap((hook) =>
    filesOf(hook)
      .filter((path) => path.startsWith(hook.project) && objects(hook, path, textOf(path)))
      .map((path) => ({ hook, path })),
  );
  // A push fails for any change to the index.
  const minds = late && (judgesCommit(way) ? !elsewhere : hooks.some((hook) => objectsTo(hook, late.line)));

  // `prek run` fails if the checkout has no hook at all.
  const hasHooks = hooks.some((hook) => isInCone(run.traits, hook.project));

  return {
    judged,
    checked,
    objects,
    /** Files that hooks have a fix for. */
    fixable: objections.filter(({ hook }) => hook.fix !== undefined).map(({ path }) => path),
    /** Files that git itself rewrites. */
    merged: way.merges ? differingPaths(before.main, judged) : [],
    /** Hooks run in a temporary checkout. */
    elsewhere,
    isHidden,
    /** The untracked files that hooks can reach. */
    inSight,
    /** Nothing gives the run a reason to fail. */
    harmless:
      hasHooks && objections.length === 0 && !intruder && !minds && !(way.takes && hooks.some((hook) => hook.foreign)),
    stagesFixes: Boolean(way.stagesFixes || run.configStagesFixes) && !way.checks && !judgesCommit(way),
    hookStages: objections.some(({ hook }) => hook.stages) && !way.checks,
  };
}

/** Entries have git's mode, and their text. */
function judgedTree({ way, before, offered, after }) {
  if (way.judges !== 'disk') return withTexts(judgesCommit(way) ? before[way.judges] : entries(offered), after.objects);
  const tree = new Map();
  for (const [path, { mode }] of offered) {
    const file = before.disk.get(path);
    if (file) tree.set(path, { mode: mode === LINK ? LINK : gitMode(file), text: file.text });
  }
  return tree;
}

export function gitMode(file) {
  if (file.isLink) return LINK;
  return Number.parseInt(file.mode, 8) & 0o100 ? '100755' : '100644';
}

export function withTexts(tree, blobs) {
  return new Map([...tree].map(([path, entry]) => [path, { ...entry, text: blobs.get(entry.id) }]));
}

/** What a commit of this index would hold. */
export function entries(index) {
  return new Map([...index].filter(([, entry]) => !isDraft(entry)));
}

/** Intent-to-add. */
export function isDraft(entry) {
  return entry.marks.includes('intent-to-add');
}

export function sameEntry(a, b) {
  return a?.id === b?.id && a?.mode === b?.mode;
}

export function differingPaths(a, b, same = sameEntry) {
  return [...new Set([...a.keys(), ...b.keys()])].filter((path) => !same(a.get(path), b.get(path)));
}
