/**
 * The ways into a run. `main` is checked out. It and `side` are each one commit ahead of `origin/main`.
 *
 * - `git` or `prek`: the command's arguments.
 * - `judges`: `index`, `disk`, or the branch whose commit is judged.
 * - `commits`, `pushes`: what a pass leads to; `pushes` names the remote's branch.
 * - `takes`: the files that git itself adds to a temporary index for the commit.
 */
export const WAYS = [
  { weight: 6, git: 'commit -m change', judges: 'index', commits: true },
  { weight: 3, git: 'commit -m change -a', judges: 'index', commits: true, takes: 'all' },
  { weight: 3, git: 'commit -m change --', judges: 'index', commits: true, takes: 'named' },
  { weight: 1, git: 'commit -m change --amend', judges: 'index', commits: true, amends: true },
  { weight: 2, git: 'merge -m change side', judges: 'index', commits: true, merges: true },
  { weight: 3, git: 'push origin main', judges: 'main', pushes: 'main' },
  { weight: 1, git: 'push origin side', judges: 'side', pushes: 'side' },
  { weight: 1, git: 'push origin side:main', judges: 'side', pushes: 'main' },
  { weight: 1, prek: 'run --from-ref origin/main --to-ref main', judges: 'main' },
  { weight: 1, prek: 'run --from-ref origin/main --to-ref side', judges: 'side' },
  { weight: 1, prek: 'run --from-ref origin/main --check', judges: 'main', checks: true },
  { weight: 1, prek: 'run', judges: 'index' },
  { weight: 1, prek: 'run -a', judges: 'disk' },
  { weight: 3, prek: 'run --check', judges: 'index', checks: true },
  { weight: 3, prek: 'run -a --check', judges: 'disk', checks: true },
  { weight: 3, prek: 'run --stage-fixes', judges: 'index', stagesFixes: true },
];

export function judgesCommit(way) {
  return way.judges === 'main' || way.judges === 'side';
}

/** Hooks work on the user's own files, and nothing is to be undone. */
export function isUnguarded(way) {
  return way.judges === 'disk' && !way.checks;
}
