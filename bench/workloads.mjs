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

/** `configs` is given a function that makes a `repos` item of the common hooks, as the runner at hand spells it. */
export const WORKLOADS = {
  commit: { files: 5000, configs: hygiene(20), args: ['run'], edits: 10, rounds: 15 },
  cold: { files: 20_000, configs: hygiene(40), args: ALL, isCold: true, rounds: 5 },
  warm: { files: 20_000, configs: hygiene(40), args: ALL, edits: 10, rounds: 5 },
  tools: {
    files: 20_000,
    configs: (common) => ({ '.': [common(['trailing-whitespace']), idle(10)], ...nested(40, [idle(4)]) }),
    args: ALL,
    rounds: 5,
  },
  uneven: {
    files: 200,
    configs: (common) => ({ '.': [common(['trailing-whitespace'])], site: [slow], 'back/end/api': [slow] }),
    args: ALL,
    rounds: 5,
  },
  scale: { files: 200_000, configs: hygiene(400), args: ALL, isCold: true, rounds: 3, isOptional: true },
};
