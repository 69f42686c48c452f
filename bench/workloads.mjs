const HYGIENE = [
  'trailing-whitespace',
  'end-of-file-fixer',
  'mixed-line-ending',
  'check-merge-conflict',
  'check-case-conflict',
  'check-added-large-files',
  'detect-private-key',
  'check-json',
  'check-yaml',
  'check-toml',
];

const local = (hooks) => ({
  repo: 'local',
  hooks: hooks.map((hook) => ({ name: hook.id, language: 'system', ...hook })),
});
const idle = (count) =>
  local(Array.from({ length: count }, (_, i) => ({ id: `idle${i}`, entry: 'true', require_serial: true })));
const slow = local([{ id: 'slow', entry: 'sleep 1', pass_filenames: false }]);
const nested = (count, repos) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`apps/app${i}`, repos]));
const hygiene = (count) => (common) => ({
  '.': [common(HYGIENE)],
  ...nested(count, [common(['check-json', 'check-yaml'])]),
});
const ALL = ['run', '--all-files'];

/** Of `faults`, one is planted at a time. These share their configs, so it is enough that one plants all three. */
export const REAL = {
  overhead: {
    title: 'A commit whose tools do nothing',
    isIdle: true,
    isPartlyStaged: true,
    faults: ['eslint'],
    rounds: 11,
  },
  checked: {
    title: 'A commit through Prettier, ESLint and tsc',
    isPartlyStaged: true,
    faults: ['prettier', 'eslint', 'tsc'],
    rounds: 5,
  },
  sweep: { title: 'All files through them, after 6 edits', isAllFiles: true, faults: ['tsc'], rounds: 3 },
  again: { title: 'A second try of a commit that passed', isSecondTry: true, faults: ['tsc'], rounds: 3 },
  watched: { title: 'A commit 10 s after prek watch saw the edits', watchSeconds: 10, faults: ['tsc'], rounds: 3 },
};

/** `configs` is given a function that makes a `repos` item of the common hooks, as the runner at hand spells it. */
const SYNTHETIC = {
  commit: {
    title: '10 staged files of 5,000, 21 projects',
    files: 5000,
    configs: hygiene(20),
    args: ['run'],
    edits: 10,
    rounds: 21,
  },
  cold: {
    title: 'All of 20,000 files, 41 projects, no cache',
    files: 20_000,
    configs: hygiene(40),
    args: ALL,
    isCold: true,
    rounds: 3,
  },
  warm: {
    title: 'All of 20,000 files, after 10 edits',
    files: 20_000,
    configs: hygiene(40),
    args: ALL,
    edits: 10,
    rounds: 5,
  },
  tools: {
    title: '170 external hooks that do nothing',
    files: 20_000,
    configs: (common) => ({ '.': [common(['trailing-whitespace']), idle(10)], ...nested(40, [idle(4)]) }),
    args: ALL,
    rounds: 3,
  },
  uneven: {
    title: 'Two hooks of a second, at different depths',
    files: 200,
    configs: (common) => ({ '.': [common(['trailing-whitespace'])], site: [slow], 'back/end/api': [slow] }),
    args: ALL,
    rounds: 3,
  },
  scale: {
    title: 'All of 200,000 files, 401 projects, no cache',
    files: 200_000,
    configs: hygiene(400),
    args: ALL,
    isCold: true,
    rounds: 3,
    isOptional: true,
  },
};

export const WORKLOADS = { ...REAL, ...SYNTHETIC, graph: { rounds: 5 }, shared: { rounds: 3 } };
