// Every second way to do a job. None may show in an outcome; docs/benchmark.md gives what each gains.

/** `from` is the least size, in files, at which one is taken. */
export const SHORTCUTS = {
  /** cli/code-cache.ts: V8's compiled code from earlier runs, in place of compiling the bundle. */
  'code-cache': { from: 0 },
  /** cli/prefetch.ts: git starts on the usual first queries while the program loads. */
  prefetch: { from: 0 },
  /** cli/direct-parser.ts: options are filled in without clipanion's state machine. */
  'direct-parser': { from: 0 },
  /** git/plain-layout.ts: an ordinary `.git` folder is found without `git rev-parse`. */
  'plain-layout': { from: 0 },
  /** git/index-reader.ts: the index is read from its file, in place of `git ls-files`. */
  'index-reader': { from: 0 },
  /** workspace/config-cache.ts: a config with the same bytes is not parsed again. */
  'config-cache': { from: 0 },
  /** builtins/formats/plain-yaml.ts: plain YAML passes `check-yaml` without the parser. */
  'plain-yaml': { from: 0 },
  /** cache/file-verdicts.ts: builtins do not check again the bytes that have passed. */
  'verdict-cache': { from: 200 },
  /** git/index-stats.ts: nor is such a file read, if git's stat data vouch for it. */
  'index-stats': { from: 1000 },
  /** inputs/file-ids.ts: a file with the stat data that it had in an earlier run is not hashed again for a key. */
  'file-ids': { from: 0 },
  /** pool/dispatcher.ts: builtins get a worker thread for each this many files that they read. */
  'worker-pool': { from: 1500 },
  /** view/changes.ts: projects whose hooks end in quick succession wait to share one look at the tree. */
  'shared-look': { from: 1000 },
};

type Shortcut = keyof typeof SHORTCUTS;

/** `off`, `forced`, or names that each follow a `-` and are turned off alone, with commas between. */
const SETTINGS = (process.env.PREK_SHORTCUTS ?? '').split(',').filter(Boolean);

export function takesShortcut(name: Shortcut, size = Number.POSITIVE_INFINITY): boolean {
  if (SETTINGS.includes('off') || SETTINGS.includes(`-${name}`)) return false;
  return SETTINGS.includes('forced') || size >= SHORTCUTS[name].from;
}

export function unknownShortcutSetting(): string | undefined {
  const known = ['off', 'forced', ...Object.keys(SHORTCUTS).map((name) => `-${name}`)];
  return SETTINGS.find((setting) => !known.includes(setting));
}
