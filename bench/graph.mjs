// What the dependency graph adds to the planning of a one-file commit, and how that grows with the workspace.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { commitAll, git, settle, writeIn } from './monorepo.mjs';
import { environment, takeTurns, timeCommand } from './turns.mjs';

const SIZES = [500, 5000];
const EDGES_PER_PACKAGE = 4;

/** The packages form a ring with shortcuts, so every one depends on every other: the most that a change can reach. */
function generateWorkspace(root, size) {
  const hook = { id: 'types', name: 'types', language: 'system', entry: 'true', files: '\\.ts$', each: 'package.json' };
  const config = (more) => JSON.stringify({ repos: [{ repo: 'local', hooks: [{ ...hook, ...more }] }] });
  const files = {
    'package.json': '{"workspaces": ["packages/*"]}',
    'package-lock.json': '{}',
    'with.yaml': config({ scope: 'project' }),
    'without.yaml': config({ pass_filenames: false }),
  };
  for (let i = 0; i < size; i++) {
    const needs = Array.from({ length: EDGES_PER_PACKAGE }, (_, n) => `@shop/p${(i + 1 + n * n * 7) % size}`);
    const manifest = {
      name: `@shop/p${i}`,
      version: '1.0.0',
      scripts: { build: 'tsc', test: 'vitest run' },
      dependencies: Object.fromEntries(needs.map((name) => [name, 'workspace:*'])),
      devDependencies: { typescript: '^5.0.0', vitest: '^3.0.0', '@types/node': '^20.0.0' },
    };
    files[`packages/p${i}/package.json`] = JSON.stringify(manifest, null, 2);
    files[`packages/p${i}/src/index.ts`] = `export const id = ${i};\n`;
  }
  for (const [path, text] of Object.entries(files)) writeIn(root, path, text);
  commitAll(root);
}

function planOnce(program, root, config, expectedHooks) {
  const env = environment({ PREK_HOME: `${root}-home` });
  const { ms, stdout } = timeCommand(config, [program, 'matrix', '--config', config], { cwd: root, env });
  const hooks = JSON.parse(stdout).include.flatMap(({ selectors }) => selectors).length;
  if (hooks !== expectedHooks) throw new Error(`${config} planned ${hooks} hooks, not ${expectedHooks}`);
  return { ms };
}

/** A line for each size. */
export async function measureGraph({ rounds }, program, scratch) {
  const lines = [];
  for (const size of SIZES) {
    const root = join(scratch, `repo${size}`);
    generateWorkspace(root, size);
    await settle(root);
    appendFileSync(join(root, `packages/p${size - 1}/src/index.ts`), '// changed\n');
    git(root, 'add', '-u');
    const configs = [
      { name: 'with.yaml', hooks: size },
      { name: 'without.yaml', hooks: 1 },
    ];
    const medians = await takeTurns(configs, {
      rounds,
      turn: ({ name, hooks }) => planOnce(program, root, name, hooks),
    });
    const [full, bare] = configs.map(({ name }) => Math.round(medians[name].ms));
    const title = `graph, ${size} packages and ${size * EDGES_PER_PACKAGE} edges`;
    lines.push(`${title}: with ${full} ms | without ${bare} ms | ${full - bare} ms more`);
  }
  return lines;
}
