import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { SkipReporter } from './test/helpers/skip-reporter.js';

const e2e = (names) => names.split(' ').map((name) => `e2e/${name}.test.js`);
/** Running, git and builtins. .ci/run runs them before it installs any toolchain, and later with the shortcuts off and forced. */
const CORE = e2e(
  'builtins changes check copy files hook-options judged-tree model no-room other-repository processes push-in-place pushed-refs removed-work-tree run shelf shims stage-fixes staged-meanwhile untracked upgrade walkers workspace',
);
/** They install or compile something, or kill a run at each of its steps. They go last, and hold up nothing else. */
const SLOW = [
  'e2e/languages/*.test.js',
  ...e2e(
    'autohooks cache-upgrades crash dependency known-tools package pipelines shared-cache-tools tutorial typescript typescript-model',
  ),
];
/** Their toolchains take gigabytes, so .ci/run installs them only with --all. */
const LARGE = e2e('languages/conda languages/dart languages/dotnet languages/julia');
/** On Linux they mount disks, as root. */
const DISKS = e2e('spelling');

const project = (name, groupOrder, include, more = {}) => ({
  extends: true,
  test: { name, include, sequence: { groupOrder }, ...more },
});

export default defineConfig({
  // Otherwise each source map of @actions/workflow-parser gets a warning.
  logLevel: 'error',
  // As in the bundle. Its other build has symbols of its own.
  resolve: { alias: { 'clipanion/lib/core.js': 'clipanion/lib/core.mjs' } },
  test: {
    projects: [
      project('unit', 0, ['test/**/*.test.js']),
      project('core', 0, CORE),
      project('commands', 0, ['e2e/*.test.js'], { exclude: [...CORE, ...SLOW, ...DISKS] }),
      project('slow', 1, SLOW, { exclude: LARGE }),
      project('large', 1, LARGE),
      project('disks', 1, DISKS),
      // Once in a long while a process fails to start under Wine, with no reason given.
      project('windows', 2, ['e2e/windows/*.test.js'], {
        retry: { count: 1, condition: /spawn UNKNOWN|exit code 1: setarch/ },
      }),
    ],
    // The tests mostly wait for processes, so no core is kept free.
    maxWorkers: availableParallelism() + 1,
    reporters: ['default', new SkipReporter()],
    // These only end a hang. On a slow and busy machine, making a venv alone takes over half a minute.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 120_000, interval: 10 } },
    // Their imports have no extensions, so Node alone cannot load them.
    server: { deps: { inline: [/@actions\//, /clipanion/] } },
  },
});
