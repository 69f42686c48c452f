// The shared cache with the real turborepo-remote-cache, real tools and real installations.
import { describe, expect, test } from 'vitest';
import { Sandbox, spy } from './helpers/sandbox.js';
import { elsewhere, realCache, statuses, WRITE } from './helpers/shared-cache.js';
import { has, provide } from './helpers/toolchains.js';
import { from, upstream } from './helpers/upstream.js';

const plain = () =>
  new Sandbox()
    .config([spy('s', { cache: true })])
    .write({ 'a.txt': '' })
    .commit();

describe.runIf(has('turborepo-remote-cache'))('turborepo-remote-cache', () => {
  test.each([{}, { TURBO_REMOTE_CACHE_SIGNATURE_KEY: 'its own' }])(
    'keeps passes for each team, with %o',
    async (settings) => {
      const box = plain();
      await realCache(box, settings);
      expect((await box.prek('run -a', 0, { env: WRITE })).stderr).toBe('');
      expect(await statuses(box, 'run -a', elsewhere(box))).toBe('cached');
      expect(await statuses(box, 'run -a', elsewhere(box, { PREK_REMOTE_TEAM: 'others' }))).toBe('passed');
    },
  );

  test.each([
    [{ READ_ONLY: 'true' }, WRITE, '403 to an upload'],
    [{}, { PREK_REMOTE_TOKEN: 'wrong' }, '401 to a download'],
    [{}, { PREK_REMOTE_TEAM: '' }, '400 to a download'],
  ])('refuses with %o and %o', async (settings, env, reason) => {
    const box = plain();
    await realCache(box, settings);
    expect((await box.prek('run -a', 0, { env })).stderr).toMatch(new RegExp(`${reason}\n.*PREK_REMOTE_TEAM`));
  });

  test.runIf(has('prettier', 'eslint', 'tsc'))('spares the packages that have not changed, and no fault', async () => {
    const hooks = ['prettier', 'eslint', 'tsc'].map((id) => ({ id, each: 'tsconfig.json', files: 'js$', cache: true }));
    const box = provide(new Sandbox(), 'prettier', 'eslint', 'tsc').config([{ repo: 'tools', hooks }]);
    box.write({ 'package.json': '{"workspaces": ["a", "b"]}', 'eslint.config.mjs': 'export default [{}];\n' });
    for (const name of ['a', 'b'])
      box.write({
        [`${name}/package.json`]: JSON.stringify({ name }),
        [`${name}/tsconfig.json`]: '{"compilerOptions": {"checkJs": true, "types": [], "lib": ["es5"]}}',
        [`${name}/index.js`]: 'export const one = Math.abs(1);\n',
      });
    await realCache(box.commit());
    await box.prek('run -a', 0, { env: WRITE });
    box.write({ 'b/index.js': 'export const one = Math.abs("one");\n' }).commit();
    expect(await statuses(box, 'run -a', elsewhere(box), 1)).toBe('cached cached cached passed passed failed');
  });

  test.each([
    [
      'node',
      { 'package.json': '{"name": "h", "version": "1.0.0", "bin": {"tool": "t.js"}}', 't.js': '#!/usr/bin/env node\n' },
    ],
    [
      'python',
      {
        'setup.py':
          "from setuptools import setup\nsetup(name='h', version='1', py_modules=['t'], entry_points={'console_scripts': ['tool=t:main']})\n",
        't.py': 'def main(): pass\n',
      },
    ],
  ])("serves a machine that has built a %s hook's environment for itself", async (language, files) => {
    const box = new Sandbox().config([
      from(upstream([{ language, entry: 'tool' }], files), [{ id: 'h', cache: true }]),
    ]);
    box.env.npm_config_offline = 'true';
    await realCache(box.commit());
    await box.prek('run -a', 0, { env: WRITE });
    expect(await statuses(box, 'run -a', elsewhere(box))).toBe('cached');
  });
});
