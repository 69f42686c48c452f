// prek-ts as a devDependency, under each package manager.
import { cpSync } from 'node:fs';
import { dirname } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { once, PREK, Sandbox } from './helpers/sandbox.js';
import { packTarball } from './helpers/tarball.js';
import { has, provideAs } from './helpers/toolchains.js';

const MANAGERS = [
  { name: 'npm', install: 'npm install --offline --no-audit' },
  { name: 'pnpm', install: 'pnpm install --offline --config.modules-cache-max-age=0' },
  { name: 'yarn1', install: 'yarn install --offline' },
  { name: 'bun', install: 'bun install' },
  { name: 'yarn', title: "yarn with Plug'n'Play", install: 'yarn install', linker: 'pnp' },
  { name: 'yarn', title: 'yarn with node_modules', install: 'yarn install', linker: 'node-modules' },
];

/** Releases of the package that log their number whenever they start. */
async function releases(box, numbers) {
  await packTarball(box);
  const [entry, cwd] = [box.read('../source/dist/prek.js'), box.path('../source')];
  for (const n of numbers) {
    const mark = `require('fs').appendFileSync(process.env.OUT + '/log', 'release ${n}\\n');`;
    box.write({ '../source/dist/prek.js': entry.replace('\n', `\n${mark}\n`) });
    await execa('npm', ['pkg', 'set', `version=${n}.0.0`], { cwd });
    await execa('npm', ['pack', '--silent', '--pack-destination', box.out], { cwd });
  }
}

for (const { name, title = name, install, linker } of MANAGERS) {
  test.runIf(has(name))(`with ${title}, each work tree runs its own copy`, async () => {
    const box = new Sandbox().config([once('h', 'echo hook >>$OUT/log')]);
    if (name !== 'npm') provideAs(box, name.replace('1', ''), name);
    Object.assign(box.env, { YARN_ENABLE_NETWORK: '0', YARN_ENABLE_TELEMETRY: '0', YARN_NODE_LINKER: linker });
    await releases(box, [1, 2]);
    // Yarn 2 and later run no `prepare` script.
    const scripts = { [linker ? 'postinstall' : 'prepare']: 'prek install' };
    const manifest = (n, more) =>
      JSON.stringify({ name: 'app', devDependencies: { 'prek-ts': `file:${box.out}/prek-ts-${n}.0.0.tgz` }, ...more });
    box.write({
      '.gitignore': 'node_modules\n.yarn\n.pnp.*\n*lock*\n',
      'package.json': manifest(1, { scripts }),
      '../1.json': manifest(1),
      '../2.json': manifest(2),
    });
    box.commit();
    const commitAfter = async (script, cwd) => {
      const { exitCode, all } = await box.sh(`${script}; : >$OUT/log; git commit --allow-empty -m x`, { cwd });
      expect(exitCode, all).toBe(0);
      return box.takeLog().join(', ');
    };
    const use = (n) => `cp $OUT/${n}.json package.json; ${install}`;

    expect(await commitAfter(install)).toBe('release 1, hook');
    expect(await commitAfter(use(2)), 'after an upgrade').toBe('release 2, hook');
    expect(await commitAfter('cd ..; mv repo "new name"; cd "new name"')).toBe('release 2, hook');
    const [main, tree] = ['../new name', '../tree'];
    expect(await commitAfter('git worktree add ../tree; cd ../tree', main), 'with no copy').toBe('release 2, hook');
    expect(await commitAfter(install, tree), 'in a linked work tree').toBe('release 1, hook');
    expect(await commitAfter('git worktree remove -f ../tree', main)).toBe('release 2, hook');

    const { exitCode, stderr } = await box.sh('rm -rf node_modules .yarn; git commit --allow-empty -m x', {
      cwd: main,
    });
    expect([exitCode, stderr]).toEqual([1, expect.stringContaining('Install the packages of this work tree')]);
  });
}

test('a dependency of a nested package is found, under an alias too, and doctor agrees', async () => {
  const box = new Sandbox().config([once('h', 'echo hook >>$OUT/log')]).write({ '.gitignore': 'node_modules\n' });
  const copy = "it's web/node_modules/hooks/dist";
  cpSync(dirname(PREK), box.commit().path(copy), { recursive: true, filter: (path) => !path.includes('.code-cache') });
  const prek = `node "${copy}/prek.js"`;
  const { exitCode, all } = await box.sh(
    `${prek} install; cd ..; mv repo moved; cd moved; git commit --allow-empty -m x; ${prek} doctor`,
  );
  expect([exitCode, box.takeLog(), all]).toEqual([0, ['hook'], expect.stringContaining('✓ shims')]);
});
