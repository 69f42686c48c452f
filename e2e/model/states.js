import { judgesCommit } from './ways.js';

/** What holds for a whole repository, by the key under which a scenario has it. */
export const TRAITS = {
  linked: { words: 'a linked work tree', percent: 20 },
  filter: { words: 'a clean filter that strips OUTPUT lines', percent: 20 },
  autocrlf: { words: 'core.autocrlf=true', percent: 15 },
  noSymlinks: { words: 'core.symlinks=false', percent: 15 },
  sparse: { words: 'a sparse checkout without web/', percent: 20 },
  sparseIndex: { words: 'a sparse index', percent: 30, fits: ({ traits }) => traits.sparse },
  // Git trusts the times and sizes in the index only for files that are older than it.
  aged: { words: 'files written long ago', percent: 50 },
  prekignore: {
    words: 'an unstaged .prekignore line for each nested project',
    percent: 20,
    // `commit -a` would stage it.
    fits: (scenario) => canHideProjects(scenario) && scenario.way.takes !== 'all',
  },
  exclude: { words: 'an info/exclude line for each nested project', percent: 20, fits: canHideProjects },
  hidesUntracked: { words: '`hide_untracked` on the spies', percent: 35 },
  sideProjects: {
    words: 'nested configs on side alone',
    percent: 40,
    fits: ({ way, projects }) => way.judges === 'side' && projects.length > 1,
  },
};

/** When the disk is judged, its ignore rules rightly count. */
function canHideProjects({ way, projects }) {
  return projects.length > 1 && (way.judges === 'index' || judgesCommit(way));
}

// A version is `{ lines, mode }`, `{ link }`, or null for no file. A state makes a file's `staged` and `disk` versions
// from HEAD's, with a `Writer`; one that is left out is the same as the one before it.

/** Each is a change that git would commit, with or without `-a`. */
export const COMMITTABLE = [
  { name: 'staged', make: (head, write) => ({ staged: write.edit(head) }) },
  { name: 'partly staged', weight: 3, make: partlyStaged },
  { name: 'staged, with a flaw as the only change', make: (head, write) => ({ staged: write.spoil(head) }) },
  { name: 'added', isNew: true, make: (_, write) => ({ staged: write.edit(write.file()) }) },
  { name: 'added and edited', isNew: true, make: (_, write) => partlyStaged(write.file(), write) },
];

export const STAGED = [
  ...COMMITTABLE,
  { name: 'staged, then reverted on the disk', make: (head, write) => ({ staged: write.edit(head), disk: head }) },
  { name: 'staged, then deleted', make: (head, write) => ({ staged: write.edit(head), disk: null }) },
  { name: 'deleted, staged', make: () => ({ staged: null }) },
  { name: 'removed from the index alone', make: (head, write) => ({ staged: null, disk: write.draft(head) }) },
  { name: 'renamed', renamed: true, make: () => ({}) },
  { name: 'renamed and edited', renamed: true, make: (head, write) => ({ disk: write.draft(head) }) },
  { name: 'made executable, staged', make: (head) => ({ staged: { ...head, mode: '755' } }) },
  { name: 'a link, retargeted and staged', isLink: true, make: (_, write) => ({ staged: write.link() }) },
  { name: 'intent-to-add', isNew: true, mark: 'add -N', make: untracked },
  { name: 'partly staged, skip-worktree', mark: 'update-index --skip-worktree', fits: isDense, make: partlyStaged },
  { name: 'partly staged, assume-unchanged', mark: 'update-index --assume-unchanged', make: partlyStaged },
];

export const CLEAN = { name: 'clean', weight: 2, make: () => ({}) };

export const UNSTAGED = [
  CLEAN,
  { name: 'edited', weight: 2, make: edited },
  { name: 'edited and private', make: (head, write) => ({ disk: { ...write.draft(head), mode: '600' } }) },
  { name: 'deleted', make: () => ({ disk: null }) },
  { name: 'made executable', make: (head) => ({ disk: { ...head, mode: '755' } }) },
  { name: 'untracked', weight: 3, isNew: true, make: untracked },
  { name: 'a link', isLink: true, make: () => ({}) },
  { name: 'a link, retargeted', isLink: true, make: (_, write) => ({ disk: write.link() }) },
  {
    name: 'replaced by a link',
    fits: ({ traits }) => !traits.noSymlinks,
    make: (_, write) => ({ disk: write.link() }),
  },
  { name: 'edited, skip-worktree', mark: 'update-index --skip-worktree', fits: isDense, make: edited },
  { name: 'edited, assume-unchanged', mark: 'update-index --assume-unchanged', make: edited },
  {
    name: 'changed only in what the filter strips',
    weight: 2,
    fits: ({ traits }) => traits.filter,
    make: (head, write) => ({ disk: write.output(head) }),
  },
];

/** Outside the cone, no file is on the disk to be edited. */
export const OUTSIDE_THE_CONE = new Set(['clean', 'staged', 'added', 'deleted, staged']);

export function isInCone(traits, path) {
  return !(traits.sparse && path.startsWith('web/'));
}

function edited(head, write) {
  return { disk: write.draft(head) };
}

function partlyStaged(head, write) {
  const staged = write.edit(head);
  return { staged, disk: write.draft(staged) };
}

function untracked(_, write) {
  return { disk: write.draft(write.file()) };
}

/** In a sparse checkout, git clears the skip-worktree mark of any file that is on the disk. */
function isDense({ traits }) {
  return !traits.sparse;
}
