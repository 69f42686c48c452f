// What the shared cache spares a CI job: a fresh clone with an empty store, in which one package has changed.
import { appendFileSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { startCacheServer } from './cache-server.mjs';
import { commitAll, git, writeIn } from './monorepo.mjs';
import { generatePackages, PACKAGES, TOOLS } from './packages.mjs';
import { environment, takeTurns, timeCommand } from './turns.mjs';

const TARGET = 0.2;
const FOLDERS = [...PACKAGES, ...['refunds', 'reviews', 'search', 'taxes'].map((name) => `packages/${name}`)];
const CHANGED = 'packages/cart/src/rule3.js';

const everywhere = { each: 'tsconfig.json', cache: true };
const HOOKS = [
  ...['prettier', 'eslint'].map((id) => ({ id, args: [TOOLS[id].args], files: '\\.js$', ...everywhere })),
  { id: 'tsc', ...everywhere },
];

export async function measureShared({ rounds }, program, { 'turborepo-remote-cache': server, ...tools }, scratch) {
  const origin = join(scratch, 'origin');
  generatePackages(origin, FOLDERS);
  writeIn(origin, '.pre-commit-config.yaml', JSON.stringify({ repos: [{ repo: 'tools', hooks: HOOKS }] }));
  commitAll(origin);

  let jobs = 0;
  const runJob = ({ name, variables }, addition, expectedStatus = 0) => {
    const clone = join(scratch, `job${jobs++}`);
    git(scratch, 'clone', '-q', origin, clone);
    mkdirSync(join(clone, 'node_modules/.bin'), { recursive: true });
    for (const [tool, path] of Object.entries(tools)) symlinkSync(path, join(clone, 'node_modules/.bin', tool));
    appendFileSync(join(clone, CHANGED), addition);
    git(clone, 'commit', '-qa', '--allow-empty', '-m', 'edit');
    const env = environment({ PREK_HOME: `${clone}-store`, ...variables });
    return timeCommand(name, [program, 'run', '--all-files'], { cwd: clone, env, expectedStatus });
  };

  const { variables, stop } = await startCacheServer(server, join(scratch, 'artifacts'));
  try {
    runJob({ name: 'the job that fills the cache', variables: { ...variables, PREK_REMOTE_WRITE: '1' } }, '');
    const sides = [{ name: 'with', variables }, { name: 'without' }];
    const medians = await takeTurns(sides, {
      rounds,
      turn: (side, round) => runJob(side, `\nexport const revision = ${round};\n`),
      catchFault: (side) => runJob(side, TOOLS.tsc.fault, 1),
    });
    const [shared, alone] = sides.map(({ name }) => Math.round(medians[name].ms));
    return [
      `shared: with ${shared} ms | without ${alone} ms | ratio ${(shared / alone).toFixed(2)} (target ${TARGET})`,
    ];
  } finally {
    await stop();
  }
}
