import { builtin, shell } from '../helpers/sandbox.js';
import { LATE, quote } from './text.js';
import { isUnguarded } from './ways.js';

export const STAGES = ['pre-commit', 'pre-merge-commit', 'pre-push'];
const COMMON = { files: '\\.txt$', stages: STAGES, require_serial: true };
const WHOLE = { always_run: true, pass_filenames: false };

/** Copies all that it can see to a folder under `$OUT/seen`, with its project, its files and whether it came late. */
export const SPY = {
  id: 'spy',
  script: `set -e; to=$(mktemp -d "$OUT/seen/XXXXXX"); mkdir "$to/tree"
    for f in ./*; do if [ -e "$f" ] || [ -L "$f" ]; then cp -RPp ./* "$to/tree"; break; fi; done
    git rev-parse --show-prefix >"$to/project"; printf '%s\\0' "$@" >"$to/named"
    if [ -e "$OUT/intruded" ]; then : >"$to/late"; fi`,
  options: { always_run: true },
};

/**
 * Hooks that a project might well have. One with a `flaw` objects to lines that end so, and puts its `fix`, if it has
 * one, in the flaw's place. No two fix the same flaw, so that none hides what another should have found.
 */
export const ORDINARY = [
  { id: 'deny', weight: 3, flaw: ' DENIED', script: 'grep DENIED "$@"; [ $? = 1 ]' },
  { id: 'deny-pattern', flaw: ' BANNED', options: { args: ['BANNED'] } },
  { id: 'trailing-whitespace', weight: 2, flaw: ' ', fix: '' },
  // Every file ends well, so it finds work only if it takes a link for a file.
  { id: 'end-of-file-fixer' },
  { id: 'fix', weight: 3, flaw: ' typo', fix: '', script: replacing(' typo', '') },
  { id: 'fix-into-denied', flaw: ' slip', fix: ' DENIED', script: replacing(' slip', ' DENIED') },
  {
    id: 'fix-and-stage',
    weight: 2,
    flaw: ' rough',
    fix: '',
    stages: true,
    // There it would itself stage the user's unstaged lines.
    fits: ({ way }) => !isUnguarded(way),
    script: replacing(' rough', '', 'git --literal-pathspecs add -- "$f" || exit'),
  },
  {
    id: 'fix-every-tracked-file',
    flaw: ' stale',
    fix: '',
    sweeps: true,
    options: WHOLE,
    script: `git ls-files -z -- '*.txt' | xargs -0 sh -c ${quote(replacing(' stale', ''))} sh`,
  },
  // These walk their folder, `.git` and untracked files included. The brackets keep a search from finding the config.
  {
    id: 'deny-by-walking',
    flaw: ' WALKED',
    walks: true,
    options: WHOLE,
    script: `! find . -type f -name '*.txt' -exec cat {} + | grep WALKED`,
  },
  {
    id: 'fix-by-walking',
    weight: 2,
    flaw: ' messy',
    fix: '',
    walks: true,
    options: WHOLE,
    script: `find . -type f -name '*.txt' -exec sh -c ${quote(replacing(' messy', ''))} sh {} +`,
  },
  {
    id: 'fix-by-content',
    weight: 2,
    flaw: ' grubby',
    fix: '',
    walks: true,
    options: WHOLE,
    script: `grep -rl --null ' gru[b]by' . | xargs -0 sh -c ${quote(replacing(' gru[b]by', ''))} sh`,
  },
  {
    id: 'commit-in-another-repository',
    foreign: true,
    options: WHOLE,
    script: 'set -e; to=$(mktemp -d); cd "$to"; git init -q; echo x >f; git add -A; git commit -qnm x',
  },
  { id: 'clone', foreign: true, options: WHOLE, script: 'set -e; to=$(mktemp -d); git clone -q "$OUT/remote" "$to"' },
];

/** What a watcher runs besides builtins. Its passes on the user's drafts are in the cache when the command starts. */
export const WATCHED = {
  id: 'deny-cached',
  flaw: ' REFUSED',
  script: 'grep REFUSED "$@"; [ $? = 1 ]',
  options: { cache: true, read_only: true },
};

/** It objects only to lines that the base lacks. The files' first versions get its flaw too, so that many are old. */
export const ONLY_NEW = {
  id: 'deny-new',
  flaw: ' LEGACY',
  onlyNew: true,
  script: 'grep -aHn LEGACY "$@"; [ $? = 1 ]',
  options: { only_new: true, cache: true, read_only: true },
};

/** Hooks that do harm to the file that `$OUT/target` names, or that save it as the user's editor would. */
export const INTRUDERS = [
  breaking('empty-a-file', ': >"$f"'),
  breaking('empty-a-file-and-fail', ': >"$f"; exit 2'),
  breaking('remove-a-file', 'rm "$f"'),
  ...[
    { id: 'save-unstaged-version', write: 'cat "$OUT/buffer" >"$to"' },
    { id: 'save-unstaged-version-and-new-line', write: 'cat "$OUT/buffer" "$OUT/line" >"$to"', addsLine: true },
    { id: 'save-new-line', write: 'cat "$OUT/line" >>"$to"', addsLine: true },
  ].flatMap(({ id, write, addsLine }) => [
    saving(`${id}-in-place`, `to=$f; ${write}`, addsLine),
    saving(`${id}-by-rename`, `to=$OUT/swap; cp -p "$f" "$to"; ${write}; mv "$to" "$f"`, addsLine),
  ]),
];

/** Adds a line to `LATE` and stages it, once, as the user might in another terminal. */
export const LATE_STAGER = {
  id: 'stage-meanwhile',
  options: WHOLE,
  script: `set -e; [ ! -e "$OUT/staged-late" ] || exit 0; : >"$OUT/staged-late"
    cd "$(cat "$OUT/work")"; cat "$OUT/late-line" >>${LATE}; git add ${LATE}`,
};

/** Its parent is the run. */
export const KILLER = { id: 'kill-the-run', options: WHOLE, script: 'kill -9 $PPID' };

/** The item of a config for a hook. One with no script is a builtin. */
export function configItem({ id, script, options }) {
  return script ? shell(id, script, { ...COMMON, ...options }) : builtin(id, { ...COMMON, ...options });
}

export function objectsTo(hook, text) {
  return hook.flaw !== undefined && (hook.flaw === ' ' ? / \r?$/m.test(text) : text.includes(hook.flaw));
}

/** A text after all the fixes of `hooks`. Two texts that differ only by such fixes give the same. */
export function withFixes(hooks, text) {
  return hooks
    .filter((hook) => hook.fix !== undefined)
    .reduce((fixed, { flaw, fix }) => fixed.replace(new RegExp(`${flaw}$`, 'gm'), fix), text);
}

function replacing(flaw, fix, then = ':') {
  return `for f; do if grep -qs -- '${flaw}' "$f"; then
    text=$(sed 's/${flaw}/${fix}/' <"$f"); printf '%s\\n' "$text" >"$f"; ${then}; fi; done`;
}

function breaking(id, harm) {
  const script = `f=./$(git rev-parse --show-cdup)$(cat "$OUT/target"); [ -f "$f" ] || exit 0; : >"$OUT/intruded"; ${harm}`;
  return { id, weight: 2, breaks: true, options: WHOLE, script, fits: ({ way }) => !isUnguarded(way) };
}

/** An editor saves once, and into the user's work tree wherever the hooks run. */
function saving(id, save, addsLine) {
  const script = `set -e; [ ! -e "$OUT/intruded" ] || exit 0; : >"$OUT/intruded"
    f=$(cat "$OUT/work")/$(cat "$OUT/target"); ${save}; : >"$OUT/saved"`;
  return { id, saves: true, addsLine, options: WHOLE, script };
}
